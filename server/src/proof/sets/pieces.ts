// The part of a separable function that depends on one index, and its maximum between two ends.

import { Algebra } from "../../expression/algebra";
import type { NodeId } from "../../expression/node";
import { rangeOn, type Domain } from "../convexity/signs";
import { extreme, type Ends } from "./cuts";
import { negated, type Line, type Term, type Terms } from "./terms";

/** shift + slope·u + bend·u² + Σ weight·|line|, plus terms of any other form. */
export class Piece {
  shift: NodeId;
  slope: NodeId;
  bend: NodeId;
  readonly kinks: { readonly weight: NodeId; readonly line: Line }[] = [];
  hasOtherTerms = false;
  private readonly g: Algebra;

  constructor(
    private readonly splitter: Terms,
    readonly terms: readonly Term[],
  ) {
    this.g = new Algebra(splitter.graph);
    this.shift = this.slope = this.bend = this.g.number(0);
    for (const term of terms) this.include(term);
  }

  get isQuadratic(): boolean {
    return !this.hasOtherTerms && this.kinks.length === 0;
  }

  get isAffine(): boolean {
    return this.isQuadratic && this.splitter.graph.valueOf(this.bend) === 0;
  }

  get node(): NodeId {
    return this.splitter.sum(this.terms);
  }

  /** Points of which one is a maximiser, with the values there. Undefined where no formula gives them. */
  candidates(domain: Domain, { low, high }: Ends): Candidate[] | undefined {
    const { g } = this;
    const { graph } = domain;
    if (this.hasOtherTerms) return undefined;
    const bend = rangeOn(domain, this.bend);
    if (bend.low < 0)
      return bend.high <= 0 && this.isQuadratic ? [this.vertex(domain, { low, high })] : undefined;
    const slope = this.isAffine ? rangeOn(domain, this.slope) : undefined;
    const points = slope && slope.low >= 0 ? [high] : slope && slope.high <= 0 ? [low] : [low, high];
    if (points.some((point) => Math.abs(graph.valueOf(point) ?? 0) === Infinity)) return undefined;
    // Between its concave kinks the piece is convex.
    for (const { weight, line } of this.kinks) {
      if (rangeOn(domain, weight).low >= 0) continue;
      const kink = g.over(negated(graph, line.shift), line.slope);
      points.push(extreme(domain, "min", high, extreme(domain, "max", low, kink)));
    }
    return [...new Set(points)].map((at) => ({ at, value: this.valueAt(at) }));
  }

  /** The top of a parabola that opens downwards, or the end that it lies beyond. */
  private vertex({ graph }: Domain, ends: Ends): Candidate {
    const { g, slope, bend } = this;
    let at = g.over(slope, g.scale(-2, bend));
    let value = g.plus(this.shift, g.over(g.power(slope, 2), g.scale(-4, bend)));
    for (const [end, inwards] of [
      [ends.low, 1],
      [ends.high, -1],
    ]) {
      if (Math.abs(graph.valueOf(end) ?? 0) === Infinity) continue;
      const rise = g.scale(inwards, g.plus(slope, g.times(bend, g.scale(2, end))));
      [at, value] = [graph.select("<=", rise, end, at), graph.select("<=", rise, this.valueAt(end), value)];
    }
    return { at, value };
  }

  private valueAt(u: NodeId): NodeId {
    const kinks = this.kinks.map(({ weight, line }) =>
      this.product(weight, this.g.call("abs", this.g.plus(this.product(line.slope, u), line.shift))),
    );
    return this.g.sum([
      this.shift,
      this.product(this.slope, u),
      this.product(this.bend, this.g.power(u, 2)),
      ...kinks,
    ]);
  }

  private include({ weight, atom }: Term): void {
    const { g, splitter } = this;
    const { graph } = splitter;
    const node = graph.nodes[atom];
    const lineOf = (id: NodeId) => splitter.lineOf(id);
    if (node.kind === "index") this.slope = g.plus(this.slope, weight);
    else if (node.kind === "call" && node.name === "abs") this.addKink(weight, lineOf(node.argument));
    else if (node.kind !== "binary") this.hasOtherTerms = true;
    else if (node.operator === "*") this.addProduct(weight, lineOf(node.left), lineOf(node.right));
    else if (node.operator === "^" && graph.valueOf(node.right) === 2)
      this.addProduct(weight, lineOf(node.left), lineOf(node.left));
    else this.hasOtherTerms = true;
  }

  private addKink(weight: NodeId, line: Line | undefined): void {
    if (line) this.kinks.push({ weight, line });
    else this.hasOtherTerms = true;
  }

  private addProduct(weight: NodeId, a: Line | undefined, b: Line | undefined): void {
    if (!a || !b) return void (this.hasOtherTerms = true);
    const { g } = this;
    const weighted = (p: NodeId, q: NodeId) =>
      this.product(weight, p === q ? g.power(p, 2) : this.product(p, q));
    this.bend = g.plus(this.bend, weighted(a.slope, b.slope));
    this.slope = g.sum([this.slope, weighted(a.slope, b.shift), weighted(a.shift, b.slope)]);
    this.shift = g.plus(this.shift, weighted(a.shift, b.shift));
  }

  /** The graph keeps 0 times an expression, in case that has no value; here the expression's own terms show that. */
  private product(a: NodeId, b: NodeId): NodeId {
    const { graph } = this.splitter;
    return graph.valueOf(a) === 0 ? a : graph.valueOf(b) === 0 ? b : this.g.times(a, b);
  }
}

export interface Candidate {
  readonly at: NodeId;
  readonly value: NodeId;
}
