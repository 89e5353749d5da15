// The barrier method of Wächter and Biegler, "On the implementation of an interior-point filter line-search algorithm for
// large-scale nonlinear programming" (2006). Its restoration phase is left to the solver's own, and μ falls by a test that
// no scaling affects.

import { clamp } from "../../vectors";
import { maxNorm } from "../algebra/lists";
import { Step, type Iterate } from "./iterate";
import { FilterSearch } from "./filter-search";
import type { End, Progress } from "./progress";

const FIRST_MU = 0.1;
// What μ is multiplied by after a whole step, and after one that the boundary cut short.
const FAST_FALL = 0.03;
const SLOW_FALL = 0.2;
// The shifts of the Hessian's diagonal.
const FIRST_SHIFT = 1e-4;
const LEAST_SHIFT = 1e-14;
const MOST_SHIFT = 1e20;
// In units of the variables' sizes.
const LONGEST_STEP = 100;
// A step that would multiply the multipliers by this comes from equalities whose linearisations conflict.
const MULTIPLIER_GROWTH = 1e6;
const MOST_FAILED_SEARCHES = 4;
// A multiplier is kept within this factor of μ/s.
const CENTRAL_BAND = 1e10;

export function barrierMethod(iterate: Iterate, progress: Progress, isWarm: boolean): End {
  const { finite } = iterate;
  const step = new Step(finite);
  let mu = isWarm ? iterate.recentre() : FIRST_MU;
  if (!moveInside(iterate, isWarm)) return "stalled";
  if (!isWarm) estimateMultipliers(iterate, step, mu);
  const search = new FilterSearch(iterate);
  const convexifier = new Convexifier(iterate);
  for (let failures = 0; ; ) {
    iterate.linearise();
    const end = progress.review(convexifier.shift);
    if (end) return end;
    if (!convexifier.findStep(step, mu)) return "stalled";
    const move = search.follow(step, mu);
    convexifier.learn(move?.backtracks ?? Infinity);
    if (!move) {
      if (++failures > MOST_FAILED_SEARCHES) return "stalled";
      search.reset();
      continue;
    }
    failures = 0;
    keepCentral(iterate, mu);
    // Newton's decrement says that the barrier problem is solved about as well as it approximates the problem itself.
    if (move.share > 0.5 && move.decrement <= mu * iterate.inequalityCount && mu > progress.leastMu) {
      mu = Math.max(progress.leastMu, mu * (move.share > 0.95 ? FAST_FALL : SLOW_FALL));
      search.reset();
    }
  }
}

/** Shifts the Hessian until the step leads down, and is of a length that the model of the problem may bear out. */
class Convexifier {
  /** That of the last step. */
  shift = 0;
  private lastNeeded = 0;
  /** After a poor step the next is damped, as by Levenberg and Marquardt. */
  private damping = 0;

  constructor(private readonly iterate: Iterate) {}

  findStep(step: Step, mu: number): boolean {
    const { iterate } = this;
    const { system, finite, x } = iterate;
    const reach = LONGEST_STEP * x.reduce((most, value, j) => Math.max(most, Math.abs(value) / finite.units[j] || 0), 1);
    const mostGrowth = MULTIPLIER_GROWTH * (1 + maxNorm(iterate.y));
    system.ratios.fill(0, 0, finite.firstInequality);
    for (let shift = this.damping, isRelaxed = false; shift < MOST_SHIFT; ) {
      if (system.factor(shift)) {
        iterate.findStep(step, mu);
        if (!isRelaxed && maxNorm(step.y.subarray(0, finite.firstInequality)) > mostGrowth) {
          system.ratios.fill(maxNorm(iterate.primalResidual) / (1 + maxNorm(iterate.y)), 0, finite.firstInequality);
          isRelaxed = true;
          continue;
        }
        if (maxNorm(step.x.subarray(0, x.length)) <= reach || shift > 1) {
          this.shift = shift;
          if (shift > 0) this.lastNeeded = shift;
          return true;
        }
      }
      const guess = this.lastNeeded > 0 ? Math.max(LEAST_SHIFT, this.lastNeeded / 4) : FIRST_SHIFT;
      shift = shift < guess ? guess : shift * (this.lastNeeded > 0 ? 8 : 100);
    }
    return false;
  }

  learn(backtracks: number): void {
    if (backtracks === Infinity) this.damping = Math.max(FIRST_SHIFT, 100 * this.shift);
    else if (backtracks > 3) this.damping = Math.max(1e-8, 10 * this.shift);
    else if (backtracks === 0) this.damping = this.damping > LEAST_SHIFT && this.damping > 1e-8 ? this.damping / 10 : 0;
  }
}

// How far a cold start keeps from its bounds, in units of the variables' sizes. The later ones are for narrow domains.
const CLEARANCES = [1e-2, 1e-6, 1e-10];

/** The bounds hold strictly at every iterate, because a function may have no value beyond them. */
function moveInside(iterate: Iterate, isWarm: boolean): boolean {
  const { finite, s, y, x } = iterate;
  const { functions, firstBound, firstLift, units } = finite;
  const { lower, upper } = functions.problem;
  for (const clearance of CLEARANCES) {
    iterate.x = x.slice();
    for (let i = firstBound; i < firstLift; i++) {
      const { variable: j, isUpper } = functions.boundIn(i);
      const room = units[j] * Math.min(clearance, isWarm ? s[i] : 1);
      iterate.x[j] = isUpper ? Math.min(iterate.x[j], upper[j] - room) : Math.max(iterate.x[j], lower[j] + room);
    }
    if (!finite.evaluate(iterate.x)) continue;
    for (let i = isWarm ? firstBound : finite.firstInequality; i < firstLift; i++) {
      s[i] = Math.max(i < firstBound ? Math.max(FIRST_MU, finite.values[i]) : Number.EPSILON, -finite.values[i]);
      if (!isWarm) y[i] = FIRST_MU / s[i];
    }
    return true;
  }
  return false;
}

/** Those of the equalities, by least squares. Without them their curvature would be missing from the first Hessian. */
function estimateMultipliers(iterate: Iterate, step: Step, mu: number): void {
  const { finite, system } = iterate;
  if (finite.firstInequality === 0) return;
  iterate.linearise();
  finite.gradients.hessian.weights.fill(0);
  if (!system.factor(1)) return;
  iterate.findStep(step, mu, { residual: new Float64Array(finite.rowCount) });
  const estimates = step.y.subarray(0, finite.firstInequality);
  if (maxNorm(estimates) < MULTIPLIER_GROWTH * finite.rowCount) iterate.y.set(estimates);
}

function keepCentral({ finite, s, y }: Iterate, mu: number): void {
  for (let i = finite.firstInequality; i < finite.firstLift; i++)
    y[i] = clamp(y[i], mu / s[i] / CENTRAL_BAND, (CENTRAL_BAND * mu) / s[i]);
}
