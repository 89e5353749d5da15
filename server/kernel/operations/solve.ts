// Operations that run an inner solver.

import { DefectCode, NONE } from "../codes";
import { FiniteProblem, Position, Support, recordsOf, rowsOf } from "../finite/finite-problem";
import { Grid } from "../finite/grid";
import { pointsOf } from "../finite/linearise";
import { ReducedProblem } from "../finite/reduced";
import {
  Evaluation,
  GridPlan,
  GridReply,
  InnerReply,
  PointRecord,
  ProblemRecord,
  ReducedReply,
  Separation,
} from "../generated/records";
import { Merit } from "../inner/merit";
import { solveNormRelaxed } from "../inner/norm-relaxed";
import { Proximity } from "../inner/proximity";
import { Sqp } from "../inner/sqp";
import { Units } from "../inner/units";
import { Reader } from "../message";
import { reportCounts } from "../meter";
import { Accuracy } from "../problem/accuracy";
import { isDefined } from "../problem/evaluation";
import { USUAL_PROXIMITY } from "../subproblem/subproblem";
import { Vector } from "../vectors";

const SQP_ITERATIONS = 300;
const NORM_RELAXED_ITERATIONS = 2000;

export function solveGrid(
  record: ProblemRecord,
  sizes: Vector,
  x: Vector,
  plan: GridPlan,
  support: PointRecord[],
  memory: Vector,
): GridReply {
  const accuracy = new Accuracy(record, sizes);
  const grid = new Grid(accuracy.problem, plan);
  const position = new Position(grid.startAt(x), new Support());
  if (!isDefined(position.iterate.evaluation)) {
    reportCounts();
    const id = grid.undefinedPoint(position.iterate);
    if (id === NONE) return new GridReply(grid.size, null, null);
    return new GridReply(
      grid.size,
      null,
      recordsOf([grid.rowOf(position.iterate, grid.conditionOf(id), id)])[0],
    );
  }
  for (let j = 0; j < support.length && plan.tolerance === 0; j++) {
    const id = grid.idAt(accuracy.problem.conditions[support[j].condition], support[j].at);
    if (id !== NONE) position.support.add(id, support[j].multiplier);
  }
  const sqp = new Sqp(accuracy, x, memory);
  position.end =
    plan.tolerance > 0
      ? solveNormRelaxed(grid, position, new Units(accuracy.sizes), plan.tolerance, NORM_RELAXED_ITERATIONS)
      : sqp.solve(grid, position, SQP_ITERATIONS, new Proximity(false, USUAL_PROXIMITY));
  return new GridReply(grid.size, replyOf(grid, position, sqp), null);
}

export function solveReduced(
  record: ProblemRecord,
  sizes: Vector,
  from: Separation,
  spacings: Vector,
  support: PointRecord[],
  memory: Vector,
  mostSteps: i32,
  damping: f64,
): ReducedReply {
  const accuracy = new Accuracy(record, sizes);
  const reduced = new ReducedProblem(accuracy.problem, from, spacings);
  const position = new Position(reduced.start(), reduced.adopt(rowsOf(accuracy.problem, support)));
  const defect = reduced.defectIn(position.support);
  if (defect !== DefectCode.Regular) return new ReducedReply(reduced.size, defect, damping, null);
  const sqp = new Sqp(accuracy, position.iterate.evaluation.x, memory);
  const proximity = new Proximity(true, damping || USUAL_PROXIMITY);
  position.end = sqp.solve(reduced, position, mostSteps, proximity);
  return new ReducedReply(reduced.size, defect, proximity.weight, replyOf(reduced, position, sqp));
}

export function isSetback(memory: Vector, from: Evaluation, to: Evaluation): bool {
  const merit = Merit.read(new Reader(memory));
  return merit.gain(from, to) < -merit.noise;
}

function replyOf(finite: FiniteProblem, position: Position, sqp: Sqp): InnerReply {
  reportCounts();
  const support = recordsOf(pointsOf(finite, position.iterate, position.support));
  return new InnerReply(position.end, position.steps, position.iterate.evaluation, support, sqp.memory);
}
