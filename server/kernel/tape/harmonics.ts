// The fast path for sums such as Σ a[k]·cos(k·w): each sine and cosine comes from the one before by a rotation.

import { DirectCall } from "../codes";
import { cos, sin } from "../host";
import { Batch, Plane } from "./batch";

/**
 * Writes, for each call in the run that begins at `slot`, its value into `target`; or with `isSlope`, its derivative
 * by the slot that it multiplies.
 */
export function computeHarmonics(batch: Batch, slot: i32, target: Plane, isSlope: bool): void {
  const run = batch.tape.at(slot);
  const count = run.harmonics;
  const first = run.constant;
  const spacing = (batch.tape.at(slot + count - 1).constant - first) / (count - 1);
  const bases = batch.value(run.a);
  // Each of cos, sin and their derivatives is the cosine of the angle less so many right angles.
  const quarters = (run.variant === DirectCall.Sin ? 1 : 0) - (isSlope ? 1 : 0);
  for (let lane = 0; lane < batch.lanes; lane += 2) {
    const turn = f64x2.mul(f64x2.splat(spacing), bases.pair(lane));
    const angle = f64x2.mul(f64x2.splat(first), bases.pair(lane));
    const turnCosine = cosines(turn);
    const turnSine = sines(turn);
    let along = quarters === 0 ? cosines(angle) : f64x2.mul(f64x2.splat(quarters), sines(angle));
    let across = quarters === 0 ? sines(angle) : f64x2.mul(f64x2.splat(-quarters), cosines(angle));
    for (let k = 0; k < count; k++) {
      const factor = isSlope ? first + k * spacing : 1;
      target.at(slot + k, batch.width).setPair(lane, f64x2.mul(f64x2.splat(factor), along));
      const next = f64x2.sub(f64x2.mul(along, turnCosine), f64x2.mul(across, turnSine));
      across = f64x2.add(f64x2.mul(across, turnCosine), f64x2.mul(along, turnSine));
      along = next;
    }
  }
}

function cosines(angles: v128): v128 {
  return f64x2(cos(f64x2.extract_lane(angles, 0)), cos(f64x2.extract_lane(angles, 1)));
}

function sines(angles: v128): v128 {
  return f64x2(sin(f64x2.extract_lane(angles, 0)), sin(f64x2.extract_lane(angles, 1)));
}
