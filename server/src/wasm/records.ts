// All that crosses to the kernel, described once. From this file scripts/lib/records.mjs writes the kernel's classes,
// and the readers, writers and calls of both sides. A field is a number, a boolean, a vector, a record, or a list of these.

import type { DefectCode, InnerEnd, Kind, Shape } from "../../kernel/codes";

export type Integer = number;
export type Vector = Float64Array;
/** `Tape.code`, which the kernel runs where it lies. */
export type TapeCode = Float64Array;
/** A record that is written once and passed many times. */
export type Encoded<Record> = Float64Array & { readonly of?: Record };

/**
 * An operation keeps nothing. The vectors `sizes`, `samples` and `memory` are the kernel's own notes, which the host
 * hands back unread. server/kernel/operations/ has the code.
 */
export interface Operations {
  /** The values of each of the outputs in turn, at all the points. */
  evaluate(tape: TapeCode, outputs: Vector, x: Vector, points: Vector): Vector;

  /** The sizes around x, given the `assumed` ones of the variables, and the first samples of the index sets. Only SQP
   * needs the basis in which the linear variables are well conditioned. */
  calibrate(
    problem: Encoded<ProblemRecord>,
    landmarks: Landmarks[],
    x: Vector,
    assumed: Vector,
    active: PointRecord[],
    withLinearBasis: boolean,
  ): Calibration;

  /** The same for a large problem, whose sizes the host has measured. */
  adoptSizes(
    problem: Encoded<ProblemRecord>,
    landmarks: Landmarks[],
    objectiveSize: number,
    conditionSizes: Vector,
    variableSizes: Vector,
  ): Calibration;

  /** Searches the continuum at x. With `isCareful` it searches a set of several indices again if x looks like an answer. */
  separate(
    problem: Encoded<ProblemRecord>,
    sizes: Vector,
    x: Vector,
    samples: Vector,
    hints: PointRecord[],
    known: Peak[][],
    isCareful: boolean,
  ): SeparationReply;

  solveGrid(
    problem: Encoded<ProblemRecord>,
    sizes: Vector,
    x: Vector,
    plan: GridPlan,
    support: PointRecord[],
    memory: Vector,
  ): GridReply;

  /** Takes SQP steps on the problem reduced to the maximisers. A `damping` of 0 is the usual one. */
  solveReduced(
    problem: Encoded<ProblemRecord>,
    sizes: Vector,
    from: Separation,
    spacings: Vector,
    support: PointRecord[],
    memory: Vector,
    mostSteps: Integer,
    damping: number,
  ): ReducedReply;

  /** The point at which linear conditions are nearest to 0 at the points, by least squares with the multipliers as weights. */
  fitPoints(problem: Encoded<ProblemRecord>, sizes: Vector, x: Vector, points: PointRecord[]): Vector;

  /** Solves a linear problem, but for its bounds, on a few more points than it has variables. */
  solveOnPoints(problem: Encoded<ProblemRecord>, sizes: Vector, x: Vector, points: PointRecord[]): Vertex;

  /** Whether SQP's merit function is higher at `to` than at `from` by more than rounding. */
  isSetback(memory: Vector, from: Evaluation, to: Evaluation): boolean;

  /** The first-order test. */
  judgeOptimality(
    problem: Encoded<ProblemRecord>,
    sizes: Vector,
    at: Separation,
    support: PointRecord[],
  ): Judgement;

  /** The second-order test. Given `peaks`, it is that of the reduced problem wherever the supporting maximisers allow. */
  testCurvature(
    problem: Encoded<ProblemRecord>,
    sizes: Vector,
    at: Evaluation,
    peaks: Peak[][],
    units: Vector,
    support: PointRecord[],
  ): CurvatureReply;

  slopesAt(problem: Encoded<ProblemRecord>, sizes: Vector, x: Vector, points: PointRecord[]): Slopes;
}

/** server/src/solver/problem.ts says what the fields of a problem, stage, block and condition mean. */
export interface ProblemRecord {
  modelSize: Integer;
  conditionCount: Integer;
  kind: Kind;
  isMinimax: boolean;
  hasCurvedObjective: boolean;
  tolerance: number;
  floor: number;
  lower: Vector;
  upper: Vector;
  curved: Vector;
  f: ExpressionRecord;
  stages: StageRecord[];
}

export interface StageRecord {
  /** Or NONE. */
  epigraph: Integer;
  blocks: BlockRecord[];
}

export interface BlockRecord {
  lows: Vector;
  highs: Vector;
  cuts: ExpressionRecord[];
  tape: TapeCode;
  variableCount: Integer;
  conditions: ConditionRecord[];
}

export interface ConditionRecord {
  id: Integer;
  /** Its slot in the block's tape. */
  output: Integer;
  /** Unless it is differentiated on the block's tape. */
  own?: ExpressionRecord;
  isObjective: boolean;
  isLinear: boolean;
  isEquality: boolean;
  mayHavePole: boolean;
  /** The size of its terms that hold no variable, where it is not linear; 0 if there are none. */
  fixedSize: number;
  variableCount: Integer;
  kinks: KinkRecord[];
}

export interface KinkRecord {
  switchingFunction: ExpressionRecord;
  movesWithX: boolean;
}

export interface ExpressionRecord {
  tape: TapeCode;
  output: Integer;
}

/** What the first samples of a block must heed. */
export interface Landmarks {
  /** Whether a root or a logarithm of the indices occurs. */
  hasBranchPoint: boolean;
  /** Per axis, those of the tables along it. */
  knots: Vector[];
}

export interface Calibration {
  sizes: Vector;
  sampling: Sampling;
  objectiveSize: number;
  conditionSizes: Vector;
  variableSizes: Vector;
}

export interface Sampling {
  samples: Vector;
  /** Per block, in unit coordinates. A local correction needs no more than these. */
  spacings: Vector;
}

/** What is known of a point once the conditions have been measured on some of their points. */
export interface Evaluation {
  /** Each epigraph variable is at the maximum that it stands for, so the objective is the one that the user wrote. */
  x: Vector;
  /** Per condition, the largest value measured: NaN or +∞ if it is undefined somewhere, −∞ if it has no points. */
  worst: Vector;
  /** Per condition, how far its epigraph variable had to rise. */
  lift: Vector;
  objective: number;
}

/** A local maximiser of a condition over its index set. A value that is NaN or +∞ marks an undefined point. */
export interface Peak {
  at: Vector;
  value: number;
  /** An estimate of the rounding error in the value. */
  rounding: number;
  defect: DefectCode;
  /** Rows v with Σ v·vᵀ = −g_ωω⁻¹ over the directions in which the peak is free to move. */
  freedom: Vector;
  carriers: Carrier[];
  /** With carriers, the second derivatives of g + Σ weight·h by ω. */
  curvature: Vector;
}

/** A kink h(x, ω) = 0 that carries a maximiser along. There g + Σ weight·h is stationary in ω. */
export interface Carrier {
  /** Its place among its condition's kinks. */
  kink: Integer;
  weight: number;
  /** A change δh moves the maximiser by this times δh. */
  shift: Vector;
}

/** A point, with the solutions of its separation problem: per condition, the maximisers, highest first. */
export interface Separation {
  evaluation: Evaluation;
  peaks: Peak[][];
}

export interface SeparationReply {
  separation: Separation;
  assessment: Assessment;
  /** If the samples had to be refined. */
  sampling?: Sampling;
}

/** What the tolerances of server/kernel/problem/accuracy.ts make of a separation. */
export interface Assessment {
  isFeasible: boolean;
  /** Whether it is feasible, and its maxima are not far above the epigraph variables that it was given. */
  isNearlyMet: boolean;
  /** The largest violation at the point as it was given, in units of the violation aimed at. */
  shortfallRatio: number;
  /** The change in the objective that is too small to matter. */
  objectiveAim: number;
  margins: Margins[];
}

/** How far one condition may exceed 0 at a point. */
export interface Margins {
  /** Apart from rounding. */
  goal: number;
  /** What the solver aims below. */
  aim: number;
  /** At its highest peak, with rounding. */
  allowance: number;
}

/** A condition at one point of its index set. */
export interface PointRecord {
  condition: Integer;
  at: Vector;
  /** The maximiser that the point follows, if it does not stay put. */
  peak?: Peak;
  multiplier: number;
}

export interface GridPlan {
  /** That of Algorithm A, or 0 for SQP. */
  tolerance: number;
  /** Per block, its q. */
  levels: Integer[];
  /** Per condition, its points beside the uniform ones. */
  added: Vector[][];
}

/** Where an inner solver ended on its finite problem. */
export interface InnerReply {
  end: InnerEnd;
  steps: Integer;
  iterate: Evaluation;
  support: PointRecord[];
  memory: Vector;
}

/** Without `inner`, the model has no value on the grid at the start. `fault` says where, unless f is to blame. */
export interface GridReply {
  size: Integer;
  inner?: InnerReply;
  fault?: PointRecord;
}

/** Without `inner`, the defect of a supporting maximiser rules the reduction out. */
export interface ReducedReply {
  size: Integer;
  defect: DefectCode;
  damping: number;
  inner?: InnerReply;
}

/** The vectors are empty where there is no optimum. */
export interface Vertex {
  x: Vector;
  /** Per point. */
  multipliers: Vector;
  objective: number;
}

export interface Judgement {
  /** The gradient of the Lagrangian, relative to the terms that cancel in it. */
  stationarity: number;
  /** The duality gap, in units of the one aimed at. */
  gapRatio: number;
  isAcceptable: boolean;
  /** Better ones than the support had, if it took them to be acceptable; else none. */
  multipliers: Vector;
}

/** How the Lagrangian curves along the active constraints. Only a positive shape shows a minimum. */
export interface CurvatureReply {
  shape: Shape;
  /** Along which it is negative. */
  direction: Vector;
}

export interface Slopes {
  objectiveRounding: number;
  /** Per point. */
  gradients: Vector[];
}
