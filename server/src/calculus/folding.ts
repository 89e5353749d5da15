import { Algebra } from "../expression/algebra";
import type { Graph } from "../expression/graph";
import type { NodeId } from "../expression/node";

/** Writes formulas without terms that are 0, and with the constant factors of a product merged. */
export class Folding extends Algebra {
  readonly zero: NodeId;
  readonly one: NodeId;

  constructor(override readonly graph: Graph) {
    super(graph);
    this.zero = graph.constant(0);
    this.one = graph.constant(1);
  }

  /** The constant goes to a factor without an index, so that a sum of harmonics stays one. */
  override times(a: NodeId, b: NodeId): NodeId {
    const { graph } = this;
    const [[first, left], [second, right]] = [this.factorsOf(a), this.factorsOf(b)];
    const factor = first * second;
    if (factor === 0 && (first === 0 || second === 0)) return this.zero;
    if (factor === 0 || !Number.isFinite(factor)) return super.times(a, b);
    const weight = this.number(factor);
    if (left === this.one || right === this.one) return super.times(weight, super.times(left, right));
    if (!graph.hasIndex(left)) return super.times(super.times(weight, left), right);
    if (!graph.hasIndex(right)) return super.times(left, super.times(weight, right));
    return super.times(weight, super.times(left, right));
  }

  override minus(a: NodeId, b: NodeId): NodeId {
    return a === this.zero ? this.scale(-1, b) : super.minus(a, b);
  }

  override over(a: NodeId, b: NodeId): NodeId {
    return a === this.zero && this.graph.valueOf(b) === undefined ? a : super.over(a, b);
  }

  override ifNegative(gap: NodeId, yes: NodeId, no: NodeId): NodeId {
    return this.select("<", gap, yes, no);
  }

  override bySign(gap: NodeId, below: NodeId, at: NodeId, above: NodeId): NodeId {
    if (at === above) return this.select("<", gap, below, above);
    return at === below ? this.select("<=", gap, below, above) : super.bySign(gap, below, at, above);
  }

  select(...[test, gap, yes, no]: Parameters<Graph["select"]>): NodeId {
    return yes === no ? yes : this.graph.select(test, gap, yes, no);
  }

  /** The same operation as a node's, on other operands. */
  rebuild(id: NodeId, operands: NodeId[]): NodeId {
    const node = this.graph.nodes[id];
    const [a, b, c] = operands;
    if (node.kind === "select") return this.select(node.test, a, b, c);
    const hasZero = node.kind === "binary" && (a === this.zero || b === this.zero);
    if (hasZero && node.operator === "*") return this.times(a, b);
    return hasZero && node.operator === "/" ? this.over(a, b) : this.graph.rebuild(id, operands);
  }

  private factorsOf(id: NodeId): [constant: number, rest: NodeId] {
    const node = this.graph.nodes[id];
    if (node.kind === "constant") return [node.value, this.one];
    if (node.kind !== "binary" || node.operator !== "*") return [1, id];
    const [left, right] = [this.graph.valueOf(node.left), this.graph.valueOf(node.right)];
    return left !== undefined ? [left, node.right] : right !== undefined ? [right, node.left] : [1, id];
  }
}
