import { diagonalMatrix } from "../algebra/cholesky";
import { Inequality } from "../algebra/inequality";
import { QuadraticProgram } from "../algebra/qp";
import { mark, release } from "../arena";
import { QpEnd } from "../codes";
import { clamp, extended, unitVector } from "../vectors";
import { Entry } from "./entry";
import { Limit } from "./limits";

// Small enough to leave the linear program's solution as it is.
const PROXIMITY = 1e-10;

/**
 * The elastic mode, after Powell (1978): the least ξ in [0, 1] for which some step within the limits brings every
 * linearised row below ξ times its condition's present violation.
 */
export function leastRelaxation(entries: Entry[], limits: Limit[], n: i32): f64 {
  const marked = mark();
  const program = new QuadraticProgram(
    diagonalMatrix(n + 1, 1 / Math.sqrt(PROXIMITY)),
    unitVector(n + 1, n, -1),
  );
  // The unknown is the reduction 1 − ξ, in the units of the row that is furthest from being met.
  let unit: f64 = 0;
  for (let j = 0; j < entries.length; j++) unit = Math.max(unit, entries[j].violation / entries[j].scale);
  unit = unit || 1;
  program.add(Inequality.onAxis(n + 1, n, 1, unit));
  for (let j = 0; j < limits.length; j++) {
    const limit = limits[j].inequality;
    program.add(new Inequality(extended(limit.normal, 0), limit.bound, 0));
  }
  for (let j = 0; j < entries.length; j++) {
    const entry = entries[j];
    const normal = extended(entry.inequality.normal, entry.violation / entry.scale / unit);
    program.add(
      new Inequality(normal, (entry.violation - entry.row.value) / entry.scale, entry.inequality.noise),
    );
  }
  const least = program.solve() === QpEnd.Solved ? clamp(1 - program.y[n] / unit, 0, 1) : 1;
  release(marked);
  return least;
}
