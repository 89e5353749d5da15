import { rangeOver } from "../../proof/arithmetic";
import type { Graph } from "../../expression/graph";
import type { Axis, NodeId } from "../../expression/node";

export interface Domain {
  readonly graph: Graph;
  readonly axes: readonly Axis[];
  readonly lower: ArrayLike<number>;
  readonly upper: ArrayLike<number>;
}

// Plain intervals overestimate, so the box of indices is halved up to this many times.
const DEEPEST_SPLIT = 6;

/** 1 where the node is certainly never negative, −1 where it is never positive, and else 0. */
export function signOver(domain: Domain, node: NodeId, depth = 0): number {
  const { graph, axes, lower, upper } = domain;
  const value = graph.valueOf(node);
  if (value !== undefined) return value < 0 ? -1 : 1;
  if (graph.hasSupremum(node)) return 0;
  const { low, high } = rangeOver(graph, node, axes, lower, upper);
  if (low >= 0 || high <= 0) return low >= 0 ? 1 : -1;
  if (depth === DEEPEST_SPLIT || axes.length === 0 || !graph.hasIndex(node)) return 0;
  const k = depth % axes.length;
  const middle = (axes[k].low + axes[k].high) / 2;
  const signOfHalf = (half: Axis) => signOver({ ...domain, axes: axes.with(k, half) }, node, depth + 1);
  const sign = signOfHalf({ ...axes[k], high: middle });
  return sign !== 0 && sign === signOfHalf({ ...axes[k], low: middle }) ? sign : 0;
}
