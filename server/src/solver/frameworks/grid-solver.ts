import type { IterationRow } from "../../model/result";
import type { GridOutcome, InnerOutcome, SqpMemory } from "../bridge/numerics";
import type { Context } from "../context";
import { Refusal } from "../refusal";
import {
  FAR_ROUNDING,
  NO_POINTS,
  holdsFarOut,
  isDefined,
  type IndexPoint,
  type Support,
  type Separation,
} from "../separation";
import { bracketOf } from "../sparse/brackets";
import { clustersOf } from "../sparse/clusters";
import { Grid } from "./grid";
import type { State } from "./state";

export type GridLabel = Pick<IterationRow, "stage" | "step" | "note">;

// Algorithm A's z is about the square of the optimality residual, so it has to fall further than the tolerance.
const NORM_RELAXED_SHARPENING = 1e-6;
/** An adaptive grid keeps doubling up to this many points per index set. After that only maximisers are added. */
const ADAPTIVE_CELLS = 2500;
const MOST_RETRIES = 6;

/** Solves one grid problem after another, with the inner solver that the options name. */
export class GridSolver {
  readonly grid: Grid;
  readonly memory: SqpMemory = { notes: NO_POINTS };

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
    this.memory.notes = NO_POINTS;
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
    const { problem, run, search } = context;
    const tolerance = NORM_RELAXED_SHARPENING * run.options.tolerance;
    for (let retries = 0, { note } = label; ; retries++) {
      const { inner, size, fault } = this.solveGrid(x, support, tolerance);
      if (!inner) return { end: "undefined", separation: this.separateUndefined(x, fault), support: [] };
      const hasRunAway = inner.end === "runaway";
      const separation = hasRunAway
        ? context.separateOnce(inner.iterate.x)
        : context.separate(inner.iterate.x);
      run.recordRow(
        problem,
        { stage: label.stage, step: label.step, note, q: grid.q, points: size },
        x,
        inner.iterate,
        separation,
      );
      if (
        isDefined(separation) &&
        (!hasRunAway || problem.floor > -Infinity || this.runsAwayToo(separation, inner))
      ) {
        return { end: inner.end, separation, support: inner.support };
      }
      if (retries === MOST_RETRIES || search.isIndexAtFault(separation) || !this.refine(separation, [])) {
        return { end: isDefined(separation) ? "adrift" : "undefined", separation, support: [] };
      }
      note = hasRunAway
        ? "the grid before was unbounded, but not the continuum"
        : "the grid before hid an undefined point";
    }
  }

  /** Makes the grid finer, as the `refine` option says. Returns whether it changed. */
  refine(separation: Separation, support: Support): boolean {
    const { options } = this.context.run;
    if (options.method === "discretization" && options.refine === "uniform") return this.grid.double();
    this.grid.prune(support);
    const doubled = this.grid.double(ADAPTIVE_CELLS);
    this.addBrackets(separation, support);
    return this.addPeaks(separation) || doubled;
  }

  /** Only in a sparse problem, whose every grid is dear. */
  addBrackets(separation: Separation, support: Support): void {
    if (!this.context.problem.isSparse) return;
    for (const cluster of clustersOf(separation, support))
      for (const at of bracketOf(separation, cluster)) this.grid.add(cluster.condition, at);
  }

  /** Adds the maximisers that are violated, or nearer to it than the worst is beyond it. */
  addPeaks({ peaks, worst, lift }: Separation): boolean {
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
  private runsAwayToo(separation: Separation, { iterate }: InnerOutcome): boolean {
    const { problem, numerics } = this.context;
    const peaks = separation.peaks.flat();
    const size = Math.abs(iterate.objective);
    const rounding = peaks.reduce(
      (most, { rounding }) => Math.max(most, problem.isMinimax ? rounding : 0),
      numerics.slopesAt(separation.x, []).objectiveRounding,
    );
    return (
      holdsFarOut(separation) &&
      separation.objective <= iterate.objective + size / 2 &&
      size > FAR_ROUNDING ** 2 * rounding
    );
  }

  /** A separation that is sure to show the point at which the grid is undefined. */
  separateUndefined(x: Float64Array, fault: IndexPoint | undefined): Separation {
    if (fault) this.context.search.hint(fault.condition, fault.at);
    return this.context.separate(x);
  }
}

function refuseEqualities({ problem }: Context): void {
  const equality = problem.conditions.find(({ equalitySide }) => equalitySide !== 0);
  if (!equality) return;
  const reason = "needs points strictly inside the constraints, and an equality has none";
  const message = `The norm-relaxed inner solver ${reason}; use inner = sqp, or eliminate a variable.`;
  throw new Refusal("equality-needs-sqp", message, { position: equality.position });
}
