// Lines that stay below a function of one argument on an interval.

import { interpolate, segmentOf, slopeOf, type Table } from "../../expression/node";
import { tableRange } from "../arithmetic/function-ranges";
import { exactly, magnitude, negate, type Interval } from "../arithmetic/interval";
import { TINY, UNIT } from "../arithmetic/rounding";
import type { Curve } from "./curves";

export interface Line {
  readonly slope: number;
  readonly intercept: number;
  /** An estimate of how far above it the function gets, where another line would not help. It steers the branching. */
  readonly error: number;
}

/** Covers the few operations that make a line. */
const LINE_ROUNDING = 16 * UNIT;
/** A tangent keeps this share of the interval away from an end at which it would be vertical. */
const EDGE_SHARE = 1 / 64;
/** The gap to a convex function can be closed by further tangents too, so it counts for less. */
export const TANGENT_SHARE = 1 / 16;

/** A line below `sign` times the curve on `a`, as high at `point` as can be had. Undefined if none is known. */
export function lineBelow(curve: Curve, sign: number, a: Interval, point: number): Line | undefined {
  const curvature = curve.curvature(a);
  if (!curvature || !(a.high > a.low && a.high - a.low < Infinity)) return undefined;
  const { low: least, high: most } = signed(curvature, sign);
  if (most <= 0) return chord(curve, sign, a, point, 0);
  const touching = least > -Infinity ? tangent(curve, sign, a, point, Math.min(least, 0)) : undefined;
  if (least >= 0) return touching;
  const other = most < Infinity ? chord(curve, sign, a, point, most) : fromEnd(curve, sign, a, point);
  return higherAt(point, touching, other);
}

export function higherAt(point: number, a: Line | undefined, b: Line | undefined): Line | undefined {
  if (!a || !b) return a ?? b;
  return a.slope * point + a.intercept >= b.slope * point + b.intercept ? a : b;
}

/** With f″ ≥ m, f + m·(u − low)(high − u)/2 is convex and below f, as in Adjiman and Floudas's αBB. */
function tangent(curve: Curve, sign: number, a: Interval, point: number, least: number): Line | undefined {
  const { low, high } = a;
  const at = exactly(point);
  const range = curve.range(at);
  const slope = signed(curve.slope(at, range), sign);
  const width = high - low;
  if (!(magnitude(slope) + magnitude(range) < Infinity)) {
    const inside = Math.min(Math.max(point, low + EDGE_SHARE * width), high - EDGE_SHARE * width);
    return inside === point ? undefined : tangent(curve, sign, a, inside, least);
  }
  const value = signed(range, sign).low;
  const rise = (end: number) => sign * curve.at(end) - value - slope.low * (end - point);
  const error = least < 0 ? (-least * width * width) / 8 : TANGENT_SHARE * Math.max(rise(low), rise(high));
  return sagging(a, point, value, slope.low, slope.high - slope.low, -least, error);
}

/** With f″ ≤ M, f is at least its chord less M·(u − low)(high − u)/2. */
function chord(curve: Curve, sign: number, a: Interval, point: number, most: number): Line | undefined {
  const { low, high } = a;
  const first = signed(curve.range(exactly(low)), sign).low;
  const last = signed(curve.range(exactly(high)), sign).low;
  const width = high - low;
  const slope = (last - first) / width;
  const bulge = sign * curve.at(low / 2 + high / 2) - (first + last) / 2;
  const error = Math.max(bulge, 0) + (most * width * width) / 8;
  return sagging(a, point, first + slope * (point - low), slope, 0, most, error);
}

/** The mean value form from the nearer end, as in Araya, Trombettoni and Neveu's X-Newton. */
function fromEnd(curve: Curve, sign: number, a: Interval, point: number): Line | undefined {
  const slopes = signed(curve.slope(a, curve.range(a)), sign);
  const [end, slope] = point - a.low < a.high - point ? [a.low, slopes.low] : [a.high, slopes.high];
  const value = signed(curve.range(exactly(end)), sign).low;
  return sagging(a, end, value, slope, 0, 0, ((slopes.high - slopes.low) * (a.high - a.low)) / 4);
}

/**
 * The tangent at `point` to value + slope·(u − point) − sag·(u − low)(high − u)/2, lowered by its rounding and by
 * what an error of `doubt` in the slope could cost.
 */
function sagging(
  { low, high }: Interval,
  point: number,
  value: number,
  slope: number,
  doubt: number,
  sag: number,
  error: number,
): Line | undefined {
  const left = point - low;
  const right = high - point;
  const width = high - low;
  const total = slope + (sag * (left - right)) / 2;
  const size = Math.abs(value) + (Math.abs(slope) + sag * width) * (Math.abs(point) + width) + doubt * width;
  const intercept =
    value - (sag * left * right) / 2 - total * point - doubt * width - (LINE_ROUNDING * size + TINY);
  return Number.isFinite(intercept) ? { slope: total, intercept, error } : undefined;
}

/** The better of the chord and the segment at `point`, each lowered until it clears the table. */
export function lineBelowTable(table: Table, sign: number, a: Interval, point: number): Line | undefined {
  const withSlope = (slope: number): Line | undefined => {
    if (!Number.isFinite(slope)) return undefined;
    const { low, high } = signed(tableRange(table, a, slope), sign);
    return { slope: sign * slope, intercept: low, error: high - low };
  };
  const secant = (interpolate(table, a.high) - interpolate(table, a.low)) / (a.high - a.low);
  const isStraight = segmentOf(table, a.low) === segmentOf(table, a.high);
  return higherAt(point, withSlope(slopeOf(table, point)), isStraight ? undefined : withSlope(secant));
}

function signed(a: Interval, sign: number): Interval {
  return sign > 0 ? a : negate(a);
}
