import { Row } from "../finite/finite-problem";
import { reportIteration, reportWorkingSet, wantsWorkingSets } from "../host";
import { Writer } from "../message";
import { reportCounts } from "../meter";
import { Problem } from "../problem/problem";
import { Standing } from "../problem/standing";

/** Tells the host of one iteration, which also lets it end the solve. */
export function recordIteration(problem: Problem, from: Standing, to: Standing, z: f64, rows: Row[]): void {
  let length: f64 = 0;
  for (let i = 0; i < problem.modelSize; i++) length = Math.max(length, Math.abs(to.x[i] - from.x[i]));
  reportCounts();
  reportIteration(to.x, to.objective, to.violation, length, z, rows.length);
  if (!wantsWorkingSets()) return;
  const points = new Writer();
  for (let j = 0; j < rows.length; j++) points.number(rows[j].condition.id).vector(rows[j].at);
  reportWorkingSet(to.x, points.finish());
}
