import type { Context } from "../context";
import type { Support } from "../separation";
import { GridSolver } from "./grid-solver";
import { TerminationTest } from "./termination";
import type { Outcome } from "./state";

const LEVEL = { stage: "level", step: "grid" } as const;

/** The paper's Algorithm 2.1: solve on a grid, refine it, and solve again from the last point. */
export function discretization(context: Context, start: Float64Array, held: Support = []): Outcome {
  const solver = new GridSolver(context);
  const termination = new TerminationTest(context);
  let state = solver.solve(start, solver.include(held), LEVEL);
  for (;;) {
    const outcome = termination.review(state);
    if (outcome) return outcome;
    const isFiner = solver.refine(state.separation, state.support);
    if (!isFiner && state.end === "solved")
      return termination.conclude(context.run.options.refine === "uniform" ? "grid limit" : "stalled");
    state = solver.solve(state.separation.x, state.support, LEVEL);
  }
}
