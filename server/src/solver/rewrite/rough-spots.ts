// Finds the kinks that the rewriting has left, such as the tip of a norm, and the edges of domains.

import { vectorOf } from "../../expression/buffers";
import { BUILTINS } from "../../expression/builtins";
import { evaluateTape } from "../../wasm/evaluate";
import type { Graph } from "../../expression/graph";
import type { Axis, NodeId } from "../../expression/node";
import { compileTape } from "../../expression/tape";
import { domainOf } from "./domain";
import { functionsOf, type Problem } from "../problem";

/** A node at which the slope can jump or be infinite. */
export interface RoughSpot {
  /** A `tip` is a root of what never goes below 0. An `if` is a `max` or a `min` where it seems to choose as that would. */
  readonly kind: "abs" | "max" | "min" | "knots" | "tip" | "edge";
  /** The order of magnitude of its argument. */
  readonly size: number;
  /** For an `if`, that of the gap that it tests. */
  readonly gapSize: number;
  /** Whether the argument can leave the node's domain. */
  readonly canLeave: boolean;
}

export type RoughSpots = ReadonlyMap<NodeId, RoughSpot>;

const INDEX_PROBES = 9;
const GOLDEN = (Math.sqrt(5) - 1) / 2;
const USUAL_RANK = 0.7;
// In all tables together. Each knot that is rounded off takes several instructions.
const MOST_KNOTS = 5000;

/** The `probes` are points x. What they show of each node's argument decides what kind of spot it is. */
export function roughSpotsOf(
  problem: Problem,
  probes: readonly Float64Array[],
  checkpoint: () => void,
): RoughSpots {
  const { graph } = problem;
  const spots = new Map<NodeId, RoughSpot>();
  const seen = new Set<NodeId>();
  let knots = 0;
  for (const { node: root, set } of functionsOf(problem)) {
    const points = pointsAcross(set.axes);
    for (const id of graph.reach([root], (id) => graph.degree(id) <= 2 || seen.has(id))) {
      const argument = seen.has(id) ? undefined : argumentOf(graph, id);
      seen.add(id);
      if (argument === undefined) continue;
      checkpoint();
      const node = graph.nodes[id];
      const tape = compileTape(graph, [argument, node.kind === "select" ? node.gap : argument], set.axes);
      const samples = probes.flatMap((x) => {
        const [values, gaps] = evaluateTape(tape, x, points);
        return Array.from(values, (value, k) => ({ value, gap: gaps[k] })).filter(({ value }) =>
          Number.isFinite(value),
        );
      });
      const { low = -Infinity, high = Infinity } = domainOf(graph, id) ?? {};
      const canLeave = samples.some(({ value }) => value < low || value > high);
      const hasRoom = node.kind === "interp" && (knots += node.table.xs.length) <= MOST_KNOTS;
      const kind = hasRoom ? "knots" : canLeave ? "edge" : kindOf(graph, id, samples);
      const size = Math.min(high - low, usualSize(samples.map(({ value }) => value)));
      const gapSize = usualSize(samples.map(({ gap }) => gap));
      if (kind) spots.set(id, { kind, size, gapSize, canLeave });
    }
  }
  return spots;
}

/** What decides whether the node is on a kink or on an edge, if it can be. */
function argumentOf(graph: Graph, id: NodeId): NodeId | undefined {
  const node = graph.nodes[id];
  if (graph.degree(id) <= 2) return undefined;
  if (node.kind === "call" && node.name === "abs") return node.argument;
  if (node.kind === "binary" && (node.operator === "max" || node.operator === "min"))
    return graph.binary("-", node.left, node.right);
  if (node.kind === "select")
    return node.test !== "==" && graph.degree(node.gap) > 0
      ? graph.binary("-", node.yes, node.no)
      : undefined;
  // No minimum lies on a pole.
  const hasPole = node.kind === "call" ? BUILTINS[node.name].hasPole : exponentOf(graph, id) < 0;
  return hasPole ? undefined : domainOf(graph, id)?.argument;
}

function kindOf(
  graph: Graph,
  id: NodeId,
  samples: { value: number; gap: number }[],
): RoughSpot["kind"] | undefined {
  const node = graph.nodes[id];
  if (node.kind === "call" && node.name === "abs") return "abs";
  if (node.kind === "binary" && (node.operator === "max" || node.operator === "min")) return node.operator;
  if (node.kind !== "select") return exponentOf(graph, id) < 1 ? "tip" : undefined;
  const signs = new Set(samples.map(({ value, gap }) => Math.sign(value * gap)));
  if (signs.has(1) === signs.has(-1)) return undefined;
  return signs.has(1) ? "min" : "max";
}

/** The far probes are there to find edges, and must not decide a size. */
function usualSize(values: number[]): number {
  const sizes = values.map(Math.abs).filter((size) => size > 0);
  return sizes.sort((a, b) => a - b)[Math.floor(USUAL_RANK * sizes.length)] ?? 1;
}

/** NaN for what is no fixed power. */
export function exponentOf(graph: Graph, id: NodeId): number {
  const node = graph.nodes[id];
  if (node.kind === "call") return node.name === "sqrt" ? 0.5 : NaN;
  return node.kind === "binary" ? (graph.valueOf(node.right) ?? NaN) : NaN;
}

/** Two opposite corners of the box, and some points between. */
function pointsAcross(axes: readonly Axis[]): Float64Array {
  const points = Array.from({ length: INDEX_PROBES }, (_, j) =>
    axes.map(({ low, high }, k) => low + (high - low) * (j < 2 ? j : (j * (k + 1) * GOLDEN) % 1)),
  );
  return vectorOf(points.flat());
}
