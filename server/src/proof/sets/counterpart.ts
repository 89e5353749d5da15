// The robust counterpart: a bound on a function over many indices, by Lagrangian duality. It is the maximum itself where
// the function is concave on a convex set, or the set is a box. See Ben-Tal, El Ghaoui and Nemirovski, Robust
// Optimization, chapter 1.

import { Algebra } from "../../expression/algebra";
import type { Axis, IndexSet, NodeId } from "../../expression/node";
import { groupBy } from "../../model/group-by";
import { addUp, addDown } from "../arithmetic/rounding";
import { rangeOn, type Domain } from "../convexity/signs";
import { endsOf, plainCuts, strictSign, type Ends } from "./cuts";
import { Piece, type Candidate } from "./pieces";
import { SEVERAL_AXES, Terms, negated } from "./terms";

export interface Cut {
  readonly node: NodeId;
  /** Whether it must be 0, so that its multiplier may have either sign. */
  readonly isEquation: boolean;
}

/** The maximum along one index: the largest of some candidates, or else that of `piece` between the ends. */
export interface Entry extends Ends {
  readonly candidates?: readonly Candidate[];
  readonly piece: NodeId;
}

/** The bound is `constant` plus the maximum of each entry. */
export interface Counterpart {
  readonly constant: NodeId;
  readonly entries: readonly Entry[];
}

/** Σ bend·(u − centre)² ≤ radius², over the axes at some places. */
export interface Ellipsoid {
  readonly radius: NodeId;
  readonly axes: ReadonlyMap<number, { readonly centre: NodeId; readonly bend: NodeId }>;
}

/** The top of an ellipsoid is given at this share of the radius, so that rounding leaves it in the set. */
export const JUST_INSIDE = 1 - 2 ** -40;

/** The entries of a set's arrays, with their ends and cuts. Its other indices are the `rest`. */
export class ArraySet {
  readonly terms: Terms;
  readonly axes: readonly Axis[];
  readonly ends: readonly Ends[];
  cuts: readonly Cut[];
  readonly rest: IndexSet;
  readonly domain: Domain;

  constructor(variables: Omit<Domain, "axes">, set: IndexSet) {
    const { graph } = variables;
    const restAxes = set.axes.filter(({ array }) => !array);
    const domain = (this.domain = { ...variables, axes: restAxes });
    this.axes = set.axes.filter(({ array }) => array);
    const terms = (this.terms = new Terms(graph, this.axes));
    const own = set.cuts.filter((cut) => !terms.isFree(cut));
    const { ends, others } = endsOf(domain, terms, plainCuts(domain, terms, own));
    const all = new Set(others);
    const negations = new Set(others.map((cut) => graph.negate(cut)));
    this.ends = ends;
    this.cuts = others
      .filter((node) => !negations.has(node))
      .map((node) => ({ node, isEquation: all.has(graph.negate(node)) }));
    this.rest = { axes: restAxes, cuts: set.cuts.filter((cut) => terms.isFree(cut)) };
  }

  isSeparable(node: NodeId): boolean {
    return this.terms.of(node).terms.every(({ atom }) => this.terms.placeOf(atom) !== SEVERAL_AXES);
  }

  /** A separable function, by the places of its indices. */
  piecesOf(node: NodeId): { constant: NodeId; pieces: Map<number, Piece> } {
    const { constant, terms } = this.terms.of(node);
    const groups = groupBy(terms, ({ atom }) => this.terms.placeOf(atom));
    return {
      constant,
      pieces: new Map(Array.from(groups, ([place, own]) => [place, new Piece(this.terms, own)])),
    };
  }

  /** Undefined unless the cut is an ellipsoid along the axes. */
  ellipsoidOf(cut: NodeId): Ellipsoid | undefined {
    const { domain } = this;
    const g = new Algebra(domain.graph);
    const { constant, pieces } = this.piecesOf(cut);
    const axes = new Map<number, { centre: NodeId; bend: NodeId }>();
    let square = negated(domain.graph, constant);
    for (const [place, { isQuadratic, shift, slope, bend }] of pieces) {
      if (!isQuadratic || strictSign(domain, bend) <= 0) return undefined;
      const isCentred = domain.graph.valueOf(slope) === 0;
      const centre = isCentred ? slope : g.over(slope, g.scale(-2, bend));
      if (!isCentred) square = g.plus(square, g.minus(g.times(bend, g.power(centre, 2)), shift));
      else square = g.minus(square, shift);
      axes.set(place, { centre, bend });
    }
    return rangeOn(domain, square).high < 0 ? undefined : { radius: this.rootOf(square), axes };
  }

  /**
   * For a separable function and separable cuts. Any multipliers of the right sign give a bound. A cut without one is an
   * ellipsoid in whose indices the function is affine, and stands for their ends too; or else it is left out.
   */
  counterpart(
    node: NodeId,
    cuts: readonly NodeId[],
    multipliers: readonly (NodeId | undefined)[],
  ): Counterpart {
    const g = new Algebra(this.domain.graph);
    const zero = g.number(0);
    const lagrangian = cuts.reduce((sum, cut, k) => {
      const multiplier = multipliers[k];
      return multiplier === undefined ? sum : g.minus(sum, g.times(multiplier, cut));
    }, node);
    const { constant, pieces } = this.piecesOf(lagrangian);
    const supports: NodeId[] = [];
    const tops = new Map<number, NodeId>();
    cuts.forEach((cut, k) => {
      const ellipsoid = multipliers[k] === undefined ? this.ellipsoidOf(cut) : undefined;
      const isAffine = (place: number) => !tops.has(place) && (pieces.get(place)?.isAffine ?? true);
      if (ellipsoid && [...ellipsoid.axes.keys()].every(isAffine))
        supports.push(this.supportOf(ellipsoid, (place) => pieces.get(place)?.slope ?? zero, tops));
    });
    const entries = this.impliedEnds(cuts, tops).map((ends, place): Entry => {
      const [piece, top] = [pieces.get(place), tops.get(place)];
      if (top !== undefined)
        return { ...ends, piece: zero, candidates: [{ at: top, value: piece?.shift ?? zero }] };
      if (piece) return { ...ends, piece: piece.node, candidates: piece.candidates(this.domain, ends) };
      const at = this.domain.graph.binary("min", ends.high, this.domain.graph.binary("max", ends.low, zero));
      return { ...ends, piece: zero, candidates: [{ at, value: zero }] };
    });
    return { constant: g.sum([constant, ...supports]), entries };
  }

  /** The ellipsoid's support function, by Cauchy and Schwarz. `tops` is given the point at which it is attained. */
  private supportOf(
    { radius, axes }: Ellipsoid,
    slopeAt: (place: number) => NodeId,
    tops: Map<number, NodeId>,
  ): NodeId {
    const { graph } = this.domain;
    const g = new Algebra(graph);
    const squares = Array.from(axes, ([place, { bend }]) => g.over(g.power(slopeAt(place), 2), bend));
    const norm = g.call("sqrt", g.sum(squares));
    const step = graph.select("<=", norm, g.number(0), g.over(g.scale(JUST_INSIDE, radius), norm));
    let support = g.times(radius, norm);
    for (const [place, { centre, bend }] of axes) {
      if (graph.valueOf(centre) !== 0) support = g.plus(support, g.times(slopeAt(place), centre));
      tops.set(place, g.plus(centre, g.times(step, g.over(slopeAt(place), bend))));
    }
    return support;
  }

  /** A negative square means an empty set, on which any bound holds. */
  private rootOf(square: NodeId): NodeId {
    const { domain } = this;
    const { graph } = domain;
    const node = graph.nodes[square];
    if (node.kind === "binary" && node.operator === "^" && graph.valueOf(node.right) === 2)
      return rangeOn(domain, node.left).low >= 0 ? node.left : graph.call("abs", node.left);
    const isPositive = rangeOn(domain, square).low >= 0;
    return graph.call("sqrt", isPositive ? square : graph.binary("max", square, graph.constant(0)));
  }

  /** The ends, with the infinite ones drawn in as far as one separable cut shows. */
  private impliedEnds(cuts: readonly NodeId[], settled: ReadonlyMap<number, NodeId>): Ends[] {
    const { domain } = this;
    const { graph } = domain;
    const ends = this.ends.map((each) => ({ ...each }));
    const isOpen = (end: NodeId) => Math.abs(graph.valueOf(end) ?? 0) === Infinity;
    if (ends.every(({ low, high }, place) => settled.has(place) || !(isOpen(low) || isOpen(high))))
      return ends;
    const leastOf = (node: NodeId, place: number, low: number, high: number) =>
      rangeOn({ ...domain, axes: [...domain.axes, { ...this.axes[place], low, high }] }, node).low;
    for (const cut of cuts) {
      const { constant, pieces } = this.piecesOf(cut);
      const parts = Array.from(pieces, ([place, { node }]) => {
        const [low, high] = [rangeOn(domain, ends[place].low).low, rangeOn(domain, ends[place].high).high];
        return { place, node, least: leastOf(node, place, low, high) };
      });
      const total = parts.reduce((sum, { least }) => addDown(sum, least), rangeOn(domain, constant).low);
      for (const { place, node, least } of total > -Infinity ? parts : []) {
        const room = addUp(least, -total);
        const high = FAR_ENDS.find((end) => leastOf(node, place, end, Infinity) > room);
        const low = FAR_ENDS.find((end) => leastOf(node, place, -Infinity, -end) > room);
        if (high && isOpen(ends[place].high)) ends[place].high = graph.constant(high);
        if (low && isOpen(ends[place].low)) ends[place].low = graph.constant(-low);
      }
    }
    return ends;
  }
}

const FAR_ENDS = Array.from({ length: 32 }, (_, k) => 8 ** (k - 14));
