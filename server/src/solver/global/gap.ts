import { allowedGap } from "../../model/gap";
import type { Attempt } from "../optimality";
import { resolutionOf, roundingOf } from "../optimality/rounding";

/** A box's bound gathers the rounding of many more operations than one value does. */
const BOX_ROUNDINGS = 16;
/** Where no multipliers exist the solver's are huge, and what they pass on counts only up to this share of the objective. */
const MOST_PASSED_ON = 1e-11;

/** The gap that counts as closed. */
export function allowedGapOf({ context: { problem, run, numerics }, outcome }: Attempt): number {
  return allowedGap(outcome.separation.objective, problem.isMinimax, run.options, numerics.objectiveSize);
}

/** The gap that the search aims at: that which is allowed, unless doubles cannot get there. */
export function gapAimOf(attempt: Attempt): number {
  const { problem, numerics } = attempt.context;
  const { separation, support } = attempt.outcome;
  const size = Math.max(Math.abs(separation.objective), numerics.objectiveSize);
  const passedOn = Math.min(roundingOf(problem, separation, support), MOST_PASSED_ON * size);
  const rounding = Math.max(
    roundingOf(problem, separation, []),
    passedOn,
    Number.EPSILON * Math.abs(separation.objective),
  );
  return Math.max(allowedGapOf(attempt), BOX_ROUNDINGS * resolutionOf(problem, rounding), Number.MIN_VALUE);
}
