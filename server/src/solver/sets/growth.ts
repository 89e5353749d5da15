// How an expression behaves as one index d goes to infinity: its leading term, with a formula for the coefficient.

import { Algebra } from "../../expression/algebra";
import { BUILTINS, type BuiltinName } from "../../expression/builtins";
import type { Axis, Node, NodeId } from "../../expression/node";
import { rangeOn, type Domain } from "../../proof/convexity/signs";
import { strictSign } from "../../proof/sets/cuts";
import { LINEAR, STEADY, compareGrowth, type Growth } from "../../proof/sets/expansion";
import { Terms } from "../../proof/sets/terms";

/**
 * (coefficient + o(1)) · exp(rate·d) · d^power · (log d)^logs. The coefficient may hold sines of d; without one, some
 * bounded factor stands there.
 */
export interface Lead extends Growth {
  readonly coefficient?: NodeId;
}

/** What falls faster than any power, at a rate that is no fixed number. */
const VANISHING: Lead = { rate: -Infinity, power: 0, logs: 0 };
const ZERO: Lead = { ...VANISHING };
const WAVES = ["sin", "cos"];

export class Leads {
  /** Whether a sign had to be taken at the generic point, because the bounds leave it open. */
  isLocal = false;
  private readonly g: Algebra;
  private readonly terms: Terms;
  private readonly known = new Map<NodeId, Lead | undefined>();
  private readonly atPoint: Domain;

  constructor(
    private readonly domain: Domain,
    distance: Axis,
    generic: ArrayLike<number>,
  ) {
    this.g = new Algebra(domain.graph);
    this.terms = new Terms(domain.graph, [distance]);
    this.atPoint = { ...domain, lower: generic, upper: generic };
  }

  /** Undefined where the rules do not tell. */
  of(root: NodeId): Lead | undefined {
    const { terms, known } = this;
    const { graph } = terms;
    if (terms.isFree(root)) {
      const { low, high } = rangeOn(this.domain, root);
      return low === 0 && high === 0 ? ZERO : { ...STEADY, coefficient: root };
    }
    if (!known.has(root))
      for (const id of graph.reach([root], (id) => terms.isFree(id) || known.has(id)))
        if (!terms.isFree(id) && !known.has(id)) known.set(id, this.derive(id, graph.nodes[id]));
    return known.get(root);
  }

  /** The leading coefficient, unless it is unknown or has no value. */
  coefficientOf(root: NodeId): NodeId | undefined {
    const coefficient = this.of(root)?.coefficient;
    if (coefficient === undefined) return undefined;
    const { low, high } = rangeOn(this.atPoint, coefficient);
    return high - low < Infinity ? coefficient : undefined;
  }

  /** The sign far out, or 0 where it is not known. */
  signOf(lead: Lead | undefined): number {
    if (lead?.coefficient === undefined) return 0;
    const sign = strictSign(this.domain, lead.coefficient);
    const local = sign || strictSign(this.atPoint, lead.coefficient);
    if (local !== sign) this.isLocal = true;
    return local;
  }

  private derive(id: NodeId, node: Node): Lead | undefined {
    const { g } = this;
    if (node.kind === "index") return { ...LINEAR, coefficient: g.number(1) };
    if (node.kind === "call") return this.ofCall(id, node.name, node.argument);
    if (node.kind === "select") {
      const sign = this.signOf(this.of(node.gap));
      return sign === 0 ? undefined : this.of(sign < 0 && node.test !== "==" ? node.yes : node.no);
    }
    if (node.kind !== "binary") return undefined;
    const { operator, left, right } = node;
    if (operator === "^" && this.terms.isFree(left))
      return this.exponential(g.times(g.call("log", left), right));
    const [a, b] = [this.of(left), this.of(right)];
    if (!a || !b) return undefined;
    if (operator === "*") return this.product(a, b);
    if (operator === "/") return this.product(a, this.power(right, -1));
    if (operator === "^") return this.power(left, this.terms.graph.valueOf(right) ?? NaN);
    // An unknown rate may be slower than a known one.
    if ([a, b].includes(VANISHING) && a.rate < 0 && b.rate < 0) return VANISHING;
    if (a === ZERO && b === ZERO) return ZERO;
    const top = compareGrowth(a, b) >= 0 ? a : b;
    const [p, q] = [a, b].map((lead) => (compareGrowth(lead, top) < 0 ? g.number(0) : lead.coefficient));
    const coefficient =
      p === undefined || q === undefined ? undefined : this.terms.graph.binary(operator, p, q);
    // The least of t and 1 is 1, which says more than 0·t.
    const isLost =
      (operator === "min" || operator === "max") &&
      Boolean(this.terms.graph.valueOf(top.coefficient ?? id)) &&
      coefficient !== undefined &&
      this.terms.graph.valueOf(coefficient) === 0;
    return isLost && compareGrowth(a, b) !== 0 ? (top === a ? b : a) : { ...top, coefficient };
  }

  private product(a: Lead, b: Lead | undefined): Lead | undefined {
    if (b && (a === ZERO || b === ZERO)) return ZERO;
    if (!b || (Math.min(a.rate, b.rate) === -Infinity && Math.max(a.rate, b.rate) > 0)) return undefined;
    if (Math.min(a.rate, b.rate) === -Infinity) return VANISHING;
    const [p, q] = [a.coefficient, b.coefficient];
    const coefficient = p === undefined || q === undefined ? undefined : this.g.times(p, q);
    return { rate: a.rate + b.rate, power: a.power + b.power, logs: a.logs + b.logs, coefficient };
  }

  private power(base: NodeId, k: number): Lead | undefined {
    const a = this.of(base);
    if (!a || Number.isNaN(k)) return undefined;
    if (a.rate === -Infinity) return k > 0 ? a : undefined;
    // A coefficient that cancels says only that the base is smaller than its terms.
    const isApart = () =>
      a.coefficient === undefined
        ? compareGrowth(a, STEADY) === 0 && strictSign(this.domain, base) !== 0
        : strictSign(this.atPoint, a.coefficient) !== 0;
    if (k < 0 && !isApart()) return undefined;
    const coefficient = a.coefficient === undefined ? undefined : this.g.power(a.coefficient, k);
    return { rate: a.rate * k, power: a.power * k, logs: a.logs * k, coefficient };
  }

  private exponential(argument: NodeId): Lead | undefined {
    const { g, terms } = this;
    const line = terms.lineOf(argument);
    const rate = line && terms.graph.valueOf(line.slope);
    if (line && rate !== undefined) return { ...STEADY, rate, coefficient: g.call("exp", line.shift) };
    const a = this.of(argument);
    if (!a) return undefined;
    if (compareGrowth(a, STEADY) <= 0) return this.continuous("exp", a);
    return (a.rate > 0 || a.power > 0) && this.signOf(a) < 0 ? VANISHING : undefined;
  }

  private ofCall(id: NodeId, name: BuiltinName, argument: NodeId): Lead | undefined {
    const { g } = this;
    if (name === "exp") return this.exponential(argument);
    if (name === "sqrt") return this.power(argument, 0.5);
    if (WAVES.includes(name) && this.terms.lineOf(argument)) return { ...STEADY, coefficient: id };
    const a = this.of(argument);
    if (!a) return WAVES.includes(name) ? STEADY : undefined;
    if (name === "abs")
      return a.coefficient === undefined ? a : { ...a, coefficient: g.call(name, a.coefficient) };
    const order = compareGrowth(a, STEADY);
    if (name.startsWith("log") && name !== "log1p" && order !== 0) return this.logarithm(name, a);
    if (order <= 0) return this.continuous(name, a);
    const [rising, falling] = [argument, g.scale(-1, argument)].map((each) => () => g.call("exp", each));
    if (name === "log1p") return this.logarithm("log", a);
    if (name === "expm1") return this.of(g.shift(rising(), -1));
    if (name === "cosh" || name === "sinh")
      return this.of(
        g.scale(0.5, name === "cosh" ? g.plus(rising(), falling()) : g.minus(rising(), falling())),
      );
    if (name === "sinc") return this.product(STEADY, this.power(argument, -1));
    const { low, high } = rangeOn(this.domain, id);
    if (!(high - low < Infinity)) return undefined;
    const { increasing, decreasing, value } = BUILTINS[name];
    const sign = increasing || decreasing ? this.signOf(a) : 0;
    if (sign === 0) return STEADY;
    return value(sign * Infinity) === 0
      ? VANISHING
      : { ...STEADY, coefficient: g.number(value(sign * Infinity)) };
  }

  private logarithm(name: BuiltinName, a: Lead): Lead | undefined {
    if (a.coefficient === undefined || strictSign(this.atPoint, a.coefficient) <= 0) return undefined;
    const times = (factor: number) => this.g.number(factor * BUILTINS[name].value(Math.E));
    if (a.rate !== 0) return { ...LINEAR, coefficient: times(a.rate) };
    return a.power === 0 ? undefined : { ...STEADY, logs: 1, coefficient: times(a.power) };
  }

  /** Of an argument that stays bounded. */
  private continuous(name: BuiltinName, a: Lead): Lead | undefined {
    const { g } = this;
    const { value, slope, hasPole, degree } = BUILTINS[name];
    if (degree === 0) return STEADY;
    if (compareGrowth(a, STEADY) === 0) {
      if (a.coefficient === undefined) return hasPole ? undefined : STEADY;
      return { ...STEADY, coefficient: g.call(name, a.coefficient) };
    }
    if (!Number.isFinite(value(0) + slope(0, value(0)))) return undefined;
    if (value(0) !== 0) return { ...STEADY, coefficient: g.number(value(0)) };
    return this.product(a, { ...STEADY, coefficient: g.number(slope(0, 0)) });
  }
}
