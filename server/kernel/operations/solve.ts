// Operations that run an inner solver.

import { DefectCode, NONE } from "../codes";
import { Position, Support } from "../finite/finite-problem";
import { Grid } from "../finite/grid";
import { ReducedProblem } from "../finite/reduced";
import { Merit } from "../inner/merit";
import { solveNormRelaxed } from "../inner/norm-relaxed";
import { Proximity } from "../inner/proximity";
import { Sqp } from "../inner/sqp";
import { Reader, Writer } from "../message";
import { reportCounts } from "../meter";
import { Problem } from "../problem/problem";
import { Standing } from "../problem/standing";
import { Survey } from "../search/survey";
import { USUAL_PROXIMITY } from "../subproblem/subproblem";
import { Vector } from "../vectors";
import { readAccuracy, readPoints, writePosition } from "./records";

const SQP_ITERATIONS = 300;
const NORM_RELAXED_ITERATIONS = 2000;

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
  const accuracy = readAccuracy(code, sizes);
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
  const accuracy = readAccuracy(code, sizes);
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
