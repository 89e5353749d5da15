// From the syntax tree to terms. analysis/expansion gives the meaning of each form, and the tests hold the two together.
import type { Call, Chain, Expression, List, Loop, Name, Subscripted } from "../../../grammar/tree";
import type { Analysis, Definition } from "../analysis";
import type { Source } from "../analysis/source";
import { passes } from "../expression/node";
import { byEntry, entryOf, isTensor, listed, operate, scalarOf, tensorOf, type Value } from "./arrays";
import { asIndex, builtin, counterNamed, knownValueOf, literalOf, minus, negative, number } from "./build";
import { plus, real, shifted, ZERO } from "./build";
import { writtenOutSum } from "./horner";
import { Unwritable, type Counting, type Term, type Test } from "./terms";

/** What an expression can name, beside its own arguments and indices. */
export interface Globals {
  readonly analysis: Analysis;
  readonly source: Source;
  valueOf(definition: Definition): Value;
  call(definition: Definition, given: readonly Value[]): Value;
  /** A constant list. */
  table(name: string, values: readonly number[]): Value;
  /** `call` is the text of a `csv` call. */
  column(call: string): Value;
}

/** A list of this many numbers or more becomes a constant of its own. */
const SHORTEST_TABLE = 4;

export class Lowering {
  constructor(
    readonly globals: Globals,
    private readonly locals: ReadonlyMap<Definition | undefined, Value>,
    private readonly lowerCall: (scope: Lowering, call: Call) => Value,
  ) {}

  with(name: Name | undefined, value: Value): Lowering {
    const locals = new Map(this.locals).set(name && this.globals.analysis.definitionOf(name), value);
    return new Lowering(this.globals, locals, this.lowerCall);
  }

  scalar(expression: Expression): Term {
    return scalarOf(this.value(expression));
  }

  index(expression: Expression): Term {
    return asIndex(this.scalar(expression));
  }

  value(expression: Expression): Value {
    switch (expression.kind) {
      case "number":
        return number(expression.value, expression.unit !== undefined);
      case "name":
        return this.name(expression);
      case "group":
        return this.value(expression.inner);
      case "signed":
        return byEntry([this.value(expression.operand)], ([a]) =>
          expression.operator === "-" ? negative(a) : a,
        );
      case "chain":
        return this.chain(expression);
      case "power":
        return operate(expression.operator, this.value(expression.base), this.value(expression.exponent));
      case "list":
        return this.list(expression);
      case "subscripted":
        return this.subscripted(expression);
      case "call":
        return this.lowerCall(this, expression);
      default:
        throw new Unwritable("it holds something that is no number");
    }
  }

  /** What is left to test of some comparisons when the code runs, or false where one plainly fails. */
  tests(conditions: readonly Expression[]): Test[] | false {
    const open: Test[] = [];
    for (let condition of conditions) {
      while (condition.kind === "group") condition = condition.inner;
      if (condition.kind !== "comparison") throw new Unwritable("it holds a condition that is no comparison");
      for (const [k, { kind: relation }] of condition.relations.entries()) {
        const sides = condition.sides.slice(k, k + 2).map((side) => this.scalar(side));
        const [left, right] = relation === "==" ? sides : sides.map(real);
        const [a, b] = (relation.startsWith(">") ? [right, left] : [left, right]).map(knownValueOf);
        if (a === undefined || b === undefined) open.push({ left, relation, right });
        else if (!passes(relation.replace(">", "<") as "<", a === b ? 0 : a - b)) return false;
      }
    }
    return open;
  }

  /** A counter for each of the loop's ranges, and the scope within them. */
  enter({ binders }: Loop): { countings: Counting[]; scope: Lowering } {
    const countings: Counting[] = [];
    const scope = binders.reduce((outer: Lowering, { name, domain }) => {
      if (domain.kind !== "range")
        throw new Unwritable("it holds a `max` or `min` over an interval, which is itself an optimisation");
      const counter = counterNamed(name?.text ?? "i");
      countings.push({ counter, low: outer.index(domain.low), high: outer.index(domain.high) });
      return outer.with(name, counter);
    }, this);
    return { countings, scope };
  }

  private name(name: Name): Value {
    const definition = this.globals.analysis.definitionOf(name);
    if (definition) return this.locals.get(definition) ?? this.globals.valueOf(definition);
    return this.globals.analysis.builtinOf(name) === "pi" ? builtin("pi") : number(Infinity);
  }

  private chain({ operands, operators }: Chain): Value {
    const values = operands.map((operand) => this.value(operand));
    const isSum = operators[0] === "+" || operators[0] === "-";
    const signed = (value: Value, k: number) =>
      operators[k - 1] === "-" ? negative(scalarOf(value)) : scalarOf(value);
    const nested = isSum && !values.some(isTensor) ? writtenOutSum(values.map(signed)) : undefined;
    return nested ?? values.reduce((a, b, k) => operate(operators[k - 1] as "*", a, b));
  }

  private list({ items, loop }: List): Value {
    if (loop && loop.binders.length === 1 && loop.conditions.length === 0) {
      const { countings, scope } = this.enter(loop);
      const [{ low, high }] = countings;
      const item = scope.value(items[0]);
      const at = ([first, ...rest]: readonly Term[]) =>
        entryOf(this.with(loop.binders[0].name, plus(first, low)).value(items[0]), rest);
      return {
        kind: "tensor",
        counts: [shifted(minus(high, low), 1), ...(isTensor(item) ? item.counts : [])],
        at,
      };
    }
    const values = loop
      ? this.members(loop).map((scope) => scope.value(items[0]))
      : items.map((item) => this.value(item));
    const numbers = values.flatMap((value) => (isTensor(value) ? [] : (literalOf(value) ?? [])));
    const isTable = numbers.length === values.length && numbers.length >= SHORTEST_TABLE;
    return isTable ? this.globals.table("table", numbers) : listed(values);
  }

  /** The scope of each member of a loop whose `where` decides the length of a list. */
  private members({ binders, conditions }: Loop): Lowering[] {
    const unknown = new Unwritable("the length of a list in it depends on its arguments");
    const bind = (scopes: Lowering[], { name, domain }: Loop["binders"][0]) =>
      scopes.flatMap((scope) => {
        const [low, high] = [domain.low, domain.high].map((end) => knownValueOf(scope.index(end)));
        if (low === undefined || high === undefined) throw unknown;
        return Array.from({ length: high - low + 1 }, (_, k) => scope.with(name, number(low + k)));
      });
    return binders.reduce(bind, [this]).filter((scope) => {
      const tests = scope.tests(conditions);
      if (tests && tests.length > 0) throw unknown;
      return tests;
    });
  }

  /** `a[i, j]`, or a part such as `x[2..n]`. */
  private subscripted({ array, subscripts }: Subscripted): Value {
    const { at, from, isListed } = tensorOf(this.value(array), subscripts.length);
    const counts: Term[] = [];
    const firsts = subscripts.map((subscript, k) => {
      const first = this.index(subscript.kind === "range" ? subscript.low : subscript);
      if (subscript.kind === "range") counts.push(shifted(minus(this.index(subscript.high), first), 1));
      return shifted(first, -(from?.[k] ?? 1));
    });
    if (counts.length === 0) return at(firsts);
    const within = ([...offsets]: readonly Term[]) =>
      at(
        firsts.map((first, k) =>
          subscripts[k].kind === "range" ? plus(offsets.shift() ?? ZERO, first) : first,
        ),
      );
    return { kind: "tensor", counts, at: within, isListed };
  }
}
