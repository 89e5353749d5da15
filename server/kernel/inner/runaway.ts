import { HORIZON } from "../codes";
import { Problem } from "../problem/problem";
import { Standing } from "../problem/standing";

// An objective has run away when it is about to overflow.
const LOWEST_OBJECTIVE = -1e290;

export function hasRunAway(problem: Problem, at: Standing): bool {
  for (let i = 0; i < problem.modelSize; i++) {
    const isFree = !isFinite(at.x[i] > 0 ? problem.upper[i] : problem.lower[i]);
    if (isFree && Math.abs(at.x[i]) > HORIZON * problem.mentioned) return true;
  }
  return at.objective < LOWEST_OBJECTIVE;
}
