import type { Axis } from "../expression/node";
import { Random } from "./strategy/random";

const SAMPLES_PER_AXIS = 48;
const CLIMBS = 3;
/** As a share of an axis. At a kink, the error of the maximum is of this order. */
const SHORTEST_STEP = 1e-11;
/** Along a ridge the steps stay short, and the search would creep. */
const MOST_STEPS = 200;

interface Trial {
  /** In the unit box. */
  shares: number[];
  value: number;
}

/**
 * The maximum over a box of a function without derivatives, such as an inner minimum: samples, then a compass search
 * from the best of them. NaN where a sample is undefined.
 */
export function compassMaximum(axes: readonly Axis[], valueAt: (at: number[]) => number): number {
  const trialAt = (shares: number[]): Trial => ({
    shares,
    value: valueAt(shares.map((share, k) => placeOn(axes[k], share))),
  });
  const random = new Random(0);
  const count = SAMPLES_PER_AXIS * axes.length;
  const samples = Array.from({ length: count + 1 }, (_, i) =>
    trialAt(axes.map((_, k) => (k === 0 ? i / count : random.uniform()))),
  );
  if (samples.some(({ value }) => Number.isNaN(value))) return NaN;
  const starts = samples.sort((a, b) => b.value - a.value).slice(0, CLIMBS);
  return Math.max(...starts.map((start) => climb(start, count ** (-1 / axes.length), trialAt)));
}

function climb(best: Trial, step: number, trialAt: (shares: number[]) => Trial): number {
  for (let steps = 0; step > SHORTEST_STEP && steps < MOST_STEPS; steps++) {
    const before = best;
    for (const [k, share] of before.shares.entries()) {
      for (const moved of [Math.max(share - step, 0), Math.min(share + step, 1)]) {
        const trial = moved === share ? best : trialAt(best.shares.with(k, moved));
        if (trial.value > best.value) best = trial;
      }
    }
    if (best === before) step /= 2;
  }
  return best.value;
}

function placeOn({ low, high }: Axis, share: number): number {
  if (Number.isFinite(high - low)) return Math.min(low + share * (high - low), high);
  const [from, to] = [Math.atan(low), Math.atan(high)];
  return Math.min(Math.max(Math.tan(from + share * (to - from)), low), high);
}
