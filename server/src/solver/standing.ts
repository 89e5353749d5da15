// What the kernel finds out about a point.

import type { Axis } from "../expression/node";
import type { Condition, Problem } from "./problem/problem";
import { maxOf } from "./vectors";

/** What is known of a point once the conditions have been measured on some of their points. */
export interface Standing {
  /** Each epigraph variable is at the maximum that it stands for, so the objective is the one that the user wrote. */
  readonly x: Float64Array;
  /** Per condition, the largest value measured: NaN or +∞ if it is undefined somewhere, −∞ if it has no points. */
  readonly worst: Float64Array;
  /** Per condition, how far its epigraph variable had to rise. */
  readonly lift: Float64Array;
  readonly objective: number;
}

/** A local maximiser of a condition over its index set. A value that is NaN or +∞ marks an undefined point. */
export interface Peak {
  readonly at: Float64Array;
  readonly value: number;
  /** An estimate of the rounding error in the value. */
  readonly rounding: number;
  /** Whether it is a smooth function of x. */
  readonly isRegular: boolean;
  /** Whether it sits on a crease that moves with x. */
  readonly isCarried: boolean;
  /** All of it, as the kernel takes it back. */
  readonly record: Float64Array;
}

/** How far one condition may exceed 0 at a point. */
export interface Margins {
  /** Apart from rounding. */
  readonly goal: number;
  /** What the solver aims below. */
  readonly aim: number;
  /** At its highest peak, with rounding. */
  readonly allowance: number;
}

/** A point, measured on the continuum. server/kernel/problem/accuracy.ts has the tolerances. */
export interface Survey extends Standing {
  /** Per condition, highest first. */
  readonly peaks: readonly (readonly Peak[])[];
  readonly isFeasible: boolean;
  /** Whether it is feasible, and its maxima are not far above the epigraph variables that it was given. */
  readonly isNearlyMet: boolean;
  /** The largest violation at the point as it was given, in units of the violation aimed at. */
  readonly shortfallRatio: number;
  /** The change in the objective that is too small to matter. */
  readonly objectiveAim: number;
  readonly margins: readonly Margins[];
  readonly record: Float64Array;
}

/** A condition at one point of its index set. */
export interface Site {
  readonly condition: Condition;
  readonly at: Float64Array;
}

export interface SupportingSite extends Site {
  /** The maximiser that the site follows, if it does not stay put. */
  readonly peak?: Peak;
  readonly multiplier: number;
}

/** The sites that hold a solution in place, with their positive multipliers. */
export type Support = readonly SupportingSite[];

/** The same sites in a related problem, whose conditions have the same places. Those that it lacks are left out. */
export function supportIn({ conditions }: Problem, support: Support): Support {
  return support
    .filter(({ condition }) => condition.id < conditions.length)
    .map(({ condition, at, multiplier }) => ({ condition: conditions[condition.id], at, multiplier }));
}

export const NO_POINTS: Float64Array = new Float64Array(0);

export function isUndefined(value: number): boolean {
  return !(value < Infinity);
}

export function isDefined({ objective, worst }: Standing): boolean {
  return !isUndefined(maxOf(worst)) && Number.isFinite(objective);
}

/** Feasibility, whether or not the objective has a value. */
export function meetsConditions({ worst, margins }: Survey): boolean {
  return margins.every(({ allowance }, id) => worst[id] <= allowance);
}

/** The largest violation of a condition. */
export function violationOf({ worst }: Standing): number {
  return Math.max(0, maxOf(worst));
}

/** The violation at the point as it was given, which counts how far a maximum exceeded its epigraph variable. */
export function shortfallOf(standing: Standing): number {
  return Math.max(maxOf(standing.lift), violationOf(standing));
}

/** Feasible points rank by objective, ahead of the others, which rank by violation. */
export function isPreferred(a: Survey, b: Survey): boolean {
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
