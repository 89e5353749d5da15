import type { Graph } from "../../expression/graph";
import type { IndexSet, NodeId } from "../../expression/node";
import { rangeOver } from "../arithmetic";

/** The same set at x, with a box that is drawn in to its moving ends. Undefined where it is certainly empty. */
export function setAt(graph: Graph, set: IndexSet, x: ArrayLike<number>): IndexSet | undefined {
  const axes = set.axes.slice();
  const settled = new Set<NodeId>();
  const rangeOf = (node: NodeId) => rangeOver(graph, node, axes, x, x);
  axes.forEach((axis, place) => {
    const { ends } = axis;
    if (!ends) return;
    const index = graph.index(axis.id);
    const [low, high] = [ends.low, ends.high].map((end) =>
      graph.valueOf(end) === undefined ? rangeOf(end) : undefined,
    );
    if (low && low.low === low.high) settled.add(graph.binary("-", ends.low, index));
    if (high && high.low === high.high) settled.add(graph.binary("-", index, ends.high));
    axes[place] = {
      ...axis,
      low: Math.max(axis.low, low?.low ?? -Infinity),
      high: Math.min(axis.high, high?.high ?? Infinity),
    };
  });
  if (axes.some(({ low, high }) => low > high)) return undefined;
  const cuts: NodeId[] = [];
  for (const cut of set.cuts) {
    if (settled.has(cut)) continue;
    if (rangeOf(cut).low > 0) return undefined;
    // A claim holds on a set if it holds without one of the cuts.
    if (graph.hasIndex(cut)) cuts.push(cut);
  }
  return { axes, cuts };
}
