import type { Chart, ChartAxis, CurveChart, Figure, Series } from "./chart";
import { compress, expand } from "./scales";
import { extentOf } from "./thin";

/** Curves that fill less of the old axis than this get their own again, once the slider rests. */
const LEAST_SHARE = 0.2;

/** The figures in the order that they had, on axes that stay put as far as they can, over the curves as they were. */
export function withGhosts(
  figures: readonly Figure[],
  before: readonly Figure[],
  isMoving: boolean,
): Figure[] {
  const placeOf = ({ id }: Figure) => {
    const place = before.findIndex((old) => old.id === id);
    return place < 0 ? before.length : place;
  };
  return figures
    .toSorted((a, b) => placeOf(a) - placeOf(b))
    .map((figure) => {
      const views = figure.views.map((view) => {
        const old = before.at(placeOf(figure))?.views.find(({ label }) => label === view.label);
        return {
          ...view,
          charts: view.charts.map((chart, i) => withGhost(chart, old?.charts.at(i), isMoving)),
        };
      });
      return { ...figure, views };
    });
}

function withGhost(chart: Chart, old: Chart | undefined, isMoving: boolean): Chart {
  if (chart.kind !== "curves" || old?.kind !== "curves") return chart;
  const { compression } = chart.x;
  if (Boolean(compression) !== Boolean(old.x.compression)) return chart;
  const ghosts = old.series
    .filter(({ style }) => style !== "limit" && style !== "faint")
    .map(({ style, xs, ys }): Series => ({
      label: "before",
      style: style === "dots" ? style : "curve",
      isGhost: true,
      xs: xs.map((place) => compress(expand(place, old.x.compression), compression)),
      ys,
    }));
  const [x, y] = (["x", "y"] as const).map((side) => heldAxis(chart, old, side, isMoving));
  return { ...chart, x, y, series: [...chart.series, ...ghosts] };
}

function heldAxis(chart: CurveChart, old: CurveChart, side: "x" | "y", isMoving: boolean): ChartAxis {
  const [own, former] = [chart, old].map(
    (each) => each[side].domain ?? extentOf(each.series.flatMap((series) => series[`${side}s`])),
  );
  const both = extentOf([...own, ...former]);
  const log = Boolean(old[side].log) && both[0] > 0;
  const isLost = !isMoving && !log && own[1] - own[0] < LEAST_SHARE * (both[1] - both[0]);
  if (isLost) return { ...chart[side], domain: own };
  return { ...chart[side], log, domain: chart[side].domain && both };
}
