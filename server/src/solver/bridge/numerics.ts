import { DefectCode, NONE, Shape } from "../../../kernel/codes";
import type { Table } from "../../expression/node";
import type { Caller } from "../../wasm/host";
import { operate, type Argument, type Operation } from "../../wasm/kernel";
import { Reader } from "../../wasm/message";
import type { Problem } from "../problem/problem";
import type { Run } from "../run";
import { NO_POINTS, type Site, type Support, type Survey } from "../standing";
import { ProblemListener } from "./listener";
import { codeOf, landmarksOf } from "./problem-code";
import { readOutcome, readSurvey, supportRecord, type InnerOutcome } from "./records";

/** What SQP has learnt in the solves of one framework: its trust radii, penalties and bounds. It is empty at first. */
export interface SqpMemory {
  record: Float64Array;
}

/** Without an outcome, the model has no value on the grid at the start. `fault` says where, unless f is to blame. */
export interface GridOutcome {
  readonly size: number;
  readonly inner?: InnerOutcome;
  readonly fault?: Site;
}

export interface ReducedOutcome {
  readonly size: number;
  readonly damping: number;
  readonly inner: InnerOutcome;
}

/** Why a maximiser is no smooth function of x, in the words that an iteration's note uses. */
const DEFECTS: Readonly<Record<number, string>> = {
  [DefectCode.Flat]: "a flat stretch",
  [DefectCode.Kink]: "a kink",
  [DefectCode.Ridge]: "a ridge",
  [DefectCode.Degenerate]: "a degenerate maximiser",
};

export interface Judgement {
  /** The gradient of the Lagrangian, relative to the terms that cancel in it. */
  readonly stationarity: number;
  /** The duality gap, in units of the one aimed at. */
  readonly gapRatio: number;
  readonly isAcceptable: boolean;
  /** Better ones than the support had, if it took them to be acceptable. */
  readonly multipliers?: Float64Array;
}

export type Curvature =
  | { readonly kind: "positive" | "singular" }
  | { readonly kind: "negative"; readonly direction: Float64Array };

/** The kernel's operations on one problem. server/kernel/operations/ says what each does. */
export class Numerics implements Caller {
  readonly tables: readonly Table[];
  readonly listener: ProblemListener;
  readonly firstSamples: Float64Array;
  private readonly code: Float64Array;
  private readonly sizes: Float64Array;

  constructor(
    private readonly problem: Problem,
    run: Run,
  ) {
    this.tables = problem.graph.tables;
    this.listener = new ProblemListener(problem, run);
    this.code = codeOf(problem, run.options.tolerance);
    const reply = this.call("calibrate", [this.code, landmarksOf(problem)]);
    this.sizes = reply.counted();
    this.firstSamples = reply.counted();
  }

  /** Objective values below this count as 0. It is 1 unless the objective is small throughout. */
  get objectiveUnit(): number {
    return this.sizes[0];
  }

  survey(
    x: Float64Array,
    samples: Float64Array,
    hints: Support,
    earlier: Survey | undefined,
    isCareful: boolean,
  ): { survey: Survey; samples: Float64Array } {
    const known = earlier?.record ?? NO_POINTS;
    const reply = this.call("survey", [
      this.code,
      this.sizes,
      x,
      samples,
      supportRecord(hints),
      known,
      isCareful ? 1 : 0,
    ]);
    const refined = reply.counted();
    return { survey: readSurvey(reply, this.problem), samples: refined.length > 0 ? refined : samples };
  }

  solveGrid(x: Float64Array, plan: Float64Array, support: Support, memory: SqpMemory): GridOutcome {
    const reply = this.call("solveGrid", [
      this.code,
      this.sizes,
      x,
      plan,
      supportRecord(support),
      memory.record,
    ]);
    const size = reply.integer();
    if (reply.flag()) {
      memory.record = reply.counted();
      return { size, inner: readOutcome(reply, this.problem) };
    }
    const id = reply.integer();
    if (id === NONE) return { size };
    const condition = this.problem.conditions[id];
    return { size, fault: { condition, at: reply.vector(condition.set.axes.length) } };
  }

  /** A string is the defect that rules the reduction out. A `damping` of 0 stands for the usual one. */
  solveReduced(
    survey: Survey,
    samples: Float64Array,
    support: Support,
    memory: SqpMemory,
    steps: number,
    damping: number,
  ): ReducedOutcome | string {
    const spacings = samples.subarray(0, this.problem.blocks.length);
    const reply = this.call("solveReduced", [
      this.code,
      this.sizes,
      survey.record,
      spacings,
      supportRecord(support),
      memory.record,
      steps,
      damping,
    ]);
    const defect = reply.integer();
    if (defect !== DefectCode.Regular) return DEFECTS[defect];
    const size = reply.integer();
    const next = reply.number();
    memory.record = reply.counted();
    return { size, damping: next, inner: readOutcome(reply, this.problem) };
  }

  /** Whether SQP's merit function is higher at `to` than at `from`. */
  isSetback(memory: SqpMemory, from: Survey, to: Survey): boolean {
    return this.call("isSetback", [this.code, memory.record, from.record, to.record]).flag();
  }

  judge(survey: Survey, support: Support): Judgement {
    const reply = this.call("judgeOptimality", [
      this.code,
      this.sizes,
      survey.record,
      supportRecord(support),
    ]);
    return {
      stationarity: reply.number(),
      gapRatio: reply.number(),
      isAcceptable: reply.flag(),
      multipliers: reply.hasMore ? reply.vector(support.length) : undefined,
    };
  }

  /** How the Lagrangian curves along the active constraints, in the given units. Only `positive` shows a minimum. */
  curvatureAt(x: Float64Array, units: Float64Array, support: Support, survey?: Survey): Curvature {
    const reply = this.call("testCurvature", [
      this.code,
      x,
      units,
      supportRecord(support),
      survey?.record ?? NO_POINTS,
    ]);
    const shape = reply.integer();
    if (shape === Shape.Negative) return { kind: "negative", direction: reply.vector(x.length) };
    return { kind: shape === Shape.Positive ? "positive" : "singular" };
  }

  slopesAt(x: Float64Array, support: Support): { objectiveRounding: number; gradients: Float64Array[] } {
    const reply = this.call("slopesAt", [this.code, x, supportRecord(support)]);
    return { objectiveRounding: reply.number(), gradients: support.map(() => reply.vector(x.length)) };
  }

  private call(operation: Operation, given: readonly Argument[]): Reader {
    return new Reader(operate(this, operation, given));
  }
}
