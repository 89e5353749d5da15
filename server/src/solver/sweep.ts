import { Shape } from "../../kernel/codes";
import type { Model } from "../model/model";
import type { Options } from "../model/options";
import type { Status, SweepRow } from "../model/result";
import type { InnerOutcome } from "./bridge/numerics";
import { Context } from "./context";
import { GridSolver } from "./frameworks/grid-solver";
import { Naming, finiteOrNull } from "./outcome/naming";
import { verdictOn, type Verdict } from "./outcome/verdict";
import { Refusal } from "./refusal";
import { reformulate } from "./rewrite";
import { Run, objectiveOf, type SolveHooks } from "./run";
import { verdictOnError } from "./solve";
import { shortfallOf } from "./separation";
import { nudgedIntoDomain } from "./strategy/defined-start";
import { displaced, sizesAt } from "./strategy/points";
import { Random } from "./strategy/random";
import { SADDLE_KICKS } from "./strategy/restarts";

/** The values of q in the paper's Table 2. */
export const PAPER_LEVELS: readonly number[] = [10, 20, 50, 100, 200, 500, 1000, 2000, 5000, 10000];

/** Solves one grid problem per q, each from the start point. The time limit is that of the whole sweep. */
export function sweepModel(
  model: Model,
  options: Options,
  levels: readonly number[],
  hooks: SolveHooks = {},
): SweepRow[] {
  const run = new Run(options, new Naming(model), { ...hooks, onFrame: undefined });
  const rows: SweepRow[] = [];
  let context: Context | undefined;
  for (const q of levels) {
    const began = run.seconds;
    hooks.onProgress?.(`Solving on the grid with q = ${q}`);
    let row: Omit<SweepRow, "seconds">;
    try {
      if (model.variables.some(({ isInteger }) => isInteger)) throw noWholeNumbers();
      row = solveLevel((context ??= new Context(reformulate(model), run)), q);
    } catch (error) {
      row = emptyRow(run, q, verdictOnError(run, error));
    }
    rows.push({ ...row, seconds: run.seconds - began });
    hooks.onSweepRow?.(rows[rows.length - 1]);
    if (run.interruption && row.status !== "optimal") break;
  }
  return rows;
}

function noWholeNumbers(): Refusal {
  const message = "A sweep compares grids in real numbers; solve the model, or remove integer and binary.";
  return new Refusal("sweep-needs-reals", message, { position: null });
}

const ENDS: Record<InnerOutcome["end"], [Status, string]> = {
  solved: ["optimal", "The grid problem is solved."],
  stalled: ["inaccurate", "The inner solver could get no further on this grid; try a larger tolerance."],
  limit: ["limit", "The inner solver ran out of iterations on this grid; try a start nearer the solution."],
  inconsistent: [
    "infeasible",
    "No feasible point was found on this grid; solve the model to see the conflict.",
  ],
  runaway: ["unbounded", "The grid problem is unbounded, though the continuum may not be; try a larger q."],
};

function solveLevel(context: Context, q: number): Omit<SweepRow, "seconds"> {
  const { problem, run, search } = context;
  const solver = new GridSolver(context, q);
  const solveFrom = (x?: Float64Array) => x && solver.solveGrid(x, [], run.options.tolerance).inner;
  const atStart = solver.solveGrid(problem.start, [], run.options.tolerance);
  const first =
    atStart.inner ?? solveFrom(nudgedIntoDomain(context, new Random(run.options.seed), problem.start));
  if (!first) {
    const separation = solver.separateUndefined(problem.start, atStart.fault);
    const answer = {
      outcome: { end: "undefined", separation, support: [] },
      singularity: search.singularityOf(separation),
    } as const;
    return emptyRow(run, q, verdictOn(context, answer, []));
  }
  const inner = pastSaddles(context, first, solveFrom);
  const columns = run.takeColumns(q, objectiveOf(problem, inner.iterate));
  const separation = context.separateOnce(inner.iterate.x);
  // The search's evaluations are no part of the grid problem, nor of the next one.
  run.takeColumns(q, null);
  const [status, message] = ENDS[inner.end];
  const violation = finiteOrNull(shortfallOf(separation));
  return { ...columns, q, status, message, violation, continuumObjective: objectiveOf(problem, separation) };
}

/** A symmetric grid can have a stationary point that is no minimum. */
function pastSaddles(
  context: Context,
  inner: InnerOutcome,
  solveFrom: (x: Float64Array) => InnerOutcome | undefined,
): InnerOutcome {
  const { problem } = context;
  if (problem.isConvex || inner.end !== "solved") return inner;
  const { x, objective } = inner.iterate;
  const { shape, direction } = context.numerics.curvatureAt(
    inner.iterate,
    sizesAt(problem, x),
    inner.support,
  );
  if (shape !== Shape.Negative) return inner;
  for (const kick of SADDLE_KICKS) {
    const other = solveFrom(displaced(problem, x, kick, (i) => direction[i]));
    if (other?.end === "solved" && other.iterate.objective < objective) return other;
  }
  return inner;
}

function emptyRow(run: Run, q: number, { status, message }: Verdict): Omit<SweepRow, "seconds"> {
  return { ...run.takeColumns(q, null), q, status, message, violation: null, continuumObjective: null };
}
