import { Row, recordsOf } from "../finite/finite-problem";
import { Evaluation, writePointRecordList } from "../generated/records";
import { reportIteration, reportWorkingSet, wantsWorkingSets } from "../host";
import { Writer } from "../message";
import { reportCounts } from "../meter";
import { Problem } from "../problem/problem";
import { violationOf } from "../problem/evaluation";

/** Tells the host of one iteration, which also lets it end the solve. */
export function recordIteration(
  problem: Problem,
  from: Evaluation,
  to: Evaluation,
  z: f64,
  rows: Row[],
): void {
  let length: f64 = 0;
  for (let i = 0; i < problem.modelSize; i++) length = Math.max(length, Math.abs(to.x[i] - from.x[i]));
  reportCounts();
  reportIteration(to.x, to.objective, violationOf(to), length, z, rows.length);
  if (!wantsWorkingSets()) return;
  reportWorkingSet(to.x, writePointRecordList(new Writer(), recordsOf(rows)).finish());
}
