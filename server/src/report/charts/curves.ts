import type { Axis } from "../../expression/node";
import { formatNumber } from "../numbers";
import type { ChartAxis, CurveChart, Mark, Series, Stretch } from "./chart";
import { admit, markAt, nearRange, type Samples, type Shot } from "./probe";
import { clamp, scatter, spansDecades } from "./scales";
import type { Scene } from "./scene";
import { CURVE_DIGITS, extentOf, isDrawable, isNoise, rounderFor, spread, thinCurve, turnsAt } from "./thin";

const FEWEST_SAMPLES = 33;

const MOST_GAPS = 40;
const SAMPLES_PER_TURN = 12;
const PLANE_POINTS = 400;

/** An axis is logarithmic where, on a linear one, `change` of a curve's rise and fall would lie in the first `width`. */
const CROWDED = { width: 0.02, change: 0.35, samples: 129 };

const FULL = { firstSamples: 2049, mostSamples: 32_769, buckets: 320, mostMarks: 1200 };
const SKETCH = { firstSamples: 129, mostSamples: 2049, buckets: 96, mostMarks: 200 };

interface Line extends Samples {
  xs: Float64Array;
  /** The sample at each landmark. */
  pinned: number[];
  isLog: boolean;
}

/** The scene along one axis: its traces, then its slack if it has one. */
export function curveCharts(shot: Shot, along: number): CurveChart[] {
  const { scene, axes, compressions } = shot.probe;
  const { buckets, mostMarks } = shot.isSketch ? SKETCH : FULL;
  const line = sampleLine(shot, along);
  const { name, low, high } = axes[along];
  const x: ChartAxis = {
    label: name,
    domain: [low, high],
    log: line.isLog,
    compression: compressions[along],
  };
  const gaps = gapsIn(line);
  const chartOf = (
    label: string,
    traces: Pick<Series, "label" | "style">[],
    lists: Float64Array[],
  ): CurveChart => {
    const domain = nearRange(shot, lists, (i, axis) => (axis === along ? line.xs[i] : shot.through[axis]));
    const series = traces.map((trace, i) => ({
      ...trace,
      ...thinCurve(line.xs, within(lists[i], domain, 1), buckets, line.pinned),
    }));
    const marks = spread(marksOn(shot, line, within(lists[0], domain, 0)), mostMarks);
    return { kind: "curves", x, y: { label, domain }, series, gaps, marks };
  };

  const sides = chartOf(
    "",
    scene.traces.map(({ text, style }) => ({ label: text, style })),
    line.traces,
  );
  if (scene.extreme) sides.series.push(levelOf(scene, axes[along], line.traces[0]));
  if (scene.signed) sides.series.push(mirror(sides.series[1]));
  if (!line.slack || shot.isSketch) return [sides];
  return [sides, { ...chartOf("slack", [{ label: "slack", style: "curve" }], [line.slack]), isSlack: true }];
}

/** The values, kept within so many heights of the domain: huge ones would leave no digits for the others. */
function within(values: Float64Array, domain: [number, number] | undefined, heights: number): Float64Array {
  if (!domain) return values;
  const margin = heights * (domain[1] - domain[0]);
  return values.map((value) => clamp(value, domain[0] - margin, domain[1] + margin));
}

/** The scene's other traces against its first. */
export function planeChart(shot: Shot, along: number): CurveChart {
  const [against, ...curves] = shot.probe.scene.traces;
  const [xs, ...lists] = sampleLine(shot, along).traces;
  const count = Math.max(PLANE_POINTS, 2 * SAMPLES_PER_TURN * Math.max(...[xs, ...lists].map(countTurns)));
  const kept = spread([...xs.keys()], count);
  const [left] = extentOf(xs);
  const series = curves.map(({ text }, n): Series => {
    const [roundX, roundY] = [xs, lists[n]].map((values) => rounderFor(extentOf(values), CURVE_DIGITS));
    return {
      label: text,
      style: "curve",
      xs: kept.map((i) => roundX(isDrawable(xs[i]) ? xs[i] : isDrawable(left) ? left : 0)),
      ys: kept.map((i) => (isDrawable(xs[i]) && isDrawable(lists[n][i]) ? roundY(lists[n][i]) : null)),
    };
  });
  return {
    kind: "curves",
    x: { label: against.text, log: spansDecades(xs) },
    y: { label: "" },
    series,
    marks: [],
  };
}

function marksOn({ landmarks }: Shot, { xs, pinned }: Line, ys: Float64Array): Mark[] {
  return landmarks.flatMap((landmark, n) => markAt(landmark, xs[pinned[n]], ys[pinned[n]]));
}

function gapsIn({ xs, traces, slack, outside }: Line): Stretch[] {
  const ys = slack ?? traces[0];
  const gaps: Stretch[] = [];
  for (let i = 0; i < ys.length && gaps.length < MOST_GAPS; i++) {
    if (!Number.isNaN(ys[i])) continue;
    const label = outside && outside[i] > 0 ? "outside the set" : "undefined";
    const last = gaps.at(-1);
    if (last?.label === label && last.to === xs[i - 1]) last.to = xs[i];
    else gaps.push({ label, from: xs[i], to: xs[i] });
  }
  return gaps;
}

/** The value of a `max(... for ...)`. The samples include the points at which it is attained. */
function levelOf({ extreme, signed }: Scene, { low, high }: Axis, ys: Float64Array): Series {
  const [least, greatest] = extentOf(ys);
  const value = signed ? Math.max(-least, greatest) : extreme === "max" ? greatest : least;
  const level = Number.isFinite(value) ? value : null;
  const label = `${signed ? "±" : `${extreme} `}${formatNumber(level)}`;
  return { label, style: "limit", xs: [low, high], ys: [level, level] };
}

function mirror(series: Series): Series {
  return { ...series, ys: series.ys.map((y) => y && -y) };
}

/** Samples more densely for as long as the curves turn too often to be resolved, and the work allows. */
function sampleLine(shot: Shot, along: number): Line {
  const { firstSamples, mostSamples } = shot.isSketch ? SKETCH : FULL;
  const most = clamp(shot.probe.affordable(shot.work), FEWEST_SAMPLES, mostSamples);
  const isLog = isCrowdedNearZero(shot, along);
  let count = Math.min(firstSamples, most);
  for (;;) {
    const line = sampleAt(shot, along, count, isLog);
    const needed = SAMPLES_PER_TURN * Math.max(...line.traces.map(countTurns));
    if (needed <= count || 2 * count > most) return line;
    count = Math.min(Math.max(needed, 2 * count), most);
  }
}

function isCrowdedNearZero(shot: Shot, along: number): boolean {
  const { low, high } = shot.probe.axes[along];
  if (!(low > 0 && low < (CROWDED.width / 2) * high) || shot.probe.compressions[along]) return false;
  const { xs, traces } = sampleAt(shot, along, CROWDED.samples, true);
  const changes = traces[0].map((y, i, ys) => Math.abs(y - ys[i - 1]) || 0);
  const sumTo = (end: number) => changes.reduce((sum, change, i) => (xs[i] <= end ? sum + change : sum), 0);
  return sumTo(CROWDED.width * high) > CROWDED.change * sumTo(high);
}

function countTurns(ys: Float64Array): number {
  if (isNoise(extentOf(ys))) return 0;
  let turns = 0;
  for (let i = 1; i < ys.length - 1; i++) if (turnsAt(ys, i)) turns++;
  return turns;
}

function sampleAt(
  { probe, x, through, landmarks }: Shot,
  along: number,
  count: number,
  isLog: boolean,
): Line {
  const xs = placesAlong(
    probe.axes[along],
    count,
    landmarks.map(({ at }) => at[along]),
    isLog,
  );
  const points = probe.repeat(through, xs.length);
  for (let i = 0; i < xs.length; i++) points[i * through.length + along] = xs[i];
  const pinned = landmarks.map(({ at }) => xs.indexOf(at[along]));
  const samples = admit(probe.sample(x, points), landmarks, pinned);
  const { outside, traces, slack } = samples;
  if (outside) {
    for (const ys of slack ? [...traces, slack] : traces)
      for (let i = 0; i < ys.length; i++) if (outside[i] > 0) ys[i] = NaN;
  }
  return { ...samples, xs, pinned, isLog };
}

/** Rising places with `extra` among them. The steps are uneven, since on even ones a fast wave can pass for a slow one. */
function placesAlong({ low, high }: Axis, count: number, extra: number[], isLog: boolean): Float64Array {
  const waiting = extra.toSorted((a, b) => b - a);
  const xs = new Float64Array(count + extra.length);
  let length = 0;
  const add = (x: number) => {
    if (length === 0 || x > xs[length - 1]) xs[length++] = x;
  };
  add(low);
  for (let i = 1; i < count; i++) {
    const share = (i + (scatter(i * i) - 0.5) / 2) / (count - 1);
    const x = i === count - 1 ? high : isLog ? low * (high / low) ** share : low + (high - low) * share;
    while (waiting.length > 0 && waiting[waiting.length - 1] <= x) add(waiting.pop() as number);
    add(x);
  }
  return xs.subarray(0, length);
}
