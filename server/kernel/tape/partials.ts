import { DirectCall, Op, TestCode } from "../codes";
import { builtinCurvature, builtinSlope, cos, log, pow, sin, tableSlope } from "../host";
import { Workspace } from "./batch";
import { passes, raise } from "./forward";
import { times } from "./lanes";
import { Instruction } from "./tape";

/** Fills the first and second derivatives of each instruction from `from` up to `to` by its operands. */
export function computePartials(work: Workspace, from: i32, to: i32): void {
  for (let slot = from; slot < to; slot++) {
    const step = work.tape.at(slot);
    if (step.harmonics > 0) {
      differentiateHarmonics(work, slot);
      slot += step.harmonics - 1;
    } else if (step.op === Op.Call) differentiateCall(step, work, slot);
    else if (step.op === Op.FixedPower) differentiatePower(step, work, slot);
    else if (step.op > Op.Index) differentiateOther(step, work, slot);
  }
}

/** Computing their values has left their slopes in `byA`. */
function differentiateHarmonics(work: Workspace, first: i32): void {
  const width = work.width;
  const lanes = work.lanes;
  for (let slot = first, end = first + work.tape.at(first).harmonics; slot < end; slot++) {
    const rate = work.tape.at(slot).constant;
    const slopes = work.byA.at(slot, width);
    slopes.setMultiples(rate, slopes, lanes);
    work.byAA.at(slot, width).setMultiples(-rate * rate, work.value(slot), lanes);
  }
}

function differentiateCall(step: Instruction, work: Workspace, slot: i32): void {
  const builtin = step.variant;
  const scale = step.constant;
  const a = work.value(step.a);
  const values = work.value(slot);
  let slope: f64 = 0;
  let curvature: f64 = 0;
  for (let i = 0; i < work.lanes; i++) {
    const argument = scale * a[i];
    const isNew = i === 0 || a[i] !== a[i - 1];
    if (builtin === DirectCall.Exp) slope = curvature = values[i];
    else if (builtin === DirectCall.Sqrt) {
      slope = 0.5 / values[i];
      curvature = (-0.5 * slope) / argument;
    } else if (isNew && builtin < DirectCall.Exp) {
      slope = builtin === DirectCall.Cos ? -sin(argument) : cos(argument);
      curvature = -values[i];
    } else if (isNew) {
      slope = builtinSlope(builtin, argument, values[i]);
      curvature = builtinCurvature(builtin, argument, values[i], slope);
    }
    work.byA.at(slot, work.width)[i] = scale * slope;
    work.byAA.at(slot, work.width)[i] = scale * scale * curvature;
  }
}

function differentiatePower(step: Instruction, work: Workspace, slot: i32): void {
  const power = step.constant;
  const base = work.value(step.a);
  const first = work.byA.at(slot, work.width);
  const second = work.byAA.at(slot, work.width);
  raise(second, base, power - 2, work.lanes);
  if (power < 2) raise(first, base, power - 1, work.lanes);
  for (let i = 0; i < work.lanes; i += 2) {
    const lowered = power < 2 ? first.pair(i) : f64x2.mul(second.pair(i), base.pair(i));
    first.setPair(i, f64x2.mul(f64x2.splat(power), lowered));
    second.setPair(i, f64x2.mul(f64x2.splat(power * (power - 1)), second.pair(i)));
  }
}

function differentiateOther(step: Instruction, work: Workspace, slot: i32): void {
  const byA = work.byA.at(slot, work.width);
  const byB = work.byB.at(slot, work.width);
  const byAA = work.byAA.at(slot, work.width);
  const byAB = work.byAB.at(slot, work.width);
  const byBB = work.byBB.at(slot, work.width);
  for (let i = 0; i < work.lanes; i++) {
    const a = work.value(step.a)[i];
    byAA[i] = byAB[i] = byBB[i] = 0;
    if (step.op === Op.Interp) {
      byA[i] = tableSlope(step.variant, a);
      continue;
    }
    const b = work.value(step.b)[i];
    const value = work.value(slot)[i];
    if (step.op === Op.Divide) {
      byA[i] = 1 / b;
      byB[i] = -value / b;
      byAB[i] = -1 / (b * b);
      byBB[i] = (2 * value) / (b * b);
    } else if (step.op === Op.Power) {
      // At a base of 0 the limits of aᵇ·log(a) are 0; for a negative base the exponent cannot vary at all.
      const logarithm = a > 0 ? log(a) : 0;
      const lowered = a === 0 ? pow(a, b - 1) : value / a;
      byA[i] = times(b, lowered);
      byB[i] = value * logarithm;
      byAA[i] = times(b * (b - 1), a === 0 ? pow(a, b - 2) : lowered / a);
      byAB[i] = lowered * (1 + b * logarithm);
      byBB[i] = value * logarithm * logarithm;
    } else {
      const gap = step.op === Op.Select ? work.value(step.gap)[i] : step.op === Op.Min ? a - b : b - a;
      byA[i] = passes(step.op === Op.Select ? step.variant : TestCode.AtMost, gap) ? 1 : 0;
      byB[i] = 1 - byA[i];
    }
  }
}
