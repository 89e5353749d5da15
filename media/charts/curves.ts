import * as Plot from "@observablehq/plot";
import type { ChartAxis, CurveChart, Mark, Series, Stretch } from "../../server/src/report/charts/chart";
import { placeText } from "../../server/src/report/charts/scales";
import { extentOf } from "../../server/src/report/charts/thin";
import { formatNumber } from "../../server/src/report/numbers";
import { shorten } from "../../server/src/report/wording";
import { horizontalTicks, labelWidth, LETTER_WIDTH, ticksOf, widen, type Interval } from "./axes";
import { drawPlot, MARGIN_BOTTOM, type Drawing } from "./frame";
import { drawLegend } from "./legend";
import { markEntries, markLayers, multiplierLayers } from "./marks";
import { addReadout, type Reading } from "./readout";
import { GHOST, looksOf, seriesLayers, type Look } from "./series";

export interface CurveLayout {
  width: number;
  /** Of the area inside the axes. */
  height: number;
  marginLeft: number;
  hasLegend: boolean;
  hasMultipliers: boolean;
  /** False where the chart below shows the horizontal axis. */
  hasAxis: boolean;
}

const MARGIN_RIGHT = 14;

/** The share of its points that a curve may have far below a logarithmic axis. */
const DIPS = 0.05;

const PIXELS_PER_TICK = 38;
const INSET = { usual: 10, forText: 22 };

/** The room that the vertical axis needs. Stacked charts take the largest, so that they line up. */
export function marginFor(chart: CurveChart, height: number): number {
  const labels = labelWidth(ticksOf(chart.y, domainOf(chart, "y"), height / PIXELS_PER_TICK));
  return Math.max(44, Math.ceil(labels) + (chart.y.label ? 28 : 12));
}

export function drawCurves(chart: CurveChart, layout: CurveLayout): Drawing {
  const { width, height, marginLeft } = layout;
  const looks = looksOf(chart.series);
  const entries = layout.hasLegend ? [...looks.values(), ...markEntries(chart.marks)] : [];
  const legend = drawLegend(entries, marginLeft, width);
  const inner = width - marginLeft - MARGIN_RIGHT;
  const [xDomain, yDomain] = domainsOf(chart, inner, height);
  const warp = chart.x.log ? Math.log : Number;
  const pixelOf = (x: number) =>
    (inner * (warp(x) - warp(xDomain[0]))) / (warp(xDomain[1]) - warp(xDomain[0]));
  const isAbove = ({ y }: Mark) => y > (yDomain[0] + yDomain[1]) / 2;
  const multipliers = layout.hasMultipliers ? multiplierLayers(chart.marks, pixelOf, inner, isAbove) : [];
  const marginTop = legend.height + 6;
  const marginBottom = layout.hasAxis ? MARGIN_BOTTOM : 1;

  const drawing = drawPlot(describe(chart), {
    width,
    height: marginTop + height + marginBottom,
    marginTop,
    marginLeft,
    marginRight: MARGIN_RIGHT,
    marginBottom,
    x: { ...horizontalScale(chart, xDomain, inner), axis: layout.hasAxis },
    y: verticalScale(chart, yDomain, height, multipliers.length > 0),
    marks: [stretchLayers(chart, pixelOf), dataLayers(chart, looks), multipliers],
  });
  drawing.prepend(legend.element);
  const placeOf = (x: number) => `${chart.x.label} = ${placeText(x, chart.x.compression)}`;
  addReadout(drawing, chart.marks, placeOf, () => readingsOf(chart, placeOf));
  return drawing;
}

function horizontalScale(chart: CurveChart, domain: Interval, width: number): Plot.ScaleOptions {
  const inset = chart.hasEqualAxes || (!chart.x.domain && hasDots(chart)) ? INSET.usual : 0;
  return { ...scaleOf(chart.x, domain), ...horizontalTicks(chart.x, domain, width), inset };
}

function verticalScale(
  chart: CurveChart,
  domain: Interval,
  height: number,
  hasMultipliers: boolean,
): Plot.ScaleOptions {
  return {
    ...scaleOf(chart.y, domain),
    ...ticksOf(chart.y, domain, height / PIXELS_PER_TICK),
    grid: true,
    insetBottom: hasMultipliers ? INSET.forText : INSET.usual,
    insetTop: chart.stages || (hasMultipliers && !chart.isSlack) ? INSET.forText : INSET.usual,
  };
}

function dataLayers(
  { series, marks, isSlack, cursor }: CurveChart,
  looks: Map<string, Look>,
): Plot.Markish[] {
  return [
    Plot.frame({ strokeOpacity: 0.35 }),
    isSlack || series.some(risesFromZero) ? Plot.ruleY([0], { strokeOpacity: 0.6 }) : null,
    cursor === undefined
      ? null
      : Plot.ruleX([cursor], { stroke: "var(--chart-mark)", clip: true, className: "cursor" }),
    series
      .toReversed()
      .map((curve) => seriesLayers(curve, curve.isGhost ? GHOST : (looks.get(curve.label) as Look))),
    markLayers(marks),
  ];
}

const hasDots = ({ series }: CurveChart) =>
  series.some(({ style }) => style === "dots" || style === "joined" || style === "stems");

const risesFromZero = ({ style }: Series) => style === "stems" || style === "bars";

/** For equal axes, the side that has room to spare is widened about its middle. */
function domainsOf(chart: CurveChart, width: number, height: number): Interval[] {
  const domains = [domainOf(chart, "x"), domainOf(chart, "y")];
  if (!chart.hasEqualAxes) return domains;
  const pixels = [width, height].map((side) => side - 2 * INSET.usual);
  const unit = Math.max(...domains.map(([low, high], side) => (high - low) / pixels[side]));
  return domains.map(
    ([low, high], side) => [-1, 1].map((sign) => (low + high + sign * unit * pixels[side]) / 2) as Interval,
  );
}

function domainOf(chart: CurveChart, side: "x" | "y"): Interval {
  const values = chart.series.flatMap((series) => (side === "x" ? series.xs : series.ys));
  if (side === "y" && (chart.isSlack || chart.series.some(risesFromZero))) values.push(0);
  const { domain, log } = chart[side];
  return widen(domain ?? (log && side === "y" ? withoutDips(values) : extentOf(values)), log);
}

/** On a logarithmic axis, a curve's dips to 0 would take up all the room. */
function withoutDips(values: (number | null)[]): Interval {
  const sorted = Float64Array.from(values.filter((value) => value !== null)).sort();
  return [Math.max(sorted[0], sorted[Math.floor(sorted.length * DIPS)] / 10), sorted[sorted.length - 1]];
}

function scaleOf({ label, log }: ChartAxis, domain: Interval): Plot.ScaleOptions {
  return {
    type: log ? "log" : "linear",
    domain,
    label: label || null,
    labelAnchor: "center",
    labelArrow: false,
    tickSize: 4,
  };
}

/** Gaps and every other stage are shaded, and those with room are named. */
function stretchLayers(
  { stages = [], gaps = [], isSlack }: CurveChart,
  pixelOf: (x: number) => number,
): Plot.Markish[] {
  if (stages.length + gaps.length === 0) return [];
  const fits = (text: string, { from, to }: Stretch) =>
    text.length * LETTER_WIDTH < pixelOf(to) - pixelOf(from);
  const nameOf = (stretch: Stretch) =>
    [stretch.label, stretch.label.replace(/^\D+/, "")].find((text) => fits(text, stretch));
  const names = { x: ({ from, to }: Stretch) => (from + to) / 2, text: nameOf };
  const shaded = [...gaps, ...stages.filter((_, i) => i % 2 === 1)];
  return [
    Plot.rect(shaded, { x1: "from", x2: "to", fill: "currentColor", fillOpacity: 0.07 }),
    Plot.text(stages, { ...names, frameAnchor: "top", dy: 4 }),
    Plot.text(isSlack ? [] : gaps, { ...names, frameAnchor: "middle" }),
  ];
}

function readingsOf({ y: { zeroAt }, series }: CurveChart, placeOf: (x: number) => string): Reading[] {
  return series.flatMap(({ label, xs, ys }) => {
    const name = shorten(label, 48);
    const textAt = (x: number, y: number) => `${placeOf(x)}\n${name}: ${formatNumber(y === zeroAt ? 0 : y)}`;
    return ys.flatMap((y, i) => (y === null ? [] : { x: xs[i], y, text: textAt(xs[i], y) }));
  });
}

function describe({ x, series, marks }: CurveChart): string {
  const labels = [...new Set(series.map(({ label }) => shorten(label, 60)))];
  return `${labels.join(", ")} against ${x.label}${marks.length > 0 ? `, with ${marks.length} marked points` : ""}`;
}
