import { Kind, NONE } from "../codes";
import { Row } from "../finite/finite-problem";
import { lineariseObjective, lineariseRows, roundingIn } from "../finite/linearise";
import { Evaluation, Judgement, Separation } from "../generated/records";
import { Accuracy } from "../problem/accuracy";
import { Problem } from "../problem/problem";
import { Linearisation } from "../tape/derivatives";
import { EMPTY, addScaled, blank } from "../vectors";
import { refitMultipliers } from "./multipliers";
import { Residuals } from "./residuals";
import { RoundingSteps } from "./rounding-steps";

/** The optimality conditions of the semi-infinite program, recomputed from the point and the supporting points alone. */
export function judge(accuracy: Accuracy, separation: Separation, points: Row[]): Judgement {
  const problem = accuracy.problem;
  const at = separation.evaluation;
  const objective = lineariseObjective(problem, at.x);
  const rows = lineariseRows(problem, at.x, points);
  let rounding: f64 = 0;
  for (let j = 0; j < rows.length; j++) rounding += rows[j].multiplier * rows[j].rounding;
  rounding = Math.max(rounding, roundingIn(objective.gradient, rowsAtPeaks(problem, separation)));
  if (accuracy.isOnFloor(at.objective, rounding)) return new Judgement(0, 0, true, EMPTY);
  const plain = judgeRows(accuracy, at, objective, rows);
  if (plain.isAcceptable) return plain;
  refitMultipliers(problem, at.x, objective.gradient, rows);
  const refitted = judgeRows(accuracy, at, objective, rows);
  refitted.multipliers = blank(rows.length);
  for (let j = 0; j < rows.length; j++) refitted.multipliers[j] = rows[j].multiplier;
  return refitted.isAcceptable ? refitted : plain;
}

function rowsAtPeaks(problem: Problem, separation: Separation): Row[] {
  const rows: Row[] = [];
  for (let id = 0; id < separation.peaks.length; id++) {
    for (let k = 0; k < separation.peaks[id].length; k++) {
      rows.push(new Row(NONE, problem.conditions[id], EMPTY, null));
      rows[rows.length - 1].rounding = separation.peaks[id][k].rounding;
    }
  }
  return rows;
}

/** If need be, it leaves out the part of the gradient that the rounding of x explains. */
function judgeRows(accuracy: Accuracy, at: Evaluation, objective: Linearisation, rows: Row[]): Judgement {
  const residuals = new Residuals(accuracy, at, objective, rows);
  const gapRatio = residuals.gapRatio;
  const stationarity = residuals.stationarity;
  const plain = new Judgement(stationarity, gapRatio, accuracy.isAcceptable(stationarity, gapRatio), EMPTY);
  if (plain.isAcceptable || accuracy.problem.kind === Kind.Linear || !accuracy.isAcceptable(0, gapRatio))
    return plain;
  const steps = new RoundingSteps(accuracy.problem, accuracy.sizes.curved, at.x, rows);
  if (!accuracy.isAcceptable(residuals.stationarityBeyond(steps.mostChange()), gapRatio)) return plain;
  addScaled(residuals.gradient, 1, steps.newtonChange(residuals.gradient));
  const rest = residuals.stationarity;
  return accuracy.isAcceptable(rest, gapRatio) ? new Judgement(rest, gapRatio, true, EMPTY) : plain;
}
