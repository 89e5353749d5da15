// How a solve with whole numbers ended, in the user's words. Every result has whole numbers where they belong.

import { allowedGap } from "../../model/gap";
import type { OptimalityCertificate, Result } from "../../model/result";
import type { Context } from "../context";
import type { Attempt } from "../optimality";
import type { Judgement } from "../optimality/judgement";
import { REASONS } from "../optimality/reasons";
import { finiteOrNull, shortNumber } from "../outcome/naming";
import { NO_ANSWER, resultOf } from "../outcome/result";
import { stoppedVerdict, type Verdict } from "../outcome/verdict";
import { violationOf, type Separation } from "../separation";
import { restate } from "../sets";
import type { End, OuterApproximation } from "./outer-approximation";

const ONLY_REAL = "The bound is that of the model in real numbers.";
const NOT_RIGOROUS = "but its search ignores rounding errors";

/** `proved` is the rigorous bound, in the sense of minimising. */
export function resultOfSearch(search: OuterApproximation, end: End, proved: number): Result {
  const { context, candidates } = search;
  const { incumbent } = candidates;
  const verdict = verdictOn(search, end);
  const result = incumbent
    ? resultOf(incumbent.context, incumbent.answer, [incumbent.answer.outcome], verdict)
    : resultAt(context, candidates.nearest, verdict);
  if (incumbent) restate({ context: incumbent.context, outcome: incumbent.answer.outcome, result });
  if (result.status === "optimal")
    result.message = result.message.replace("the global optimum", "the optimum in whole numbers");
  result.optimality = end === "closed" ? "global" : "local";
  result.boundHistory = context.run.boundHistory;
  const optimality = candidates.isFinal ? { ...NO_ANSWER } : certificateOf(search, end, proved);
  result.certificate = { ...result.certificate, optimality };
  return result;
}

/** Undefined where the incumbent speaks for itself. */
function verdictOn({ context: { run }, candidates }: OuterApproximation, end: End): Verdict | undefined {
  const { incumbent, nearest } = candidates;
  if (end === "closed" && incumbent) return undefined;
  if (end === "closed") {
    const violation = shortNumber(violationOf(nearest));
    return {
      status: "infeasible",
      message: `No whole numbers meet the constraints, although real numbers do: the nearest that were tried miss by ${violation}, so loosen a constraint or allow finer steps.`,
    };
  }
  if (end !== "stalled") return stoppedVerdict(end, run.options.timeout);
  const progress = incumbent
    ? "at a feasible point that is not shown to be the best"
    : "without a feasible point";
  return {
    status: "inaccurate",
    message: `The search for whole numbers could get no further, ${progress}; try tighter bounds on the variables, or a larger gap.`,
  };
}

function certificateOf(search: OuterApproximation, end: End, proved: number): OptimalityCertificate {
  const { problem, run, numerics } = search.context;
  if (!run.options.certify) return { ...NO_ANSWER, reason: REASONS.off };
  const { objective } = search.candidates;
  const bound = Math.min(proved, objective);
  const found = { bound: finiteOrNull(problem.sign * bound), gap: finiteOrNull(objective - bound) };
  const allowed = allowedGap(objective, problem.isMinimax, run.options, numerics.objectiveSize);
  if (objective < Infinity && Math.abs(objective - proved) <= allowed) return { verdict: "proved", ...found };
  if (objective - proved <= search.resolution)
    return { verdict: "unproved", ...found, reason: REASONS.rounding };
  const claim = claimOf(search, end);
  const reason = [claim, proved > -Infinity ? ONLY_REAL : ""].join(" ").trim();
  return { verdict: "unproved", ...found, reason: reason || REASONS.stopped };
}

function claimOf({ context, bound, candidates }: OuterApproximation, end: End): string {
  if (end === "closed")
    return `HiGHS found no ${candidates.incumbent ? "better " : ""}whole numbers, ${NOT_RIGOROUS}; the option global proves it for a small model.`;
  const limit = shortNumber(context.problem.sign * bound);
  return Number.isFinite(bound) ? `HiGHS found that no whole numbers beat ${limit}, ${NOT_RIGOROUS}.` : "";
}

/** Where the model in real numbers has no answer either, or was stopped. */
export function resultOfRelaxation(
  { context, outcome, result }: Attempt,
  integers: ReadonlySet<number>,
  judgement: Judgement | undefined,
): Result {
  const { run } = context;
  const x = outcome.separation.x.map((value, i) => (integers.has(i) ? Math.round(value) : value));
  if (result.status === "failed") {
    result.certificate = { ...result.certificate, optimality: { ...NO_ANSWER } };
    return { ...result, variables: run.naming.variables(x) };
  }
  run.windUp();
  const stopped = result.status !== "infeasible" && run.interruption;
  const rounded = resultAt(
    context,
    context.separateOnce(x),
    stopped ? stoppedVerdict(stopped, run.options.timeout) : result,
  );
  if (stopped) {
    rounded.certificate.optimality = { ...NO_ANSWER, reason: REASONS.stopped };
    return rounded;
  }
  const { objective, variables, constraints } = rounded;
  const reason = run.options.certify ? REASONS.noAnswer : REASONS.off;
  const optimality = judgement?.result().certificate.optimality ?? { ...NO_ANSWER, reason };
  return { ...result, objective, variables, constraints, certificate: { ...result.certificate, optimality } };
}

/** `boxed` is the result within a large box, of a model that is unbounded in real numbers. */
export function resultOfRunaway(boxed: Result, unbounded: Result, isFar: boolean): Result {
  const certificate = { ...boxed.certificate, optimality: { ...NO_ANSWER } };
  const result: Result = { ...boxed, certificate, optimality: "local", boundHistory: [] };
  if (boxed.status !== "optimal") return result;
  const { status, message, findings, runaway, optimality } = unbounded;
  if (isFar) return { ...result, status, message, findings, runaway, optimality, minima: [] };
  return {
    ...result,
    status: "inaccurate",
    message:
      "In real numbers the objective has no limit, but no whole numbers were found that follow them; add bounds on the variables.",
  };
}

function resultAt(context: Context, separation: Separation, verdict: Verdict | undefined): Result {
  const result = resultOf(context, { outcome: { end: "limit", separation, support: [] } }, [], verdict);
  return { ...result, optimality: "local", certificate: { verdict: "skipped", bound: null, boxes: 0 } };
}
