import type { Graph } from "../expression/graph";
import type { Axis, NodeId } from "../expression/node";
import { compileTape, type Tape } from "../expression/tape";
import { evaluate } from "./generated/calls";

/** The values of each root at each point. Points lie one after another; without axes there is one point. */
export function evaluateOver(
  graph: Graph,
  roots: readonly NodeId[],
  axes: readonly Axis[],
  x: ArrayLike<number>,
  points: Float64Array,
): Float64Array[] {
  return evaluateTape(compileTape(graph, roots, axes), x, points);
}

export function evaluateTape(tape: Tape, x: ArrayLike<number>, points: Float64Array): Float64Array[] {
  const { code, outputs, dimension } = tape;
  if (outputs.length === 0) return [];
  const table = evaluate(tape, code, outputs, x, points);
  const count = dimension === 0 ? 1 : points.length / dimension;
  return outputs.map((_, k) => table.subarray(k * count, (k + 1) * count));
}
