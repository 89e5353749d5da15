import { formatIndex } from "../numbers";
import type { ChartAxis, Compression, CurveChart } from "./chart";
import { extentOf } from "./thin";

/** On a linear axis, what lies below this share of the top cannot be told from 0. */
const UNSEEN = 0.01;

/** Whether the values call for a logarithmic axis: all are positive, and a linear one would flatten a third of them. */
export function spansDecades(values: ArrayLike<number | null>): boolean {
  const [low, high] = extentOf(values);
  if (!(low > 0 && low < UNSEEN * high)) return false;
  const known = Array.from(values).filter((value) => Number.isFinite(value)) as number[];
  return 3 * known.filter((value) => value < UNSEEN * high).length >= known.length;
}

/** The end of a compressed axis is sampled at this many times its scale. */
const FURTHEST = 1e9;

/** The place on an axis of a value of its index. */
export function compress(value: number, compression?: Compression): number {
  if (!compression) return value;
  const offset = value - compression.origin;
  return Number.isFinite(offset) ? offset / (compression.scale + Math.abs(offset)) : Math.sign(offset);
}

/** The inverse of `compress`, except that it stays finite. */
export function expand(place: number, compression?: Compression): number {
  if (!compression) return place;
  return compression.origin + (compression.scale * place) / Math.max(1 - Math.abs(place), 1 / FURTHEST);
}

/** The value of the index at a place on its axis, in words. */
export function placeText(place: number, compression?: Compression, digits = 6): string {
  const isAtInfinity = compression && Math.abs(place) >= 1;
  return formatIndex(isAtInfinity ? (place > 0 ? "inf" : "-inf") : expand(place, compression), digits);
}

/** The curves of several charts in one, on an axis that holds them all. */
export function merged(charts: readonly CurveChart[]): CurveChart {
  const { compression } = charts.find(({ x }) => x.compression)?.x ?? {};
  const moved = ({ x }: CurveChart, place: number) =>
    x.compression && Math.abs(place) >= 1 ? place : compress(expand(place, x.compression), compression);
  const series = charts.flatMap((chart) =>
    chart.series.map((curve) => ({ ...curve, xs: curve.xs.map((place) => moved(chart, place)) })),
  );
  const marks = charts.flatMap((chart) => chart.marks.map((mark) => ({ ...mark, x: moved(chart, mark.x) })));
  const x: ChartAxis = {
    label: charts[0].x.label,
    compression,
    whole: charts.every((chart) => chart.x.whole),
    log: !compression && charts.some((chart) => chart.x.log) && series.every(({ xs }) => extentOf(xs)[0] > 0),
  };
  const y = { label: charts[0].y.label };
  if (!charts.some((chart) => chart.y.domain)) return { kind: "curves", x, y, series, marks };
  const heights = charts.flatMap((chart) => chart.y.domain ?? chart.series.flatMap(({ ys }) => extentOf(ys)));
  return { kind: "curves", x, y: { ...y, domain: extentOf(heights) }, series, marks };
}

/** The fractional parts of the multiples of an irrational number spread evenly and never repeat. */
export function scatter(i: number, prime = 2): number {
  const multiple = i * Math.sqrt(prime);
  return multiple - Math.floor(multiple);
}

export function clamp(value: number, low: number, high: number): number {
  return Math.min(Math.max(value, low), high);
}
