import { HORIZON } from "../codes";
import { Problem } from "../problem/problem";
import { Standing } from "../problem/standing";
import { Vector } from "../vectors";

// An objective has run away when it is about to overflow.
const LOWEST_OBJECTIVE = -1e290;
// A variable that hardly matters at the start may seem to need any size. Past this one, its square would soon overflow.
const LARGEST_SIZE = 1e100;

/** `sizes` says how large each variable must be to matter, which may be far beyond the numbers in the model. */
export function hasRunAway(problem: Problem, sizes: Vector, at: Standing): bool {
  for (let i = 0; i < problem.modelSize; i++) {
    const isFree = !isFinite(at.x[i] > 0 ? problem.upper[i] : problem.lower[i]);
    const size = Math.max(problem.mentioned, Math.min(sizes[i], LARGEST_SIZE));
    if (isFree && Math.abs(at.x[i]) > HORIZON * size) return true;
  }
  return at.objective < LOWEST_OBJECTIVE;
}
