// Brings an integral down to integrals between numbers, and gives each of those a value or a rule.

import { BUILTINS } from "../expression/builtins";
import { CalculusFault } from "../expression/fault";
import type { Graph } from "../expression/graph";
import type { Limits, NodeId } from "../expression/node";
import { hull, magnitude } from "../proof/arithmetic/interval";
import { dependentsOf, isClosed } from "./dependence";
import { Folding } from "./folding";
import { withoutOverflow } from "./overflow";
import { breakpointsOf } from "./pieces";
import { analyticPanels } from "./quadrature/analytic";
import { computedConstant, Divergence, exactConstant } from "./quadrature/constant";
import { exactPanels } from "./quadrature/exact";
import { Integrand } from "./quadrature/integrand";
import { knotsOf, piecewiseIn } from "./quadrature/knots";
import { inexactRule, provisionalRule, ruleSum, type Wanted } from "./quadrature/rule";
import { sampledPanels } from "./quadrature/sampled";
import { factoredSquares } from "./quadrature/squares";
import { Rewriting, type Replacer } from "./rewriting";
import { separate } from "./separate";
import { axisOf, rangeIn, type Setting } from "./setting";

type Spend = Setting["spend"];

/** Past this many pieces between moving ends, the rest are left to one rule. */
const MOST_PIECES = 2000;

/** The first of the limits is the outermost. An end may be an infinite constant. */
export function integrate(graph: Graph, integrand: NodeId, limits: readonly Limits[], spend?: Spend): NodeId {
  const g = new Folding(graph);
  if (limits.some(({ low, high }) => low === high && Math.abs(graph.valueOf(low) ?? 0) === Infinity))
    throw new CalculusFault("bad-integral", "Both ends of this integral are the same infinity.");
  return limits.reduceRight(
    (inner, each) => new Integrator(g, { axes: [], spend }).of(inner, each),
    integrand,
  );
}

/** As the graph's own `substitute`, but also inside integrals. */
export function substitute(
  graph: Graph,
  root: NodeId,
  replacements: ReadonlyMap<NodeId, NodeId>,
  spend?: Spend,
): NodeId {
  return new Integrator(new Folding(graph), { axes: [], spend }).substitute(root, replacements);
}

export class Integrator {
  private readonly graph: Graph;
  private piecesLeft = MOST_PIECES;

  constructor(
    private readonly g: Folding,
    private readonly setting: Setting,
  ) {
    this.graph = g.graph;
  }

  of(integrand: NodeId, limits: Limits): NodeId {
    const { g, graph } = this;
    const { index, low, high } = limits;
    if (integrand === g.zero || low === high) return g.zero;
    if (dependentsOf(graph, integrand, index).size === 0) {
      if (this.isInfinite(low) || this.isInfinite(high)) throw new Divergence("at infinity");
      return g.times(g.minus(high, low), integrand);
    }
    const terms =
      separate(g, integrand, index, () => true) ??
      separate(g, integrand, index, (leaf) => !graph.hasIndex(leaf));
    if (terms) return g.sum(Array.from(terms, ([factor, part]) => g.times(factor, this.of(part, limits))));
    const [from, to] = [graph.valueOf(low) ?? NaN, graph.valueOf(high) ?? NaN];
    if (from > to) return g.scale(-1, this.of(integrand, { index, low: high, high: low }));
    const isFixed = Number.isFinite(to - from);
    const inPieces = this.inPieces(integrand, limits, isFixed);
    if (inPieces !== undefined) return inPieces;
    if (isFixed) return this.betweenNumbers({ integrand, index, low: from, high: to });
    if (this.isInfinite(low) || this.isInfinite(high)) return this.toInfinity(integrand, limits);
    return this.betweenMovingEnds(integrand, limits);
  }

  /** A rule in place of this one, by all that the setting knows. */
  anew({ integrand, index, low, high, unsplit }: Wanted): NodeId {
    if (unsplit) return this.of(unsplit.integrand, unsplit);
    return this.of(integrand, { index, low: this.g.number(low), high: this.g.number(high) });
  }

  substitute(root: NodeId, replacements: ReadonlyMap<NodeId, NodeId>): NodeId {
    const replace = (id: NodeId) => {
      const integral = this.graph.integrals.get(id);
      if (!integral || replacements.has(id)) return replacements.get(id);
      const free = new Map([...replacements].filter(([from]) => from !== integral.index));
      const integrand = this.substitute(integral.integrand, free);
      if (integrand === integral.integrand) return id;
      if (!integral.unsplit) return this.anew({ ...integral, integrand });
      const { unsplit } = integral;
      const [body, low, high] = [unsplit.integrand, unsplit.low, unsplit.high].map((each) =>
        this.substitute(each, free),
      );
      return this.of(body, { index: integral.index, low, high });
    };
    return new Rewriting(this.g, replace, this.setting.onCopy).of(root);
  }

  /** Splits the integral where a formula changes, if the ends move or that place does. */
  private inPieces(integrand: NodeId, limits: Limits, isFixed: boolean): NodeId | undefined {
    const { g, graph, setting } = this;
    const { index, low, high } = limits;
    for (const piecewise of piecewiseIn(g, integrand, index)) {
      // Under a rule, an `abs` or a `max` of variables is still known to be convex.
      if (graph.degree(piecewise.argument) > 0 && !piecewise.mayJump) continue;
      const within = hull(rangeIn(graph, low, setting), rangeIn(graph, high, setting));
      const { cuts, pieces = [] } = breakpointsOf(g, piecewise, index, within) ?? {};
      if (!cuts || (isFixed && cuts.every((cut) => isClosed(graph, cut))) || pieces.length > this.piecesLeft)
        continue;
      this.piecesLeft -= cuts.length;
      const parts = pieces.map((piece, k) => {
        const clamped = (end: NodeId) => this.bounded("min", this.bounded("max", end, cuts[k - 1]), cuts[k]);
        const formula = piecewise.formulaOf(piece);
        if (formula === piecewise.node) return this.zeroWhereDefined(formula, limits);
        const part = this.substitute(integrand, new Map([[piecewise.node, formula]]));
        return this.of(part, { index, low: clamped(low), high: clamped(high) });
      });
      return g.sum(parts);
    }
    return undefined;
  }

  /** Beyond a table there is nothing to integrate, and an end that lies there leaves the integral undefined, unless it is empty. */
  private zeroWhereDefined(table: NodeId, { index, low, high }: Limits): NodeId {
    const { g } = this;
    const atEnds = [low, high].map((end) => this.substitute(table, new Map([[index, end]])));
    return g.select("==", g.minus(high, low), g.zero, this.graph.binary("*", g.zero, g.sum(atEnds)));
  }

  /** The `min` or `max` of an end and a cut, without the operation where their ranges decide it. */
  private bounded(operator: "min" | "max", end: NodeId, cut: NodeId | undefined): NodeId {
    if (cut === undefined) return end;
    const [a, b] = [end, cut].map((id) => rangeIn(this.graph, id, this.setting));
    const isBelow = this.isInfinite(end)
      ? a.high < 0
      : a.high <= b.low
        ? true
        : a.low >= b.high
          ? false
          : undefined;
    if (isBelow === undefined) return this.graph.binary(operator, end, cut);
    return isBelow === (operator === "min") ? end : cut;
  }

  private betweenMovingEnds(integrand: NodeId, { index, low, high }: Limits): NodeId {
    const { g, graph } = this;
    const length = g.minus(high, low);
    const mapped = this.substitute(integrand, new Map([[index, g.plus(low, g.times(length, index))]]));
    // A staircase has as many steps as its interval is long, which is known only once the model has been read.
    const hasStairs = piecewiseIn(g, integrand, index).some(({ at }) => at(Infinity) === Infinity);
    if (hasStairs && !this.setting.start && magnitude(rangeIn(graph, length, this.setting)) === Infinity) {
      const unsplit = { integrand, index, low, high };
      return provisionalRule(g, { integrand: g.times(length, mapped), index, low: 0, high: 1, unsplit });
    }
    const value = g.times(length, this.anew({ integrand: mapped, index, low: 0, high: 1 }));
    // Where the ends meet, the integral is 0 even if the integrand is singular there.
    const mayBeSingular = [...dependentsOf(graph, integrand, index)].some((id) => isPartial(graph, id));
    const { low: least, high: most } = rangeIn(graph, length, this.setting);
    const isGuarded = mayBeSingular && graph.degree(length) === 0 && least <= 0 && most >= 0;
    if (!isGuarded) return value;
    // A kernel such as 1/√(t − s) underflows before the ends quite meet. So does the square of their distance.
    const isSingularAt = (end: NodeId) =>
      !isClosed(graph, end) &&
      graph.reach([graph.substitute(integrand, new Map([[index, end]]))]).some((id) => {
        const node = graph.nodes[id];
        return (
          (node.kind === "binary" && node.operator === "/" && node.right === g.zero) ||
          Math.abs(graph.valueOf(id) ?? 0) === Infinity
        );
      });
    return g.select("==", [low, high].some(isSingularAt) ? g.power(length, 2) : length, g.zero, value);
  }

  /** The first unit is integrated as it stands, and the rest in the reciprocal of the distance. */
  private toInfinity(integrand: NodeId, { index, low, high }: Limits): NodeId {
    const { g, graph } = this;
    const beyond = (origin: NodeId, end: NodeId) => {
      if (!this.isInfinite(end)) return g.zero;
      const sign = Math.sign(graph.valueOf(end)!);
      const at = (distance: NodeId) =>
        this.substitute(integrand, new Map([[index, g.plus(origin, g.scale(sign, distance))]]));
      const near = this.anew({ integrand: at(index), index, low: 0, high: 1 });
      try {
        const far = g.over(g.over(at(g.reciprocal(index)), index), index);
        return g.scale(sign, g.plus(near, this.anew({ integrand: far, index, low: 0, high: 1 })));
      } catch (error) {
        throw error instanceof Divergence ? new Divergence("at infinity") : error;
      }
    };
    const origin = [low, high].find((end) => !this.isInfinite(end)) ?? g.zero;
    return g.minus(beyond(origin, high), beyond(origin, low));
  }

  private betweenNumbers(given: Wanted): NodeId {
    const { g, graph, setting } = this;
    const { index, low, high } = given;
    const inner = new Integrator(g, { ...setting, axes: [axisOf(graph, index, given), ...setting.axes] });
    const wanted = { integrand: inner.adaptation().of(given.integrand), index, low, high };
    const knots = knotsOf(g, wanted);
    const integrand = new Integrand(g, wanted, knots);
    const exact = exactPanels(g, wanted, knots, setting) ?? analyticPanels(g, integrand, setting);
    if (integrand.outerIndices.length === 0 && graph.degree(wanted.integrand) === 0)
      return g.number(
        exact ? exactConstant(integrand, exact, setting) : computedConstant(g, integrand, setting),
      );
    if (exact) return factoredSquares(g, wanted, exact) ?? ruleSum(g, wanted, exact, setting.onCopy);
    const panels = sampledPanels(g, integrand, setting);
    return panels ? inexactRule(g, wanted, panels, setting.onCopy) : provisionalRule(g, wanted);
  }

  /** Avoids overflow, and chooses each rule anew. One that cannot be improved stays, and is found out at the answer. */
  adaptation(): Rewriting {
    const steadier = withoutOverflow(this.g, this.setting);
    const replace: Replacer = (id, rewritten) => {
      const integral = this.graph.integrals.get(id);
      try {
        return integral ? this.anew(integral) : steadier(id, rewritten);
      } catch (error) {
        if (error instanceof CalculusFault) return id;
        throw error;
      }
    };
    return new Rewriting(this.g, replace, this.setting.onCopy);
  }

  private isInfinite(end: NodeId): boolean {
    return Math.abs(this.graph.valueOf(end) ?? 0) === Infinity;
  }
}

function isPartial(graph: Graph, id: NodeId): boolean {
  const node = graph.nodes[id];
  if (node.kind === "call") return BUILTINS[node.name].needs !== undefined;
  if (node.kind !== "binary") return false;
  const right = graph.valueOf(node.right);
  if (node.operator === "/") return right === undefined;
  return node.operator === "^" && !(Number.isInteger(right) && right! > 0);
}
