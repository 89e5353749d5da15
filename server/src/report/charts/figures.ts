import type { Result } from "../../model/result";
import type { CurveChart, Figure, View } from "./chart";
import { familyView, leastSlackChart, overlayChart } from "./family";
import { clamp, type Shot } from "./probe";
import type { Member, Subject } from "./subjects";
import { viewsOf } from "./views";
import { attains, focusOf } from "./worst";

export const MOST_FIGURES = 32;
const MOST_SHOTS = 48;
const MOST_SHOTS_PER_FIGURE = 16;

/** A member is drawn only while each gets this many samples. */
const SAMPLES_PER_SHOT = 500;

export function figuresOf(
  subjects: readonly Subject[],
  result: Result,
  x: ArrayLike<number>,
  work: number,
): Figure[] {
  const most = clamp(Math.floor(MOST_SHOTS / subjects.length), 1, MOST_SHOTS_PER_FIGURE);
  const figures = subjects.map(({ members, ...figure }) => {
    const shots = shotsOf(members, x, work / subjects.length, most);
    const views = shots.flatMap(viewsOf);
    return { ...figure, views: members.length > 1 ? [...overview(members, shots, result), ...views] : views };
  });
  return figures.filter(({ views }) => views.length > 0);
}

function shotsOf(members: readonly Member[], x: ArrayLike<number>, work: number, most: number): Shot[] {
  const drawable = members.slice(0, most).flatMap((member) => {
    const probes = member.probes().filter(({ free }) => free.length > 0);
    return probes.map((probe) => ({ probe, member, isShared: probes.length > 1 }));
  });
  if (drawable.length === 0) return [];
  const { probe: first } = drawable[0];
  const limit = first.free.length > 2 ? Math.ceil(most / first.free.length) : most;
  const chosen = drawable.slice(0, clamp(Math.floor(first.affordable(work) / SAMPLES_PER_SHOT), 1, limit));
  const share = work / chosen.length;
  return chosen.map(({ probe, member, isShared }) => {
    const located = probe.locate(member.landmarks());
    const landmarks = isShared ? located.filter(({ at }) => attains(probe, x, at)) : located;
    return { probe, x, landmarks, through: focusOf(probe, x, landmarks, share), work: share };
  });
}

function overview(members: readonly Member[], shots: readonly Shot[], { constraints }: Result): View[] {
  const isPlot = members[0].position === undefined;
  const lines = shots.filter(({ probe }) => probe.free.length === 1 && !probe.scene.extreme);
  const positions = members.flatMap(({ position }) => position ?? []).sort((a, b) => a - b);
  const outcomes = positions.flatMap((position) => constraints.at(position) ?? []);
  const charts: CurveChart[] = [];
  if (lines.length > 1) charts.push(overlayChart(lines));
  if (outcomes.length > 0 && (lines.length < 2 || lines.length < members.length))
    charts.push(leastSlackChart(outcomes));
  return charts.length > 0 ? [familyView(charts, members.length, shots.length, isPlot)] : [];
}
