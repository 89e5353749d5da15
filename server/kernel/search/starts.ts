// Which samples to climb from, and which of the peaks that the climbs reach are the same.

import { LineClimber } from "../climb/line-climber";
import { isUndefined } from "../climb/peak";
import { Region } from "../climb/region";
import { Peak } from "../generated/records";
import { sortByValue, upTo } from "../order";
import { blank, Vector } from "../vectors";
import { Lattice } from "./lattice";

/** A climb from each local maximum of the samples; past the `wanted` highest, only where it might be the highest of all. */
export function lineClimbers(lattice: Lattice, values: Vector, wanted: i32): LineClimber[] {
  const t = lattice.points;
  const last = lattice.count - 1;
  const tops = lattice.localMaxima(values, 0);
  if (tops.length > wanted) sortByValue(tops, values);
  const climbers: LineClimber[] = [];
  for (let rank = 0; rank < tops.length; rank++) {
    const i = tops[rank];
    const before = max(0, i - 1);
    const after = min(last, i + 1);
    if (rank >= wanted && !(2 * values[i] - Math.min(values[before], values[after]) >= values[tops[0]]))
      continue;
    // The vertex of the parabola through the three samples saves a Newton step.
    const left = t[i] - t[before];
    const right = t[after] - t[i];
    const rise = (values[i] - values[before]) * right;
    const fall = (values[i] - values[after]) * left;
    const shift = (rise * right - fall * left) / (2 * (rise + fall));
    const climber = new LineClimber(t[0], t[last], t[i] + (shift || 0), left + right);
    climber.knowSample(t[i], values[i], t[before], t[after]);
    climbers.push(climber);
  }
  return climbers;
}

/** About `most` of the highest samples. */
function highestFirst(values: Vector, most: i32): i32[] {
  // Every few values are enough to estimate the threshold, and far quicker to sort.
  const skip = max(1, most / 32);
  const some: i32[] = [];
  for (let i = 0; i < values.length / skip; i++) some.push(i * skip + (i % skip));
  const floor = values.length > most ? values[sortByValue(some, values)[most / skip - 1]] : -Infinity;
  const highest: i32[] = [];
  for (let i = 0; i < values.length && highest.length < 4 * most; i++) if (values[i] > floor) highest.push(i);
  for (let i = 0; i < values.length && highest.length < most; i++) if (values[i] === floor) highest.push(i);
  return sortByValue(highest, values);
}

function areNear(widths: Vector, a: Vector, i: i32, b: Vector, j: i32, radius: f64): bool {
  const d = widths.length;
  for (let k = 0; k < d; k++) if (Math.abs(a[i * d + k] - b[j * d + k]) > radius * widths[k]) return false;
  return true;
}

/** Whether a point is near one of the first `count` of some others. */
function isNearAny(region: Region, points: Vector, point: i32, others: i32[], count: i32, radius: f64): bool {
  for (let k = 0; k < count; k++)
    if (areNear(region.widths, points, point, points, others[k], radius)) return true;
  return false;
}

// In unit coordinates: a scattered sample this near to a higher one is taken to lie on the same hill.
const HILL_RADIUS = 0.3;

/** The high samples that have no higher one nearby, highest first (Rinnooy Kan and Timmer's single linkage). */
export function isolatedTops(region: Region, points: Vector, values: Vector): i32[] {
  const highest = highestFirst(values, (values.length + 3) / 4);
  const isolated: i32[] = [];
  for (let rank = 0; rank < highest.length; rank++)
    if (!isNearAny(region, points, highest[rank], highest, rank, HILL_RADIUS)) isolated.push(highest[rank]);
  return isolated;
}

const SPREAD_CANDIDATES = 640;

/** High samples, highest first, that keep `radius` away from each other and from the peaks. */
export class SpreadTops {
  private readonly candidates: i32[];
  private readonly chosen: i32[] = [];
  private seen: i32 = 0;

  constructor(
    private readonly region: Region,
    private readonly points: Vector,
    values: Vector,
    private readonly radius: f64,
  ) {
    this.candidates = highestFirst(values, min(SPREAD_CANDIDATES, (values.length + 3) / 4));
  }

  /** Up to `count` more of them. */
  next(count: i32, peaks: Peak[]): i32[] {
    const before = this.chosen.length;
    while (this.seen < this.candidates.length && this.chosen.length < before + count) {
      const point = this.candidates[this.seen++];
      let isApart = !isNearAny(this.region, this.points, point, this.chosen, this.chosen.length, this.radius);
      for (let k = 0; k < peaks.length && isApart; k++)
        isApart = !areNear(this.region.widths, this.points, point, peaks[k].at, 0, this.radius / 2);
      if (isApart) this.chosen.push(point);
    }
    return this.chosen.slice(before);
  }
}

// In unit coordinates: climbs that end this near each other have found the same peak.
const SAME_PEAK = 1e-7;

/** Whether two climbs ended at one peak, whose top is blurred as far as its fall is lost in rounding. */
export function isSamePeak(region: Region, a: Peak, b: Peak): bool {
  const distance = region.distance(a.at, b.at);
  if (distance <= SAME_PEAK || distance > 1e-2) return distance <= SAME_PEAK;
  let rounding: f64 = 0;
  for (let k = 0; k < a.freedom.length; k++)
    rounding += Math.abs(a.freedom[k]) / (region.widths[k % region.dimension] || 1);
  return distance <= 4 * rounding * Math.sqrt(a.rounding);
}

/** At most `most` peaks, highest first and each once; or else just one undefined point. */
export function distinctPeaks(region: Region, peaks: Peak[], most: i32): Peak[] {
  const values = blank(peaks.length);
  for (let k = 0; k < peaks.length; k++) {
    if (isUndefined(peaks[k].value)) return [peaks[k]];
    values[k] = peaks[k].value;
  }
  const order = sortByValue(upTo(peaks.length), values);
  const distinct: Peak[] = [];
  for (let rank = 0; rank < order.length && distinct.length < most; rank++) {
    const peak = peaks[order[rank]];
    let same = 0;
    while (same < distinct.length && !isSamePeak(region, distinct[same], peak)) same++;
    if (same === distinct.length) distinct.push(peak);
  }
  return distinct;
}
