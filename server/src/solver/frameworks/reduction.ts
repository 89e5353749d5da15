import type { Context } from "../context";
import { isDefined, type Support, type Separation } from "../separation";
import { GridSolver } from "./grid-solver";
import { TerminationTest } from "./termination";
import type { Outcome, State } from "./state";

/** The paper's Algorithm 3.1: one grid problem, then SQP on the problem reduced to the local maximisers. */
export function reduction(context: Context, start: Float64Array, held: Support = []): Outcome {
  const solver = new GridSolver(context);
  const termination = new TerminationTest(context);
  const phaseTwo = new PhaseTwo(context, solver);

  let state = solver.solve(start, solver.include(held), { stage: "phase 1", step: "grid" });
  let outcome = termination.review(state);
  while (!outcome) {
    const newton = phaseTwo.newtonSteps(state);
    state = newton ?? phaseTwo.exchangeStep(state);
    outcome = termination.review(state, newton !== undefined);
  }
  return outcome;
}

// The "few" SQP steps between two searches for all the maximisers.
const STEPS_PER_ROW = 4;
// After this many rows in a row Newton's method has not converged, and the grid gets a turn.
const MOST_NEWTON_ROWS = 6;
// A sparse row is one step, and takes the new maximisers in as well.
const MOST_SPARSE_NEWTON_ROWS = 14;
const LONGEST_WAIT = 8;

class PhaseTwo {
  /** Levenberg and Marquardt's, as the last Newton steps left it; 0 for the usual one. */
  private damping = 0;
  private failures = 0;
  /** The exchange steps to take before Newton's method gets another try, and why. */
  private wait = 0;
  private reason = "";
  /** The separations since the last exchange step. The next one adds all their maximisers to the grid. */
  private visited: Separation[] = [];

  constructor(
    private readonly context: Context,
    private readonly solver: GridSolver,
  ) {}

  /** Steps 2 and 3, then step 1 at the new point. Undefined where the reduction does not hold. */
  newtonSteps({ separation, support, end }: State): State | undefined {
    const { context } = this;
    const { numerics, search } = context;
    const { memory } = this.solver;
    this.visited.push(separation);
    if (this.wait-- > 0) return undefined;
    // Its solutions tend to be degenerate, and a bracket then closes in faster than Newton's method.
    if (context.problem.isSparse && context.problem.kind === "linear")
      return this.fallBack("a large linear model takes exchange steps");
    const mostRows = context.problem.isSparse ? MOST_SPARSE_NEWTON_ROWS : MOST_NEWTON_ROWS;
    if (this.visited.length > mostRows) return this.fail("Newton's method converges too slowly");
    if (this.visited.length > 1 && end === "stalled") return this.fail("Newton's method stalled");

    const reduced = numerics.solveReduced(
      separation,
      search.sampling,
      support,
      memory,
      STEPS_PER_ROW,
      this.damping,
    );
    if (typeof reduced === "string") return this.fallBack(`a constraint is active at ${reduced}`);
    const { inner } = reduced;
    this.damping = reduced.damping;
    if (inner.steps === 0 || inner.end === "inconsistent" || inner.end === "runaway") {
      return this.fail("the maximisers in hand do not determine a step");
    }

    const next = context.separate(inner.iterate.x);
    if (!isDefined(next) || numerics.isSetback(memory, separation, next)) {
      if (isDefined(next)) this.visited.push(next);
      return this.fail("new maximisers arose along the Newton step");
    }
    const label = { stage: "phase 2", step: "newton", q: null, points: reduced.size } as const;
    context.run.recordRow(context.problem, label, separation.x, inner.iterate, next);
    return { end: inner.end, separation: next, support: inner.support };
  }

  /** The fallback: adds the maximisers to the grid as fixed points, and solves it again. */
  exchangeStep({ separation, support }: State): State {
    const { solver } = this;
    this.damping = 0;
    solver.grid.prune(support);
    solver.addBrackets(separation, support);
    const isFiner = this.visited
      .splice(0)
      .reduce((isFiner, visited) => solver.addPeaks(visited) || isFiner, false);
    const state = solver.solve(separation.x, support, {
      stage: "phase 2",
      step: "exchange",
      note: this.reason,
    });
    // The same grid would only give the same answer again.
    return !isFiner && state.end === "solved" ? { ...state, end: "stalled" } : state;
  }

  /** Each failure doubles the number of exchange steps before the next attempt. */
  private fail(reason: string): undefined {
    this.solver.forget();
    this.wait = Math.min(LONGEST_WAIT, 2 ** this.failures++ - 1);
    return this.fallBack(reason);
  }

  private fallBack(reason: string): undefined {
    this.context.run.discardIterations();
    this.reason = reason;
    return undefined;
  }
}
