import { Kind } from "../codes";
import { Row } from "../finite/finite-problem";
import { lineariseObjective, lineariseRows } from "../finite/linearise";
import { lagrangianHessian } from "../finite/second-order";
import { Accuracy, Residuals } from "../problem/accuracy";
import { Standing } from "../problem/standing";
import { Vector, zeros } from "../vectors";
import { refitMultipliers } from "./multipliers";
import { isOnSlantedWall } from "./wall";

// With this weight, the terms that cancel in the gradient excuse little more than their rounding errors.
const WEIGHT_ON_WALL = 1e-8;

export class Judgement {
  /** With `isRefitted`, the residuals belong to the new multipliers that the points now have. */
  constructor(
    readonly residuals: Residuals,
    readonly isRefitted: bool,
  ) {}
}

/** The optimality conditions of the semi-infinite program, recomputed from the point and the supporting points alone. */
export function judge(accuracy: Accuracy, at: Standing, points: Row[]): Judgement {
  const problem = accuracy.problem;
  const objective = lineariseObjective(problem, at.x);
  const rows = lineariseRows(problem, at.x, points);
  if (problem.kind !== Kind.Linear && isOnSlantedWall(problem, at.x, rows)) {
    // Slope and curvature across the wall are so steep that they would excuse any slope along it.
    refitMultipliers(problem, at.x, objective.gradient, rows);
    return new Judgement(accuracy.residuals(at, objective, rows, null, WEIGHT_ON_WALL), true);
  }
  const residuals = accuracy.residuals(at, objective, rows, null);
  if (accuracy.isAcceptable(residuals)) return new Judgement(residuals, false);

  refitMultipliers(problem, at.x, objective.gradient, rows);
  const second = accuracy.residuals(
    at,
    objective,
    rows,
    gradientBlur(at.x, lagrangianHessian(problem, at.x, rows)),
  );
  return accuracy.isAcceptable(second) ? new Judgement(second, true) : new Judgement(residuals, false);
}

/** Where the curvature is steep, no floating-point x brings the gradient any nearer to 0 than this. */
function gradientBlur(x: Vector, hessian: Vector): Vector {
  const n = x.length;
  const blur = zeros(n);
  for (let i = 0; i < n && hessian.length > 0; i++)
    for (let j = 0; j < n; j++) blur[i] += 8 * f64.EPSILON * Math.abs(hessian[i * n + j] * x[j]);
  return blur;
}
