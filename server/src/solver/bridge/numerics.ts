import { DefectCode, InnerEnd } from "../../../kernel/codes";
import { copyOf } from "../../expression/buffers";
import type { Table } from "../../expression/node";
import * as kernel from "../../wasm/generated/calls";
import type { Caller } from "../../wasm/host";
import { Writer } from "../../wasm/message";
import type * as records from "../../wasm/records";
import type { Problem } from "../problem";
import type { Run } from "../run";
import type { Evaluation, IndexPoint, Separation, Support } from "../separation";
import { ProblemListener, supportOf } from "./listener";
import { landmarksOf, recordOf } from "./problem-record";

/** What SQP has learnt in the solves of one framework: its trust radii, penalties and bounds. It is empty at first. */
export interface SqpMemory {
  notes: Float64Array;
}

/** Where an inner solver ended on its finite problem. */
export interface InnerOutcome {
  readonly end: (typeof ENDS)[InnerEnd];
  readonly steps: number;
  readonly iterate: Evaluation;
  readonly support: Support;
}

/** Without an outcome, the model has no value on the grid at the start. `fault` says where, unless f is to blame. */
export interface GridOutcome {
  readonly size: number;
  readonly inner?: InnerOutcome;
  readonly fault?: IndexPoint;
}

export interface ReducedOutcome {
  readonly size: number;
  readonly damping: number;
  readonly inner: InnerOutcome;
}

/** Orders of magnitude that the kernel need not measure. */
export interface KnownSizes {
  readonly variables: Float64Array;
  readonly conditions: Float64Array;
  readonly objective: number;
}

const FEWEST_POSTPONED = 48;

const ENDS = {
  [InnerEnd.Solved]: "solved",
  [InnerEnd.Stalled]: "stalled",
  [InnerEnd.Limit]: "limit",
  [InnerEnd.Inconsistent]: "inconsistent",
  [InnerEnd.Runaway]: "runaway",
} as const;

/** Why a maximiser is no smooth function of x, in the words that an iteration's note uses. */
const DEFECTS: Readonly<Record<number, string>> = {
  [DefectCode.Flat]: "a flat stretch",
  [DefectCode.Kink]: "a kink",
  [DefectCode.Ridge]: "a ridge",
  [DefectCode.Degenerate]: "a degenerate maximiser",
};

/** The kernel's operations on one problem, with its sizes around a centre. server/src/wasm/records.ts says what each does. */
export class Numerics implements Caller {
  readonly tables: readonly Table[];
  readonly listener: ProblemListener;
  readonly firstSampling: records.Sampling;
  readonly conditionSizes: Float64Array;
  /** Of its terms, around the centre. */
  readonly objectiveSize: number;
  private readonly code: records.Encoded<records.ProblemRecord>;
  private readonly sizes: Float64Array;
  /** The same with the basis that SQP needs. That takes as long as all of a multiple exchange, so it may wait. */
  private sizesWithBasis?: Float64Array;
  private readonly assumed: Float64Array;

  constructor(
    protected readonly problem: Problem,
    run: Run,
    private readonly centre: Float64Array,
    private readonly active: Support,
    known?: KnownSizes,
  ) {
    this.tables = problem.graph.tables;
    this.listener = new ProblemListener(problem, run);
    this.code = kernel.writeProblemRecord(new Writer(512), recordOf(problem, run.options.tolerance)).finish();
    this.assumed = copyOf(problem.typical);
    const isPostponed = !known && problem.kind === "linear" && problem.size >= FEWEST_POSTPONED;
    const calibration = known ? this.adopt(known) : this.calibrate(!isPostponed);
    this.sizes = calibration.sizes;
    if (!isPostponed) this.sizesWithBasis = this.sizes;
    this.firstSampling = calibration.sampling;
    this.conditionSizes = calibration.conditionSizes;
    this.objectiveSize = calibration.objectiveSize;
    problem.typical.set(calibration.variableSizes);
  }

  separate(
    x: Float64Array,
    sampled: records.Sampling,
    hints: Support,
    earlier: Separation | undefined,
    isCareful: boolean,
  ): { separation: Separation; sampling: records.Sampling } {
    const reply = kernel.separate(
      this,
      this.code,
      this.sizes,
      x,
      sampled.samples,
      recordsOf(hints),
      earlier?.peaks ?? [],
      isCareful,
    );
    const { evaluation, peaks } = reply.separation;
    return {
      separation: separationOf(evaluation, peaks, reply.assessment),
      sampling: reply.sampling ?? sampled,
    };
  }

  solveGrid(x: Float64Array, plan: records.GridPlan, support: Support, memory: SqpMemory): GridOutcome {
    const { size, inner, fault } = kernel.solveGrid(
      this,
      this.code,
      this.sqpSizes,
      x,
      plan,
      recordsOf(support),
      memory.notes,
    );
    if (inner) return { size, inner: this.outcomeOf(inner, memory) };
    return { size, fault: fault && supportOf(this.problem, [fault])[0] };
  }

  /** A string is the defect that rules the reduction out. */
  solveReduced(
    from: Separation,
    { spacings }: records.Sampling,
    support: Support,
    memory: SqpMemory,
    steps: number,
    damping: number,
  ): ReducedOutcome | string {
    const reply = kernel.solveReduced(
      this,
      this.code,
      this.sqpSizes,
      { evaluation: from, peaks: from.peaks },
      spacings,
      recordsOf(support),
      memory.notes,
      steps,
      damping,
    );
    if (!reply.inner) return DEFECTS[reply.defect];
    return { size: reply.size, damping: reply.damping, inner: this.outcomeOf(reply.inner, memory) };
  }

  fit(x: Float64Array, points: Support): Float64Array {
    return kernel.fitPoints(this, this.code, this.sizes, x, recordsOf(points));
  }

  solveOnPoints(x: Float64Array, points: Support): records.Vertex {
    return kernel.solveOnPoints(this, this.code, this.sizes, x, recordsOf(points));
  }

  isSetback(memory: SqpMemory, from: Evaluation, to: Evaluation): boolean {
    return kernel.isSetback(this, memory.notes, from, to);
  }

  judge(at: Separation, support: Support): records.Judgement {
    return kernel.judgeOptimality(
      this,
      this.code,
      this.sizes,
      { evaluation: at, peaks: at.peaks },
      recordsOf(support),
    );
  }

  curvatureAt(at: Evaluation | Separation, units: Float64Array, support: Support): records.CurvatureReply {
    const peaks = "peaks" in at ? at.peaks : [];
    return kernel.testCurvature(this, this.code, this.sizes, at, peaks, units, recordsOf(support));
  }

  slopesAt(x: Float64Array, support: Support): records.Slopes {
    return kernel.slopesAt(this, this.code, this.sizes, x, recordsOf(support));
  }

  /** Per variable, the sum of the support's gradients times their multipliers, and that of their magnitudes. */
  pushesAt(x: Float64Array, support: Support): { sums: Float64Array; terms: Float64Array } {
    const [sums, terms] = [new Float64Array(x.length), new Float64Array(x.length)];
    this.slopesAt(x, support).gradients.forEach((gradient, k) =>
      gradient.forEach((slope, i) => {
        sums[i] += support[k].multiplier * slope;
        terms[i] += Math.abs(support[k].multiplier * slope);
      }),
    );
    return { sums, terms };
  }

  private get sqpSizes(): Float64Array {
    return (this.sizesWithBasis ??= this.calibrate(true).sizes);
  }

  private calibrate(withBasis: boolean): records.Calibration {
    const { code, centre, assumed, active } = this;
    const landmarks = this.problem.blocks.map(landmarksOf);
    return kernel.calibrate(this, code, landmarks, centre, assumed, recordsOf(active), withBasis);
  }

  private adopt({ objective, conditions, variables }: KnownSizes): records.Calibration {
    const landmarks = this.problem.blocks.map(landmarksOf);
    return kernel.adoptSizes(this, this.code, landmarks, objective, conditions, variables);
  }

  private outcomeOf(reply: records.InnerReply, memory: SqpMemory): InnerOutcome {
    const { end, steps, iterate, support } = reply;
    memory.notes = reply.memory;
    return { end: ENDS[end], steps, iterate, support: supportOf(this.problem, support) };
  }
}

/** Field by field, because V8 gives each object that is spread from several a shape of its own, which slows all its readers. */
function separationOf(
  { x, worst, lift, objective }: Evaluation,
  peaks: records.Peak[][],
  { isFeasible, isNearlyMet, shortfallRatio, objectiveAim, margins }: records.Assessment,
): Separation {
  return { x, worst, lift, objective, peaks, isFeasible, isNearlyMet, shortfallRatio, objectiveAim, margins };
}

function recordsOf(support: Support): records.PointRecord[] {
  return support.map(({ condition, at, peak, multiplier }) => ({
    condition: condition.id,
    at,
    peak,
    multiplier,
  }));
}
