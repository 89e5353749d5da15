import type { IterationRow } from "../../model/result";
import type { GridOutcome, SqpMemory } from "../bridge/numerics";
import type { InnerOutcome } from "../bridge/records";
import type { Context } from "../context";
import { Refusal } from "../refusal";
import { isDefined, NO_POINTS, type Site, type Support, type Survey } from "../standing";
import { Grid } from "./grid";
import type { State } from "./state";

export type GridLabel = Pick<IterationRow, "stage" | "step" | "note">;

// Algorithm A's z is about the square of the optimality residual, so it has to fall further than the tolerance.
const NORM_RELAXED_SHARPENING = 1e-6;
/** An adaptive grid keeps doubling up to this many points per index set. After that only maximisers are added. */
const ADAPTIVE_CELLS = 2500;
// At a point that has run away, a violation below this many rounding errors is no evidence of a boundary.
const FAR_ROUNDING = 1e3;
const MOST_RETRIES = 6;

/** Solves one grid problem after another, with the inner solver that the options name. */
export class GridSolver {
  readonly grid: Grid;
  readonly memory: SqpMemory = { record: NO_POINTS };

  constructor(
    private readonly context: Context,
    q = context.run.options.q,
  ) {
    this.grid = new Grid(context.problem, q);
    if (context.run.options.inner === "norm-relaxed") refuseEqualities(context);
  }

  /** A warm start: with the points that held a nearby solution in place, the first grid does not lead away from it. */
  include(held: Support): Support {
    for (const { condition, at } of held) this.grid.add(condition, at);
    return held;
  }

  /** A failed Newton step may leave trust radii so small that the next grid would look infeasible. */
  forget(): void {
    this.memory.record = NO_POINTS;
  }

  /** Solves the grid problem alone. The tolerance is Algorithm A's. */
  solveGrid(x: Float64Array, support: Support, tolerance: number): GridOutcome {
    const { numerics, run } = this.context;
    for (const { condition, at, peak } of support) if (peak) this.grid.add(condition, at);
    run.checkpoint();
    const plan = this.grid.plan(run.options.inner === "sqp" ? 0 : Math.max(tolerance, Number.MIN_VALUE));
    return numerics.solveGrid(x, plan, support, this.memory);
  }

  /**
   * Solves the grid problem and searches the continuum at its solution. Where that solution is a mirage of the grid,
   * having run away or slipped past an undefined point, it refines the grid and solves again from x.
   */
  solve(x: Float64Array, support: Support, label: GridLabel): State {
    const { context, grid } = this;
    const { problem, run, numerics, search } = context;
    const tolerance = NORM_RELAXED_SHARPENING * run.options.tolerance * numerics.objectiveUnit;
    for (let retries = 0, { note } = label; ; retries++) {
      const { inner, size, fault } = this.solveGrid(x, support, tolerance);
      if (!inner) return { end: "undefined", survey: this.surveyUndefined(x, fault), support: [] };
      const hasRunAway = inner.end === "unbounded";
      const survey = hasRunAway ? context.glance(inner.iterate.x) : context.survey(inner.iterate.x);
      run.recordRow(
        problem,
        { stage: label.stage, step: label.step, note, q: grid.q, points: size },
        x,
        inner.iterate,
        survey,
      );
      if (hasRunAway ? this.runsAwayToo(survey, inner) : isDefined(survey)) {
        return { end: inner.end, survey, support: inner.support };
      }
      if (retries === MOST_RETRIES || search.isIndexAtFault(survey) || !this.refine(survey, [])) {
        return { end: isDefined(survey) ? "adrift" : "undefined", survey, support: [] };
      }
      note = hasRunAway
        ? "the grid before was unbounded, but not the continuum"
        : "the grid before hid an undefined point";
    }
  }

  /** Makes the grid finer, as the `refine` option says. Returns whether it changed. */
  refine(survey: Survey, support: Support): boolean {
    const { options } = this.context.run;
    if (options.method === "discretization" && options.refine === "uniform") return this.grid.double();
    this.grid.prune(support);
    const doubled = this.grid.double(ADAPTIVE_CELLS);
    return this.addPeaks(survey) || doubled;
  }

  /** Adds the maximisers that are violated, or nearer to it than the worst is beyond it. */
  addPeaks({ peaks, worst, lift }: Survey): boolean {
    let isFiner = false;
    for (const condition of this.context.problem.conditions) {
      const { id } = condition;
      const margin = Math.max(0, worst[id] + lift[id], lift[id]);
      for (const { at, value } of peaks[id])
        if (!(value + lift[id] < -margin) && this.grid.add(condition, at)) isFiner = true;
    }
    return isFiner;
  }

  /** Whether the continuum allows the point too, with an objective that has fallen by more than rounding. */
  private runsAwayToo(survey: Survey, { iterate }: InnerOutcome): boolean {
    const { problem, numerics, run } = this.context;
    if (!isDefined(survey)) return false;
    const peaks = survey.peaks.flat();
    const holds = peaks.every(
      ({ value, rounding }) => value <= run.options.tolerance + FAR_ROUNDING * rounding,
    );
    const size = Math.abs(iterate.objective);
    const blur = peaks.reduce(
      (most, { rounding }) => Math.max(most, problem.isMinimax ? rounding : 0),
      numerics.slopesAt(survey.x, []).objectiveRounding,
    );
    return holds && survey.objective <= iterate.objective + size / 2 && size > FAR_ROUNDING ** 2 * blur;
  }

  /** A survey that is sure to show the point at which the grid is undefined. */
  surveyUndefined(x: Float64Array, fault: Site | undefined): Survey {
    if (fault) this.context.search.hint(fault.condition, fault.at);
    return this.context.survey(x);
  }
}

function refuseEqualities({ problem }: Context): void {
  const equality = problem.conditions.find(({ equalitySide }) => equalitySide !== 0);
  if (!equality) return;
  const reason = "needs points strictly inside the constraints, and an equality has none";
  const message = `The norm-relaxed inner solver ${reason}; use inner = sqp, or eliminate a variable.`;
  throw new Refusal("equality-needs-sqp", message, { position: equality.position });
}
