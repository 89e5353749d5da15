import type { ConstraintOutcome } from "../../model/result";
import { countOf } from "../numbers";
import type { CurveChart, Mark, Series, View } from "./chart";
import { curveCharts } from "./curves";
import type { Shot } from "./probe";
import { merged } from "./scales";
import { spread, thinCurve } from "./thin";

/** More named curves than this cannot be told apart. */
const MOST_NAMED = 5;
const MOST_DOTS = 300;

/** Every member's least slack, against the loop's value or else its place in the family. */
export function leastSlackChart(outcomes: readonly ConstraintOutcome[]): CurveChart {
  const names = Object.keys(outcomes[0].member);
  const xs = outcomes.map(({ member }, i) => (names.length === 1 ? member[names[0]] : i + 1));
  const ys = Float64Array.from(outcomes, ({ slack, state }) => (state === "active" ? 0 : (slack ?? NaN)));
  const marks = outcomes.flatMap(({ state }, i): Mark[] =>
    (state === "active" || state === "violated") && Number.isFinite(ys[i])
      ? [{ kind: state, x: xs[i], y: ys[i] }]
      : [],
  );
  return {
    kind: "curves",
    x: { label: names.length === 1 ? names[0] : `member, in the order of ${names.join(", ")}`, whole: true },
    y: { label: "least slack" },
    series: [{ label: "least slack", style: "dots", ...thinCurve(xs, ys, MOST_DOTS) }],
    marks: spread(marks, MOST_DOTS),
    isSlack: true,
  };
}

/** The members' curves in one chart: a constraint's slack, or all of a plot's curves. The first few are named. */
export function overlayChart(shots: readonly Shot[]): CurveChart {
  const charts = shots.map((shot) => curveCharts(shot, shot.probe.free[0]).at(-1) as CurveChart);
  const { series, marks, ...frame } = merged(
    charts.map((chart, n) => {
      const { label } = shots[n].probe.scene;
      const labelOf = (curve: Series) => (chart.series.length > 1 ? `${curve.label}, ${label}` : label);
      return { ...chart, series: chart.series.map((curve) => ({ ...curve, label: labelOf(curve) })) };
    }),
  );
  const named = series.length <= MOST_NAMED + 1 ? series.length : MOST_NAMED;
  const others = countOf(series.length - named, "other");
  return {
    ...frame,
    series: series.map((curve, i): Series =>
      i < named ? curve : { ...curve, label: others, style: "faint" },
    ),
    marks: marks.filter(({ kind }) => kind !== "tightest"),
  };
}

export function familyView(charts: CurveChart[], size: number, drawn: number, isPlot: boolean): View {
  const label = `all ${countOf(size, "member")}`;
  if (drawn === 0 || drawn === size) return { label, charts };
  return {
    label,
    charts,
    note: `Of the members, only the ${isPlot ? `first ${drawn}` : `${drawn} tightest`} can be drawn.`,
  };
}
