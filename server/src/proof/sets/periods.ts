import type { Graph } from "../../expression/graph";
import { operandsOf, type Axis, type IndexSet, type NodeId } from "../../expression/node";
import { addDown, addUp, divideUp, up } from "../arithmetic/rounding";
import { ExactGraph } from "./exact-graph";
import { isUnbounded, originOf } from "./kinds";
import { copied } from "./substitution";
import { Terms } from "./terms";

/** A longer period than so many turns of the fastest wave is no use to branch and bound. */
const MOST_TURNS = 4096;

/** The set with one period of each unbounded index that occurs only in waves with a common period. */
export function withOnePeriod(written: Graph, x: ArrayLike<number>, node: NodeId, set: IndexSet): IndexSet {
  const graph = new ExactGraph(x);
  const roots = copied(written, graph, [node, ...set.cuts]);
  const axes = set.axes.map((axis) => {
    const period = isUnbounded(axis) ? periodOf(graph, roots, axis) : undefined;
    if (period === undefined) return axis;
    const origin = originOf(axis);
    return axis.high === Infinity
      ? { ...axis, low: origin, high: addUp(origin, period) }
      : { ...axis, low: addDown(origin, -period) };
  });
  return { ...set, axes };
}

function periodOf(graph: Graph, roots: readonly NodeId[], axis: Axis): number | undefined {
  const terms = new Terms(graph, [axis]);
  const isWave = (id: NodeId) => {
    const node = graph.nodes[id];
    return node.kind === "call" && (node.name === "sin" || node.name === "cos");
  };
  // Waves of waves count as any other function of them.
  const lines = new Map(
    graph
      .reach(roots)
      .filter(isWave)
      .map((id) => [id, terms.lineOf(operandsOf(graph.nodes[id])[0])]),
  );
  const outside = graph.reach(roots, (id) => lines.get(id) !== undefined);
  if (outside.includes(graph.index(axis.id))) return undefined;
  const rates = [...lines.values()].flatMap((line) =>
    line ? [Math.abs(graph.valueOf(line.slope) ?? NaN)] : [],
  );
  if (rates.length === 0 || !rates.every(Number.isFinite)) return undefined;
  // The remainder of two doubles is exact, so Euclid's algorithm is.
  const divisor = (a: number, b: number): number => (b === 0 ? a : divisor(b, a % b));
  const base = rates.reduce(divisor);
  return Math.max(...rates) <= MOST_TURNS * base && base > 0 ? divideUp(up(2 * Math.PI), base) : undefined;
}
