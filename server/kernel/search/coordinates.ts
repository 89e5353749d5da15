// Where the search first samples an index set.

import { Region } from "../climb/region";
import { Landmarks } from "../generated/records";
import { cos, log, pow } from "../host";
import { sortByValue, upTo } from "../order";
import { Block } from "../problem/problem";
import { blank, part, Vector } from "../vectors";

export const GOLDEN = (Math.sqrt(5) - 1) / 2;
// By the number of indices: the samples per axis whatever the model, and per turn that its variables allow for.
const BASE_SAMPLES: Vector = [1, 64, 16, 8];
const SAMPLES_PER_TURN: Vector = [0, 5, 5, 3];
// An interval that spans more than this ratio, like one of frequencies, is also sampled by its logarithm.
const WIDE_RATIO: f64 = 100;
const MOST_DECADES: f64 = 12;
const SAMPLES_AT_BRANCH = 12;
const SAMPLES_AT_MISS = 24;

/** Enough samples to resolve as many turns as a fit with this many variables can have. */
export function firstCoordinates(block: Block, landmarks: Landmarks): Vector[] {
  const region = block.region;
  const d = region.dimension;
  const coordinates: Vector[] = [];
  for (let k = 0; k < d; k++) {
    const count = i32(Math.round(BASE_SAMPLES[d] + SAMPLES_PER_TURN[d] * pow(block.variableCount, 1.0 / d)));
    const knots = landmarks.knots[k];
    const extra = decadesAlong(region.lows[k], region.highs[k], d === 1 ? 12 : 2);
    for (let i = 0; i < knots.length && (d === 1 || knots.length <= count); i++) extra.push(knots[i]);
    if (d === 1 && landmarks.hasBranchPoint) crowdAtEnds(extra, region);
    const spread = spreadAlong(region.lows[k], region.highs[k], count);
    coordinates.push(extra.length === 0 ? spread : merged(spread, extra));
  }
  return coordinates;
}

/** The line, with samples that close in on a point from both sides. Where one peak was missed, more may lie close by. */
export function crowdedAround(line: Vector, at: f64): Vector {
  const extra: f64[] = [at];
  const width = line[line.length - 1] - line[0];
  for (let k = 0; k < SAMPLES_AT_MISS; k++) {
    extra.push(at - width * 0.02 * pow(0.6, k));
    extra.push(at + width * 0.02 * pow(0.6, k));
  }
  return merged(line, extra);
}

/** Near the branch point of a root or a logarithm, the turns of a fit crowd together geometrically. */
function crowdAtEnds(extra: f64[], region: Region): void {
  for (let k = 0; k < SAMPLES_AT_BRANCH; k++) {
    const offset = region.widths[0] * 2e-3 * pow(0.4, k);
    extra.push(region.lows[0] + offset);
    extra.push(region.highs[0] - offset);
  }
}

function decadesAlong(low: f64, high: f64, perDecade: f64): f64[] {
  const decades: f64[] = [];
  // From 0, it is the ratio to 1 that suggests such a scale.
  const far = Math.max(high, -low);
  const ratio = far / (Math.max(0, Math.max(low, -high)) || 1);
  const count = ratio > WIDE_RATIO ? perDecade * Math.min(MOST_DECADES, log(ratio) / Math.LN10) : 0;
  for (let k: f64 = 1; k <= count; k++) {
    decades.push(far * pow(10, -k / perDecade));
    if (low < 0) decades.push(-far * pow(10, -k / perDecade));
  }
  return decades;
}

/** Denser at the ends, where fits turn fastest, and irregular, so that no frequency can hide between the samples. */
function spreadAlong(low: f64, high: f64, count: i32): Vector {
  const coordinates = blank(high > low ? count : 1);
  for (let i = 0; i < coordinates.length - 1; i++) {
    const turns = f64(i) * i * GOLDEN;
    const even = (i + 0.4 * (turns - Math.round(turns))) / (count - 1);
    coordinates[i] = low + (high - low) * (0.1 * even + 0.45 * (1 - cos(Math.PI * even)));
  }
  coordinates[coordinates.length - 1] = high;
  return coordinates;
}

/** The line with those of the extra points that lie between its ends, in rising order and each once. */
function merged(line: Vector, extra: f64[]): Vector {
  const all = blank(line.length + extra.length);
  let count = 0;
  for (let i = 0; i < line.length; i++) all[count++] = line[i];
  for (let i = 0; i < extra.length; i++)
    if (extra[i] > line[0] && extra[i] < line[line.length - 1]) all[count++] = extra[i];
  const falling = sortByValue(upTo(count), all);
  const rising = blank(count);
  let kept = 0;
  for (let i = count - 1; i >= 0; i--)
    if (kept === 0 || all[falling[i]] > rising[kept - 1]) rising[kept++] = all[falling[i]];
  return part(rising, 0, kept);
}
