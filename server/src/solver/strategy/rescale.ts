import type { Outcome } from "../frameworks/state";
import type { Condition } from "../problem";
import { isPlainlyViolated } from "../separation";
import { rerun, type Attempt } from "./attempt";
import { haveSameObjective, isBetter, isLower } from "./ranking";

// A variable has left the range in which the sizes hold when it has shrunk by this factor.
const FAR = 1e3;

/** An optimum is in doubt where the sizes were too large, and so the tolerances too. Too small ones can only stop a solve. */
export function isOutOfScale(
  { end, separation }: Outcome,
  { context: { problem, centre }, isConfirmed }: Attempt,
): boolean {
  const hasShrunk = (value: number, i: number) => {
    const isBent = value !== 0 && problem.curved[i] > 0;
    return FAR * Math.abs(value) < Math.max(Math.abs(centre[i]), isBent ? problem.typical[i] : 0);
  };
  const hasFaded = ({ id, isLinear }: Condition) => !isLinear && separation.peaks[id].some(isPlainlyViolated);
  if (centre === separation.x) return false;
  if (end === "optimal")
    return (
      !isConfirmed &&
      (separation.x.subarray(0, problem.modelSize).some(hasShrunk) || problem.conditions.some(hasFaded))
    );
  return end === "stalled" || end === "limit" || end === "inconsistent";
}

/** Measures the sizes where the solve has ended, and goes on if they have changed. Only smaller ones put an optimum in doubt. */
export function rescale(outcome: Outcome, attempt: Attempt): Outcome {
  const { separation, support } = outcome;
  const before = attempt.context;
  const context = (attempt.context = before.around(separation.x, support));
  const isSame = context.problem.typical.every((size, i) =>
    outcome.end === "optimal" ? size >= before.problem.typical[i] : size === before.problem.typical[i],
  );
  if (isSame && context.separateOnce(separation.x).isFeasible === separation.isFeasible) return outcome;
  const again = rerun(context, RESCALED, separation.x, support);
  // Variables on their way to 0 shrink at every look, so an optimum that stands once is final.
  attempt.isConfirmed =
    outcome.end === "optimal" && again.separation.isFeasible && haveSameObjective(outcome, again);
  if (attempt.isConfirmed) return again.end === "optimal" ? again : outcome;
  const isDisproved = outcome.end === "optimal" && !context.separate(separation.x).isFeasible;
  return isDisproved || isLower(again, outcome) || !isBetter(outcome, again) ? again : outcome;
}

export const RESCALED = "with the sizes measured again";
