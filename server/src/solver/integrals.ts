// A rule for an integral is chosen before the answer is known. So it is checked there, and if need be refined for
// another solve.

import { Accuracy, adaptModel, type Use } from "../calculus";
import type { NodeId } from "../expression/node";
import type { Model } from "../model/model";
import { pointOf } from "../model/point";
import type { Result } from "../model/result";
import { finding, Naming, shortNumber } from "./outcome/naming";
import { NO_ANSWER } from "./outcome/result";
import { stoppedVerdict, type Verdict } from "./outcome/verdict";
import type { Run } from "./run";

const MOST_ROUNDS = 12;
/** As multiples of the tolerance: the relative error that is aimed at, and the most that an answer may rest on. */
const [AIM, ACCEPTABLE] = [1e-2, 10];
/** An error that keeps the proof from succeeding is pursued down to this. */
const LEAST_AIM = 1e-12;
/** Refinement ends after this many rounds that did not halve the error. */
const PATIENCE = 3;
/** A shown value whose integral is off by more than this share has none. */
const MOST_SHOWN_ERROR = 1e-5;

interface Check {
  readonly use: Use;
  readonly error: number;
  readonly hasMovingJump: boolean;
  readonly cuts?: readonly number[];
}

/** Solves the model of the run, which becomes the one with the last rules. */
export function withAccurateIntegrals(run: Run, solve: (model: Model) => Result): Result {
  const written = run.naming.model;
  const { tolerance, timeout } = run.options;
  const answers: number[][] = [];
  const cuts = new Map<NodeId, number[]>();
  let result = solve(written);
  let acceptable: Result | undefined;
  for (let least = Infinity, idle = 0; ;) {
    const checks = checksOf(run, result);
    const worst = worstOf(checks);
    const aim = result.certificate.verdict === "unproved" ? LEAST_AIM : Math.max(AIM * tolerance, LEAST_AIM);
    if (!worst || severity(worst) <= aim) return result;
    [least, idle] = worst.error < least / 2 ? [worst.error, 0] : [least, idle + 1];
    const { interruption } = run;
    if (isAcceptable(run, worst) && !(interruption && acceptable)) acceptable = result;
    const isOver = interruption || worst.hasMovingJump || idle === PATIENCE || answers.length === MOST_ROUNDS;
    const x = pointOf(result);
    answers.push(x);
    for (const { use, cuts: more = [] } of checks)
      cuts.set(use.integral.index, [...(cuts.get(use.integral.index) ?? []), ...more]);
    const refined = isOver ? undefined : adaptModel(written, { answers, cuts });
    if (!refined || sumsOf(refined) === sumsOf(run.naming.model)) {
      const verdict = interruption ? stoppedVerdict(interruption, timeout) : inaccuracy(run, worst);
      return acceptable ?? withVerdict(result, verdict);
    }
    run.naming = new Naming(result.status === "optimal" ? { ...refined, start: x } : refined);
    result = run.withNote("with a finer rule for an integral", () => solve(run.naming.model));
  }
}

/** Whether the rules are so far off at a result that bounding its optimum would be wasted. */
export function restsOnCoarseRule(run: Run, result: Result): boolean {
  const worst = worstOf(checksOf(run, result));
  return worst !== undefined && !isAcceptable(run, worst);
}

/** The model with its rules chosen at the answer, for the values that it shows. */
export function withIntegralsAt(model: Model, x: readonly number[]): Model {
  if (model.graph.integrals.size === 0) return model;
  const adapted = adaptModel(model, { answers: [x] });
  const accuracy = Accuracy.of(adapted);
  const checked = (node: NodeId) =>
    accuracy.usesIn([node]).every((use) => accuracy.check(use, x).error <= MOST_SHOWN_ERROR)
      ? node
      : model.graph.constant(NaN);
  return { ...adapted, shown: adapted.shown.map((shown) => ({ ...shown, nodes: shown.nodes.map(checked) })) };
}

function severity({ error, hasMovingJump }: Check): number {
  return hasMovingJump ? Infinity : error;
}

function checksOf(run: Run, result: Result): Check[] {
  const { model } = run.naming;
  if (model.graph.integrals.size === 0 || ["failed", "cancelled"].includes(result.status)) return [];
  const [accuracy, x] = [Accuracy.of(model), pointOf(result)];
  return accuracy.uses.map((use) => ({
    ...accuracy.check(use, x, () => run.interruption !== undefined),
    use,
  }));
}

function sumsOf(model: Model): string {
  return Accuracy.of(model)
    .uses.map(({ integral }) => integral.sum)
    .join();
}

function worstOf(checks: readonly Check[]): Check | undefined {
  return checks.reduce<Check | undefined>((a, b) => (a && severity(a) >= severity(b) ? a : b), undefined);
}

function isAcceptable({ options }: Run, check: Check): boolean {
  return severity(check) <= ACCEPTABLE * Math.max(options.tolerance, LEAST_AIM);
}

function inaccuracy({ naming }: Run, { use, error, hasMovingJump }: Check): Verdict {
  const [fault, advice] = hasMovingJump
    ? ["jumps at a place that moves with the variables", "make that place an end of the integral"]
    : error < Infinity
      ? [
          `could be computed only to ${shortNumber(error)} of its size`,
          "split it where the integrand is not smooth, or raise the tolerance",
        ]
      : ["seems to diverge at this point", "add bounds that keep the integrand finite"];
  return {
    status: "inaccurate",
    message: `An integral in ${naming.constraintPhrase(use.position)} ${fault}; ${advice}.`,
    findings: [finding(naming.placeOf(use), "inaccurate-integral", `An integral here ${fault}.`)],
  };
}

/** Without the claims that rest on the rule. */
function withVerdict(result: Result, { status, message, findings = [] }: Verdict): Result {
  const reason = "An integral could not be computed accurately.";
  const certificate = { ...result.certificate, optimality: { ...NO_ANSWER, reason } };
  if (certificate.verdict === "refuted") Object.assign(certificate, { verdict: "unproved", reason });
  return { ...result, status, message, findings, certificate, optimality: "local", runaway: [], minima: [] };
}
