// Operations that measure a problem on the continuum.

import {
  Calibration,
  Landmarks,
  Peak,
  PointRecord,
  ProblemRecord,
  Sampling,
  SeparationReply,
} from "../generated/records";
import { Reader, Writer } from "../message";
import { reportCounts, resetMeter } from "../meter";
import { Accuracy } from "../problem/accuracy";
import { Conditioning } from "../problem/conditioning";
import { Problem } from "../problem/problem";
import { Sizes, sizesAround } from "../problem/sizes";
import { BlockSearch, Leads } from "../search/block-search";
import { Samples } from "../search/sampling";
import { GlobalSeparator } from "../search/separation";
import { Vector, blank } from "../vectors";

export function calibrate(
  record: ProblemRecord,
  landmarks: Landmarks[],
  x: Vector,
  assumed: Vector,
  active: PointRecord[],
  withLinearBasis: bool,
): Calibration {
  resetMeter();
  const problem = new Problem(record, assumed);
  const samples = firstSamples(problem, landmarks);
  return calibrationOf(
    sizesAround(problem, x, samples, byCondition(problem, active), withLinearBasis),
    samples,
  );
}

export function adoptSizes(
  record: ProblemRecord,
  landmarks: Landmarks[],
  objective: f64,
  conditions: Vector,
  variables: Vector,
): Calibration {
  resetMeter();
  const sizes = new Sizes(
    objective,
    conditions,
    variables,
    variables,
    Conditioning.none(),
    Conditioning.none(),
  );
  return calibrationOf(sizes, firstSamples(new Problem(record, variables), landmarks));
}

function firstSamples(problem: Problem, landmarks: Landmarks[]): Samples[] {
  const samples: Samples[] = [];
  for (let b = 0; b < problem.blocks.length; b++)
    samples.push(Samples.first(problem.blocks[b], landmarks[b]));
  return samples;
}

function calibrationOf(sizes: Sizes, samples: Samples[]): Calibration {
  const notes = sizes.write(new Writer()).finish();
  return new Calibration(notes, samplingOf(samples), sizes.objective, sizes.conditions, sizes.typical);
}

export function separate(
  record: ProblemRecord,
  sizes: Vector,
  x: Vector,
  sampled: Vector,
  hints: PointRecord[],
  known: Peak[][],
  isCareful: bool,
): SeparationReply {
  const accuracy = new Accuracy(record, sizes);
  const problem = accuracy.problem;
  const reader = new Reader(sampled);
  const searches: BlockSearch[] = [];
  let isSparse = false;
  for (let b = 0; b < problem.blocks.length; b++) {
    searches.push(new BlockSearch(problem.blocks[b], Samples.read(reader, problem.blocks[b].region)));
    if (problem.blocks[b].region.dimension > 1) isSparse = true;
  }
  while (known.length < problem.conditions.length) known.push([]);
  const separator = new GlobalSeparator(problem, searches, new Leads(byCondition(problem, hints), known));
  let found = separator.separate(x);
  if (isCareful && isSparse && accuracy.isNearlyMet(found)) {
    separator.isThorough = true;
    separator.leads.known = found.peaks;
    found = separator.separate(x);
  }
  const samples: Samples[] = [];
  let isRefined = false;
  for (let b = 0; b < searches.length; b++) {
    samples.push(searches[b].samples);
    if (searches[b].isRefined) isRefined = true;
  }
  reportCounts();
  return new SeparationReply(found, accuracy.assess(found), isRefined ? samplingOf(samples) : null);
}

function samplingOf(samples: Samples[]): Sampling {
  const writer = new Writer();
  const spacings = blank(samples.length);
  for (let b = 0; b < samples.length; b++) {
    samples[b].write(writer);
    spacings[b] = samples[b].spacing;
  }
  return new Sampling(writer.finish(), spacings);
}

function byCondition(problem: Problem, points: PointRecord[]): Vector[][] {
  const groups: Vector[][] = [];
  for (let id = 0; id < problem.conditions.length; id++) groups.push([]);
  for (let j = 0; j < points.length; j++) groups[points[j].condition].push(points[j].at);
  return groups;
}
