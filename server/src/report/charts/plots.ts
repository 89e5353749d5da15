import type { Graph } from "../../expression/graph";
import { groupBy } from "../../model/group-by";
import type { ArrayPlot, Model, Plot, WrittenList } from "../../model/model";
import { evaluateOver } from "../../wasm/evaluate";
import { pointChart, stemChart, type NamedList } from "./arrays";
import type { CurveChart, View } from "./chart";
import { curveCharts, planeChart } from "./curves";
import { Probe } from "./probe";
import { merged, spansDecades } from "./scales";
import { plotScene, type Landmark } from "./scene";
import { extentOf } from "./thin";
import { countOf } from "../numbers";

export type AnyPlot = Plot | ArrayPlot;

const MOST_PARTS = 100;

/** Beyond this ratio of its sides, a plane figure is taken to have unlike units on its axes. */
const MOST_OBLONG = 12;

const isCurve = (plot: AnyPlot): plot is Plot => "curves" in plot;
const isMap = (plot: AnyPlot) =>
  isCurve(plot) && plot.set.axes.filter(({ low, high }) => high > low).length > 1;
const statementOf = ({ place }: AnyPlot) => `${place.line}:${place.column}`;

/** The model's plots, gathered by the figure that they share. A map cannot share one. */
export function plotGroups({ plots, arrayPlots }: Model): AnyPlot[][] {
  const all = [...plots, ...arrayPlots].sort(
    (a, b) => a.place.line - b.place.line || a.place.column - b.place.column,
  );
  return [...groupBy(all, (plot) => (isMap(plot) ? undefined : plot.label) ?? statementOf(plot)).values()];
}

/** Whether the plots are just the members of one statement over an index set, and so are drawn as a constraint is. */
export function isFamily(group: readonly AnyPlot[]): group is Plot[] {
  return group.every((plot) => isCurve(plot) && !plot.against && statementOf(plot) === statementOf(group[0]));
}

export function plotText(group: readonly AnyPlot[]): string {
  const statements = [...groupBy(group, statementOf).values()].map(([plot]) => {
    const drawn = (isCurve(plot) ? plot.curves : plot.lists).map(({ text }) => text).join(", ");
    return plot.against ? `${drawn} against ${plot.against.text}` : drawn;
  });
  return statements.join("; ");
}

export interface Setting {
  graph: Graph;
  x: ArrayLike<number>;
  landmarks: readonly Landmark[];
}

/** All the plots in one chart. The members of a statement share its legend entry. */
export function sharedView(group: readonly AnyPlot[], setting: Setting, work: number): View[] {
  const most = Math.ceil(MOST_PARTS / new Set(group.map(statementOf)).size);
  const drawn = [...groupBy(group, statementOf).values()].flatMap((members) => members.slice(0, most));
  const charts = drawn.flatMap((plot) =>
    isCurve(plot) ? chartOfCurves(plot, setting, work / drawn.length) : chartOfLists(plot, setting),
  );
  if (charts.length === 0) return [];
  const chart = charts.length > 1 ? merged(charts) : charts[0];
  const isPlane = drawn.some((plot) => isCurve(plot) && plot.against) && hasLikeSides(chart);
  const left = group.length - drawn.length;
  return [
    {
      label: "",
      ...(left > 0 && { note: `Not drawn: ${countOf(left, "more curve")}.` }),
      charts: [isPlane ? { ...chart, x: { label: chart.x.label }, hasEqualAxes: true } : withScale(chart)],
    },
  ];
}

function chartOfCurves(plot: Plot, { graph, x, landmarks }: Setting, work: number): CurveChart[] {
  const probe = new Probe(graph, plotScene(graph, plot), x, landmarks);
  if (probe.free.length !== 1) return [];
  const through = probe.axes.map(({ low }) => low);
  const shot = { probe, x, through, landmarks: probe.locate(landmarks), work };
  return plot.against ? [planeChart(shot, probe.free[0])] : curveCharts(shot, probe.free[0]);
}

function chartOfLists({ lists, against }: ArrayPlot, { graph, x }: Setting): CurveChart[] {
  const evaluated = ({ nodes, text, from }: WrittenList): NamedList => ({
    label: text,
    from,
    values: evaluateOver(graph, nodes, [], x, new Float64Array(0)).map(([value]) => value),
  });
  return [against ? pointChart(lists.map(evaluated), evaluated(against)) : stemChart(lists.map(evaluated))];
}

function hasLikeSides({ series, x }: CurveChart): boolean {
  const [width, height] = [series.flatMap(({ xs }) => xs), series.flatMap(({ ys }) => ys)]
    .map(extentOf)
    .map(([low, high]) => high - low);
  return !x.compression && width <= MOST_OBLONG * height && height <= MOST_OBLONG * width;
}

/** A plot's vertical axis is logarithmic where its values call for that. Stems rise from 0, which such an axis lacks. */
export function withScale(chart: CurveChart): CurveChart {
  if (chart.y.domain || chart.series.some(({ style }) => style === "stems")) return chart;
  const log = spansDecades(chart.series.flatMap(({ ys }) => ys));
  return { ...chart, y: { ...chart.y, log, isSwitchable: true } };
}
