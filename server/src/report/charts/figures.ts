import type { Result } from "../../model/result";
import type { CurveChart, Figure, View } from "./chart";
import { familyView, leastSlackChart, overlayChart } from "./family";
import { withScale } from "./plots";
import type { Shot } from "./probe";
import { clamp } from "./scales";
import { MOST_MEMBERS, type Member, type Subject } from "./subjects";
import { viewsOf } from "./views";
import { attains, focusOf } from "./worst";

export const MOST_FIGURES = 32;
const MOST_SHOTS = 48;

/** A member is drawn only while each gets this many samples. */
const SAMPLES_PER_SHOT = 500;

export function figuresOf(
  subjects: readonly Subject[],
  result: Result,
  x: ArrayLike<number>,
  work: number,
): Figure[] {
  const most = clamp(Math.floor(MOST_SHOTS / subjects.length), 1, MOST_MEMBERS);
  const share = work / subjects.length;
  const figures = subjects.map(({ members, size, positions, draw, ...figure }) => {
    if (draw) return { ...figure, views: draw(share) };
    const shots = shotsOf(members, x, share, most);
    const whole = size > 1 ? overview(size, positions, shots, result) : [];
    const parts = shots.flatMap(viewsOf);
    const views = shots.at(0)?.probe.isWide ? [...parts, ...whole] : [...whole, ...parts];
    return { ...figure, views: figure.role === "plot" ? views.map(withScales) : views };
  });
  return figures.filter(({ views }) => views.length > 0);
}

function withScales(view: View): View {
  return {
    ...view,
    charts: view.charts.map((chart) => (chart.kind === "curves" ? withScale(chart) : chart)),
  };
}

function shotsOf(members: readonly Member[], x: ArrayLike<number>, work: number, most: number): Shot[] {
  const drawable = members.slice(0, most).flatMap((member) => {
    const probes = member.probes().filter(({ free }) => free.length > 0);
    return probes.map((probe) => ({ probe, member, isShared: probes.length > 1 }));
  });
  if (drawable.length === 0) return [];
  const { probe: first } = drawable[0];
  const limit = first.free.length > 2 && !first.isWide ? Math.ceil(most / first.free.length) : most;
  const chosen = drawable.slice(0, clamp(Math.floor(first.affordable(work) / SAMPLES_PER_SHOT), 1, limit));
  const share = work / chosen.length;
  return chosen.map(({ probe, member, isShared }) => {
    const located = probe.locate(member.landmarks());
    const landmarks = isShared ? located.filter(({ at }) => attains(probe, x, at)) : located;
    return { probe, x, landmarks, through: focusOf(probe, x, landmarks, share), work: share };
  });
}

function overview(
  size: number,
  positions: Subject["positions"],
  shots: readonly Shot[],
  { constraints }: Result,
): View[] {
  const lines = shots.filter(({ probe }) => probe.free.length === 1 && !probe.scene.extreme);
  const outcomes = positions ? constraints.slice(positions[0], positions[0] + size) : [];
  const charts: CurveChart[] = [];
  if (lines.length > 1) charts.push(overlayChart(lines));
  if (outcomes.length > 0 && (lines.length < 2 || lines.length < size))
    charts.push(leastSlackChart(outcomes));
  return charts.length > 0 ? [familyView(charts, size, shots.length, !positions)] : [];
}
