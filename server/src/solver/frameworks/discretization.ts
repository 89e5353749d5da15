import type { Context } from "../context";
import type { Support } from "../standing";
import { GridSolver } from "./grid-solver";
import { Referee } from "./referee";
import type { Outcome } from "./state";

const LEVEL = { stage: "level", step: "grid" } as const;

/** The paper's Algorithm 2.1: solve on a grid, refine it, and solve again from the last point. */
export function discretization(context: Context, start: Float64Array, held: Support = []): Outcome {
  const solver = new GridSolver(context);
  const referee = new Referee(context);
  let state = solver.solve(start, solver.include(held), LEVEL);
  for (;;) {
    const outcome = referee.review(state);
    if (outcome) return outcome;
    const isFiner = solver.refine(state.survey, state.support);
    if (!isFiner && state.end === "solved")
      return referee.conclude(context.run.options.refine === "uniform" ? "grid limit" : "stalled");
    state = solver.solve(state.survey.x, state.support, LEVEL);
  }
}
