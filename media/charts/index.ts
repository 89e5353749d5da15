import type { Chart, CurveChart } from "../../server/src/report/charts/chart";
import { html } from "../dom";
import { drawCurves, marginFor } from "./curves";
import { drawHeat } from "./heat";

const GAP = 12;
const NARROWEST = { curves: 270, heat: 340 };

const HEIGHTS = { main: 200, plane: 250, slack: 92, small: 120 };

/** Curves over one index are stacked and share their axis; maps and other curves stand side by side where they fit. */
export function drawCharts(charts: Chart[], width: number): HTMLElement {
  const curves = charts.filter((chart) => chart.kind === "curves");
  const isStack = curves.length === charts.length && (charts.length === 1 || isLower(curves[1]));
  return html(
    "div",
    { class: isStack ? "charts" : "charts spaced" },
    ...(isStack ? drawStack(curves, width) : drawRows(charts, width)),
  );
}

const isLower = (chart: CurveChart) => chart.isSlack || chart.isLower;

function drawStack(charts: CurveChart[], width: number): SVGElement[] {
  const heights = charts.map((chart) =>
    isLower(chart) ? HEIGHTS.slack : chart.hasEqualAxes ? HEIGHTS.plane : HEIGHTS.main,
  );
  const marginLeft = Math.max(...charts.map((chart, i) => marginFor(chart, heights[i])));
  return charts.map((chart, i) => {
    const sharesAxis = chart.x.label === charts[i + 1]?.x.label;
    const layout = {
      width,
      height: heights[i],
      marginLeft,
      hasLegend: i === 0,
      hasMultipliers: i === charts.length - 1,
    };
    return drawCurves(chart, { ...layout, hasAxis: !sharesAxis });
  });
}

function drawRows(charts: Chart[], width: number): SVGElement[] {
  const columns = Math.max(
    1,
    Math.min(charts.length, Math.floor((width + GAP) / (NARROWEST[charts[0].kind] + GAP))),
  );
  const each = Math.floor((width + GAP) / columns - GAP);
  return charts.map((chart) => {
    if (chart.kind === "heat") return drawHeat(chart, each);
    const height = HEIGHTS.small;
    return drawCurves(chart, {
      width: each,
      height,
      marginLeft: marginFor(chart, height),
      hasLegend: true,
      hasMultipliers: false,
      hasAxis: true,
    });
  });
}
