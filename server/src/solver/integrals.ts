// A rule for an integral is chosen before the answer is known. So it is checked there, and if need be refined for
// another solve.

import { Accuracy, adaptModel, type Use } from "../calculus";
import type { NodeId } from "../expression/node";
import type { Model } from "../model/model";
import { pointOf } from "../model/point";
import type { Result } from "../model/result";
import { finding, Naming, shortNumber } from "./outcome/naming";
import { Interruption, type Run } from "./run";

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
  const { tolerance } = run.options;
  const answers: number[][] = [];
  const cuts = new Map<NodeId, number[]>();
  let result = solve(written);
  for (let least = Infinity, idle = 0; written.graph.integrals.size > 0;) {
    if (result.status === "failed" || run.interruption) return result;
    const x = pointOf(result);
    const checks = checksAt(run, x);
    const worst = checks.reduce<Check | undefined>(
      (a, b) => (a && severity(a) >= severity(b) ? a : b),
      undefined,
    );
    const aim = result.certificate.verdict === "unproved" ? LEAST_AIM : Math.max(AIM * tolerance, LEAST_AIM);
    if (!worst || severity(worst) <= aim) break;
    [least, idle] = worst.error < least / 2 ? [worst.error, 0] : [least, idle + 1];
    if (worst.hasMovingJump || idle === PATIENCE || answers.length === MOST_ROUNDS)
      return severity(worst) <= ACCEPTABLE * Math.max(tolerance, LEAST_AIM)
        ? result
        : inaccurate(run, result, worst);
    answers.push(x);
    for (const { use, cuts: more = [] } of checks)
      cuts.set(use.integral.index, [...(cuts.get(use.integral.index) ?? []), ...more]);
    const refined = adaptModel(written, { answers, cuts });
    run.naming = new Naming(result.status === "optimal" ? { ...refined, start: x } : refined);
    result = run.withNote("with a finer rule for an integral", () => solve(run.naming.model));
  }
  return result;
}

/** The model with its rules chosen at the answer, for the values that it shows. */
export function withIntegralsAt(model: Model, x: readonly number[]): Model {
  if (model.graph.integrals.size === 0) return model;
  const adapted = adaptModel(model, { answers: [x] });
  const accuracy = Accuracy.of(adapted);
  const checked = (node: NodeId) =>
    accuracy.usesIn([node]).every((use) => accuracy.estimate(use, x).error <= MOST_SHOWN_ERROR)
      ? node
      : model.graph.constant(NaN);
  return { ...adapted, shown: adapted.shown.map((shown) => ({ ...shown, nodes: shown.nodes.map(checked) })) };
}

function checksAt(run: Run, x: readonly number[]): Check[] {
  const accuracy = Accuracy.of(run.naming.model);
  return accuracy.uses.map((use) => {
    const estimate = accuracy.estimate(use, x);
    try {
      // The estimate may miss a narrow peak, which the enclosure finds.
      const { least, size, cuts } = accuracy.bound(use, x, () => run.checkpoint());
      const isMissed = least > 10 * estimate.error * size;
      return isMissed ? { ...estimate, use, error: Math.min(least / size, 1), cuts } : { ...estimate, use };
    } catch (error) {
      if (error instanceof Interruption) return { ...estimate, use };
      throw error;
    }
  });
}

function severity({ error, hasMovingJump }: Check): number {
  return hasMovingJump ? Infinity : error;
}

function inaccurate({ naming }: Run, result: Result, { use, error, hasMovingJump }: Check): Result {
  const [fault, advice] = hasMovingJump
    ? ["jumps at a place that moves with the variables", "make that place an end of the integral"]
    : error < 1e-2
      ? [
          `could be computed only to ${shortNumber(error)} of its size`,
          "split it where the integrand is not smooth",
        ]
      : ["seems to diverge at this point", "add bounds that keep the integrand finite"];
  const reason = "An integral could not be computed accurately.";
  return {
    ...result,
    status: "inaccurate",
    optimality: "local",
    runaway: [],
    minima: [],
    message: `An integral in ${naming.constraintPhrase(use.position)} ${fault}; ${advice}.`,
    findings: [finding(naming.placeOf(use), "inaccurate-integral", `An integral here ${fault}.`)],
    certificate: {
      ...result.certificate,
      optimality: { verdict: "skipped", bound: null, gap: null, reason },
    },
  };
}
