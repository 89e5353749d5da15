// The orders of magnitude in a problem, as its functions show them around one point. They change with the model's units
// as the variables and the functions do, so that whatever is measured against them does not.

import { Reader, Writer } from "../message";
import { canAfford, pollAt } from "../meter";
import { Samples, spreadIds } from "../search/sampling";
import { EMPTY, Vector, blank, clamp, copyInto, copyOf, joined, zeros } from "../vectors";
import { curvedConditioning, linearConditioning } from "./collinearity";
import { Conditioning } from "./conditioning";
import { Condition, Problem } from "./problem";
import { SampledFunction } from "./sampled-function";

// A size that is within this factor of the one assumed so far is no reason to change it.
const SAME_ORDER: f64 = 30;
// One round gets past one factor or one constraint that vanishes at the point, as a in a·exp(b·t) hides b.
const MOST_ROUNDS = 6;
const NEGLIGIBLE = 1e-10;

export class Sizes {
  /**
   * `conditions` holds the size of each condition's sides. A variable begins to matter over its `typical` distance,
   * and matters to every function that it occurs in over its `reach`.
   */
  constructor(
    readonly objective: f64,
    readonly conditions: Vector,
    readonly typical: Vector,
    readonly reach: Vector,
    readonly linear: Conditioning,
    readonly curved: Conditioning,
  ) {}

  static read(numbers: Vector): Sizes {
    const reader = new Reader(numbers);
    return new Sizes(
      reader.number(),
      reader.counted(),
      reader.counted(),
      reader.counted(),
      Conditioning.read(reader),
      Conditioning.read(reader),
    );
  }

  write(writer: Writer): Writer {
    writer.number(this.objective).counted(this.conditions).counted(this.typical).counted(this.reach);
    return this.curved.write(this.linear.write(writer));
  }
}

/**
 * `problem.typical` holds the sizes assumed so far, and is overwritten. A condition that has `active` points is measured
 * there, because it may be far larger elsewhere in its set.
 */
export function sizesAround(
  problem: Problem,
  point: Vector,
  samples: Samples[],
  active: Vector[][],
  withLinearBasis: bool,
): Sizes {
  const count = problem.conditions.length;
  const x = copyOf(point).fill(0, problem.modelSize);
  const spread: SampledFunction[] = [];
  const functions: SampledFunction[] = [];
  for (let id = 0; id < count; id++) {
    pollAt(id);
    const condition = problem.conditions[id];
    const g = new SampledFunction(
      condition.g,
      spreadPoints(condition, samples[condition.block.id]),
      condition.isLinear,
    );
    const isActive = active[id].length > 0 && condition.dimension > 0;
    if (isActive) g.lineariseAt(x);
    spread.push(g);
    functions.push(isActive ? new SampledFunction(g.g, joined(active[id]), g.isLinear) : g);
  }
  const objective = new SampledFunction(problem.f, EMPTY, !problem.hasCurvedObjective);
  spread.push(objective);
  functions.push(objective);
  const reach = measureVariables(problem, x, functions);

  const origin = zeros(x.length);
  const conditions = blank(count);
  for (let id = 0; id < count; id++) {
    pollAt(id);
    conditions[id] = sizeOfCondition(functions[id], origin, problem.typical) || 1;
  }
  const size = objective.sizeOfSides(origin) || objective.sizeBySlopes(problem.typical);
  return new Sizes(
    size || 1,
    conditions,
    problem.typical,
    reach,
    withLinearBasis ? linearConditioning(problem, spread) : Conditioning.none(),
    curvedConditioning(problem, x, spread),
  );
}

/** The terms of a condition like x = 0 are rounding errors where it holds, so only its variables can give it a size. */
function sizeOfCondition(g: SampledFunction, origin: Vector, typical: Vector): f64 {
  const sides = g.sizeOfSides(origin);
  const bySlopes = g.isLinear ? g.sizeBySlopes(typical) : 0;
  return sides < NEGLIGIBLE * bySlopes && g.isHomogeneous ? bySlopes : sides;
}

/** Enough points to show the rank of the condition's gradients. */
function spreadPoints(condition: Condition, samples: Samples): Vector {
  const d = condition.dimension;
  if (d === 0) return EMPTY;
  const wanted = (condition.block.conditions.length === 1 ? 2 : 1) * d * condition.variableCount + 3;
  const ids = spreadIds(samples.count, wanted, d, condition.id);
  const points = blank(ids.length * d);
  for (let k = 0; k < ids.length; k++) copyInto(points, k * d, samples.points, ids[k] * d, d);
  return points;
}

/** Sets the typical sizes and returns the reaches. Variables that are 0 move off it as their sizes become known. */
function measureVariables(problem: Problem, x: Vector, functions: SampledFunction[]): Vector {
  const typical = problem.typical;
  const nearest = blank(x.length).fill(Infinity);
  const reach = zeros(x.length);
  const isSettled = new StaticArray<bool>(x.length);
  for (let round = 0, hasMoved = true; hasMoved && round < MOST_ROUNDS; round++) {
    for (let c = 0; c < functions.length; c++) {
      pollAt(c);
      const g = functions[c];
      let isOpen = round === 0 || g.size === 0;
      for (let k = 0; k < g.variables.length && !isOpen; k++) isOpen = !isSettled[g.variables[k]];
      if (isOpen) g.lineariseAt(x);
      for (let k = 0; k < g.variables.length && isOpen && g.size > 0; k++) {
        const i = g.variables[k];
        const distance = isSettled[i] ? Infinity : distanceOf(problem, x, g, i);
        // x = 0 or x ≥ 0 is as large as x happens to be, which may be a rounding error.
        if (!(distance <= SAME_ORDER * Math.abs(x[i]) && g.isHomogeneous))
          nearest[i] = Math.min(nearest[i], distance);
        if (distance < Infinity) reach[i] = Math.max(reach[i], distance);
      }
    }
    let isInformed = false;
    for (let i = 0; i < x.length; i++) if (!isSettled[i] && reach[i] > 0) isInformed = true;
    hasMoved = false;
    for (let i = 0; i < x.length; i++) {
      if (isSettled[i]) continue;
      isSettled[i] = reach[i] > 0;
      const measured = Math.max(Math.abs(x[i]), clamp(typical[i], nearest[i], reach[i]));
      if (isSettled[i] && !isSameOrder(measured, typical[i]))
        typical[i] = Math.min(measured, problem.upper[i] - problem.lower[i] || measured);
      // Where nothing more can be learnt, as of a·b at 0, one variable keeps its assumed size for the others' sake.
      if (x[i] !== 0 || (!isSettled[i] && (isInformed || (hasMoved && round < MOST_ROUNDS - 2)))) continue;
      x[i] = clamp(Math.sign(roomOf(problem, x, i)) * typical[i], problem.lower[i], problem.upper[i]);
      hasMoved = true;
    }
  }
  return reach;
}

/** A slope tells the distance, unless the function bends and the result is out of the ordinary. */
function distanceOf(problem: Problem, x: Vector, g: SampledFunction, i: i32): f64 {
  const alongSlope = g.size / g.slope(i);
  if (g.isLinear || !problem.isCurved(i) || isSameOrder(alongSlope, problem.typical[i])) return alongSlope;
  if (!canAfford(f64(g.g.tape.length) * g.rows.length)) return Infinity;
  return g.distanceToMatter(x, i, roomOf(problem, x, i));
}

/** The way to the further of a variable's bounds. */
function roomOf(problem: Problem, x: Vector, i: i32): f64 {
  const up = problem.upper[i] - x[i];
  return up >= x[i] - problem.lower[i] ? up : problem.lower[i] - x[i];
}

export function isSameOrder(a: f64, b: f64): bool {
  return a <= SAME_ORDER * b && b <= SAME_ORDER * a;
}
