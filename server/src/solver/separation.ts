// What the kernel finds out about a point.

import { vectorOf } from "../expression/buffers";
import type { Axis } from "../expression/node";
import type { Assessment, Evaluation, Peak } from "../wasm/records";
import type { Condition, Problem, Stage } from "./problem";
import { maxOf } from "./vectors";

export type { Evaluation, Peak };

/** A point, with the solutions of its separation problem, and what the tolerances make of them. */
export interface Separation extends Readonly<Evaluation>, Readonly<Assessment> {
  /** Per condition, its local maximisers, highest first. */
  readonly peaks: Peak[][];
}

/** A condition at one point of its index set. */
export interface IndexPoint {
  readonly condition: Condition;
  readonly at: Float64Array;
}

export interface SupportPoint extends IndexPoint {
  /** The maximiser that the point follows, if it does not stay put. */
  readonly peak?: Peak;
  readonly multiplier: number;
}

/** The points that hold a solution in place, with their positive multipliers. */
export type Support = readonly SupportPoint[];

/** The same points in a related problem, whose conditions have the same places. Those that it lacks are left out. */
export function supportIn({ conditions }: Problem, support: Support): Support {
  return support
    .filter(({ condition }) => condition.id < conditions.length)
    .map(({ condition, at, multiplier }) => ({ condition: conditions[condition.id], at, multiplier }));
}

export const NO_POINTS: Float64Array = new Float64Array(0);

export function isUndefined(value: number): boolean {
  return !(value < Infinity);
}

export function isDefined({ objective, worst }: Evaluation): boolean {
  return !isUndefined(maxOf(worst)) && Number.isFinite(objective);
}

/** Feasibility, whether or not the objective has a value. */
export function meetsConditions({ worst, margins }: Separation): boolean {
  return margins.every(({ allowance }, id) => worst[id] <= allowance);
}

/** At a point that has run away, a violation below this many rounding errors is no evidence of a boundary. */
export const FAR_ROUNDING = 1e3;

/** Terms can fade on the way, as 1/x does. So a violation beyond that at `from` is measured against its own terms. */
export function holdsFarOut({ peaks, margins }: Separation, from?: Separation): boolean {
  return peaks.every((some, id) =>
    some.every(
      (peak) =>
        peak.value <= margins[id].goal + FAR_ROUNDING * peak.rounding &&
        !(from && peak.value > from.worst[id] && isPlainlyViolated(peak)),
    ),
  );
}

/** By a hundredth of its own terms, whose size its rounding error shows. */
export function isPlainlyViolated({ value, rounding }: Peak): boolean {
  return value > (0.01 * rounding) / Number.EPSILON;
}

/** Whether the stage is that of a maximum over no points. */
export function isEmpty({ epigraph, blocks }: Stage, { peaks }: Separation): boolean {
  return (
    epigraph !== undefined &&
    blocks.every(({ conditions }) => conditions.every(({ id }) => peaks[id].length === 0))
  );
}

/** The largest rounding error among each condition's peaks. */
export function roundingErrorsOf({ peaks }: Separation): Float64Array {
  return vectorOf(peaks.map((own) => own.reduce((most, { rounding }) => Math.max(most, rounding), 0)));
}

/** The largest violation of a condition. */
export function violationOf({ worst }: Evaluation): number {
  return Math.max(0, maxOf(worst));
}

/** The violation at the point as it was given, which counts how far a maximum exceeded its epigraph variable. */
export function shortfallOf(evaluation: Evaluation): number {
  return Math.max(maxOf(evaluation.lift), violationOf(evaluation));
}

/** Feasible points rank by objective, ahead of the others, which rank by violation. */
export function isPreferred(a: Separation, b: Separation): boolean {
  if (!isDefined(a) || !isDefined(b)) return isDefined(a);
  if (a.isFeasible !== b.isFeasible) return a.isFeasible;
  return a.isFeasible ? a.objective < b.objective : violationOf(a) < violationOf(b);
}

/** The largest difference between two index points along one axis, as a share of that axis. */
export function unitDistance(axes: readonly Axis[], a: Float64Array, b: Float64Array): number {
  let largest = 0;
  for (let k = 0; k < axes.length; k++)
    largest = Math.max(largest, Math.abs(a[k] - b[k]) / (axes[k].high - axes[k].low || 1));
  return largest;
}
