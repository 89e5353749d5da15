import type { Run } from "../../run";
import type { FiniteProblem } from "../finite-problem";
import { barrierMethod } from "./barrier";
import { Iterate } from "./iterate";
import type { NewtonSystem } from "./newton-system";
import { predictorCorrector } from "./predictor-corrector";
import { Progress, type Candidate, type End } from "./progress";

/** Where an inner solver ended on a finite problem. */
export interface Solution {
  readonly end: End;
  readonly steps: number;
  readonly x: Float64Array;
  /** Per point, in the user's units. Those of an equality have either sign. */
  readonly multipliers: Float64Array;
  /** The points that hold the solution in place. The others may have multipliers too, but tiny ones. */
  readonly active: readonly number[];
  /** For a nonconvex problem, whether the inertia there shows a strict local minimum. */
  readonly isStrict: boolean;
  /** By which the objective's norms were rounded off. */
  readonly widths?: Float64Array;
}

// A solve that stalls within this factor of its aims has ended near its best iterate, and else it ends at its last.
const NEARLY_SOLVED = 1e4;
// Within this factor it still meets the tolerance, of which the aims are a share.
const AS_GOOD_AS_SOLVED = 16;
// In units of a variable's size: this near a bound that holds it, it is put on the bound.
const ON_BOUND = 1e-6;
// In the finite problem's units. With less, a point may be a saddle of a higher order.
const LEAST_CURVATURE = 1e-10;

/** Given `multipliers`, x is taken to solve a problem much like this one. */
export function solveByInteriorPoint(
  finite: FiniteProblem,
  system: NewtonSystem,
  run: Run,
  x: Float64Array,
  multipliers?: Float64Array,
): Solution {
  const iterate = new Iterate(finite, system, x);
  multipliers?.forEach((value, i) => (iterate.y[i] = (value * finite.objectiveScale) / finite.scales[i]));
  const progress = new Progress(iterate, run);
  const method = finite.functions.problem.kind === "nonlinear" ? barrierMethod : predictorCorrector;
  finite.evaluate(x);
  let end = method(iterate, progress, multipliers !== undefined);
  const { best } = progress;
  const isNear = best !== undefined && best.error < NEARLY_SOLVED && end !== "runaway";
  if (end === "stalled" && isNear && best.error <= AS_GOOD_AS_SOLVED) end = "solved";
  if (end === "stalled" && !isNear && progress.isViolated) end = "inconsistent";
  const last: Candidate = isNear ? best : { x: iterate.x, s: iterate.s, y: iterate.y, error: Infinity };
  const isStrict = isNear && !finite.functions.problem.isConvex && system.factor(-LEAST_CURVATURE);
  const active = activeRows(finite, last);
  return {
    end,
    steps: Math.max(0, progress.steps),
    x: iterate.withinBounds(isNear ? ontoBounds(finite, progress, last, active) : last.x),
    multipliers: finite.unscaled(last.y),
    active: active.filter((row) => row < finite.firstBound),
    isStrict,
    widths: last.widths,
  };
}

/** Of a slack and its multiplier one tends to 0, and the other does not. */
function activeRows({ firstInequality, firstLift }: FiniteProblem, { s, y }: Candidate): number[] {
  const usual = y.reduce((sum, value) => sum + Math.abs(value), 0) / y.length;
  const active: number[] = [];
  for (let i = 0; i < firstLift; i++)
    if (i < firstInequality ? y[i] !== 0 : y[i] > Math.max(usual, 1e-5) * s[i]) active.push(i);
  return active;
}

/** Unless the point is then a worse solution. */
function ontoBounds(
  finite: FiniteProblem,
  progress: Progress,
  found: Candidate,
  active: number[],
): Float64Array {
  const { functions, firstBound } = finite;
  const held = active.filter((row) => row >= firstBound && found.s[row] < ON_BOUND);
  if (held.length === 0) return found.x;
  const x = found.x.slice();
  for (const row of held) {
    const { variable, isUpper } = functions.boundIn(row);
    x[variable] = (isUpper ? functions.problem.upper : functions.problem.lower)[variable];
  }
  if (!finite.evaluate(x)) return found.x;
  functions.program.differentiate();
  return progress.errorAt(found.y, 0) <= Math.max(4, found.error) ? x : found.x;
}
