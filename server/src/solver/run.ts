import type { Options } from "../model/options";
import type { BoundStep, Frame, InnerRow, IterationRow, PaperColumns, SweepRow } from "../model/result";
import { maxDistance } from "./vectors";
import { finiteOrNull, type Naming } from "./outcome/naming";
import { shortfallOf, type IndexPoint, type Evaluation } from "./separation";
import { framePoint } from "./sets/points";
import type { Problem } from "./problem";

export interface SolveHooks {
  onRow?(row: IterationRow): void;
  onSweepRow?(row: SweepRow): void;
  onFrame?(frame: Frame): void;
  /** Where a branch and bound stands. */
  onBound?(step: BoundStep): void;
  onProgress?(text: string): void;
  /** Polled often. Once it returns true, the solve ends with the best point so far. */
  isCancelled?(): boolean;
  /** Seconds of the time limit that have gone into reading the model. */
  readonly elapsed?: number;
}

/** Thrown through the solver when it has to stop. */
export class Interruption extends Error {
  constructor(readonly status: "limit" | "cancelled") {
    super(status);
  }
}

export type RowLabel = Pick<IterationRow, "stage" | "step" | "q" | "points" | "note">;

type IterationMeasures = Record<Exclude<keyof InnerRow, "k">, number>;

/** The clock, the counters and the record of one solve. */
export class Run {
  readonly rows: IterationRow[] = [];
  readonly boundHistory: BoundStep[] = [];
  /** Which start is being solved, from 1. */
  start = 1;
  /** The latest iterate of the model's own problem. */
  latest?: Float64Array;
  private readonly began = performance.now();
  private note?: string;
  /** Until then no checkpoint throws. */
  private graceEnd = 0;
  private objectiveEvaluations = 0;
  private constraintEvaluations = 0;
  private inner: InnerRow[] = [];
  private frames: Frame[] = [];

  constructor(
    readonly options: Options,
    public naming: Naming,
    readonly hooks: SolveHooks,
  ) {}

  get seconds(): number {
    return (performance.now() - this.began) / 1000;
  }

  get interruption(): Interruption["status"] | undefined {
    return this.hooks.isCancelled?.()
      ? "cancelled"
      : this.seconds + (this.hooks.elapsed ?? 0) > this.options.timeout
        ? "limit"
        : undefined;
  }

  checkpoint(): void {
    const status = this.graceEnd > 0 && performance.now() < this.graceEnd ? undefined : this.interruption;
    if (status) throw new Interruption(status);
  }

  /** Lets the last measurements of the best point go ahead, although the solve has been stopped. */
  windUp(seconds = Infinity): void {
    this.graceEnd = performance.now() + 1000 * seconds;
  }

  /** Lets a stop end a task that works on the graph, if the model is so large that the task takes long. */
  watch<T>(task: () => T): T {
    return this.naming.model.graph.watched(() => this.checkpoint(), task);
  }

  /** Runs a side task, such as a restart, whose rows say why they are there. */
  withNote<T>(note: string, task: () => T): T {
    const outer = this.note;
    this.note = note;
    try {
      return task();
    } finally {
      this.note = outer;
    }
  }

  countEvaluations(objectives: number, constraints: number): void {
    this.objectiveEvaluations += objectives;
    this.constraintEvaluations += constraints;
  }

  /** One iteration of an inner solver, which led to x. */
  recordIteration(problem: Problem, x: Float64Array, measures: IterationMeasures): void {
    this.inner.push({
      k: this.inner.length + 1,
      objective: objectiveOf(problem, measures),
      violation: finiteOrNull(measures.violation),
      stepLength: measures.stepLength,
      z: finiteOrNull(measures.z),
      workingSet: measures.workingSet,
    });
    if (problem.sign !== 0) this.latest = x;
  }

  /** For the iteration just recorded. */
  recordFrame(problem: Problem, x: Float64Array, workingSet: readonly IndexPoint[]): void {
    this.frames.push({
      i: this.rows.length + 1,
      k: this.inner.length,
      x: Array.from(x.subarray(0, problem.modelSize)),
      workingSet: workingSet
        .map((point) => framePoint(problem, point, x))
        .map(({ condition, at }) => this.naming.pointOf(condition, at)),
    });
  }

  /** The objective and the bound are in the model's sign, and infinite while there is none. */
  recordBound(boxes: number, objective: number, bound: number): void {
    const step = {
      boxes,
      seconds: this.seconds,
      objective: finiteOrNull(objective),
      bound: finiteOrNull(bound),
    };
    this.boundHistory.push(step);
    this.hooks.onBound?.(step);
  }

  /** Forgets the iterations of an attempt that came to nothing. Its evaluations still count. */
  discardIterations(): void {
    this.inner = [];
    this.frames = [];
  }

  /** The paper's columns for the work since they were last taken. */
  takeColumns(q: number | null, objective: number | null): PaperColumns {
    const { inner, objectiveEvaluations, constraintEvaluations } = this;
    for (const frame of this.frames) this.hooks.onFrame?.(frame);
    this.discardIterations();
    this.objectiveEvaluations = this.constraintEvaluations = 0;
    const last = inner.length > 0 ? inner[inner.length - 1] : undefined;
    const workingSetSum = inner.reduce((sum, { workingSet }) => sum + workingSet, 0);
    return {
      q,
      iterations: inner.length,
      objectiveEvaluations,
      constraintEvaluations,
      workingSetSum,
      meanWorkingSet: workingSetSum / Math.max(1, inner.length),
      lastWorkingSet: last?.workingSet ?? 0,
      z: last?.z ?? null,
      objective,
    };
  }

  /** Ends a row that led from the point `from` to `end` on its finite problem, which is `separation` on the continuum. */
  recordRow(
    problem: Problem,
    label: RowLabel,
    from: Float64Array,
    end: Evaluation,
    separation: Evaluation,
  ): void {
    const { stage, step, points, q } = label;
    const { inner } = this;
    const columns = this.takeColumns(q, objectiveOf(problem, end));
    const row: IterationRow = {
      i: this.rows.length + 1,
      start: this.start,
      stage,
      step,
      points,
      violation: finiteOrNull(shortfallOf(separation)),
      stepLength: maxDistance(from, end.x, problem.modelSize),
      q,
      iterations: columns.iterations,
      objectiveEvaluations: columns.objectiveEvaluations,
      constraintEvaluations: columns.constraintEvaluations,
      workingSetSum: columns.workingSetSum,
      meanWorkingSet: columns.meanWorkingSet,
      lastWorkingSet: columns.lastWorkingSet,
      z: columns.z,
      objective: columns.objective,
      inner,
    };
    const note = this.note && label.note ? `${this.note}; ${label.note}` : (this.note ?? label.note);
    if (note) row.note = note;
    this.rows.push(row);
    this.hooks.onRow?.(row);
  }
}

export function objectiveOf({ sign }: Problem, { objective }: { objective: number }): number | null {
  return sign === 0 ? null : finiteOrNull(sign * objective);
}
