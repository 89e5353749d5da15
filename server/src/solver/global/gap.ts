import { allowedGap } from "../../model/gap";
import type { Attempt } from "../optimality";
import { resolutionOf, roundingOf } from "../optimality/rounding";

/** A box's bound gathers the rounding of many more operations than one value does. */
const BOX_ROUNDINGS = 16;

/** The gap that counts as closed. */
export function allowedGapOf({ context: { problem, run, numerics }, outcome }: Attempt): number {
  return allowedGap(outcome.separation.objective, problem.isMinimax, run.options, numerics.objectiveSize);
}

/** The gap that the search aims at: that which is allowed, unless doubles cannot get there. */
export function gapAimOf(attempt: Attempt): number {
  const { problem } = attempt.context;
  const { separation, support } = attempt.outcome;
  const rounding = Math.max(
    roundingOf(problem, separation, support),
    Number.EPSILON * Math.abs(separation.objective),
  );
  return Math.max(allowedGapOf(attempt), BOX_ROUNDINGS * resolutionOf(problem, rounding), Number.MIN_VALUE);
}
