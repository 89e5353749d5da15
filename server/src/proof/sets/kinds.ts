import { isMoving, type Graph } from "../../expression/graph";
import type { Axis, IndexSet } from "../../expression/node";
import { MAX_INDICES } from "../../model/model";

/** Arrays with up to this many entries in all are searched like any other indices. */
const FEW_ENTRIES = 3;

export function isUnbounded({ low, high }: Axis): boolean {
  return low === -Infinity || high === Infinity;
}

export function hasManyEntries({ axes }: IndexSet): boolean {
  return axes.length > MAX_INDICES || axes.filter(({ array }) => array).length > FEW_ENTRIES;
}

/** Whether the search and the proof take the set as it stands: it is fixed and bounded, with few indices. */
export function isOrdinary(graph: Graph, set: IndexSet): boolean {
  return !set.axes.some(isUnbounded) && !isMoving(graph, set) && !hasManyEntries(set);
}

/** A ray from the finite end of an unbounded axis, or from 0. */
export interface Ray {
  readonly place: number;
  readonly sign: 1 | -1;
}

export function originOf({ low, high }: Axis): number {
  return low > -Infinity ? low : high < Infinity ? high : 0;
}

/**
 * The cones around these rays cover an unbounded box. In each, the ray's index is at a distance d from its origin, and
 * every other unbounded index at a share of d.
 */
export function raysOf(axes: readonly Axis[]): Ray[] {
  return axes.flatMap(({ low, high }, place): Ray[] => [
    ...(high === Infinity ? [{ place, sign: 1 } as const] : []),
    ...(low === -Infinity ? [{ place, sign: -1 } as const] : []),
  ]);
}

export function sharesOf({ low, high }: Axis): { low: number; high: number } {
  return { low: low === -Infinity ? -1 : 0, high: high === Infinity ? 1 : 0 };
}
