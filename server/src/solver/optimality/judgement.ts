import { allowedGap } from "../../model/gap";
import type { OptimalityCertificate, Result } from "../../model/result";
import { MOST_COLUMNS, boundObjective, boundViolation } from "../../proof/optimality";
import type { ConvexModel, LowerBound } from "../../proof/optimality";
import { finiteOrNull, shortNumber } from "../outcome/naming";
import { stoppedVerdict } from "../outcome/verdict";
import type { Separation } from "../separation";
import type { Attempt } from "./attempt";
import { SolverHints } from "./hints";
import { REASONS } from "./reasons";
import { isCredible, resolutionOf, roundingOf } from "./rounding";

/** The bound aims at this share of the gap that is allowed. */
const AIM = 0.25;
/** A gap of this share of the objective's unit would be rounding in any basis, however well conditioned. */
const LAST_DIGITS = 1e3 * Number.EPSILON;

/** What the bound makes of one attempt. Objectives are in the sense of minimising. */
export class Judgement {
  /** On the objective. */
  readonly bound: number;
  /** A point from which the solver may do better. */
  readonly lead?: Float64Array;
  private readonly isRefuted: boolean = false;
  private readonly objective: number;
  private readonly allowed: number;
  private readonly resolution: number;
  /** A feasible point, met on the way to the bound, that shows the attempt's to be no optimum. */
  private readonly better?: Separation;

  /** `known` is the bound that earlier attempts reached. */
  constructor(
    model: ConvexModel,
    private readonly attempt: Attempt,
    known: number,
  ) {
    const { problem, run, numerics } = attempt.context;
    const { separation, support, end } = attempt.outcome;
    const objective = (this.objective = separation.objective);
    const rounding = roundingOf(problem, separation, support);
    this.allowed = allowedGap(objective, problem.isMinimax, run.options, numerics.objectiveSize);
    this.resolution = resolutionOf(problem, rounding);
    const hints = new SolverHints(attempt);
    const shouldStop = () => run.interruption !== undefined;
    let found: LowerBound = { bound: -Infinity };
    if (end === "infeasible") {
      const { bound, minimiser } = boundViolation(model, hints, shouldStop);
      this.isRefuted = bound > 0;
      found = { bound: -Infinity, minimiser };
    } else if (Number.isFinite(objective)) {
      // An error that is all rounding has no better bound than that of its form, which costs nothing.
      const near = objective - Math.max(AIM * run.options.gap * Math.abs(objective), rounding);
      const aim = objective - problem.floor <= this.resolution ? Math.min(near, problem.floor) : near;
      if (known < aim) found = boundObjective(model, hints, aim, shouldStop);
    }
    this.bound = Math.max(known, found.bound);
    const { best } = hints;
    if (best && !this.isRefuted && (end === "infeasible" || this.isClearlyLower(best))) this.better = best;
    const isSettled = this.isRefuted || (separation.isFeasible && this.isWithin(this.attainable));
    if (!isSettled) this.lead = this.better?.x ?? found.minimiser;
  }

  /** An attempt that converged gives way to one that did not only if that is clearly lower. */
  isBeatenBy({ context, outcome: { separation }, result }: Attempt): boolean {
    const own = this.attempt.outcome.separation;
    if (!isCredible(context, separation, own)) return false;
    if (!own.isFeasible || this.isClearlyLower(separation)) return true;
    const keepsStatus = result.status === "optimal" || this.attempt.result.status !== "optimal";
    return keepsStatus && separation.objective < own.objective;
  }

  result(): Result {
    const { context, result } = this.attempt;
    const { problem, run } = context;
    const reason = this.shortfall();
    if (reason === undefined) result.optimality = "global";
    if (reason !== undefined && run.interruption === "cancelled")
      Object.assign(result, stoppedVerdict("cancelled", run.options.timeout));
    else if (this.better && result.status !== "limit") {
      const better = shortNumber(problem.sign * this.better.objective);
      result.status = "inaccurate";
      result.message = `The solver could get no further, although a feasible point with the objective ${better} exists; try a better-conditioned basis, or another start.`;
    } else if (result.certificate.verdict === "proved" && this.isShownOptimal(reason)) {
      result.status = "optimal";
      result.message = "Found the global optimum, and proved that it meets the constraints everywhere.";
    }
    result.seconds = run.seconds;
    // Within the tolerance on the constraints, the objective may pass the bound. Any lower bound is a bound too.
    const bound = reason === undefined ? Math.min(this.bound, this.objective) : this.bound;
    const optimality: OptimalityCertificate = {
      verdict: reason === undefined ? "proved" : "unproved",
      bound: finiteOrNull(problem.sign * bound),
      gap: finiteOrNull(Math.abs(this.objective - bound)),
    };
    if (reason !== undefined) optimality.reason = reason;
    result.certificate = { ...result.certificate, optimality };
    return result;
  }

  /** Why the verdict is not `proved`. */
  private shortfall(): string | undefined {
    const { context, outcome, result } = this.attempt;
    const isFeasible = outcome.separation.isFeasible && result.certificate.verdict !== "refuted";
    if (this.isRefuted || (isFeasible && this.isWithin(this.allowed))) return undefined;
    if (context.run.interruption) return REASONS.stopped;
    if (this.better) return REASONS.betterPoint;
    if (this.bound === -Infinity && context.problem.modelSize >= MOST_COLUMNS) return REASONS.tooLarge;
    if (outcome.end === "infeasible") return REASONS.noConflict;
    if (this.bound === -Infinity) return REASONS.noBound;
    if (!isFeasible) return REASONS.violated;
    if (this.isWithin(this.resolution)) return REASONS.rounding;
    return this.bound > this.objective ? REASONS.beyond : REASONS.open;
  }

  /** The solver's own test can fail at a kink or amid rounding errors, where the bound settles the matter. */
  private isShownOptimal(reason: string | undefined): boolean {
    const { context, outcome, result } = this.attempt;
    if (result.status === "optimal") return reason === undefined;
    if (outcome.end !== "stalled" || result.findings.length > 0) return false;
    if (reason === REASONS.rounding) return this.isWithin(LAST_DIGITS * context.numerics.objectiveSize);
    return reason === undefined && this.isWithin(this.relativeGap);
  }

  private isWithin(gap: number): boolean {
    return Math.abs(this.objective - this.bound) <= gap;
  }

  /** Relative, except at an optimum of 0, where it is the accuracy that the solver aims at. */
  private get relativeGap(): number {
    const { context, outcome } = this.attempt;
    return Math.max(context.run.options.gap * Math.abs(this.objective), outcome.separation.objectiveAim);
  }

  /** The gap below which no other point is worth trying, in whatever units. */
  private get attainable(): number {
    return Math.max(this.relativeGap, this.resolution);
  }

  /** Beyond the rounding errors at both points. One that passes the bound owes that to the tolerance, and is no evidence. */
  private isClearlyLower(other: Separation): boolean {
    const { problem } = this.attempt.context;
    const margin = Math.max(this.allowed, this.attainable);
    const isLower = other.objective + roundingOf(problem, other, []) < this.objective - margin;
    return isLower && other.objective >= this.bound - margin;
  }
}
