// Laurent series about a point, with interval coefficients that are computed on demand. Their remainders carry a
// power of the distance from the point, so that, unlike Taylor models, they can be divided by what vanishes there.
import { Algebra } from "../../../expression/algebra";
import { BUILTINS, type BuiltinName } from "../../../expression/builtins";
import type { Operator, Test } from "../../../expression/node";
import { ENCLOSURES } from "../../arithmetic/builtins";
import { isInteger } from "../../arithmetic/function-ranges";
import { ENTIRE, ONE, WITHIN_ONE, add, contains, divide, exactly, interval } from "../../arithmetic/interval";
import { multiply, subtract, type Interval } from "../../arithmetic/interval";
import { decide } from "../../arithmetic/operator-ranges";
import { MATH_ERROR, above, below } from "../../arithmetic/rounding";

/** The k-th Taylor coefficient at u = 0, or an enclosure of those at every u in [−1, 1], as Lagrange's remainder needs. */
export type Coefficients = (k: number, where: "centre" | "throughout") => Interval;

/** The function u^(−poles)·Σ coefficients(k)·u^k. */
interface Expansion {
  readonly poles: number;
  readonly coefficients: Coefficients;
  /** Set for a constant. */
  readonly value?: Interval;
}

const ZERO = exactly(0);
/** A divisor may vanish to this order. */
const HIGHEST_ZERO = 12;

/** Thrown where a function may have a singularity that does not cancel. */
export class NotAnalytic extends Error {}

/** Makes expansions as a graph makes nodes, so that each built-in's formula for its derivative serves. */
export class Expansions {
  private readonly made: Expansion[] = [];
  private readonly calls = new Map<string, number>();

  /** centre + radius·u. */
  line(centre: Interval, radius: number): number {
    const throughout = add(centre, interval(-radius, radius));
    return this.push(0, (k, where) =>
      k === 0 ? { centre, throughout }[where] : exactly(k === 1 ? radius : 0),
    );
  }

  constant(value: number): number {
    return this.within(exactly(value));
  }

  within(range: Interval): number {
    const value = beforeRounding(range);
    return this.made.push({ poles: 0, coefficients: (k) => (k === 0 ? value : ZERO), value }) - 1;
  }

  binary(operator: Operator, left: number, right: number): number {
    const [a, b] = [this.made[left], this.made[right]];
    switch (operator) {
      case "+":
      case "-": {
        const poles = Math.max(a.poles, b.poles);
        const [first, second] = [a, b].map((term) => raised(term.coefficients, poles - term.poles));
        const combine = operator === "+" ? add : subtract;
        return this.push(poles, (k, where) => combine(first(k, where), second(k, where)));
      }
      case "*":
        return this.push(a.poles + b.poles, product(a.coefficients, b.coefficients));
      case "/": {
        let zeros = 0;
        while (contains(b.coefficients(zeros, "centre"), 0))
          if (++zeros > HIGHEST_ZERO) throw new NotAnalytic();
        return this.push(a.poles - b.poles + zeros, quotient(a.coefficients, lowered(b.coefficients, zeros)));
      }
      case "^":
        if (b.value && isInteger(b.value)) return this.wholePower(left, b.value.low);
        return this.call("exp", this.binary("*", right, this.call("log", left)));
      default: {
        const [yes, no] = operator === "min" ? [left, right] : [right, left];
        return this.select("<", this.binary("-", left, right), yes, no);
      }
    }
  }

  call(name: BuiltinName, argument: number): number {
    const known = this.calls.get(`${name} ${argument}`);
    if (known !== undefined) return known;
    const a = this.regular(argument);
    const { domain = ENTIRE, derivative } = BUILTINS[name];
    const { range, hasPole, breakIn } = ENCLOSURES[name];
    const values = a(0, "throughout");
    if (values.low <= domain.low || values.high >= domain.high || hasPole?.(values) || breakIn?.(values))
      throw new NotAnalytic();
    let slope: Coefficients | undefined;
    const id: number = this.push(0, (k, where) => {
      if (k === 0) return range(a(0, where));
      const outer = (slope ??= this.regular(derivative(new Algebra(this), argument, id)));
      // The chain rule, term by term.
      const sum = sumOver(1, k, (j) => multiply(multiply(exactly(j), a(j, where)), outer(k - j, where)));
      return divide(sum, exactly(k));
    });
    this.calls.set(`${name} ${argument}`, id);
    return id;
  }

  select(test: Test, gap: number, yes: number, no: number): number {
    return this.passes(test, gap) ? yes : no;
  }

  passes(test: Test, gap: number): boolean {
    const passed = decide(test, this.regular(gap)(0, "throughout"));
    if (passed === undefined) throw new NotAnalytic();
    return passed;
  }

  /** The coefficients of an expansion that has no pole. */
  regular(id: number): Coefficients {
    const { poles, coefficients } = this.made[id];
    if (poles > 0) throw new NotAnalytic();
    return coefficients;
  }

  private wholePower(base: number, exponent: number): number {
    if (exponent < 0) return this.binary("/", this.constant(1), this.wholePower(base, -exponent));
    if (exponent <= 1) return exponent === 0 ? this.constant(1) : base;
    const root = this.wholePower(base, Math.floor(exponent / 2));
    const square = this.binary("*", root, root);
    return exponent % 2 === 0 ? square : this.binary("*", square, base);
  }

  /** Cancels poles against leading coefficients that cannot be told from 0. */
  private push(poles: number, formula: Coefficients): number {
    const series = remembered(formula);
    const { low, high } = series(0, "throughout");
    if (!(high - low < Infinity)) throw new NotAnalytic();
    let zeros = 0;
    while (zeros < poles && contains(series(zeros, "centre"), 0)) zeros++;
    const coefficients = poles < 0 ? raised(series, -poles) : lowered(series, zeros);
    return this.made.push({ poles: Math.max(poles - zeros, 0), coefficients }) - 1;
  }
}

/** The numbers that a constant may stand for, such as the true pi. A short one, such as 1 or 0.5, is exact. */
export function beforeRounding(range: Interval): Interval {
  const isShort = range.low === range.high && Math.fround(range.low) === range.low;
  return isShort ? range : interval(below(range.low, MATH_ERROR), above(range.high, MATH_ERROR));
}

function product(a: Coefficients, b: Coefficients): Coefficients {
  return (k, where) => sumOver(0, k, (j) => multiply(a(j, where), b(k - j, where)));
}

function quotient(a: Coefficients, b: Coefficients): Coefficients {
  if (contains(b(0, "throughout"), 0)) throw new NotAnalytic();
  const q: Coefficients = remembered((k, where) => {
    const known = sumOver(1, k, (j) => multiply(b(j, where), q(k - j, where)));
    return divide(subtract(a(k, where), known), b(0, where));
  });
  return q;
}

/** Times u^power. */
function raised(a: Coefficients, power: number): Coefficients {
  const u: Coefficients = (k, where) =>
    k === 1 ? ONE : k === 0 && where === "throughout" ? WITHIN_ONE : ZERO;
  return power === 0 ? a : remembered(product(u, raised(a, power - 1)));
}

/** Divided by u^power, of which it is a multiple. Each new coefficient is a mean of old ones, so enclosures carry over. */
function lowered(a: Coefficients, power: number): Coefficients {
  return power === 0 ? a : (k, where) => a(k + power, where);
}

function sumOver(first: number, last: number, term: (j: number) => Interval): Interval {
  let sum = ZERO;
  for (let j = first; j <= last; j++) sum = add(sum, term(j));
  return sum;
}

function remembered(formula: Coefficients): Coefficients {
  const known = { centre: [] as (Interval | null)[], throughout: [] as (Interval | null)[] };
  return (k, where) => {
    const value = known[where][k];
    // At an infinite slope, as of cbrt at 0, a coefficient asks for itself.
    if (value === null) throw new NotAnalytic();
    if (value) return value;
    known[where][k] = null;
    return (known[where][k] = formula(k, where));
  };
}
