// Operations that measure a problem on the continuum.

import { Peak } from "../climb/peak";
import { Reader, Writer } from "../message";
import { reportCounts, resetMeter } from "../meter";
import { Problem } from "../problem/problem";
import { sizesOf } from "../problem/sizes";
import { BlockSearch, Leads } from "../search/block-search";
import { Samples } from "../search/sampling";
import { GlobalSurveyor, Survey } from "../search/survey";
import { EMPTY, Vector } from "../vectors";
import { readAccuracy, readPoints, readSamples, samplesRecord, writeSurvey } from "./records";

/** The problem's sizes, and the first samples of its index sets. */
export function calibrate(code: Vector, landmarks: Vector): Vector {
  resetMeter();
  const problem = new Problem(code);
  const reader = new Reader(landmarks);
  const samples: Samples[] = [];
  for (let b = 0; b < problem.blocks.length; b++) samples.push(Samples.first(problem.blocks[b], reader));
  return new Writer()
    .counted(sizesOf(problem, samples).write(new Writer()).finish())
    .counted(samplesRecord(samples))
    .finish();
}

/**
 * Searches the continuum at x. With `isCareful` it does so once more, thoroughly, if x looks like an answer and some
 * set has several indices. It replies with the samples, if they had to be refined, and with the survey.
 */
export function survey(
  code: Vector,
  sizes: Vector,
  x: Vector,
  sampled: Vector,
  hinted: Vector,
  earlier: Vector,
  isCareful: bool,
): Vector {
  const accuracy = readAccuracy(code, sizes);
  const problem = accuracy.problem;
  const samples = readSamples(sampled, problem);
  const searches: BlockSearch[] = [];
  let isSparse = false;
  for (let b = 0; b < samples.length; b++) {
    searches.push(new BlockSearch(problem.blocks[b], samples[b]));
    if (samples[b].dimension > 1) isSparse = true;
  }
  const surveyor = new GlobalSurveyor(problem, searches, leadsOf(problem, hinted, earlier));
  let found = surveyor.survey(x);
  if (isCareful && isSparse && accuracy.isNearlyMet(found)) {
    surveyor.isThorough = true;
    surveyor.leads.known = found.peaks;
    found = surveyor.survey(x);
  }
  let isRefined = false;
  for (let b = 0; b < samples.length; b++) {
    samples[b] = searches[b].samples;
    if (searches[b].isRefined) isRefined = true;
  }
  reportCounts();
  return writeSurvey(
    new Writer().counted(isRefined ? samplesRecord(samples) : EMPTY),
    found,
    accuracy,
  ).finish();
}

function leadsOf(problem: Problem, hinted: Vector, earlier: Vector): Leads {
  const leads = new Leads([], []);
  for (let id = 0; id < problem.conditions.length; id++) {
    leads.hints.push([]);
    leads.known.push(new Array<Peak>(0));
  }
  const hints = readPoints(hinted, problem);
  for (let j = 0; j < hints.length; j++) leads.hints[hints[j].condition.id].push(hints[j].at);
  if (earlier.length > 0) leads.known = Survey.read(new Reader(earlier), problem).peaks;
  return leads;
}
