import type { Axis } from "../../expression/node";
import { MAX_INDICES } from "../../model/model";
import type { Located, Probe } from "./probe";
import { clamp, scatter } from "./scales";
import { extentOf } from "./thin";

const PRIMES = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];
const FEWEST_TRIALS = 32;
const MOST_TRIALS = 4096;

/** How far below the best trial, as a share of the trials' range, a point may lie and still count as the maximum. */
const NEAR_TOP = 1e-3;

/** The point that slices pass through: the first landmark, which is the worst, or else the worst of a search. */
export function focusOf(
  probe: Probe,
  x: ArrayLike<number>,
  landmarks: readonly Located[],
  work: number,
): number[] {
  const centre = probe.axes.map(({ low, high }) => low + (high - low) / 2);
  if (probe.free.length <= 2 || probe.isWide) return centre;
  if (landmarks.length > 0) return landmarks[0].at;
  const trials = trialsAround(
    probe,
    centre,
    clamp(probe.affordable(work), FEWEST_TRIALS, MOST_TRIALS),
    () => true,
  );
  const badness = badnessAt(probe, x, trials);
  return trials[badness.indexOf(extentOf(badness)[1])] ?? centre;
}

/** Two maxima in one statement may name their indices alike, so a point belongs only to one that it attains. */
export function attains(probe: Probe, x: ArrayLike<number>, point: number[]): boolean {
  if (probe.isWide) return true;
  const badness = badnessAt(
    probe,
    x,
    trialsAround(probe, point, FEWEST_TRIALS, ({ id }) => id >= MAX_INDICES),
  );
  const [low, high] = extentOf(badness);
  return !(high - badness[0] > NEAR_TOP * (high - low));
}

/** The point, then others that are spread evenly along the axes that may move. */
function trialsAround(
  { axes }: Probe,
  point: number[],
  count: number,
  moves: (axis: Axis) => boolean,
): number[][] {
  return Array.from({ length: count }, (_, i) =>
    axes.map((axis, n) =>
      i > 0 && moves(axis) ? axis.low + (axis.high - axis.low) * scatter(i, PRIMES[n]) : point[n],
    ),
  );
}

/** Larger where the scene is nearer to binding, and NaN outside its set. No point of a plot is worse than another. */
function badnessAt(probe: Probe, x: ArrayLike<number>, points: number[][]): Float64Array {
  const { traces, slack, outside } = probe.sample(x, new Float64Array(points.flat()));
  const { extreme, signed } = probe.scene;
  const sign = { max: 1, min: -1, none: 0 }[extreme ?? "none"];
  return traces[0].map((value, i) => {
    if (outside && outside[i] > 0) return NaN;
    if (slack) return -slack[i];
    return signed ? Math.abs(value) : sign * value;
  });
}
