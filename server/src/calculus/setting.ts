import type { Graph } from "../expression/graph";
import type { Axis, NodeId } from "../expression/node";
import { rangeOver, type Interval } from "../proof/arithmetic";

/** What is known of the indices and variables around an expression. While a model is being read, nothing is. */
export interface Setting {
  readonly axes: readonly Axis[];
  readonly lower?: ArrayLike<number>;
  readonly upper?: ArrayLike<number>;
  readonly start?: readonly number[];
  /** The points at which solves have ended, and at which each rule has to be accurate. */
  readonly answers?: readonly ArrayLike<number>[];
  /** By the index of an integral, places between which its integrand is known to be resolved. */
  readonly cuts?: ReadonlyMap<NodeId, readonly number[]>;
  /** Hears of work done, in evaluations of one node. It may throw. */
  readonly spend?: (steps: number) => void;
  /** Hears of each node that is made in place of another. */
  readonly onCopy?: (copy: NodeId, original: NodeId) => void;
}

/** The values of the variables, and by their nodes those of some indices, or of variables in place of x. */
export interface Sample {
  readonly x: ArrayLike<number>;
  readonly at: ReadonlyMap<NodeId, number>;
}

export function rangeIn(graph: Graph, id: NodeId, { axes, lower, upper }: Setting): Interval {
  return rangeOver(graph, id, axes, lower, upper);
}

export function axisOf(graph: Graph, index: NodeId, { low, high }: Interval): Axis {
  const node = graph.nodes[index];
  return { id: node.kind === "index" ? node.id : -1, name: "", low, high };
}

/** The range of each index at this x. Undefined where one is not among the axes. */
export function sidesOf(
  graph: Graph,
  indices: readonly NodeId[],
  axes: readonly Axis[],
  x: ArrayLike<number>,
): Interval[] | undefined {
  const sides: Interval[] = [];
  for (const index of indices) {
    const axis = axes.find(({ id }) => graph.index(id) === index);
    if (!axis) return undefined;
    const { low, high, ends } = axis;
    const from = ends ? Math.max(low, rangeOver(graph, ends.low, axes, x, x).low) : low;
    const to = ends ? Math.min(high, rangeOver(graph, ends.high, axes, x, x).high) : high;
    sides.push({ low: from, high: Math.max(from, to) });
  }
  return sides;
}

const SAMPLES_PER_AXIS = 6;
const MOST_SAMPLES = 14;

/** The corners of a box, as far as they are few, and points spread within it by Weyl's sequences, from the term `skip`. */
export function samplesIn(
  indices: readonly NodeId[],
  sides: readonly Interval[],
  x: ArrayLike<number>,
  skip = 0,
): Sample[] {
  const corners = Math.min(2 ** sides.length, 8);
  const count = corners + Math.min(SAMPLES_PER_AXIS * sides.length, MOST_SAMPLES);
  return Array.from({ length: count }, (_, k) => {
    const shareOn = (axis: number) => (k < corners ? (k >> (axis % 3)) & 1 : weyl(k + skip, axis));
    return { x, at: new Map(indices.map((index, axis) => [index, pointOn(sides[axis], shareOn(axis))])) };
  });
}

export function weyl(k: number, axis: number): number {
  return ((k + 1) * Math.sqrt(axis * axis + 2)) % 1;
}

/** An unbounded side is sampled in the logarithm, out to this distance. */
const FAR = 1e6;

function pointOn({ low, high }: Interval, share: number): number {
  if (high - low < Infinity) return (1 - share) * low + share * high;
  if (low > -Infinity) return low + FAR ** share - 1;
  return high < Infinity ? high + 1 - FAR ** share : FAR ** share - FAR ** (1 - share);
}
