import { inverseFactor } from "../algebra/curvature";
import { Inequality } from "../algebra/inequality";
import { QuadraticProgram } from "../algebra/qp";
import { Row } from "../finite/finite-problem";
import { Problem } from "../problem/problem";
import { addScaled, blank, dot, Vector, zeros } from "../vectors";

// Keeps the normal equations definite, and the multipliers near those that the solver found.
const DAMPING = 1e-13;

/**
 * Gives the rows the multipliers that best cancel the objective's gradient, by nonnegative least squares. A
 * subproblem's multipliers belong to the point before its step. That matters where a constraint's gradient vanishes at
 * the solution, as for x² ≤ 0.
 */
export function refitMultipliers(problem: Problem, x: Vector, gradient: Vector, rows: Row[]): void {
  const m = rows.length;
  const terms = zeros(x.length);
  for (let i = 0; i < x.length; i++) {
    if (!(x[i] > problem.lower[i] && x[i] < problem.upper[i])) continue;
    terms[i] = Math.abs(gradient[i]);
    for (let j = 0; j < m; j++) terms[i] += rows[j].multiplier * Math.abs(rows[j].gradient[i]);
  }
  const residual = relative(gradient, 1, terms);
  const columns: Vector[] = [];
  for (let j = 0; j < m; j++) {
    columns.push(relative(rows[j].gradient, rows[j].multiplier, terms));
    addScaled(residual, 1, columns[j]);
  }

  // The unknowns are the relative changes of the multipliers.
  const normalMatrix = zeros(m * m);
  const slopes = blank(m);
  for (let j = 0; j < m; j++) {
    slopes[j] = dot(columns[j], residual);
    for (let k = 0; k <= j; k++) normalMatrix[j * m + k] = dot(columns[j], columns[k]);
  }
  const program = new QuadraticProgram(inverseFactor(normalMatrix, m, DAMPING, []), slopes);
  for (let j = 0; j < m; j++) program.add(Inequality.onAxis(m, j, -1, 1));
  program.solve();
  for (let j = 0; j < m; j++) rows[j].multiplier *= Math.max(0, 1 + program.y[j]);
}

function relative(vector: Vector, factor: f64, terms: Vector): Vector {
  const shares = blank(vector.length);
  for (let i = 0; i < shares.length; i++) shares[i] = terms[i] > 0 ? (factor * vector[i]) / terms[i] : 0;
  return shares;
}
