// Operations that test where a solve has ended.

import { DefectCode, Shape } from "../codes";
import { rowsOf } from "../finite/finite-problem";
import { lineariseObjective, lineariseRows, pointsOf } from "../finite/linearise";
import { ReducedProblem } from "../finite/reduced";
import {
  CurvatureReply,
  Evaluation,
  Judgement,
  Peak,
  PointRecord,
  ProblemRecord,
  Separation,
  Slopes,
} from "../generated/records";
import { judge } from "../optimality/judge";
import { curvatureAt } from "../optimality/saddle";
import { Accuracy } from "../problem/accuracy";
import { EMPTY, Vector, part } from "../vectors";

export function judgeOptimality(
  record: ProblemRecord,
  sizes: Vector,
  at: Separation,
  support: PointRecord[],
): Judgement {
  const accuracy = new Accuracy(record, sizes);
  return judge(accuracy, at, rowsOf(accuracy.problem, support));
}

export function testCurvature(
  record: ProblemRecord,
  sizes: Vector,
  at: Evaluation,
  peaks: Peak[][],
  units: Vector,
  support: PointRecord[],
): CurvatureReply {
  const problem = new Accuracy(record, sizes).problem;
  let points = rowsOf(problem, support);
  if (peaks.length > 0) {
    const reduced = new ReducedProblem(problem, new Separation(at, peaks), EMPTY);
    const adopted = reduced.adopt(points);
    if (reduced.defectIn(adopted) === DefectCode.Regular)
      points = pointsOf(reduced, reduced.start(), adopted);
  }
  const curvature = curvatureAt(problem, at.x, units, points);
  const isNegative = curvature.shape === Shape.Negative;
  return new CurvatureReply(
    curvature.shape,
    isNegative ? part(curvature.directions, 0, problem.size) : EMPTY,
  );
}

export function slopesAt(record: ProblemRecord, sizes: Vector, x: Vector, points: PointRecord[]): Slopes {
  const problem = new Accuracy(record, sizes).problem;
  const rows = lineariseRows(problem, x, rowsOf(problem, points));
  const gradients = new Array<Vector>(rows.length);
  for (let j = 0; j < rows.length; j++) gradients[j] = rows[j].gradient;
  return new Slopes(lineariseObjective(problem, x).rounding, gradients);
}
