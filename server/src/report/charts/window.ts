import type { Graph } from "../../expression/graph";
import type { Axis, IndexSet, NodeId } from "../../expression/node";
import { evaluateOver } from "../../wasm/evaluate";
import type { Compression } from "./chart";
import { scatter } from "./scales";
import { extentOf } from "./thin";

const END_SAMPLES = 256;

/** The decades on either side of 1 in which the scale of a function on an unbounded axis is sought. */
const DECADES = 15;

/** The axes with their ends where the variables put them. An end that depends on an index is at its furthest. */
export function axesAt(graph: Graph, { axes }: IndexSet, x: ArrayLike<number>): Axis[] {
  const placed: Axis[] = [];
  for (const axis of axes) {
    if (!axis.ends || Number.isFinite(axis.high - axis.low)) {
      placed.push(axis);
      continue;
    }
    const points = Float64Array.from({ length: END_SAMPLES * placed.length }, (_, i) => {
      const { low, high } = placed[i % placed.length];
      const sample = Math.floor(i / placed.length);
      return sample === 0 ? low : sample === 1 ? high : low + (high - low) * scatter(i * i);
    });
    const [lows, highs] = evaluateOver(graph, [axis.ends.low, axis.ends.high], placed, x, points).map(
      extentOf,
    );
    const finiteOr = (end: number, fallback: number) => (Number.isFinite(end) ? end : fallback);
    placed.push({ ...axis, low: finiteOr(lows[0], axis.low), high: finiteOr(highs[1], axis.high) });
  }
  return placed;
}

/** How to fit an axis without end into a picture, so that its marked points, or else the change of `node`, fill the middle. */
export function compressionOf(
  { graph, node, x, axes }: { graph: Graph; node: NodeId; x: ArrayLike<number>; axes: readonly Axis[] },
  along: number,
  marked: readonly number[],
): Compression {
  const { low, high } = axes[along];
  const origin = [low, high].find(Number.isFinite) ?? 0;
  const distances = marked.map((at) => Math.abs(at - origin)).filter((far) => far > 0 && far < Infinity);
  distances.sort((a, b) => a - b);
  if (distances.length > 0)
    return {
      origin,
      scale: Math.max(distances[distances.length >> 1], distances[distances.length - 1] / 10),
    };

  const trials = Array.from({ length: 8 * DECADES + 1 }, (_, i) => 10 ** (i / 4 - DECADES));
  const corner = axes.map((axis) => [axis.low, axis.high].find(Number.isFinite) ?? 0);
  const points = trials.flatMap((far) => corner.with(along, origin + (high === Infinity ? far : -far)));
  const [values] = evaluateOver(graph, [node], axes, x, new Float64Array(points));
  const changes = trials.map((_, i) => Math.abs(values[i] - values[i - 1]) || 0);
  const busiest = changes.indexOf(Math.max(...changes));
  // A function that grows without limit changes most at the far end, and has no scale of its own.
  const isInterior = busiest > 1 && busiest < trials.length - 1 && Number.isFinite(changes[busiest]);
  return { origin, scale: isInterior ? trials[busiest] : 1 };
}
