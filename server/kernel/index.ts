// All that the host can call. An operation takes vectors and numbers, replies with a vector, and keeps nothing. `code` is a problem,
// and `sizes` is what `calibrate` made of it.

import { cholesky } from "./algebra/cholesky";
import { Peak } from "./climb/peak";
import { DefectCode, NONE, Shape } from "./codes";
import { Position, Support } from "./finite/finite-problem";
import { Grid } from "./finite/grid";
import { lineariseObjective, lineariseRows, pointsOf } from "./finite/linearise";
import { ReducedProblem } from "./finite/reduced";
import { Merit } from "./inner/merit";
import { solveNormRelaxed } from "./inner/norm-relaxed";
import { Proximity } from "./inner/proximity";
import { Sqp } from "./inner/sqp";
import { Reader, Writer } from "./message";
import { reportCounts } from "./meter";
import { judge } from "./optimality/judge";
import { curvatureAt } from "./optimality/saddle";
import { Accuracy } from "./problem/accuracy";
import { Problem } from "./problem/problem";
import { Sizes, sizesOf } from "./problem/sizes";
import { Standing } from "./problem/standing";
import { readPoints, readSamples, samplesRecord, writePosition, writeSurvey } from "./records";
import { BlockSearch, Leads } from "./search/block-search";
import { Samples } from "./search/sampling";
import { GlobalSurveyor, Survey } from "./search/survey";
import { USUAL_PROXIMITY } from "./subproblem/subproblem";
import { addHessian } from "./tape/derivatives";
import { Sampler } from "./tape/sampler";
import { Expression, Tape } from "./tape/tape";
import { NO_POINTS, Vector, zeros } from "./vectors";

export { mark, release } from "./arena";
export { blank } from "./vectors";

const SQP_ITERATIONS = 300;
const NORM_RELAXED_ITERATIONS = 2000;

/** The values of each of the outputs in turn, at all the points. */
export function evaluate(tape: Tape, outputs: Vector, x: Vector, points: Vector): Vector {
  const slots = new StaticArray<i32>(outputs.length);
  for (let k = 0; k < slots.length; k++) slots[k] = i32(outputs[k]);
  return new Sampler(tape, points, 0).table(x, slots);
}

/** 1 if the Hessian at x of a function without indices is positive semidefinite, else 0. */
export function isConvexAt(tape: Tape, outputs: Vector, x: Vector): Vector {
  const n = x.length;
  const hessian = zeros(n * n);
  addHessian(new Expression(tape, i32(outputs[0])), x, NO_POINTS, [1], zeros(n).fill(1), hessian);
  // The least possible shift lets through the rows of zeros that absent variables have.
  return new Writer().flag(cholesky(hessian, n, 1e-300) !== null).finish();
}

/** The problem's sizes, and the first samples of its index sets. */
export function calibrate(code: Vector, landmarks: Vector): Vector {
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
  const accuracy = accuracyOf(code, sizes);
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
    new Writer().counted(isRefined ? samplesRecord(samples) : NO_POINTS),
    found,
    accuracy,
  ).finish();
}

/**
 * Solves a grid problem from x: by Algorithm A if the plan begins with a tolerance for it, and by SQP if with 0. It
 * replies with the grid's size and whether it is defined at x; then with SQP's memory and the position, or else with
 * an undefined point, if there is one.
 */
export function solveGrid(
  code: Vector,
  sizes: Vector,
  x: Vector,
  planned: Vector,
  held: Vector,
  memory: Vector,
): Vector {
  const accuracy = accuracyOf(code, sizes);
  const plan = new Reader(planned);
  const tolerance = plan.number();
  const grid = new Grid(accuracy.problem, plan, tolerance === 0);
  const position = new Position(grid.startAt(x), new Support());
  const reply = new Writer().number(grid.size).flag(position.iterate.standing.isDefined);
  if (!position.iterate.standing.isDefined) {
    reportCounts();
    const site = grid.undefinedSite(position.iterate);
    if (site === NONE) return reply.number(NONE).finish();
    const condition = grid.conditionOf(site);
    return reply
      .number(condition.id)
      .vector(grid.rowOf(position.iterate, condition, site).at)
      .finish();
  }
  const points = readPoints(held, accuracy.problem);
  for (let j = 0; j < points.length; j++) {
    const site = grid.siteAt(points[j].condition, points[j].at);
    if (site !== NONE && tolerance === 0) position.support.add(site, points[j].multiplier);
  }
  const sqp = new Sqp(accuracy, x, memory);
  position.end =
    tolerance > 0
      ? solveNormRelaxed(grid, position, tolerance, NORM_RELAXED_ITERATIONS)
      : sqp.solve(grid, position, SQP_ITERATIONS, new Proximity(false, USUAL_PROXIMITY));
  reportCounts();
  return writePosition(reply.counted(sqp.memory), grid, position).finish();
}

/**
 * Takes SQP steps on the problem reduced to a survey's maximisers. A `damping` of 0 is the usual one.
 * It replies with the defect of a supporting maximiser, if one has any; or else with the number of maximisers, the
 * damping, SQP's memory and the position.
 */
export function solveReduced(
  code: Vector,
  sizes: Vector,
  surveyed: Vector,
  spacings: Vector,
  held: Vector,
  memory: Vector,
  mostSteps: i32,
  damping: f64,
): Vector {
  const accuracy = accuracyOf(code, sizes);
  const problem = accuracy.problem;
  const reduced = new ReducedProblem(problem, Survey.read(new Reader(surveyed), problem), spacings);
  const position = new Position(reduced.start(), reduced.adopt(readPoints(held, problem)));
  const defect = reduced.defectIn(position.support);
  const reply = new Writer().number(defect);
  if (defect !== DefectCode.Regular) return reply.finish();
  const sqp = new Sqp(accuracy, position.iterate.standing.x, memory);
  const proximity = new Proximity(true, damping || USUAL_PROXIMITY);
  position.end = sqp.solve(reduced, position, mostSteps, proximity);
  reportCounts();
  return writePosition(
    reply.number(reduced.size).number(proximity.weight).counted(sqp.memory),
    reduced,
    position,
  ).finish();
}

/** 1 if SQP's merit function is higher at the second of two surveys by more than rounding, else 0. */
export function isSetback(code: Vector, memory: Vector, from: Vector, to: Vector): Vector {
  const problem = new Problem(code);
  const merit = Merit.read(new Reader(memory));
  const gain = merit.gain(Standing.read(new Reader(from), problem), Standing.read(new Reader(to), problem));
  return new Writer().flag(gain < -merit.noise).finish();
}

/** The stationarity, the gap ratio, whether they are acceptable, and any new multipliers that it took to make them so. */
export function judgeOptimality(code: Vector, sizes: Vector, surveyed: Vector, held: Vector): Vector {
  const accuracy = accuracyOf(code, sizes);
  const points = readPoints(held, accuracy.problem);
  const judgement = judge(accuracy, Standing.read(new Reader(surveyed), accuracy.problem), points);
  const residuals = judgement.residuals;
  const reply = new Writer()
    .number(residuals.stationarity)
    .number(residuals.gapRatio)
    .flag(accuracy.isAcceptable(residuals));
  for (let j = 0; j < points.length && judgement.isRefitted; j++) reply.number(points[j].multiplier);
  return reply.finish();
}

/**
 * The second-order test: its shape, and for a negative one a direction. Given a survey, it is that of the reduced
 * problem wherever the supporting maximisers allow.
 */
export function testCurvature(
  code: Vector,
  x: Vector,
  units: Vector,
  held: Vector,
  surveyed: Vector,
): Vector {
  const problem = new Problem(code);
  let points = readPoints(held, problem);
  if (surveyed.length > 0) {
    const reduced = new ReducedProblem(problem, Survey.read(new Reader(surveyed), problem), NO_POINTS);
    const adopted = reduced.adopt(points);
    if (reduced.defectIn(adopted) === DefectCode.Regular)
      points = pointsOf(reduced, reduced.start(), adopted);
  }
  const curvature = curvatureAt(problem, x, units, points);
  const reply = new Writer().number(curvature.shape);
  return (curvature.shape === Shape.Negative ? reply.vector(curvature.directions) : reply).finish();
}

/** The rounding error of the objective at x, and then the gradient at each of the points. */
export function slopesAt(code: Vector, x: Vector, held: Vector): Vector {
  const problem = new Problem(code);
  const rows = lineariseRows(problem, x, readPoints(held, problem));
  const reply = new Writer().number(lineariseObjective(problem, x).rounding);
  for (let j = 0; j < rows.length; j++) reply.vector(rows[j].gradient);
  return reply.finish();
}

function accuracyOf(code: Vector, sizes: Vector): Accuracy {
  return new Accuracy(new Problem(code), Sizes.read(sizes));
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
