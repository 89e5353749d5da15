import { Kind } from "../codes";
import { Row } from "../finite/finite-problem";
import { lineariseObjective, lineariseRows } from "../finite/linearise";
import { Accuracy, Residuals } from "../problem/accuracy";
import { Standing } from "../problem/standing";
import { Linearisation } from "../tape/derivatives";
import { addScaled } from "../vectors";
import { Blur } from "./blur";
import { refitMultipliers } from "./multipliers";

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
  const residuals = accuracy.residuals(at, objective, rows, null);
  if (accuracy.isAcceptable(residuals)) return new Judgement(residuals, false);

  const excused = excusedResiduals(accuracy, at, objective, rows);
  if (excused) return new Judgement(excused, false);
  refitMultipliers(problem, at.x, objective.gradient, rows);
  const plain = accuracy.residuals(at, objective, rows, null);
  const refitted = accuracy.isAcceptable(plain) ? plain : excusedResiduals(accuracy, at, objective, rows);
  return refitted ? new Judgement(refitted, true) : new Judgement(residuals, false);
}

/** The residuals less what the rounding of x explains; null unless they are then acceptable. */
function excusedResiduals(
  accuracy: Accuracy,
  at: Standing,
  objective: Linearisation,
  rows: Row[],
): Residuals | null {
  if (accuracy.problem.kind === Kind.Linear) return null;
  const blur = new Blur(accuracy.problem, at.x, rows);
  if (!accuracy.isAcceptable(accuracy.residuals(at, objective, rows, blur.bounds()))) return null;
  const shifted = new Linearisation(blur.change(objective.gradient));
  addScaled(shifted.gradient, 1, objective.gradient);
  shifted.rounding = objective.rounding;
  const residuals = accuracy.residuals(at, shifted, rows, null);
  return accuracy.isAcceptable(residuals) ? residuals : null;
}
