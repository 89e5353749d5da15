import { worstCaseViews } from "./arrays";
import type { Chart, View } from "./chart";
import { curveCharts } from "./curves";
import { heatCharts } from "./heat";
import type { Shot } from "./probe";
import { placeText } from "./scales";

/** Curves for one index, maps for two, slices for more, and bars for an array of them. */
export function viewsOf(shot: Shot): View[] {
  const { free, scene } = shot.probe;
  if (free.length > 2) return [...worstCaseViews(shot), ...(shot.probe.isWide ? [] : sliceViews(shot))];
  return free.length === 0 ? [] : [{ label: scene.label, charts: chartsAlong(shot, free) }];
}

export function chartsAlong(shot: Shot, along: number[]): Chart[] {
  return along.length === 1 ? curveCharts(shot, along[0]) : heatCharts(shot, along);
}

function sliceViews(shot: Shot): View[] {
  const { probe, through } = shot;
  const { free, axes, scene } = probe;
  const pairs = pairsOf(free);
  const work = shot.work / (pairs.length + 1);
  const slice = (along: number[], work: number) =>
    chartsAlong({ ...shot, work, landmarks: probe.inSlice(shot.landmarks, through, along) }, along);
  const labelled = (text: string) => (scene.label && !scene.extreme ? `${scene.label}: ${text}` : text);
  const pointText = (shown: number[]) =>
    shown
      .map((axis) => `${axes[axis].name} = ${placeText(through[axis], probe.compressions[axis], 4)}`)
      .join(", ");
  const focus = scene.slack !== undefined || scene.extreme ? " through the worst point" : "";

  const planes = pairs.map((pair) => ({
    label: labelled(`${axes[pair[0]].name} and ${axes[pair[1]].name}`),
    note: `A slice${focus}, at ${pointText(free.filter((axis) => !pair.includes(axis)))}.`,
    charts: slice(pair, work),
  }));
  const lines = {
    label: labelled("each index alone"),
    note: `Lines${focus}, at ${pointText(free)}.`,
    charts: free.map((axis) => slice([axis], work / free.length)[0]),
  };
  return [...planes, lines];
}

/** All three pairs of three axes; of more, just enough pairs to show every axis. */
function pairsOf(axes: number[]): number[][] {
  if (axes.length === 3) return axes.map((left) => axes.filter((axis) => axis !== left)).reverse();
  const starts = [...axes.keys()].filter((i) => i % 2 === 0).map((i) => Math.min(i, axes.length - 2));
  return starts.map((i) => axes.slice(i, i + 2));
}
