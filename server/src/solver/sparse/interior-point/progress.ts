import { AIM, LEAST_STATIONARITY } from "../../../../kernel/tolerances";
import type { InnerOutcome } from "../../bridge/numerics";
import type { Run } from "../../run";
import { maxDistance } from "../../vectors";
import { maxNorm } from "../algebra/lists";
import { Residuals } from "../residuals";
import type { Iterate } from "./iterate";

export type End = InnerOutcome["end"];

/** A point with its slacks and multipliers, and its largest residual in units of the one aimed at. */
export interface Candidate {
  readonly x: Float64Array;
  readonly s: Float64Array;
  readonly y: Float64Array;
  readonly error: number;
  readonly widths?: Float64Array;
}

const MOST_ITERATIONS = 600;
// The iterations without progress to put up with: near the end, in a convex program, and in another.
const PATIENCE = { near: 4, convex: 25, other: 100 };
const NEAR = 1e3;
// The gap is closed to this share of what the frameworks aim at, which tells active rows from the others.
const SHARPENING = 0.1;
// An objective below this share of its usual change counts as 0.
const NEGLIGIBLE = 1e-10;
// In units of a variable's size, and of the usual multiplier. Passing these is only the reason to look for evidence.
const HORIZON = 1e10;
const LARGEST_MULTIPLIER = 1e13;
const CLEAR_VIOLATION = 1e-7;

/** Records each iterate of an interior-point method, decides when the method is done, and remembers its best. */
export class Progress {
  steps = -1;
  best?: Candidate;
  private idle = 0;
  private lowest = { residual: Infinity, objective: Infinity };
  private last?: { x: Float64Array; objective: number };

  constructor(
    private readonly iterate: Iterate,
    private readonly run: Run,
  ) {}

  /** Complementarity below this is of no use, and would only spoil Newton's equations. */
  get leastMu(): number {
    const { finite, barrierCount } = this.iterate;
    const aim = AIM * SHARPENING * this.run.options.tolerance * this.objectiveUnit * finite.objectiveScale;
    return (0.2 * aim) / Math.max(1, barrierCount);
  }

  /** Whether the rows are still far from met. */
  get isViolated(): boolean {
    return this.iterate.violation > CLEAR_VIOLATION;
  }

  /** For a method that starts afresh. */
  forget(): void {
    this.idle = 0;
    this.lowest = { residual: Infinity, objective: Infinity };
  }

  /** The end, or undefined to go on. A barrier method tells its μ. */
  review(barrier = 0): End | undefined {
    const { iterate } = this;
    const { finite, x, s, y } = iterate;
    const { problem } = finite.functions;
    const change = Math.abs(finite.functions.objectiveValue - (this.last?.objective ?? Infinity));
    this.record();
    if (this.isPastHorizon())
      return this.isViolated && finite.objective >= this.lowest.objective ? "inconsistent" : "runaway";
    if (maxNorm(y) > LARGEST_MULTIPLIER * problem.size && this.isViolated) return "inconsistent";

    const mu = Math.max(
      iterate.complementarity,
      iterate.barrierCount > iterate.inequalityCount ? barrier : 0,
    );
    const residual = Math.max(mu, iterate.violation, maxNorm(iterate.dualResidual));
    const fall = this.lowest.objective - finite.objective;
    const isLower =
      fall > 1e-6 * Math.abs(finite.objective) && (problem.kind === "nonlinear" || !this.isViolated);
    this.idle = residual < 0.9 * this.lowest.residual || isLower ? 0 : this.idle + 1;
    this.lowest.residual = Math.min(residual, this.lowest.residual);
    this.lowest.objective = Math.min(finite.objective, this.lowest.objective);
    if (iterate.relaxation === 0 && (mu < 1e3 * this.leastMu || (this.idle > 1 && mu < 1e-5))) {
      const error = this.errorAt(y, change);
      if (error < (this.best?.error ?? Infinity)) {
        if (error < 0.5 * (this.best?.error ?? Infinity)) this.idle = 0;
        this.best = {
          x,
          s: s.slice(),
          y: y.slice(),
          error,
          widths: finite.functions.norms.widths,
        };
      }
      if (error <= 1) return "solved";
    }
    const isNear = this.best !== undefined && this.best.error < NEAR;
    if (this.idle >= PATIENCE[isNear ? "near" : problem.kind === "nonlinear" ? "other" : "convex"])
      return "stalled";
    return this.steps >= MOST_ITERATIONS ? "limit" : undefined;
  }

  /** At the point last evaluated. Rounding excuses a gradient only once a step has hardly changed the objective. */
  errorAt(y: Float64Array, change: number): number {
    const { finite } = this.iterate;
    const { tolerance } = this.run.options;
    const residuals = new Residuals(
      finite.functions,
      finite.sizes,
      finite.unscaled(y),
      this.objectiveUnit,
      tolerance,
    );
    const { gap, gapAim, shortfall } = residuals;
    const stationarity = change <= gapAim ? residuals.stationarityBeyondRounding : residuals.stationarity;
    return Math.max(
      gap / (SHARPENING * gapAim),
      shortfall,
      stationarity / Math.max(tolerance, LEAST_STATIONARITY),
      this.boundExcess(),
    );
  }

  private get objectiveUnit(): number {
    const { functions, sizes } = this.iterate.finite;
    return Math.max(Math.abs(functions.objectiveValue), NEGLIGIBLE * sizes.objectiveChange);
  }

  /** The answer is brought within its bounds, which must not disturb the rows. */
  private boundExcess(): number {
    const { values, firstBound, firstLift } = this.iterate.finite;
    return values.subarray(firstBound, firstLift).reduce((most, value) => Math.max(most, value), 0) / 1e-13;
  }

  private isPastHorizon(): boolean {
    const { x, finite } = this.iterate;
    const { lower, upper, modelSize } = finite.functions.problem;
    const sizes = finite.sizes.variables;
    for (let j = 0; j < modelSize; j++)
      if (Math.abs(x[j]) > HORIZON * sizes[j] && !Number.isFinite(x[j] > 0 ? upper[j] : lower[j]))
        return true;
    return false;
  }

  private record(): void {
    const { iterate, run, last } = this;
    const { finite, x } = iterate;
    const { functions } = finite;
    const objective = functions.objectiveValue;
    this.last = { x, objective };
    this.steps++;
    run.countEvaluations(1, finite.firstBound);
    if (last)
      run.recordIteration(functions.problem, iterate.withinBounds(x), {
        objective,
        violation: finite.violation,
        stepLength: maxDistance(last.x, x, functions.problem.modelSize),
        z: objective - last.objective,
        workingSet: finite.firstBound,
      });
    run.checkpoint();
  }
}
