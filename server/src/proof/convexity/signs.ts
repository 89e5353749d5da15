import type { Graph } from "../../expression/graph";
import type { Axis, NodeId } from "../../expression/node";
import { rangeOver } from "../arithmetic";
import { NOT_NEGATIVE, NOT_POSITIVE, exactly, middleOf, type Interval } from "../arithmetic/interval";

/** A box of indices and variables. */
export interface Domain {
  readonly graph: Graph;
  readonly axes: readonly Axis[];
  readonly lower: ArrayLike<number>;
  readonly upper: ArrayLike<number>;
}

// Plain intervals overestimate, so the box of indices is halved up to this many times.
const DEEPEST_SPLIT = 6;

/** 1 where the node is certainly never negative, −1 where it is never positive, and else 0. */
export function signOver(domain: Domain, node: NodeId): 1 | 0 | -1 {
  const value = domain.graph.valueOf(node);
  if (value !== undefined) return value >= 0 ? 1 : value < 0 ? -1 : 0;
  return staysWithin(domain, node, NOT_NEGATIVE) ? 1 : staysWithin(domain, node, NOT_POSITIVE) ? -1 : 0;
}

/** Whether the node certainly lies within the limits, wherever it is defined. */
export function staysWithin(domain: Domain, node: NodeId, limits: Interval): boolean {
  if (limits.low === -Infinity && limits.high === Infinity) return true;
  if (domain.graph.hasSupremum(node)) return false;
  return holdsThroughout(domain, node, (part) => {
    const { low, high } = rangeOn(part, node);
    if (low >= limits.low && high <= limits.high) return true;
    return high < limits.low || low > limits.high ? false : undefined;
  });
}

export function rangeOn({ graph, axes, lower, upper }: Domain, node: NodeId): Interval {
  const value = graph.valueOf(node);
  return value === undefined ? rangeOver(graph, node, axes, lower, upper) : exactly(value);
}

/** Whether a test of `node` passes on every part of the domain. A part on which it is undecided is halved. */
export function holdsThroughout(
  domain: Domain,
  node: NodeId,
  test: (part: Domain) => boolean | undefined,
  depth = 0,
): boolean {
  const { graph, axes, lower, upper } = domain;
  const outcome = test(domain);
  if (outcome !== undefined) return outcome;
  if (depth === DEEPEST_SPLIT || axes.length === 0 || !graph.hasIndex(node)) return false;
  const k = depth % axes.length;
  const middle = middleOf(axes[k]);
  if (!Number.isFinite(middle)) return false;
  return [
    { ...axes[k], high: middle },
    { ...axes[k], low: middle },
  ].every((half) =>
    holdsThroughout({ graph, axes: axes.with(k, half), lower, upper }, node, test, depth + 1),
  );
}
