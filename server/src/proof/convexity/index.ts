import type { Graph } from "../../expression/graph";
import type { IndexSet, NodeId } from "../../expression/node";
import { Curvature } from "./curvature";

/** Whether each function is known to be convex in x, at every point of its set and within the bounds. */
export function areConvex(
  graph: Graph,
  functions: readonly { node: NodeId; set: IndexSet }[],
  lower: ArrayLike<number>,
  upper: ArrayLike<number>,
): boolean {
  return functions.every(
    ({ node, set: { axes, cuts } }) =>
      cuts.every((cut) => graph.degree(cut) === 0) &&
      (graph.degree(node) <= 1 || new Curvature({ graph, axes, lower, upper }).is(node, 1)),
  );
}
