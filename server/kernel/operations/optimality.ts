// Operations that test where a solve has ended.

import { DefectCode, Shape } from "../codes";
import { lineariseObjective, lineariseRows, pointsOf } from "../finite/linearise";
import { ReducedProblem } from "../finite/reduced";
import { Reader, Writer } from "../message";
import { judge } from "../optimality/judge";
import { curvatureAt } from "../optimality/saddle";
import { Problem } from "../problem/problem";
import { Standing } from "../problem/standing";
import { Survey } from "../search/survey";
import { EMPTY, Vector } from "../vectors";
import { readAccuracy, readPoints } from "./records";

/** The stationarity, the gap ratio, whether they are acceptable, and any new multipliers that it took to make them so. */
export function judgeOptimality(code: Vector, sizes: Vector, surveyed: Vector, held: Vector): Vector {
  const accuracy = readAccuracy(code, sizes);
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
    const reduced = new ReducedProblem(problem, Survey.read(new Reader(surveyed), problem), EMPTY);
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
