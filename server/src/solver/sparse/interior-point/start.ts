// Where the barrier method begins.

import { maxNorm, upTo } from "../algebra/lists";
import { largestIn, lengthOf } from "../algebra/rows";
import type { Iterate, Step } from "./iterate";

export const FIRST_MU = 0.1;
// How far a cold start keeps from its bounds, in units of the variables' sizes. The later ones are for narrow domains.
const CLEARANCES = [1e-2, 1e-6, 1e-10];
// Per row: a larger estimate of a multiplier comes from equalities that are nearly dependent.
const LARGEST_ESTIMATE = 1e6;
const GOLDEN = (Math.sqrt(5) - 1) / 2;

/** Goes to x, but strictly within the bounds, because a function may have no value beyond them. Returns whether it could. */
export function moveInside(iterate: Iterate, x: Float64Array, isWarm: boolean): boolean {
  const { finite, s, y } = iterate;
  const { functions, firstBound, firstLift, units, values } = finite;
  const { lower, upper } = functions.problem;
  for (const clearance of CLEARANCES) {
    const inside = (iterate.x = x.slice());
    for (let i = firstBound; i < firstLift; i++) {
      const { variable: j, isUpper } = functions.boundIn(i);
      const room = units[j] * Math.min(clearance, isWarm ? s[i] : 1);
      inside[j] = isUpper ? Math.min(inside[j], upper[j] - room) : Math.max(inside[j], lower[j] + room);
    }
    if (!finite.evaluate(inside)) continue;
    if (!isWarm) y.fill(0);
    for (let i = isWarm ? firstBound : finite.firstInequality; i < firstLift; i++) {
      s[i] = Math.max(i < firstBound ? Math.max(FIRST_MU, values[i]) : Number.EPSILON, -values[i]);
      if (!isWarm) y[i] = FIRST_MU / s[i];
    }
    return true;
  }
  return false;
}

/** Whether some derivative is missing or an equality has no slope, as a length has none where all the points coincide. */
export function isDegenerate({ finite, y }: Iterate): boolean {
  const { jacobian, functions } = finite;
  finite.linearise(y);
  const hasNoSlope = (row: number) => lengthOf(jacobian, row) > 0 && largestIn(jacobian, row) === 0;
  return (
    !(maxNorm(functions.program.steps.partials) < Infinity) || upTo(finite.firstInequality).some(hasNoSlope)
  );
}

/** x with every variable moved by a different share of its size. */
export function scattered(iterate: Iterate): Float64Array {
  const { units } = iterate.finite;
  return iterate.withinBounds(iterate.x.map((value, j) => value + units[j] * (((j * j * GOLDEN) % 1) - 0.5)));
}

/** Those of the equalities, by least squares. Without them their curvature would be missing from the first Hessian. */
export function estimateMultipliers(iterate: Iterate, step: Step, mu: number): void {
  const { finite, system } = iterate;
  if (finite.firstInequality === 0) return;
  iterate.linearise();
  finite.gradients.hessian.weights.fill(0);
  if (!system.factor(1)) return;
  iterate.findStep(step, mu, { residual: new Float64Array(finite.rowCount) });
  const estimates = step.y.subarray(0, finite.firstInequality);
  if (maxNorm(estimates) < LARGEST_ESTIMATE * finite.rowCount) iterate.y.set(estimates);
}
