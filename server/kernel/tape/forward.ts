import { DirectCall, NONE, Op, TestCode } from "../codes";
import { builtinValue, cos, exp, pow, sin, tableValue } from "../host";
import { Vector } from "../vectors";
import { Batch, even } from "./batch";
import { computeHarmonics } from "./harmonics";
import { Lanes } from "./lanes";
import { Instruction } from "./tape";

/** Computes the slots that are free of the indices once, and copies them to every lane. */
export function computeUniform(batch: Batch, x: Vector): void {
  const tape = batch.tape;
  for (let slot = 0; slot < tape.firstIndexOnly; slot++) {
    const step = tape.at(slot);
    const out = batch.value(slot);
    if (step.op !== Op.Variable) execute(step, batch, out, 2);
    out.fill(step.op === Op.Variable ? x[step.a] : out[0], batch.width);
  }
}

/** Computes the slots of the indices alone, for `count` points from the one numbered `first`, each in `copies` lanes. */
export function computeIndexOnly(batch: Batch, points: Vector, first: i32, count: i32, copies: i32): void {
  const tape = batch.tape;
  const lanes = (batch.lanes = even(count * copies));
  for (let slot = tape.firstIndexOnly; slot < tape.firstMixed; slot++) {
    const step = tape.at(slot);
    const out = batch.value(slot);
    if (step.harmonics > 0) {
      computeHarmonics(batch, slot);
      slot += step.harmonics - 1;
    } else if (step.op !== Op.Index) execute(step, batch, out, lanes);
    else {
      let lane = 0;
      for (let point = first; point < first + count; point++)
        for (let copy = 0; copy < copies; copy++) out[lane++] = points[point * tape.dimension + step.a];
      if (lane < lanes) out[lane] = out[lane - 1];
    }
  }
}

export function computeMixed(batch: Batch, lanes: i32): void {
  const tape = batch.tape;
  for (let slot = tape.firstMixed; slot < tape.length; slot++)
    execute(tape.at(slot), batch, batch.value(slot), even(lanes));
}

function execute(step: Instruction, batch: Batch, out: Lanes, lanes: i32): void {
  const a = batch.value(step.a);
  const b = batch.value(step.b);
  switch (step.op) {
    case Op.Sum:
      addTerms(step, batch, out, lanes);
      return;
    case Op.Call:
      // Neighbouring lanes often hold the same argument: on a lattice, and wherever a point has copies.
      for (let i = 0; i < lanes; i++)
        out[i] = i > 0 && a[i] === a[i - 1] ? out[i - 1] : call(step.variant, step.constant * a[i]);
      return;
    case Op.FixedPower:
      raise(out, a, step.constant, lanes);
      return;
    case Op.Divide:
      for (let i = 0; i < lanes; i += 2) out.setPair(i, f64x2.div(a.pair(i), b.pair(i)));
      return;
    case Op.Power:
      for (let i = 0; i < lanes; i++)
        out[i] = i > 0 && a[i] === a[i - 1] && b[i] === b[i - 1] ? out[i - 1] : pow(a[i], b[i]);
      return;
    case Op.Min:
      for (let i = 0; i < lanes; i++) out[i] = Math.min(a[i], b[i]);
      return;
    case Op.Max:
      for (let i = 0; i < lanes; i++) out[i] = Math.max(a[i], b[i]);
      return;
    case Op.Select:
      for (let i = 0; i < lanes; i++) {
        const gap = batch.value(step.gap)[i];
        out[i] = isNaN(gap) ? NaN : passes(step.variant, gap) ? a[i] : b[i];
      }
      return;
    case Op.Interp:
      for (let i = 0; i < lanes; i++) out[i] = tableValue(step.variant, a[i]);
  }
}

function addTerms(sum: Instruction, batch: Batch, out: Lanes, lanes: i32): void {
  out.fill(sum.constant, lanes);
  for (let k = sum.firstTerm; k < sum.endTerm; k++) {
    const term = batch.tape.term(k);
    const right = batch.value(term.right);
    const left = batch.value(term.left);
    if (term.left < batch.tape.firstIndexOnly)
      out.addMultiples(term.left === NONE ? term.weight : term.weight * left[0], right, lanes);
    else {
      const weights = f64x2.splat(term.weight);
      for (let i = 0; i < lanes; i += 2)
        out.addToPair(i, f64x2.mul(f64x2.mul(weights, left.pair(i)), right.pair(i)));
    }
  }
}

function call(builtin: i32, a: f64): f64 {
  if (builtin === DirectCall.Sqrt) return Math.sqrt(a);
  if (builtin === DirectCall.Cos) return cos(a);
  if (builtin === DirectCall.Sin) return sin(a);
  return builtin === DirectCall.Exp ? exp(a) : builtinValue(builtin, a);
}

export function passes(test: TestCode, gap: f64): bool {
  return test === TestCode.Below ? gap < 0 : test === TestCode.AtMost ? gap <= 0 : gap === 0;
}

// Repeated squaring is several times faster than `pow`, and up to this exponent it loses only a few last places.
const LARGEST_SQUARED_EXPONENT: f64 = 32;

export function raise(out: Lanes, base: Lanes, exponent: f64, lanes: i32): void {
  if (exponent < 0 || exponent > LARGEST_SQUARED_EXPONENT || Math.floor(exponent) !== exponent) {
    for (let i = 0; i < lanes; i++)
      out[i] = i > 0 && base[i] === base[i - 1] ? out[i - 1] : pow(base[i], exponent);
    return;
  }
  const whole = i32(exponent);
  for (let i = 0; i < lanes; i += 2) {
    let power = f64x2.splat(1);
    for (let bits = whole, square = base.pair(i); bits > 0; bits >>= 1, square = f64x2.mul(square, square)) {
      if (bits & 1) power = f64x2.mul(power, square);
    }
    out.setPair(i, power);
  }
}
