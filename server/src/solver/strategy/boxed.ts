import { Context } from "../context";
import { judge } from "../frameworks/optimality";
import type { Outcome } from "../frameworks/state";
import { sizesAt } from "./points";

// The half-widths of the boxes around the start, in units of the variables' sizes.
const REACHES = [1e1, 1e3, 1e5, 1e7, 1e9, 1e12, 1e15];

/**
 * For a model whose grids all run away, although the continuum does not bear them out: solves it within wider and
 * wider boxes, until the box no longer matters. This keeps the iterates where rounding cannot hide a violation.
 */
export function solveInBoxes(
  context: Context,
  start: Float64Array,
  solve: (boxed: Context) => Outcome,
): Outcome {
  const { problem, run } = context;
  const sizes = sizesAt(problem, start);
  const solveWithin = (reach: number): Outcome => {
    const bound = (limit: number, i: number, sign: number) =>
      i < problem.modelSize ? sign * Math.min(sign * limit, sign * start[i] + reach * sizes[i]) : limit;
    const lower = problem.lower.map((limit, i) => bound(limit, i, -1));
    const upper = problem.upper.map((limit, i) => bound(limit, i, 1));
    const boxed = new Context({ ...problem, lower, upper }, run, context.search);
    return run.withNote("within a box, because the grids were unbounded", () => solve(boxed));
  };
  for (let k = 0; ; k++) {
    const outcome = solveWithin(REACHES[k]);
    const isWidest = k === REACHES.length - 1;
    if (outcome.end === "infeasible" && !isWidest) continue;
    if (outcome.end !== "optimal") return outcome;
    if (judge(context, outcome.survey, outcome.support).residuals.isAcceptable) return outcome;
    if (isWidest) return { ...outcome, end: "unbounded" };
  }
}
