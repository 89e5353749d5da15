// The barrier method of Wächter and Biegler, "On the implementation of an interior-point filter line-search algorithm for
// large-scale nonlinear programming" (2006). Here μ falls by a test that no scaling affects, and a quadratic penalty takes the
// place of the restoration phase.

import { clamp } from "../../vectors";
import { maxNorm } from "../algebra/lists";
import { Convexifier } from "./convexifier";
import { FilterSearch, type Move } from "./filter-search";
import { Step, type Iterate } from "./iterate";
import type { End, Progress } from "./progress";
import { FIRST_MU, estimateMultipliers, isDegenerate, moveInside, scattered } from "./start";

// What μ is multiplied by after a whole step, and after a shorter one; and what δ is.
const FAST_FALL = 0.03;
const SLOW_FALL = 0.2;
const RELAXATION_FALL = 0.1;
// The penalty ends at this violation, and at the latest with this δ.
const RESTORED = 1e-7;
const LEAST_RELAXATION = 1e-16;
// Per unit of the multipliers. A step with a larger shift is short anywhere, and shows a minimum only if it keeps coming.
const SLIGHT_SHIFT = 1e-3;
const MOST_SHIFTED_STEPS = 20;
const MOST_FAILED_SEARCHES = 2;
// So many steps in a row of less than this share are jammed against the boundary. Multipliers that blow up need this shift.
const JAMMED = { steps: 12, share: 0.02, shift: 1e7 };
// A multiplier is kept within this factor of μ/s.
const CENTRAL_BAND = 1e10;

export function barrierMethod(iterate: Iterate, progress: Progress, isWarm: boolean): End {
  const barrier = new Barrier(iterate, progress);
  if (isWarm) return barrier.resume();
  if (!barrier.startAt(iterate.x)) return "stalled";
  const [given, isAwkward] = [iterate.x, isDegenerate(iterate)];
  if (isAwkward && !barrier.startAt(scattered(iterate)) && !barrier.startAt(given)) return "stalled";
  if (isAwkward) barrier.rescale();
  const start = iterate.x;
  if (!isAwkward || iterate.finite.functions.problem.isConvex) {
    const end = barrier.solve();
    if ((end !== "stalled" && end !== "inconsistent") || !progress.isViolated) return end;
    barrier.startAt(start);
  }
  return barrier.solveWithPenalty();
}

class Barrier {
  private mu = FIRST_MU;
  private shiftedSteps = 0;
  private readonly step: Step;

  constructor(
    private readonly iterate: Iterate,
    private readonly progress: Progress,
  ) {
    this.step = new Step(iterate.finite);
  }

  startAt(x: Float64Array): boolean {
    this.progress.forget();
    this.iterate.finite.functions.norms.forgetDuals();
    this.iterate.finite.roundOffNorms((this.mu = FIRST_MU));
    return moveInside(this.iterate, x, false);
  }

  rescale(): void {
    this.iterate.finite.scaleRows();
    this.startAt(this.iterate.x);
  }

  solve(): End {
    estimateMultipliers(this.iterate, this.step, this.mu);
    return this.follow();
  }

  resume(): End {
    const { iterate } = this;
    iterate.finite.roundOffNorms((this.mu = iterate.recentre()));
    return moveInside(iterate, iterate.x, true) ? this.follow() : "stalled";
  }

  /** The linearised rows can always be met under a penalty, and the penalty function always falls. */
  solveWithPenalty(): End {
    const { iterate } = this;
    const { finite, y } = iterate;
    iterate.relaxation = clamp(iterate.violation, RESTORED, 1) / Math.sqrt(finite.columnCount);
    for (let i = 0; i < finite.firstInequality; i++) y[i] = finite.values[i] / iterate.relaxation;
    return this.follow();
  }

  private follow(): End {
    const { iterate, progress, step } = this;
    const search = new FilterSearch(iterate);
    const convexifier = new Convexifier(iterate);
    for (let failures = 0, shortSteps = 0; ;) {
      iterate.linearise();
      const end = progress.review(this.mu);
      if (end) return end;
      if (!convexifier.findStep(step, this.mu)) return "stalled";
      const move = search.follow(step, this.mu);
      if (move) iterate.finite.functions.norms.follow(move.share);
      convexifier.learn(move?.backtracks ?? Infinity);
      failures = move ? 0 : failures + 1;
      shortSteps = iterate.relaxation === 0 && (move?.share ?? 0) < JAMMED.share ? shortSteps + 1 : 0;
      const isJammed =
        shortSteps > JAMMED.steps || (iterate.relaxation === 0 && convexifier.shift > JAMMED.shift);
      if (failures > MOST_FAILED_SEARCHES || (isJammed && progress.isViolated)) return "stalled";
      keepCentral(iterate, this.mu);
      if (!move || this.tighten(move, convexifier.shift)) search.reset();
      if (iterate.relaxation > 0 && iterate.relaxation < LEAST_RELAXATION) return "inconsistent";
    }
  }

  /** Lowers δ or μ once Newton's decrement is no more than what they cost the objective. Returns whether it did. */
  private tighten({ share, decrement }: Move, shift: number): boolean {
    const { iterate, mu } = this;
    const { finite, relaxation, y } = iterate;
    const penalty =
      relaxation * y.subarray(0, finite.firstBound).reduce((sum, value) => sum + value * value, 0);
    if (share < 0.5 || decrement > mu * iterate.barrierCount + RELAXATION_FALL * penalty) return false;
    if (relaxation > 0) {
      if (shift > SLIGHT_SHIFT * maxNorm(y) && ++this.shiftedSteps < MOST_SHIFTED_STEPS) return false;
      this.shiftedSteps = 0;
      iterate.relaxation *= relaxation * maxNorm(y) > RESTORED ? RELAXATION_FALL : 0;
      return true;
    }
    const fall = share > 0.95 && finite.functions.norms.count === 0 ? FAST_FALL : SLOW_FALL;
    this.mu = Math.min(mu, Math.max(this.progress.leastMu, mu * fall));
    if (finite.roundOffNorms(this.mu)) finite.evaluate(iterate.x);
    return this.mu < mu;
  }
}

function keepCentral({ finite, s, y }: Iterate, mu: number): void {
  for (let i = finite.firstInequality; i < finite.firstLift; i++)
    y[i] = clamp(y[i], mu / s[i] / CENTRAL_BAND, (CENTRAL_BAND * mu) / s[i]);
}
