// An image may match its set only in part. Each answer is therefore audited, and solved again under a revised plan.

import type { Model } from "../../model/model";
import type { Attempt } from "../optimality";
import { stoppedVerdict } from "../outcome/verdict";
import { Interruption } from "../run";
import { firstPlan, type Plan } from "./plan";
import { revisionsOf, startOf } from "./revisions";
import { Trial } from "./trial";

const MOST_REVISIONS = 16;

/** Puts the result in the terms of the written sets, where there is nothing to revise. */
export function restate(attempt: Attempt): void {
  const { problem, run } = attempt.context;
  if (!problem.conditions.some(({ set }) => set.origin)) return;
  try {
    new Trial(attempt, firstPlan(run.naming.model.start)).conclude();
  } catch (error) {
    if (!(error instanceof Interruption)) throw error;
  }
}

/** `first` followed the first plan. `solve` takes a model through the rewritings and the frameworks. */
export function withAuditedSets(
  model: Model,
  first: Attempt,
  solve: (model: Model, plan: Plan) => Attempt,
): Attempt {
  const plan = firstPlan(model.start);
  let latest = first;
  const { problem, run } = latest.context;
  if (!problem.conditions.some(({ set }) => set.origin)) return latest;
  let best: Trial | undefined;
  try {
    best = new Trial(latest, plan);
    let revisions = revisionsOf(best)[Symbol.iterator]();
    for (let count = 0; count < MOST_REVISIONS; count++) {
      const { done, value: revision } = revisions.next();
      if (done) break;
      run.checkpoint();
      const { plan, note } = revision;
      const zeroed = (bounds: readonly number[]) =>
        bounds.map((bound, i) => (plan.zeros.includes(i) ? 0 : bound));
      const revised = {
        ...model,
        lower: zeroed(model.lower),
        upper: zeroed(model.upper),
        start: startOf(best, revision),
      };
      latest = run.withNote(note, () => solve(revised, plan));
      run.checkpoint();
      const next = new Trial(latest, plan);
      if (revision.accepts(next)) revisions = revisionsOf((best = next))[Symbol.iterator]();
    }
    latest = best.conclude();
  } catch (error) {
    if (!(error instanceof Interruption)) throw error;
    latest = best?.conclude() ?? latest;
    Object.assign(latest.result, stoppedVerdict(error.status, run.options.timeout));
  }
  latest.result.seconds = run.seconds;
  return latest;
}
