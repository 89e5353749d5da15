// Finds the sums such as Σ a[k]·cos(k·w), whose sines and cosines the kernel computes by rotations.

import { DirectCall, Op } from "../../kernel/codes";
import type { Graph } from "./graph";
import type { Instruction } from "./instruction";
import type { NodeId } from "./node";

// Fewer calls than this do not repay the rotation's own sine and cosine.
const SHORTEST_RUN = 6;

/**
 * In Σ h[k]·exp(i·k·w), cosines and sines take turns. Within each stretch of them whose arguments are multiples of one
 * node, this puts the cosines first, so that both make runs. Says whether anything may have moved.
 */
export function gatherHarmonics(
  graph: Graph,
  order: NodeId[],
  from: number,
  to: number,
  baseOf: (argument: NodeId) => NodeId,
): boolean {
  const waveAt = (slot: number) => {
    const node = graph.nodes[order[slot]];
    return node.kind === "call" && (node.name === "cos" || node.name === "sin") ? node : undefined;
  };
  let hasMoved = false;
  for (let start = from, end = from; start < to; start = Math.max(end, start + 1)) {
    const first = waveAt(start);
    if (!first) continue;
    const base = baseOf(first.argument);
    const waves = { cos: [] as NodeId[], sin: [] as NodeId[] };
    for (end = start; end < to; end++) {
      const wave = waveAt(end);
      if (!wave || baseOf(wave.argument) !== base) break;
      waves[wave.name as "cos" | "sin"].push(order[end]);
    }
    if (Math.min(waves.cos.length, waves.sin.length) < SHORTEST_RUN) continue;
    [...waves.cos, ...waves.sin].forEach((id, k) => (order[start + k] = id));
    hasMoved = true;
  }
  return hasMoved;
}

/** Marks each run of consecutive calls of sin, or of cos, whose arguments are evenly spaced multiples of one slot. */
export function markHarmonics(instructions: readonly Instruction[], from: number, to: number): void {
  for (let slot = from; slot + SHORTEST_RUN <= to; slot++) {
    const first = instructions[slot];
    if (first.op !== Op.Call || (first.variant !== DirectCall.Cos && first.variant !== DirectCall.Sin))
      continue;
    const spacing = instructions[slot + 1].constant - first.constant;
    let length = 1;
    for (; slot + length < to; length++) {
      const { op, variant, a, constant } = instructions[slot + length];
      const drift = Math.abs(constant - instructions[slot + length - 1].constant - spacing);
      const isAlike = op === Op.Call && variant === first.variant && a === first.a;
      if (!isAlike || drift > 2 * Number.EPSILON * Math.abs(constant)) break;
    }
    if (length < SHORTEST_RUN) continue;
    first.harmonics = length;
    slot += length - 1;
  }
}
