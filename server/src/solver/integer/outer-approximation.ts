import type { Context } from "../context";
import type { Outcome } from "../frameworks/state";
import { resolutionOf, roundingOf } from "../optimality/rounding";
import { shortNumber } from "../outcome/naming";
import { Interruption } from "../run";
import { Candidates } from "./candidates";
import { solveMaster, type MasterOutcome } from "./master";
import { RowPool } from "./rows";

/** HiGHS's, by the number of rounds in a row that have brought nothing new. */
const TOLERANCES = [1e-6, 1e-8, 1e-9];
/** A master problem is set up again once the objective's unit has shrunk to this share. */
const RESCALE_AT = 1e-2;
/** The unit is at least this many gaps. */
const LEAST_UNIT = 100;
/** The bound is reported when it has closed this share of the gap. */
const REPORT_AT = 0.02;

export type End = "closed" | "stalled" | Interruption["status"];

/**
 * The outer approximation of Duran and Grossmann, with index points for cuts. HiGHS chooses the whole numbers on
 * finitely many points, which gives a bound. The framework solves for the rest on the continuum, which gives an
 * incumbent, and the points that keep HiGHS from overrating that choice again.
 */
export class OuterApproximation {
  readonly candidates: Candidates;
  /** HiGHS's, which ignores rounding. */
  bound: number;
  /** Objectives this close cannot be told apart. */
  readonly resolution: number;
  private readonly floor: number;
  private nodes = 0;
  private reported = { objective: NaN, bound: NaN };

  /** `relaxed` is the solution with real numbers in place of the whole ones. */
  constructor(
    readonly context: Context,
    private readonly integers: Set<number>,
    private readonly relaxed: Outcome,
  ) {
    this.candidates = new Candidates(context, integers, relaxed.separation.x);
    const { problem } = context;
    this.resolution = resolutionOf(problem, roundingOf(problem, relaxed.separation, relaxed.support));
    this.floor = relaxed.separation.objective;
    this.bound = relaxed.end === "optimal" ? this.floor : -Infinity;
  }

  solve(): End {
    try {
      return this.exchange();
    } catch (error) {
      if (!(error instanceof Interruption)) throw error;
      this.context.run.windUp();
      return error.status;
    } finally {
      this.report(true);
    }
  }

  private exchange(): "closed" | "stalled" {
    const { context, candidates, relaxed } = this;
    const pool = new RowPool(context, candidates.nearest.x);
    pool.add([...relaxed.support, ...context.search.hints]);
    // Showing that no real values mend a rounded point would cost more than HiGHS needs to find a better one.
    if (candidates.nearest.isFeasible) candidates.try(candidates.nearest.x, pool);
    for (let idle = 0; !this.isClosed(this.bound);) {
      context.run.checkpoint();
      if (idle === TOLERANCES.length) return "stalled";
      const known = candidates.count;
      this.report();
      this.solveRound(pool, TOLERANCES[idle]);
      idle = candidates.count > known ? 0 : idle + 1;
    }
    return "closed";
  }

  private solveRound(pool: RowPool, tolerance: number): void {
    const { context, candidates, unit } = this;
    const centre = candidates.nearest;
    const before = this.nodes;
    const isInScale = () => this.unit >= RESCALE_AT * unit;
    const raiseBound = (bound: number, nodes: number) => {
      this.nodes = before + nodes;
      if (isInScale() && bound > this.bound) this.bound = bound;
      this.report();
    };
    const gap = this.gapAt(Math.max(0, this.bound, -candidates.objective)) / 2;
    const master = solveMaster(
      context,
      pool,
      centre,
      this.integers,
      { unit, gap, tolerance },
      {
        onCandidate: (x) => candidates.try(x, pool),
        onBound: raiseBound,
        shouldStop: () => context.run.interruption !== undefined || this.isClosed(this.bound) || !isInScale(),
      },
    );
    // The incumbent meets the rows, so only HiGHS's tolerances can have left it out.
    if (master.end !== "failed" && !(master.end === "infeasible" && candidates.incumbent))
      raiseBound(master.bound, master.nodes);
    if (master.x) candidates.try(master.x, pool);
    this.record(master, centre.x);
  }

  private isClosed(bound: number): boolean {
    const { objective, incumbent, isFinal } = this.candidates;
    return isFinal || (incumbent ? bound >= objective - this.gapAt(objective) : bound === Infinity);
  }

  /** The gap that counts as closed at an objective: a relative one, down to what can be measured. */
  private gapAt(objective: number): number {
    const relative = this.context.run.options.gap * Math.abs(objective);
    return Math.max(relative, this.relaxed.separation.objectiveAim, this.resolution);
  }

  /** How far the best point so far is from the real optimum. */
  private get unit(): number {
    const { objective } = this.candidates.nearest;
    const size = Math.max(Math.abs(objective - this.floor), LEAST_UNIT * this.gapAt(objective));
    return size > 0 && size < Infinity ? size : 1;
  }

  private record({ x, objective, nodes, rows }: MasterOutcome, from: Float64Array): void {
    const { problem, run } = this.context;
    const { nearest } = this.candidates;
    const note = `HiGHS chose the whole numbers in ${nodes} ${nodes === 1 ? "node" : "nodes"}`;
    const stage = run.options.method === "reduction" ? "phase 2" : "level";
    const label = { stage, step: "exchange", q: null, points: rows, note } as const;
    const separation = x ? this.context.separateOnce(x) : nearest;
    run.recordRow(problem, label, from, { ...separation, objective }, separation);
  }

  private report(isLast = false): void {
    const { problem, run } = this.context;
    const { objective } = this.candidates;
    const bound = Math.min(this.bound, objective);
    const last = this.reported;
    const step = REPORT_AT * (objective < Infinity ? objective - last.bound : Math.abs(last.bound));
    if (!isLast && objective === last.objective && !(bound > last.bound + (step || 0))) return;
    this.reported = { objective, bound };
    const [best, limit] = [problem.sign * objective, problem.sign * bound];
    run.recordBound(this.nodes, best, limit);
    const words = (value: number) => (Number.isFinite(value) ? shortNumber(value) : "none");
    run.hooks.onProgress?.(`Choosing whole numbers: best ${words(best)}, bound ${words(limit)}`);
  }
}
