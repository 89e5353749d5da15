import { groupBy } from "../../model/group-by";
import type { CurveChart, Series, View } from "./chart";
import type { Shot } from "./probe";
import { spansDecades } from "./scales";
import { extentOf, isDrawable, spread, thinCurve } from "./thin";

/** More stems or bars than this would merge, so their tips are joined instead. */
const MOST_STEMS = 200;
const BUCKETS = 320;
const MOST_POINTS = 2000;

/** Ends that are further off than this many times the tallest bar would flatten the bars. */
const LIMITS_WITHIN = 3;

const drawable = (value: number) => (isDrawable(value) ? value + 0 : null);

export interface NamedList {
  label: string;
  values: ArrayLike<number>;
  /** The subscript of the first. */
  from: number;
}

/** Lists over their subscripts. */
export function stemChart(lists: readonly NamedList[], style: "stems" | "bars" = "stems"): CurveChart {
  const series = lists.map(({ label, values, from }): Series => {
    const xs = Array.from(values, (_, i) => from + i);
    return values.length > MOST_STEMS
      ? { label, style: "curve", ...thinCurve(xs, Float64Array.from(values), BUCKETS) }
      : { label, style, xs, ys: Array.from(values, drawable) };
  });
  return { kind: "curves", x: { label: "subscript", whole: true }, y: { label: "" }, series, marks: [] };
}

/** Lists as points against another. Of very many, an even share is drawn, and the extremes. */
export function pointChart(lists: readonly NamedList[], against: NamedList): CurveChart {
  const xs = Array.from(against.values);
  const series = lists.map(({ label, values }): Series => {
    const ys = Array.from(values);
    const extremes = [xs, ys].flatMap((all) => extentOf(all).map((value) => all.indexOf(value)));
    const kept = [...new Set([...spread([...xs.keys()], MOST_POINTS), ...extremes])].filter((i) =>
      isDrawable(xs[i]),
    );
    return { label, style: "dots", xs: kept.map((i) => xs[i] + 0), ys: kept.map((i) => drawable(ys[i])) };
  });
  const x = { label: against.label, log: spansDecades(xs) };
  return { kind: "curves", x, y: { label: "" }, series, marks: [] };
}

/** Each array of indices at the worst point, as bars between the ends of their intervals. */
export function worstCaseViews({ probe, landmarks }: Shot): View[] {
  const worst = landmarks.at(0);
  if (!worst) return [];
  const point = probe.valuesAt(worst.at);
  const arrays = groupBy([...point.keys()], (i) => probe.axes[i].array);
  return [...arrays].flatMap(([array, positions]): View[] => {
    if (!array) return [];
    const { name, ranges } = array;
    const from = ranges.length === 1 ? ranges[0].from : 1;
    const chart = stemChart([{ label: name, values: positions.map((i) => point[i]), from }], "bars");
    const [, tallest] = extentOf(positions.map((i) => Math.abs(point[i])));
    const limits = (["low", "high"] as const).flatMap((end): Series[] => {
      const ends = Float64Array.from(positions, (i) => probe.scene.set.axes[i][end]);
      const xs = positions.map((_, i) => from + i);
      const isNear = ends.every((value) => Math.abs(value) <= LIMITS_WITHIN * tallest);
      return isNear ? [{ label: "interval", style: "limit", ...thinCurve(xs, ends, BUCKETS) }] : [];
    });
    const active = landmarks.filter(({ multiplier }) => multiplier !== undefined).length;
    const x = {
      label: ranges.length === 1 ? "subscript" : "entry, the last subscript running fastest",
      whole: true,
      domain: [from - 0.6, from + positions.length - 0.4] as [number, number],
    };
    return [
      {
        label: [!probe.scene.extreme && probe.scene.label, `worst ${name}`].filter(Boolean).join(": "),
        note: `The worst case of ${name}${active > 1 ? `: of ${active} active points, that with the largest multiplier` : ""}.`,
        charts: [{ ...chart, x, series: [...chart.series, ...limits] }],
      },
    ];
  });
}
