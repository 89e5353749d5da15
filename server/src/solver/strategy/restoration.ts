import { copyOf } from "../../expression/buffers";
import type { Outcome } from "../frameworks/state";
import { feasibilityProblem } from "../rewrite/feasibility";
import { isPreferred, meetsConditions, supportIn } from "../separation";
import { rerun, type Attempt } from "./attempt";
import { SAME_OBJECTIVE } from "./ranking";

/** Far out, rounding hides a conflict between the constraints, so even an unbounded problem has to show a feasible point. */
export function mayBeInfeasible({ end, separation }: Outcome): boolean {
  if (end === "undefined" || end === "grid limit") return false;
  return end === "inconsistent" || end === "unbounded" || !separation.isFeasible;
}

/** Minimises the largest violation, and goes on from there unless that is clearly above 0. */
export function restoreFeasibility(outcome: Outcome, attempt: Attempt): Outcome {
  const { context, start } = attempt;
  const { problem, search, numerics } = context;
  const { end } = outcome;
  // Without constraints every point is feasible, whatever the inner solver made of the epigraphs.
  if (problem.conditions.every(({ epigraph }) => epigraph !== undefined)) return outcome;

  const from = end === "inconsistent" ? outcome.separation.x : start;
  const auxiliary = feasibilityProblem(problem, from, numerics.conditionSizes);
  const least = attempt.solveAuxiliary(auxiliary, "minimising the violation", search);
  const separation = context.separate(copyOf(least.separation.x, 0, problem.size));
  const stalled: Outcome = { end: "stalled", separation, support: [] };
  // The search for a feasible point knows nothing of the objective, and may end where that has no value.
  if (meetsConditions(separation) && (end === "unbounded" || !separation.isFeasible)) return outcome;
  const isClear = least.separation.objective > SAME_OBJECTIVE * least.separation.objectiveAim;
  if (!separation.isFeasible && isClear && !search.incumbent?.isFeasible) {
    const conflict = supportIn(problem, least.support).filter(({ condition }) => condition.position !== null);
    return least.end === "optimal" ? { ...least, end: "infeasible", separation, support: conflict } : stalled;
  }
  const feasible = !separation.isFeasible && search.incumbent?.isFeasible ? search.incumbent : separation;
  if (end === "unbounded") return feasible.isFeasible ? outcome : stalled;
  const again = rerun(context, "from a feasible point", feasible.x);
  const isKept =
    again.end === "optimal" || again.end === "runaway" || isPreferred(again.separation, feasible);
  return isKept ? again : { ...stalled, separation: feasible };
}
