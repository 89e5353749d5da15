import { groupBy } from "../../model/group-by";
import type { Frame, Result } from "../../model/result";
import type { Replay } from "../report";
import { shorten } from "../wording";
import { winningRows } from "./progress";
import type { Probe } from "./probe";
import { clamp } from "./scales";
import type { Member, Subject } from "./subjects";
import { spread } from "./thin";
import { chartsAlong } from "./views";
import { focusOf } from "./worst";

/** Evaluations of a node for the whole replay. */
const WORK = 12e6;

const MOST_TRACKS = 4;
const MOST_CHARTS = 72;
const MOST_MAPS = 24;
const MOST_FRAMES = 48;
const FEWEST_FRAMES = 3;
const MOST_WORKING_POINTS = 200;

/** Fewer frames are better than frames with fewer samples than this, and some more for each variable's ripple. */
const SAMPLES_PER_CHART = 128;
const SAMPLES_PER_VARIABLE = 4;

/** The frames of a solve as they come, thinned evenly so that a long run keeps only so many. */
export class FrameLog {
  private kept: Frame[] = [];
  private latest?: Frame;
  private count = 0;
  private stride = 1;

  add(frame: Frame): void {
    this.latest = frame;
    if (this.count++ % this.stride !== 0) return;
    this.kept.push(frame);
    if (this.kept.length <= 4 * MOST_FRAMES) return;
    this.kept = this.kept.filter((_, i) => i % 2 === 0);
    this.stride *= 2;
  }

  get frames(): Frame[] {
    return this.latest && this.latest !== this.kept.at(-1) ? [...this.kept, this.latest] : [...this.kept];
  }
}

/** One scene that is followed through the frames. */
interface Track {
  title: string;
  member: Member;
  probe: Probe;
}

export function replayOf(
  subjects: readonly Subject[],
  result: Result,
  x: ArrayLike<number>,
  frames: readonly Frame[],
): Replay {
  const tracks = tracksOf(subjects);
  const rows = new Set(winningRows(result).map(({ i }) => i));
  const eligible = result.options.starts > 1 ? frames.filter(({ i }) => rows.has(i)) : frames;
  if (tracks.length === 0 || eligible.length === 0) return { titles: [], frames: [] };

  const chosen = spread(eligible, frameCount(tracks, x.length));
  const work = WORK / (chosen.length * tracks.length);
  const focuses = tracks.map(({ probe, member }) =>
    focusOf(probe, x, probe.locate(member.landmarks()), work),
  );
  const replayed = chosen.map((frame) => {
    const working = groupBy(frame.workingSet, ({ position }) => position);
    const charts = tracks.map(({ probe, member }, n) => {
      const points = spread(working.get(member.position ?? null) ?? [], MOST_WORKING_POINTS);
      const landmarks = probe.locate([
        ...points.map(({ at }) => ({ kind: "working" as const, at })),
        ...member
          .landmarks()
          .slice(0, MOST_WORKING_POINTS)
          .map(({ at }) => ({ at })),
      ]);
      const shot = { probe, x: frame.x, through: focuses[n], landmarks, work, isSketch: true };
      return chartsAlong(shot, probe.free.slice(0, 2))[0];
    });
    return { i: frame.i, k: frame.k, workingSet: frame.workingSet.length, charts };
  });
  return { titles: tracks.map(({ title }) => title), frames: replayed };
}

/** The tightest member of each statement first, then the second tightest, and so on. */
function tracksOf(subjects: readonly Subject[]): Track[] {
  const solved = subjects.filter(({ role }) => role !== "plot");
  const tracks: Track[] = [];
  for (let rank = 0; rank < MOST_TRACKS; rank++) {
    for (const { name, role, members } of solved) {
      const member = members.at(rank);
      const probe =
        tracks.length < MOST_TRACKS
          ? member?.probes().find(({ free, isWide }) => free.length > 0 && !isWide)
          : undefined;
      if (!member || !probe) continue;
      const label = role === "constraint" && probe.scene.label ? ` (${shorten(probe.scene.label, 40)})` : "";
      const slice = probe.free.length > 2 ? ": a slice, with the working set projected onto it" : "";
      tracks.push({ title: `${name}${label}${slice}`, member, probe });
    }
  }
  return tracks;
}

function frameCount(tracks: readonly Track[], variables: number): number {
  const samples = Math.min(...tracks.map(({ probe }) => probe.affordable(WORK / tracks.length)));
  const affordable = samples / (SAMPLES_PER_CHART + SAMPLES_PER_VARIABLE * variables);
  const charts = tracks.some(({ probe }) => probe.free.length > 1) ? MOST_MAPS : MOST_CHARTS;
  return clamp(Math.floor(Math.min(affordable, charts / tracks.length)), FEWEST_FRAMES, MOST_FRAMES);
}
