import { Evaluation } from "../generated/records";
import { Problem } from "../problem/problem";

// In units of a variable's typical size. Passing it is no evidence yet, only the reason to look for some.
const HORIZON = 1e18;
// An objective has run away when it is about to overflow.
const LOWEST_OBJECTIVE = -1e290;

export function hasRunAway(problem: Problem, at: Evaluation): bool {
  for (let i = 0; i < problem.modelSize; i++) {
    const isFree = !isFinite(at.x[i] > 0 ? problem.upper[i] : problem.lower[i]);
    if (isFree && Math.abs(at.x[i]) > HORIZON * problem.typical[i]) return true;
  }
  return at.objective < LOWEST_OBJECTIVE;
}
