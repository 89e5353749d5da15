// The derivatives of one expression g(x, t).

import { mark, release } from "../arena";
import { NONE, Op } from "../codes";
import { spend } from "../meter";
import { EMPTY, Vector, blank, zeros } from "../vectors";
import { Batch, Workspace, even } from "./batch";
import { computeIndexOnly, computeMixed, computeUniform } from "./forward";
import { Lanes } from "./lanes";
import { computePartials } from "./partials";
import { Stage, sweepAdjoints, sweepBends, sweepTangents } from "./sweeps";
import { Expression } from "./tape";

// Nine planes share the processor's cache.
const PLANE_BUDGET = 1 << 13;
const NARROWEST = 8;
const WIDEST = 32;

/** A value, with an estimate of the rounding error in it and the gradient by all of x. */
export class Linearisation {
  value: f64 = 0;
  rounding: f64 = 0;

  constructor(readonly gradient: Vector) {}
}

/** A function's second-order behaviour in its indices, with an estimate of the rounding error in its value. */
export class Jet {
  value: f64 = 0;
  rounding: f64 = 0;
  readonly slope: Vector;
  readonly curvature: Vector;

  constructor(dimension: i32) {
    this.slope = zeros(dimension);
    this.curvature = zeros(dimension * dimension);
  }
}

export function valueAt(g: Expression, x: Vector, at: Vector): f64 {
  const marked = mark();
  const batch = new Batch(g.tape, 2);
  computeUniform(batch, x);
  computeIndexOnly(batch, at, 0, 1, 1);
  computeMixed(batch, 1);
  const value = batch.value(g.output)[0];
  release(marked);
  return value;
}

export function linearise(g: Expression, x: Vector, points: Vector): Linearisation[] {
  const tape = g.tape;
  const results = new Array<Linearisation>(tape.countOf(points));
  for (let j = 0; j < results.length; j++) results[j] = new Linearisation(zeros(x.length));
  const marked = mark();
  const work = workspaceAt(g, x, results.length);
  const roundings = blank(work.width);
  for (let first = 0; first < results.length; first += work.width) {
    const taken = min(work.width, results.length - first);
    differentiate(work, points, first, taken, 1, Stage.IndexOnly);
    estimateRounding(work, roundings);
    for (let lane = 0; lane < taken; lane++) {
      const result = results[first + lane];
      result.value = work.value(g.output)[lane];
      result.rounding = roundings[lane];
    }
    for (let slot = 0; slot < tape.firstIndexOnly; slot++) {
      if (tape.at(slot).op !== Op.Variable) continue;
      const variable = tape.at(slot).a;
      const slopes = work.adjoints.at(slot, work.width);
      for (let lane = 0; lane < taken; lane++) results[first + lane].gradient[variable] = slopes[lane];
    }
  }
  release(marked);
  return results;
}

/** The jets at the first `count` points. */
export function indexJets(g: Expression, x: Vector, points: Vector, count: i32): StaticArray<Jet> {
  const tape = g.tape;
  const d = tape.dimension;
  const jets = new StaticArray<Jet>(count);
  for (let j = 0; j < count; j++) jets[j] = new Jet(d);
  const marked = mark();
  const copies = max(1, d);
  const work = workspaceAt(g, x, count * copies);
  const roundings = blank(work.width);
  for (let first = 0; first < count; first += work.width / copies) {
    const taken = min(work.width / copies, count - first);
    bendAlongIndices(work, points, first, taken, Stage.Uniform);
    estimateRounding(work, roundings);
    for (let j = 0; j < taken; j++) {
      jets[first + j].value = work.value(g.output)[j * copies];
      jets[first + j].rounding = roundings[j * copies];
    }
    for (let k = 0; k < d; k++) {
      const slot = tape.slotOfIndex(k);
      for (let j = 0; j < taken && slot !== NONE; j++) {
        const jet = jets[first + j];
        jet.slope[k] = work.adjoints.at(slot, work.width)[j * d];
        for (let i = 0; i < d; i++) jet.curvature[i * d + k] = work.bends.at(slot, work.width)[j * d + i];
      }
    }
  }
  release(marked);
  return jets;
}

export function jetAt(g: Expression, x: Vector, at: Vector): Jet {
  return indexJets(g, x, at, 1)[0];
}

/** Per point and per index, the derivative by that index of the gradient in x. */
export function mixedDerivatives(g: Expression, x: Vector, points: Vector): Vector {
  const tape = g.tape;
  const d = tape.dimension;
  const count = tape.countOf(points);
  const rows = zeros(count * d * x.length);
  const marked = mark();
  const work = workspaceAt(g, x, count * d);
  for (let first = 0; d > 0 && first < count; first += work.width / d) {
    const taken = min(work.width / d, count - first);
    bendAlongIndices(work, points, first, taken, Stage.IndexOnly);
    for (let slot = 0; slot < tape.firstIndexOnly; slot++) {
      const step = tape.at(slot);
      for (let lane = 0; lane < taken * d && step.op === Op.Variable; lane++)
        rows[(first * d + lane) * x.length + step.a] = work.bends.at(slot, work.width)[lane];
    }
  }
  release(marked);
  return rows;
}

/**
 * Adds Σ weights[j]·∇²ₓg(x, points[j]) to `hessian`. Only the variables marked in `curved` can have an entry. Given
 * a matrix of `directions`, row i takes the product with direction i instead, which cancels far less than it would later.
 */
export function addHessian(
  g: Expression,
  x: Vector,
  points: Vector,
  weights: Vector,
  curved: Vector,
  hessian: Vector,
  directions: Vector = EMPTY,
): void {
  const tape = g.tape;
  const n = x.length;
  const slots: i32[] = [];
  const rows: i32[] = [];
  for (let slot = 0; slot < tape.firstIndexOnly; slot++) {
    if (tape.at(slot).op !== Op.Variable || curved[tape.at(slot).a] === 0) continue;
    slots.push(slot);
    if (directions.length === 0) rows.push(tape.at(slot).a);
  }
  if (slots.length === 0) return;
  for (let i = 0; i < n && directions.length > 0; i++) if (curved[i] !== 0) rows.push(i);
  // Each point takes as many lanes as are left over, and each of those follows another row.
  const count = tape.countOf(points);
  const marked = mark();
  const work = workspaceAt(g, x, min(count, WIDEST) * rows.length);
  const width = work.width;
  const copies = max(1, min(rows.length, width / count));
  for (let first = 0; first < count; first += width) {
    const taken = min(width, count - first);
    differentiate(work, points, first, taken, copies, Stage.IndexOnly);
    for (let done = 0; done < rows.length; done += copies) {
      const followed = min(copies, rows.length - done);
      work.tangents.clear(tape.length, width);
      for (let i = 0; i < followed; i++) {
        for (let j = 0, lane = i; j < taken; j++, lane += copies) {
          if (directions.length === 0) work.tangents.at(slots[done + i], width)[lane] = 1;
          for (let k = 0; k < slots.length && directions.length > 0; k++)
            work.tangents.at(slots[k], width)[lane] = directions[rows[done + i] * n + tape.at(slots[k]).a];
        }
      }
      sweepTangents(work, Stage.IndexOnly);
      sweepBends(work, Stage.IndexOnly, Stage.IndexOnly);
      for (let i = 0; i < followed; i++) {
        for (let k = 0; k < slots.length; k++) {
          const bends = work.bends.at(slots[k], width);
          let sum: f64 = 0;
          for (let j = 0; j < taken; j++) sum += weights[first + j] * bends[j * copies + i];
          hessian[rows[done + i] * n + tape.at(slots[k]).a] += sum;
        }
      }
      spend(f64(work.lanes) * tape.length);
    }
  }
  release(marked);
}

/** A workspace of at most the wanted lanes, with all that depends on x alone. */
export function workspaceAt(g: Expression, x: Vector, lanes: i32): Workspace {
  const tape = g.tape;
  // The second derivatives at one point take a lane for each index.
  const affordable = max(tape.dimension, min(WIDEST, max(NARROWEST, PLANE_BUDGET / tape.length)));
  const work = new Workspace(tape, g.output, even(max(1, min(lanes, affordable))));
  computeUniform(work, x);
  computePartials(work, 0, tape.firstIndexOnly);
  return work;
}

/** Fills the values, partial derivatives and adjoints of some points. */
export function differentiate(
  work: Workspace,
  points: Vector,
  first: i32,
  count: i32,
  copies: i32,
  skipped: Stage,
): void {
  const tape = work.tape;
  computeIndexOnly(work, points, first, count, copies);
  computeMixed(work, work.lanes);
  computePartials(work, skipped === Stage.IndexOnly ? tape.firstMixed : tape.firstIndexOnly, tape.length);
  sweepAdjoints(work, skipped);
}

/** Fills the bends too. Each point takes one lane per index, and each of those follows its index. */
function bendAlongIndices(work: Workspace, points: Vector, first: i32, count: i32, unwanted: Stage): void {
  const tape = work.tape;
  const d = tape.dimension;
  differentiate(work, points, first, count, max(1, d), Stage.Nothing);
  if (d === 0) return;
  work.tangents.clear(tape.length, work.width);
  for (let k = 0; k < d; k++) {
    const slot = tape.slotOfIndex(k);
    for (let j = 0; j < count && slot !== NONE; j++) work.tangents.at(slot, work.width)[j * d + k] = 1;
  }
  sweepTangents(work, Stage.Uniform);
  sweepBends(work, Stage.Uniform, unwanted);
}

/** To first order, a relative error ε in each slot moves the output by ε·Σ|adjoint·value|. */
function estimateRounding(work: Workspace, roundings: Vector): void {
  const tape = work.tape;
  const width = work.width;
  const lanes = work.lanes;
  const sums = changetype<Lanes>(roundings);
  const epsilon = f64x2.splat(f64.EPSILON);
  const infinity = f64x2.splat(Infinity);
  sums.fill(0, lanes);
  for (let slot = 0, length = tape.length; slot < length; slot++) {
    if (tape.at(slot).op === Op.Index) continue;
    const adjoints = work.adjoints.at(slot, width);
    const values = work.values.at(slot, width);
    for (let i = 0; i < lanes; i += 2) {
      const effect = f64x2.abs(f64x2.mul(adjoints.pair(i), values.pair(i)));
      sums.addToPair(i, f64x2.mul(epsilon, v128.and(effect, f64x2.lt(effect, infinity))));
    }
  }
}
