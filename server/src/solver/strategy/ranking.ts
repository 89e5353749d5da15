import type { Outcome } from "../frameworks/state";
import { violationOf } from "../separation";

// Two objectives that differ by less than this many times the accuracy aimed at are the same.
export const SAME_OBJECTIVE = 40;

export function haveSameObjective(a: Outcome, b: Outcome): boolean {
  return (
    Math.abs(a.separation.objective - b.separation.objective) <= SAME_OBJECTIVE * b.separation.objectiveAim
  );
}

/** Whether `a` is feasible, with a clearly lower objective. */
export function isLower(a: Outcome, b: Outcome): boolean {
  const isBelow = a.separation.objective < b.separation.objective && !haveSameObjective(a, b);
  return isBelow && a.separation.isFeasible;
}

/** Whether `a` is clearly the better answer. A converged one beats a lower one that did not converge. */
export function isBetter(a: Outcome, b: Outcome): boolean {
  const [first, second] = [rankOf(a), rankOf(b)];
  if (first !== second) return first < second;
  if (a.separation.isFeasible) return isLower(a, b);
  return violationOf(a.separation) < (1 - 1e-6) * violationOf(b.separation);
}

function rankOf({ end, separation }: Outcome): number {
  if (end === "unbounded") return 0;
  if (end === "optimal") return 1;
  if (end === "undefined") return 5;
  return separation.isFeasible ? 2 : end === "infeasible" ? 3 : 4;
}
