import { addOuterProduct, freeCurvature, FreeCurvature } from "../algebra/curvature";
import { Row } from "../finite/finite-problem";
import { lineariseObjective, lineariseRows } from "../finite/linearise";
import { lagrangianHessian, reductionTerms } from "../finite/second-order";
import { Problem } from "../problem/problem";
import { addScaled, maxNorm, multiply, unitVector, Vector, zeros } from "../vectors";

// Forces and curvatures below this share of the largest are within the error of a converged point.
const NEGLIGIBLE = 1e-7;

/**
 * The second-order test at a stationary point: how the Lagrangian curves along the active constraints, in units of
 * the variables' sizes. Only a positive shape shows a local minimum.
 */
export function curvatureAt(problem: Problem, x: Vector, sizes: Vector, points: Row[]): FreeCurvature {
  const n = x.length;
  const rows = lineariseRows(problem, x, points);
  const force = lineariseObjective(problem, x).gradient;
  multiply(force, sizes);
  let strongest = maxNorm(force);
  for (let j = 0; j < rows.length; j++) {
    multiply(rows[j].gradient, sizes);
    strongest = Math.max(strongest, rows[j].multiplier * maxNorm(rows[j].gradient));
    addScaled(force, rows[j].multiplier, rows[j].gradient);
  }
  const normals: Vector[] = [];
  for (let j = 0; j < rows.length; j++) {
    const row = rows[j];
    if (row.condition.isEquality || row.multiplier * maxNorm(row.gradient) > NEGLIGIBLE * strongest)
      normals.push(row.gradient);
  }
  for (let i = 0; i < n; i++) {
    const isOnBound = x[i] <= problem.lower[i] || x[i] >= problem.upper[i];
    if (!(sizes[i] > 0) || (isOnBound && Math.abs(force[i]) > NEGLIGIBLE * strongest))
      normals.push(unitVector(n, i, 1));
  }

  const given = lagrangianHessian(problem, x, rows);
  const hessian = given.length > 0 ? given : zeros(n * n);
  for (let i = 0; i < n; i++) for (let j = 0; j < n; j++) hessian[i * n + j] *= sizes[i] * sizes[j];
  const terms = reductionTerms(x, rows);
  for (let k = 0; k < terms.length; k++) {
    multiply(terms[k], sizes);
    addOuterProduct(hessian, 1, terms[k]);
  }
  return freeCurvature(hessian, n, normals, NEGLIGIBLE * Math.max(strongest, maxNorm(hessian)));
}
