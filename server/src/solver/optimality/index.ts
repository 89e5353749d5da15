// Where the solver meets the bound on the optimum, and goes on where the gap stays open.

import type { OptimalityCertificate, Result } from "../../model/result";
import { asConvex, isTooLarge, type ConvexModel } from "../../proof/optimality";
import { stoppedVerdict } from "../outcome/verdict";
import { Interruption } from "../run";
import type { Attempt } from "./attempt";
import { Judgement } from "./judgement";
import { REASONS } from "./reasons";

export type { Attempt };

const MOST_RESTARTS = 3;

/** The result with `certificate.optimality`, from a better attempt if the bound leads to one. */
export function withOptimality(first: Attempt, solveFrom: (start: Float64Array) => Attempt): Result {
  const { run } = first.context;
  const obstacle = obstacleTo(first);
  if (obstacle === undefined && first.context.problem.isConvex && isTooLarge(run.naming.model))
    return withoutBound(first.result, "unproved", REASONS.tooLarge);
  const model = obstacle === undefined ? asConvex(run.naming.model) : undefined;
  if (!model) return withoutBound(first.result, "skipped", obstacle ?? REASONS.notConvex);
  run.hooks.onProgress?.("Bounding the optimum");
  const firstJudgement = judged(model, first);
  if (!firstJudgement) return withoutBound(first.result, "unproved", REASONS.stopped);
  let judgement = firstJudgement;
  for (let restarts = 0; judgement.lead && restarts < MOST_RESTARTS && !run.interruption; restarts++) {
    const { lead, bound } = judgement;
    const next = run.withNote("from a point that the bound on the optimum led to", () => solveFrom(lead));
    if (obstacleTo(next) !== undefined || !judgement.isBeatenBy(next)) break;
    judgement = new Judgement(model, next, bound);
  }
  return judgement.result();
}

/** Undefined where a stop comes while the relaxation of a large model is being built. */
function judged(model: ConvexModel, attempt: Attempt): Judgement | undefined {
  const { run } = attempt.context;
  try {
    return run.watch(() => new Judgement(model, attempt, -Infinity));
  } catch (error) {
    if (!(error instanceof Interruption)) throw error;
    if (error.status === "cancelled")
      Object.assign(attempt.result, stoppedVerdict(error.status, run.options.timeout));
    return undefined;
  }
}

function obstacleTo({ context: { run }, result: { status } }: Attempt): string | undefined {
  if (!run.options.certify) return REASONS.off;
  if (status === "failed" || status === "unbounded") return REASONS.noAnswer;
  return status === "cancelled" || run.interruption ? REASONS.stopped : undefined;
}

function withoutBound(result: Result, verdict: "skipped" | "unproved", reason: string): Result {
  const optimality: OptimalityCertificate = { verdict, bound: null, gap: null, reason };
  result.certificate = { ...result.certificate, optimality };
  return result;
}
