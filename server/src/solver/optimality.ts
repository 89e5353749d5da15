// Where the solver meets the bound on the optimum: it gives the proof its hints, and goes on where the gap stays open.

import { copyOf } from "../expression/buffers";
import { allowedGap } from "../model/gap";
import type { OptimalityCertificate, Result } from "../model/result";
import { MOST_COLUMNS, asConvex, boundObjective, boundViolation } from "../proof/optimality";
import type { ConvexModel, Hints, LowerBound, PointHint } from "../proof/optimality";
import type { Context } from "./context";
import type { Outcome } from "./frameworks/state";
import { finiteOrNull, shortNumber } from "./outcome/naming";
import { stoppedVerdict } from "./outcome/verdict";
import { Interruption } from "./run";
import type { Separation } from "./separation";
import { maxOf } from "./vectors";

/** One whole solve, with its proof of feasibility. */
export interface Attempt {
  readonly context: Context;
  readonly outcome: Outcome;
  readonly result: Result;
}

const MOST_RESTARTS = 3;
/** The bound aims at this share of the gap that is allowed. */
const AIM = 0.25;
/** A gap of up to this many times the estimated rounding error is put down to rounding. */
const ROUNDINGS = 30;

const REASONS = {
  off: "The proofs were turned off.",
  noAnswer: "There is no answer to bound.",
  notConvex: "The model is not known to be convex; the option global searches all of it.",
  stopped: "The solve was stopped before the bound was finished.",
  tooLarge: `The bound is limited to ${MOST_COLUMNS} variables.`,
  rounding: "Rounding errors in double precision are as large as the gap, so it cannot be closed further.",
  noBound: "No bound could be verified; bounds on the variables, or a better-conditioned basis, may help.",
  noConflict: "The conflict could not be verified; bounds on the variables may help.",
  violated: "The point does not meet the constraints.",
  beyond: "The objective passes the bound, because the point uses the tolerance on the constraints.",
  betterPoint: "A better point exists, which the solver could not settle on.",
  open: "The bound could be brought no nearer; bounds on the variables, or a better-conditioned basis, may help.",
};

/** The result with `certificate.optimality`, from a better attempt if the bound leads to one. */
export function withOptimality(first: Attempt, solveFrom: (start: Float64Array) => Attempt): Result {
  const { run } = first.context;
  const model = obstacleTo(first) === undefined ? asConvex(run.naming.model) : undefined;
  if (!model) return certified(first.result, open("skipped", obstacleTo(first) ?? REASONS.notConvex));
  run.hooks.onProgress?.("Bounding the optimum");
  let judgement = new Judgement(model, first, -Infinity);
  for (let restarts = 0; judgement.lead && restarts < MOST_RESTARTS && !run.interruption; restarts++) {
    const { lead, attempt, bound } = judgement;
    const next = run.withNote("from a point that the bound on the optimum led to", () => solveFrom(lead));
    if (obstacleTo(next) !== undefined || !isBetter(next, attempt)) break;
    judgement = new Judgement(model, next, bound);
  }
  return judgement.result();
}

function obstacleTo({ context: { run }, result: { status } }: Attempt): string | undefined {
  if (!run.options.certify) return REASONS.off;
  if (status === "failed" || status === "unbounded") return REASONS.noAnswer;
  return status === "cancelled" || run.interruption ? REASONS.stopped : undefined;
}

function isBetter(
  { context, outcome: { separation } }: Attempt,
  { outcome: { separation: other } }: Attempt,
): boolean {
  return (
    isCredible(context, separation, other) && (!other.isFeasible || separation.objective < other.objective)
  );
}

/** Far from the answer, the terms may be so large that a point passes for feasible by its rounding errors alone. */
function isCredible({ run }: Context, separation: Separation, answer: Separation): boolean {
  const [own, usual] = [separation, answer].map((each) => maxOf(roundingErrorsOf(each)));
  return separation.isFeasible && own <= Math.max(run.options.tolerance, ROUNDINGS * usual);
}

/** Per condition. */
function roundingErrorsOf({ peaks }: Separation): Float64Array {
  return Float64Array.from(peaks, (own) => own.reduce((most, { rounding }) => Math.max(most, rounding), 0));
}

/** What the bound makes of one attempt. Objectives are in the sense of minimising. */
class Judgement {
  /** On the objective. */
  readonly bound: number;
  /** A point from which the solver may do better. */
  readonly lead?: Float64Array;
  private readonly isRefuted: boolean = false;
  private readonly objective: number;
  private readonly allowed: number;
  private readonly rounding: number;
  /** The best feasible point that the search met while it served the proof. */
  private best?: Separation;

  constructor(
    model: ConvexModel,
    readonly attempt: Attempt,
    known: number,
  ) {
    const { context, outcome } = attempt;
    const { problem, run } = context;
    const objective = (this.objective = outcome.separation.objective);
    this.allowed = allowedGap(objective, problem.isMinimax, run.options);
    this.rounding = roundingOf(attempt);
    const shouldStop = () => run.interruption !== undefined;
    let found: LowerBound = { bound: -Infinity };
    if (outcome.end === "infeasible") {
      const { bound, minimiser } = boundViolation(model, this.hints(), shouldStop);
      this.isRefuted = bound > 0;
      found = { bound: -Infinity, minimiser };
    } else if (Number.isFinite(objective)) {
      const aim = objective - Math.max(AIM * run.options.gap * Math.abs(objective), this.rounding);
      found = known >= aim ? found : boundObjective(model, this.hints(), aim, shouldStop);
    }
    this.bound = Math.max(known, found.bound);
    const isSettled = this.isRefuted || (outcome.separation.isFeasible && this.isWithin(this.attainable));
    if (!isSettled) this.lead = this.best && this.hasBetterPoint ? this.best.x : found.minimiser;
  }

  result(): Result {
    const { context, outcome, result } = this.attempt;
    const { problem, run } = context;
    const reason = this.shortfall();
    if (reason === undefined) result.optimality = "global";
    if (reason !== undefined && run.interruption === "cancelled")
      Object.assign(result, stoppedVerdict("cancelled", run.options.timeout));
    else if (this.best && this.hasBetterPoint && result.status !== "limit") {
      const better = shortNumber(problem.sign * this.best.objective);
      result.status = "inaccurate";
      result.message = `The solver could get no further, although a feasible point with the objective ${better} exists; try a better-conditioned basis, or another start.`;
    } else if (reason === undefined && !this.isRefuted && result.certificate.verdict === "proved") {
      // The solver's own test can fail at a kink, where the bound shows the point to be optimal all the same.
      if (outcome.end === "stalled" && result.findings.length === 0 && this.isWithin(this.relativeGap))
        result.status = "optimal";
      if (result.status === "optimal")
        result.message = "Found the global optimum, and proved that it meets the constraints everywhere.";
    }
    result.seconds = run.seconds;
    // Within the tolerance on the constraints, the objective may pass the bound. Any lower bound is a bound too.
    const bound = reason === undefined ? Math.min(this.bound, this.objective) : this.bound;
    const certificate: OptimalityCertificate = {
      verdict: reason === undefined ? "proved" : "unproved",
      bound: finiteOrNull(problem.sign * bound),
      gap: finiteOrNull(Math.abs(this.objective - bound)),
    };
    if (reason !== undefined) certificate.reason = reason;
    return certified(result, certificate);
  }

  /** Why the verdict is not `proved`. */
  private shortfall(): string | undefined {
    const { context, outcome } = this.attempt;
    const { isFeasible } = outcome.separation;
    if (this.isRefuted || (isFeasible && this.isWithin(this.allowed))) return undefined;
    if (context.run.interruption) return REASONS.stopped;
    if (this.hasBetterPoint) return REASONS.betterPoint;
    if (this.bound === -Infinity && context.problem.modelSize >= MOST_COLUMNS) return REASONS.tooLarge;
    if (outcome.end === "infeasible") return REASONS.noConflict;
    if (this.bound === -Infinity) return REASONS.noBound;
    if (!isFeasible) return REASONS.violated;
    if (this.isWithin(ROUNDINGS * this.rounding)) return REASONS.rounding;
    return this.bound > this.objective ? REASONS.beyond : REASONS.open;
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
    return Math.max(this.relativeGap, ROUNDINGS * this.rounding);
  }

  /** A point that passes the bound owes its objective to the tolerance, and is no evidence. */
  private get hasBetterPoint(): boolean {
    const { best } = this;
    if (!best || this.isRefuted) return false;
    const margin = Math.max(this.allowed, this.attainable);
    const isLower = best.objective < this.objective - margin && best.objective >= this.bound - margin;
    return isLower || this.attempt.outcome.end === "infeasible";
  }

  private hints(): Hints {
    const { context, outcome } = this.attempt;
    const { conditions, modelSize } = context.problem;
    const { separation, support } = outcome;
    const supported = new Set(support.map(({ condition }) => condition.id));
    const points = support.map(({ condition, at }) => hintOf(condition, at));
    for (const condition of conditions) {
      const top = separation.peaks[condition.id].at(0);
      if (top && top.at.length > 0 && !supported.has(condition.id)) points.push(hintOf(condition, top.at));
    }
    return { x: copyOf(separation.x, 0, modelSize), points, worstPointsAt: (x) => this.worstPointsAt(x) };
  }

  private worstPointsAt(variables: Float64Array): PointHint[] {
    const { context, outcome } = this.attempt;
    const x = copyOf(outcome.separation.x);
    x.set(variables);
    try {
      const separation = context.separateOnce(x);
      if (
        separation.objective < (this.best?.objective ?? Infinity) &&
        isCredible(context, separation, outcome.separation)
      )
        this.best = separation;
      return context.problem.conditions.flatMap((condition) =>
        separation.peaks[condition.id]
          .filter(({ at, value }) => at.length > 0 || !(value < 0))
          .map(({ at }) => hintOf(condition, at)),
      );
    } catch (error) {
      if (error instanceof Interruption) return [];
      throw error;
    }
  }
}

function hintOf({ position, set }: Outcome["support"][0]["condition"], at: Float64Array): PointHint {
  return { position, axes: set.axes, at };
}

/** An estimate of how far rounding errors in the constraints move the objective. It only steers and words the proof. */
function roundingOf({ context, outcome: { separation, support } }: Attempt): number {
  const errors = roundingErrorsOf(separation);
  const own = context.problem.conditions
    .filter(({ position }) => position === null)
    .map(({ id }) => errors[id]);
  const passedOn = support.reduce(
    (sum, { condition, multiplier }) => sum + multiplier * errors[condition.id],
    0,
  );
  return support.length > 0 ? passedOn : own.reduce((most, error) => Math.max(most, error), 0);
}

function open(verdict: OptimalityCertificate["verdict"], reason: string): OptimalityCertificate {
  return { verdict, bound: null, gap: null, reason };
}

function certified(result: Result, optimality: OptimalityCertificate): Result {
  result.certificate = { ...result.certificate, optimality };
  return result;
}
