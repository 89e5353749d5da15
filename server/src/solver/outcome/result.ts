import { vectorOf } from "../../expression/buffers";
import type { Diagnostic } from "../../model/model";
import {
  RESULT_FORMAT,
  type LocalMinimum,
  type OptimalityCertificate,
  type Result,
} from "../../model/result";
import type { Options } from "../../model/options";
import type { Context } from "../context";
import type { Outcome } from "../frameworks/state";
import { violationOf } from "../separation";
import { objectiveOf, type Run } from "../run";
import type { Answer } from "../strategy/multistart";
import { sizesAt } from "../strategy/points";
import { haveSameObjective } from "../strategy/ranking";
import { activePoints, constraintOutcomes } from "./activity";
import { finding, finiteOrNull } from "./naming";
import { stoppedVerdict, verdictOn, type Verdict } from "./verdict";

export const NO_ANSWER: OptimalityCertificate = {
  verdict: "skipped",
  bound: null,
  gap: null,
  reason: "There is no answer to bound.",
};

/** The result of a solve that ended before any point had been measured. */
export function bareResult(run: Run, verdict: Verdict, x?: Float64Array): Result {
  const result = emptyResult(run.options, verdict);
  result.variables = run.naming.variables(x ?? vectorOf(run.naming.model.start));
  result.iterations = run.rows;
  result.seconds = run.seconds;
  return result;
}

/** The result of a solve that was stopped before its model had been written out. */
export function resultOfUnread(options: Options, status: "limit" | "cancelled"): Result {
  const message = stoppedVerdict(
    status,
    options.timeout,
    "while the model was still being written out",
  ).message;
  return { ...emptyResult(options, { status, message }), values: {} };
}

function emptyResult(options: Options, { status, message, findings = [], runaway = [] }: Verdict): Result {
  return {
    format: RESULT_FORMAT,
    status,
    message,
    optimality: "local",
    objective: null,
    variables: {},
    violation: null,
    stationarity: null,
    certificate: { verdict: "skipped", bound: null, boxes: 0, optimality: { ...NO_ANSWER } },
    active: [],
    constraints: [],
    findings,
    runaway,
    minima: [],
    method: options.method,
    options,
    iterations: [],
    seconds: 0,
  };
}

/** `outcomes` are those of all the starts. A `verdict` overrules what the answer says of itself. */
export function resultOf(
  context: Context,
  answer: Answer,
  outcomes: readonly Outcome[],
  verdict?: Verdict,
): Result {
  const { problem, run } = context;
  const { outcome, certificate } = answer;
  const active = activePoints(context, outcome);
  const result = bareResult(run, verdict ?? verdictOn(context, answer, active), outcome.separation.x);
  const isDefined = result.status !== "failed";
  result.optimality = problem.isConvex ? "global" : "local";
  result.objective = isDefined ? objectiveOf(problem, outcome.separation) : null;
  const violation = Math.max(violationOf(outcome.separation), answer.cancellation?.violation ?? 0);
  result.violation = isDefined ? finiteOrNull(violation) : null;
  result.stationarity = finiteOrNull(outcome.stationarity ?? NaN);
  result.certificate = certificate ?? result.certificate;
  result.active = active;
  result.constraints = constraintOutcomes(context, outcome, active);
  result.minima = isDefined ? distinctMinima(context, outcome, outcomes) : [];
  if (outcome.separation.peaks.some(({ length }) => length === 0))
    result.findings.push(...emptySetWarnings(context, outcome));
  result.seconds = run.seconds;
  return result;
}

/** A `where` that no point meets drops its constraint without a trace, and is most often a slip. */
function emptySetWarnings({ problem, run }: Context, { separation }: Outcome): Diagnostic[] {
  const empty = problem.conditions.filter(
    ({ id, position }) => position !== null && separation.peaks[id].length === 0,
  );
  const places = new Set(empty.map(({ position }) => run.naming.placeOf({ position })));
  const message = "No point was found that meets the where here, so the constraint has no effect there.";
  return Array.from(places, (place) => ({ ...finding(place, "empty-set", message), severity: "warning" }));
}

// In units of the variables' sizes. It is loose because x is known only to the square root of the objective's accuracy.
const SAME_POINT = 1e-3;
const MOST_MINIMA = 50;

function distinctMinima(context: Context, best: Outcome, outcomes: readonly Outcome[]): LocalMinimum[] {
  const { problem, run } = context;
  const groups: { first: Outcome; count: number }[] = [];
  // The answer stands for its own group, though another start may be lower by a rounding error.
  const rank = (outcome: Outcome) => (outcome === best ? -Number.MAX_VALUE : outcome.separation.objective);
  for (const outcome of outcomes.filter(({ end }) => end === "optimal").sort((a, b) => rank(a) - rank(b))) {
    const { x } = outcome.separation;
    const isNear = (other: Outcome) =>
      sizesAt(problem, x).every(
        (size, i) => i >= problem.modelSize || Math.abs(x[i] - other.separation.x[i]) <= SAME_POINT * size,
      );
    const group = groups.find(({ first }) => haveSameObjective(first, outcome) && isNear(first));
    if (group) group.count++;
    else if (groups.length < MOST_MINIMA) groups.push({ first: outcome, count: 1 });
  }
  return groups.map(({ first: { separation }, count }) => ({
    objective: problem.sign * separation.objective + 0,
    variables: run.naming.variables(separation.x),
    count,
  }));
}
