// Finds the sums such as Σ a[k]·cos(k·w), whose sines and cosines the kernel computes by rotations.

import { DirectCall, Op } from "../../kernel/codes";
import type { Instruction } from "./instruction";

// Fewer calls than this do not repay the rotation's own sine and cosine.
const SHORTEST_RUN = 6;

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
