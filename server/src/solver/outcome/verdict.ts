import type { ActivePoint, Certificate } from "../../model/result";
import type { Context } from "../context";
import type { Outcome } from "../frameworks/state";
import { roundingErrorsOf, violationOf } from "../separation";
import type { Answer } from "../strategy/multistart";
import {
  emptyMaximumVerdict,
  infeasibleVerdict,
  unboundedVerdict,
  undefinedVerdict,
  type Verdict,
} from "./explanations";
import { shortNumber } from "./naming";

export type { Verdict };

export function verdictOn(
  context: Context,
  { outcome, certificate, singularity, cancellation }: Answer,
  active: ActivePoint[],
): Verdict {
  if (singularity) return undefinedVerdict(context, singularity, outcome);
  const empty = emptyMaximumVerdict(context, outcome);
  if (empty) return empty;
  if (cancellation) return { status: "inaccurate", message: cancellation.message };
  switch (outcome.end) {
    case "optimal":
      return isSwamped(context, outcome) ? SWAMPED : optimalVerdict(context, certificate);
    case "infeasible":
      return infeasibleVerdict(context, outcome, active);
    case "unbounded":
      return unboundedVerdict(context, outcome);
    case "limit":
      return {
        status: "limit",
        message: `The iteration limit was reached ${progressOf(outcome)}; try a start nearer the solution, or bounds on the variables.`,
      };
    case "grid limit":
      return {
        status: "limit",
        message: `The uniform grid can grow no further, ${progressOf(outcome)}; try refine = adaptive or a larger tolerance.`,
      };
    default: {
      return {
        status: "inaccurate",
        message: `The solver could get no further, ${progressOf(outcome)}; try ${adviceOnStall(context)}.`,
      };
    }
  }
}

function adviceOnStall({ problem, run }: Context): string {
  if (run.options.inner !== "sqp") return "inner = sqp or a larger tolerance";
  return problem.kind === "linear"
    ? "a better-conditioned basis, weights that are nearer in size, or a larger tolerance"
    : "another start, a larger tolerance or a smoother form of the model";
}

function optimalVerdict({ problem }: Context, certificate: Certificate | undefined): Verdict {
  const found = problem.isConvex ? "Found the global optimum" : "Found a local optimum";
  const searched = `${found}, which meets the constraints wherever the search looked`;
  if (!certificate) return { status: "optimal", message: `${searched}.` };
  const proved = `${found}, and proved that it meets the constraints everywhere.`;
  return {
    status: "optimal",
    message: certificate.verdict === "proved" ? proved : `${searched}, though the proof did not finish.`,
  };
}

const SWAMPED: Verdict = {
  status: "inaccurate",
  message:
    "The terms have grown so large that their rounding errors swamp the objective; try a better-conditioned basis, such as one centred on the interval, or fewer terms.",
};

/** The tolerance widens to rounding error, but no further than leaves the objective four digits. */
function isSwamped({ numerics, run }: Context, { separation, support }: Outcome): boolean {
  const { tolerance } = run.options;
  const errors = roundingErrorsOf(separation);
  let rounding = 0;
  for (const { condition, multiplier } of support) {
    const own = errors[condition.id];
    // A huge multiplier alone shows a degenerate constraint, not lost digits.
    if (own > tolerance * numerics.conditionSizes[condition.id]) rounding += multiplier * own;
  }
  return rounding > Math.max(1e-4 * Math.abs(separation.objective), 1e3 * tolerance * numerics.objectiveSize);
}

export function stoppedVerdict(
  status: "limit" | "cancelled",
  timeout: number,
  sequel = "and this is the best point found so far",
): Verdict {
  const cause = status === "limit" ? `The time limit of ${timeout} s was reached` : "The solve was cancelled";
  const advice = status === "limit" ? "raise timeout to let it finish" : "run it again to let it finish";
  return { status, message: `${cause}, ${sequel}; ${advice}.` };
}

function progressOf({ separation }: Outcome): string {
  return separation.isFeasible
    ? "at a feasible point that is not shown to be optimal"
    : `with a constraint still violated by ${shortNumber(violationOf(separation))}`;
}
