// The fast path for sums such as Σ a[k]·cos(k·w): each sine and cosine comes from the one before by a rotation.

import { DirectCall } from "../codes";
import { cos, sin } from "../host";
import { Batch } from "./batch";

// Each rotation adds about one rounding error, as does rounding the argument k·w; after this many it starts afresh.
const MOST_ROTATIONS = 32;

/**
 * Computes the calls in the run that begins at `slot`. The derivative of each by its own argument
 * comes with it for nothing.
 */
export function computeHarmonics(batch: Batch, slot: i32): void {
  const tape = batch.tape;
  const run = tape.at(slot);
  const end = slot + run.harmonics;
  const spacing = (tape.at(end - 1).constant - run.constant) / (run.harmonics - 1);
  const values = batch.values;
  const slopes = batch.slopes;
  const width = batch.width;
  for (let lane = 0; lane < batch.lanes; lane += 2) {
    const base = batch.value(run.a).pair(lane);
    const turnCosine = cosines(spacing, base);
    const turnSine = sines(spacing, base);
    for (let first = slot; first < end; first += MOST_ROTATIONS) {
      const cosine = cosines(tape.at(first).constant, base);
      const sine = sines(tape.at(first).constant, base);
      let value = run.variant === DirectCall.Cos ? cosine : sine;
      let slope = run.variant === DirectCall.Cos ? f64x2.neg(sine) : cosine;
      for (let k = first, last = min(end, first + MOST_ROTATIONS); k < last; k++) {
        values.at(k, width).setPair(lane, value);
        if (slopes) slopes.at(k, width).setPair(lane, slope);
        const next = f64x2.add(f64x2.mul(value, turnCosine), f64x2.mul(slope, turnSine));
        slope = f64x2.sub(f64x2.mul(slope, turnCosine), f64x2.mul(value, turnSine));
        value = next;
      }
    }
  }
}

function cosines(rate: f64, base: v128): v128 {
  return f64x2(cos(rate * f64x2.extract_lane(base, 0)), cos(rate * f64x2.extract_lane(base, 1)));
}

function sines(rate: f64, base: v128): v128 {
  return f64x2(sin(rate * f64x2.extract_lane(base, 0)), sin(rate * f64x2.extract_lane(base, 1)));
}
