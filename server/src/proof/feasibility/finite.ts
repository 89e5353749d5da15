// A large model has many claims without an index, and one sweep of plain intervals settles nearly all of them.
import type { Graph } from "../../expression/graph";
import { operandsOf, type Node, type NodeId } from "../../expression/node";
import { rangesOver, type Interval } from "../arithmetic";
import { isInteger } from "../arithmetic/function-ranges";
import { contains } from "../arithmetic/interval";
import { isPartial } from "./tape";

/** An upper bound on each root at x; infinite where some term of it may be undefined. */
export function plainBounds(graph: Graph, x: ArrayLike<number>, roots: readonly NodeId[]): number[] {
  const order = graph.reach(roots);
  const rangeOf = rangesOver(graph, order, [], x, x);
  const doubtful = new Set<NodeId>();
  for (const id of order) {
    const node = graph.nodes[id];
    const isInherited = doubtful.size > 0 && operandsOf(node).some((operand) => doubtful.has(operand));
    if (isInherited || !isDefined(node, rangeOf(id), rangeOf)) doubtful.add(id);
  }
  return roots.map((root) => (doubtful.has(root) ? Infinity : rangeOf(root).high));
}

function isDefined(node: Node, { low, high }: Interval, rangeOf: (id: NodeId) => Interval): boolean {
  if (!(high - low < Infinity)) return false;
  if (node.kind !== "binary" || !isPartial(node)) return !isPartial(node);
  const right = rangeOf(node.right);
  return node.operator === "/" ? !contains(right, 0) : isInteger(right) && right.low > 0;
}
