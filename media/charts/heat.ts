import * as Plot from "@observablehq/plot";
import type { HeatChart } from "../../server/src/report/charts/chart";
import { placeText } from "../../server/src/report/charts/scales";
import { formatNumber } from "../../server/src/report/numbers";
import { svg } from "../dom";
import { horizontalTicks, labelWidth, roundStep, ticksOf, tickWriter, widen, type Interval } from "./axes";
import { drawPlot, MARGIN_BOTTOM, type Drawing } from "./frame";
import { drawLegend, type LegendEntry } from "./legend";
import { markEntries, markLayers } from "./marks";
import { addReadout, type Reading } from "./readout";

const BANDS = 10;
const BAR = { gap: 8, width: 10 };
const SMALLEST_SIDE = 40;
const LARGEST_SIDE = 280;

/** A slack that dips below 0 by less than this share of its range is not shown as violated. */
const NEGLIGIBLE = 1e-4;

/** Colour bands of equal width, from `edges[0]` up. */
interface Bands {
  edges: number[];
  step: number;
  colours: Plot.ScaleOptions;
  /** Whether the line on which a slack is 0 runs through the map. */
  hasZeroLine: boolean;
}

let hatchings = 0;

export function drawHeat(chart: HeatChart, room: number): Drawing {
  const bands = bandsOf(chart);
  const { edges, step } = bands;
  const writeEdge = tickWriter([edges[0], edges[edges.length - 1]], step);
  const yTicks = ticksOf(chart.y, chart.y.domain, 5);
  const marginLeft = Math.ceil(labelWidth(yTicks)) + 26;
  const marginRight =
    BAR.gap + BAR.width + 8 + Math.ceil(labelWidth({ ticks: edges, tickFormat: writeEdge }));
  const side = Math.min(Math.max(room - marginLeft - marginRight, SMALLEST_SIDE), LARGEST_SIDE);
  const width = marginLeft + side + marginRight;
  const legend = drawLegend(entriesOf(chart, bands), 0, width);
  const marginTop = legend.height + 8;
  const hatching = `hatching-${++hatchings}`;
  const axis = { labelAnchor: "center", labelArrow: false, tickSize: 4 } as const;

  const drawing = drawPlot(`A map of ${chart.label} over ${chart.x.label} and ${chart.y.label}`, {
    width,
    height: marginTop + side + MARGIN_BOTTOM,
    marginTop,
    marginLeft,
    marginRight,
    marginBottom: MARGIN_BOTTOM,
    x: { ...axis, ...chart.x, ...horizontalTicks(chart.x, chart.x.domain, 1.4 * side) },
    y: { ...axis, ...chart.y, ...yTicks },
    color: bands.colours,
    marks: [
      contourLayers(chart, bands, hatching),
      Plot.frame({ strokeOpacity: 0.35 }),
      markLayers(chart.marks, true),
    ],
  });
  const bar = drawColourBar(edges, (value) => drawing.scale("color")?.apply(value), writeEdge, side);
  bar.setAttribute("transform", `translate(${marginLeft + side + BAR.gap}, ${marginTop})`);
  drawing.prepend(drawHatching(hatching), legend.element, bar);
  const placeOf = (x: number, y: number) =>
    `${chart.x.label} = ${placeText(x, chart.x.compression, 4)}, ${chart.y.label} = ${placeText(y, chart.y.compression, 4)}`;
  addReadout(drawing, chart.marks, placeOf, () => readingsOf(chart, placeOf));
  return drawing;
}

function bandsOf({ range, scale }: HeatChart): Bands {
  const hasZeroLine = scale === "slack" && range[0] < -NEGLIGIBLE * (range[1] - range[0]);
  const [low, high] = widen(range);
  const bottom = scale === "slack" && !hasZeroLine ? Math.max(low, 0) : low;
  const step = roundStep([bottom, high], BANDS);
  const first = Math.floor(bottom / step);
  const edges = Array.from(
    { length: Math.max(Math.ceil(high / step) - first, 1) + 1 },
    (_, i) => (first + i) * step,
  );
  const domain = [edges[0], edges[edges.length - 1]];
  const size = Math.max(...domain.map(Math.abs));
  const colours: Plot.ScaleOptions =
    scale === "signed" || hasZeroLine
      ? { domain: [-size, size], scheme: hasZeroLine ? "RdBu" : "BuRd" }
      : { domain, scheme: scale === "slack" ? "cividis" : "viridis" };
  return { edges, step, colours: { type: "linear", ...colours }, hasZeroLine };
}

function entriesOf({ label, marks, outside }: HeatChart, { hasZeroLine }: Bands): LegendEntry[] {
  const colour = "var(--chart-ink)";
  return [
    { label, colour, sign: "▦" },
    ...markEntries(marks, true),
    ...(hasZeroLine ? [{ label: "slack = 0", colour, dash: "4 3" }] : []),
    ...(outside?.some((cut) => cut > 0) ? [{ label: "outside the set", colour, sign: "▨" }] : []),
  ];
}

function contourLayers(
  chart: HeatChart,
  { edges, step, hasZeroLine }: Bands,
  hatching: string,
): Plot.Markish[] {
  // Plot takes each value for the centre of a cell, so the grid reaches half a cell beyond the axes.
  const reach = ([low, high]: Interval) => {
    const half = (high - low) / (chart.size - 1) / 2;
    return [low - half, high + half];
  };
  const [[x1, x2], [y1, y2]] = [reach(chart.x.domain), reach(chart.y.domain)];
  const grid = { x1, x2, y1, y2, width: chart.size, height: chart.size, value: Plot.identity, clip: true };
  const values = chart.values.map((value) => (value === null ? NaN : Math.max(value, edges[0] + step / 100)));
  const fill = ({ value }: { value: number }) => value + step / 2;
  const outline = { stroke: "black", strokeOpacity: 0.25, strokeWidth: 0.5 };
  return [
    Plot.contour(values, { ...grid, ...outline, thresholds: edges.slice(0, -1), fill, className: "bands" }),
    hasZeroLine
      ? Plot.contour(values, { ...grid, thresholds: [0], stroke: "black", strokeDasharray: "4 3" })
      : null,
    chart.outside &&
      Plot.contour(chart.outside, {
        ...grid,
        thresholds: [0.5],
        fill: `url(#${hatching})`,
        stroke: "currentColor",
        className: "outside",
      }),
  ];
}

function drawHatching(id: string): SVGElement {
  const size = { width: 7, height: 7 };
  return svg(
    "pattern",
    { id, ...size, patternUnits: "userSpaceOnUse", patternTransform: "rotate(45)" },
    svg("rect", { ...size, fill: "var(--chart-paper)" }),
    svg("line", { y2: size.height, stroke: "var(--chart-faint)" }),
  );
}

function drawColourBar(
  edges: number[],
  colourOf: (value: number) => string,
  write: (value: number) => string,
  height: number,
): SVGElement {
  const band = height / (edges.length - 1);
  const every = Math.ceil(22 / band);
  const anchor = Math.max(edges.indexOf(0), 0);
  const swatches = edges.slice(1).map((top, i) =>
    svg("rect", {
      y: height - (i + 1) * band,
      width: BAR.width,
      height: band,
      fill: colourOf((top + edges[i]) / 2),
    }),
  );
  const labels = edges.map(
    (edge, i) =>
      (i - anchor) % every === 0 &&
      svg("text", { x: BAR.width + 4, y: height - i * band, dy: "0.32em" }, write(edge)),
  );
  return svg("g", { "text-anchor": "start" }, ...swatches, ...labels);
}

function readingsOf(
  { size, values, outside, ...axes }: HeatChart,
  placeOf: (x: number, y: number) => string,
): Reading[] {
  const along = ([low, high]: Interval, step: number) => low + ((high - low) * step) / (size - 1);
  return values.flatMap((value, node) => {
    if (value === null || (outside && outside[node] > 0)) return [];
    const [x, y] = [along(axes.x.domain, node % size), along(axes.y.domain, Math.floor(node / size))];
    return { x, y, text: `${placeOf(x, y)}\n${formatNumber(value)}` };
  });
}
