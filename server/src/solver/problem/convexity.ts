// The composition rules of Boyd and Vandenberghe, Convex Optimization, section 3.2. They can only fail to see
// convexity, never invent it.

import { zeros } from "../../expression/buffers";
import { BUILTINS } from "../../expression/builtins";
import type { Graph } from "../../expression/graph";
import type { IndexSet, NodeId } from "../../expression/node";
import { compileTape } from "../../expression/tape";
import { operate } from "../../wasm/kernel";
import { signOver, type Domain } from "./signs";

// Shapes as bits, so that a sum has the intersection of its terms' shapes.
const UNKNOWN = 0;
const CONVEX = 1;
const CONCAVE = 2;
const AFFINE = CONVEX | CONCAVE;

/** Whether each function is known to be convex in x, at every point of its set and within the bounds. */
export function areConvex(
  graph: Graph,
  functions: readonly { node: NodeId; set: IndexSet }[],
  lower: Float64Array,
  upper: Float64Array,
): boolean {
  return functions.every(({ node, set }) => {
    if (graph.degree(node) <= 1) return true;
    const shapes = new Shapes({ graph, axes: set.axes, lower, upper }, node);
    return (shapes.of(node) & CONVEX) !== 0 || isConvexQuadratic(graph, node, lower.length);
  });
}

class Shapes {
  private readonly known = new Map<NodeId, number>();
  private readonly graph: Graph;

  constructor(
    private readonly domain: Domain,
    root: NodeId,
  ) {
    const graph = (this.graph = domain.graph);
    for (const id of graph.reach([root], (id) => graph.degree(id) <= 1)) {
      if (graph.degree(id) <= 1) continue;
      const shape = this.derive(id);
      // No rule makes a known shape of an unknown one.
      this.known.set(shape === UNKNOWN ? root : id, shape);
      if (shape === UNKNOWN) return;
    }
  }

  of(id: NodeId): number {
    return this.known.get(id) ?? AFFINE;
  }

  private derive(id: NodeId): number {
    const { graph } = this;
    const node = graph.nodes[id];
    if (node.kind === "select")
      return graph.degree(node.gap) === 0 ? this.of(node.yes) & this.of(node.no) : UNKNOWN;
    if (node.kind === "call") {
      if (node.name === "sqrt" && isSumOfSquares(graph, node.argument)) return CONVEX;
      const { shape, increasing } = BUILTINS[node.name];
      return shape
        ? compose(shape === "convex" ? CONVEX : CONCAVE, increasing ? 1 : 0, this.of(node.argument))
        : UNKNOWN;
    }
    if (node.kind !== "binary") return UNKNOWN;
    const { left, right } = node;
    switch (node.operator) {
      case "+":
        return this.of(left) & this.of(right);
      case "-":
        return this.of(left) & mirrored(this.of(right));
      case "max":
        return this.of(left) & this.of(right) & CONVEX;
      case "min":
        return this.of(left) & this.of(right) & CONCAVE;
      case "*":
        if (left === right) return this.power(left, 2);
        return graph.degree(left) === 0
          ? this.weighted(this.of(right), left)
          : this.weighted(this.of(left), right);
      case "/":
        return graph.degree(right) === 0
          ? this.weighted(this.of(left), right)
          : this.weighted(this.power(right, -1), left);
      case "^":
        return this.power(left, graph.valueOf(right) ?? NaN);
    }
  }

  private weighted(shape: number, weight: NodeId): number {
    if (shape === UNKNOWN || this.graph.degree(weight) > 0) return UNKNOWN;
    const sign = signOver(this.domain, weight);
    return sign > 0 ? shape : sign < 0 ? mirrored(shape) : UNKNOWN;
  }

  private power(base: NodeId, exponent: number): number {
    const inner = this.of(base);
    if (inner === UNKNOWN || Number.isNaN(exponent)) return UNKNOWN;
    if (exponent > 0 && exponent % 2 === 0 && inner === AFFINE) return CONVEX;
    if (exponent > 0 && exponent < 1) return compose(CONCAVE, 1, inner);
    const isFractionalOfAffine = !Number.isInteger(exponent) && inner === AFFINE;
    if (!isFractionalOfAffine && signOver(this.domain, base) <= 0) return UNKNOWN;
    return compose(CONVEX, Math.sign(exponent), inner);
  }
}

/** The shape of h(g), where h rises (1), falls (−1) or does neither (0). */
function compose(outer: number, trend: number, inner: number): number {
  if (inner === AFFINE) return outer;
  return trend === 0 ? UNKNOWN : outer & (trend > 0 ? inner : mirrored(inner));
}

function mirrored(shape: number): number {
  return shape === CONVEX ? CONCAVE : shape === CONCAVE ? CONVEX : shape;
}

/** Its square root is then a Euclidean norm of affine functions. */
function isSumOfSquares(graph: Graph, root: NodeId): boolean {
  const pending = [root];
  const seen = new Set(pending);
  for (let id = pending.pop(); id !== undefined; id = pending.pop()) {
    const node = graph.nodes[id];
    if (node.kind === "constant" && node.value >= 0) continue;
    if (node.kind !== "binary") return false;
    const isSquare =
      node.operator === "^"
        ? graph.valueOf(node.right) === 2
        : node.operator === "*" && node.left === node.right;
    if (isSquare && graph.degree(node.left) <= 1) continue;
    const isScaled =
      node.operator === "*" && (graph.valueOf(node.left) ?? graph.valueOf(node.right)) !== undefined;
    if (node.operator !== "+" && !isScaled) return false;
    for (const operand of [node.left, node.right]) if (!seen.has(operand)) pending.push(operand);
    seen.add(node.left).add(node.right);
  }
  return true;
}

/** For a quadratic without indices, such as a variance written with a covariance matrix. */
function isConvexQuadratic(graph: Graph, node: NodeId, size: number): boolean {
  if (graph.degree(node) !== 2 || graph.hasIndex(node)) return false;
  const tape = compileTape(graph, [node], []);
  return operate(tape, "isConvexAt", [tape.code, tape.outputs, zeros(size)])[0] === 1;
}
