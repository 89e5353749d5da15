import type { Diagnostic } from "./model";
import type { Options } from "./options";

/** Raised only by a change that a reader of stored results could not ignore. */
export const RESULT_FORMAT = 1;

export type Status = "optimal" | "inaccurate" | "infeasible" | "unbounded" | "limit" | "cancelled" | "failed";

/** The value of a complex variable or param. */
export interface ComplexValue {
  re: number;
  im: number;
}

export type VariableValue = number | ComplexValue | VariableValue[];

/** What a `show` gives. A number, or a complex one, is null where it is infinite or undefined. */
export type ShownValue = number | null | ComplexValue | ShownValue[];

/** An array of indices gives an array. JSON has no infinite number, so a point at infinity is a word. */
export type IndexValue = number | "inf" | "-inf" | IndexValue[];

/** Index values by name. Those of a family's integer loops are included. */
export type IndexValues = Record<string, IndexValue>;

/** Plain data that survives JSON: where a number would be infinite or undefined, it is null. */
export interface Result {
  format: typeof RESULT_FORMAT;
  status: Status;
  /** One sentence on what happened and, unless `optimal`, what to try. */
  message: string;
  /** `global` where the model is known to be convex, or a global search has closed the gap. It also qualifies `infeasible`. */
  optimality: "global" | "local";
  /** As written, sign included, on the continuum. */
  objective: number | null;
  variables: Record<string, VariableValue>;
  /** What the model's `show` statements ask for, by label or else by text. Only stored results may lack it. */
  values?: Record<string, ShownValue>;
  /** With the option of that name: by param, the derivative of the optimum. Params that have none are left out. */
  sensitivities?: Record<string, Sensitivity>;
  /** With `sensitivities`: every param, in the model's order. */
  params?: ParamOutcome[];
  /** The largest found on the continuum; for `infeasible`, the least that can be reached. */
  violation: number | null;
  /** The residual of the optimality conditions, relative to the size of their terms. */
  stationarity: number | null;
  certificate: Certificate;
  /** For `infeasible`, the points that conflict. */
  active: ActivePoint[];
  /** One per constraint, and per member of a family, in the model's order. */
  constraints: ConstraintOutcome[];
  /** What the solver has to say about particular lines: a conflict, an undefined point, a runaway variable. */
  findings: Diagnostic[];
  /** For `unbounded`, the variables that run away. */
  runaway: { variable: string; direction: "up" | "down" }[];
  /** The distinct local minima that the starts reached, best first. */
  minima: LocalMinimum[];
  method: Options["method"];
  options: Options;
  iterations: IterationRow[];
  /** For a global search, how its two bounds closed, in the order of time. */
  boundHistory?: BoundStep[];
  seconds: number;
}

/** Shaped like its param. A complex one is by the real and by the imaginary part. Null where an entry has none. */
export type Sensitivity = ShownValue;

export interface ParamOutcome {
  name: string;
  line: number;
  /** Null for an array, a complex number or infinity. */
  value: number | null;
  /** Why it has no sensitivity, as a sentence. */
  reason?: string;
}

export interface Certificate {
  verdict: "proved" | "unproved" | "refuted" | "skipped";
  /** A rigorous upper bound on the violation. */
  bound: number | null;
  /** With a `max(... for ...)` or `min(... for ...)` objective: rigorously, the true value is no worse. */
  objectiveBound?: number;
  /** The number of boxes that the proof examined. */
  boxes: number;
  /** Why the verdict is not `proved`. */
  reason?: string;
  /** The bound from the other side. Only results that were stored before it existed lack it. */
  optimality?: OptimalityCertificate;
}

export interface OptimalityCertificate {
  /** `proved` where the gap is within the option `gap`, or where `infeasible` is proved. */
  verdict: "proved" | "unproved" | "skipped";
  /** Rigorously, no point that meets the constraints has a better objective. Null where `infeasible` is proved. */
  bound: number | null;
  /** The distance from `objective` to `bound`. */
  gap: number | null;
  /** Why the verdict is not `proved`, as a sentence. */
  reason?: string;
}

/** Where a global search stood, in the objective's own sign. */
export interface BoundStep {
  /** The number of boxes of variables examined so far. */
  boxes: number;
  seconds: number;
  /** The objective of the best feasible point; null until there is one. */
  objective: number | null;
  /** No feasible point is better; null while there is no such bound. */
  bound: number | null;
}

export interface ActivePoint {
  /** The label, else `line 7`; `objective` for a point at which a minimax objective is attained. */
  constraint: string;
  /** The place in `Result.constraints`; null for the objective. */
  position: number | null;
  at: IndexValues;
  multiplier: number;
}

export interface ConstraintOutcome {
  name: string;
  member: Record<string, number>;
  line: number;
  state: "active" | "slack" | "violated" | "undefined";
  /** The least slack on the continuum; negative where violated. */
  slack: number | null;
  /** Where the slack is least. */
  at: IndexValues;
}

export interface LocalMinimum {
  objective: number;
  variables: Record<string, VariableValue>;
  /** How many starts ended here. */
  count: number;
}

/** The columns of the paper's Tables 1 and 2. */
export interface PaperColumns {
  /** Steps per index of the uniform grid; null for a step that uses no grid. */
  q: number | null;
  /** Ni: iterations of the inner solver. */
  iterations: number;
  /** Nf: evaluations of f. */
  objectiveEvaluations: number;
  /** Ng: evaluations of a constraint at one point. */
  constraintEvaluations: number;
  /** Σ|Ω_k|: the working sets' sizes, summed. */
  workingSetSum: number;
  meanWorkingSet: number;
  lastWorkingSet: number;
  /** The last subproblem's z; for `sqp`, the change that it predicted. */
  z: number | null;
  /** f as written, on the points that this row solved over. */
  objective: number | null;
}

/** A level of discretization, or a step of one of reduction's phases. */
export interface IterationRow extends PaperColumns {
  /** Counts the rows from 1. */
  i: number;
  /** Which start the row belongs to, from 1. */
  start: number;
  stage: "level" | "phase 1" | "phase 2";
  /** `newton` is Phase 2 proper and `exchange` its fallback. */
  step: "grid" | "newton" | "exchange";
  /** The number of index points that the row's finite problem had. */
  points: number;
  /** The largest violation on the continuum after this row. */
  violation: number | null;
  /** The largest change of a variable during this row. */
  stepLength: number;
  /** Why the row departs from the usual course, such as the reason for a fallback. */
  note?: string;
  inner: InnerRow[];
}

export interface InnerRow {
  k: number;
  objective: number | null;
  /** The largest violation on the finite problem's points. */
  violation: number | null;
  stepLength: number;
  z: number | null;
  workingSet: number;
}

export interface SweepRow extends PaperColumns {
  q: number;
  /** How the grid problem ended. */
  status: Status;
  message: string;
  /** The grid solution's largest violation on the continuum. */
  violation: number | null;
  /** The objective of the grid solution on the continuum. */
  continuumObjective: number | null;
  seconds: number;
}

/** The state after one inner iteration, for replaying a solve. */
export interface Frame {
  /** The `i` of the row and the `k` of its inner row. */
  i: number;
  k: number;
  /** The model's variables, laid out as in `Model.start`. */
  x: number[];
  workingSet: { position: number | null; at: IndexValues }[];
}
