// Finds the variables whose effects are so alike that they need a change of basis.

import { Writer } from "../message";
import { canAfford } from "../meter";
import { operandGradients } from "../tape/operands";
import { Vector, blank, larger } from "../vectors";
import { Conditioning } from "./conditioning";
import { Problem } from "./problem";
import { SampledFunction } from "./sampled-function";

// A change is worth its cost where a column keeps less than this share of its length beside those before it.
const COLLINEAR_LINEAR = 1e-3;
const COLLINEAR_CURVED = 1e-4;
// Curved variables lose their sparsity by it, and each of their columns takes a pass over every tape.
const MOST_CURVED = 200;

/** By the Jacobian of the conditions that have an index, or of all of them where none has. */
export function linearConditioning(problem: Problem, functions: SampledFunction[]): Conditioning {
  const indexed: SampledFunction[] = [];
  const occurs = new StaticArray<bool>(problem.size);
  let rowCount = 0;
  for (let id = 0; id < problem.conditions.length; id++) {
    if (problem.conditions[id].dimension === 0 && problem.blocks.length > 1) continue;
    const g = functions[id];
    for (let k = 0; k < g.variables.length; k++) occurs[g.variables[k]] = true;
    indexed.push(g);
    rowCount += g.rows.length;
  }
  const variables: i32[] = [];
  for (let i = 0; i < problem.modelSize; i++) if (occurs[i] && !problem.isCurved(i)) variables.push(i);
  if (variables.length < 2) return Conditioning.none();

  const columns: Vector[] = [];
  for (let k = 0; k < variables.length; k++) {
    const column = blank(rowCount);
    for (let s = 0, at = 0; s < indexed.length; s++) {
      const rows = indexed[s].rows;
      const size = indexed[s].size || 1;
      for (let j = 0; j < rows.length; j++) column[at++] = rows[j].gradient[variables[k]] / size || 0;
    }
    columns.push(column);
  }
  return Conditioning.of(variables, columns, problem.typical, COLLINEAR_LINEAR);
}

/**
 * By the Jacobian of all that is bent, such as the residuals in a sum of squares. The Hessian would not do, because its
 * condition number is the square of theirs.
 */
export function curvedConditioning(problem: Problem, x: Vector, functions: SampledFunction[]): Conditioning {
  const variables: i32[] = [];
  for (let i = 0; i < problem.modelSize; i++) if (problem.isCurved(i)) variables.push(i);
  if (variables.length < 2 || variables.length > MOST_CURVED) return Conditioning.none();
  const rows = new Writer();
  for (let c = 0; c < functions.length; c++) {
    const g = functions[c];
    if (!canAfford(f64(g.g.tape.length) * g.rows.length * variables.length)) return Conditioning.none();
    if (!g.isLinear) rows.vector(operandGradients(g.g, x, g.points, variables));
  }
  const matrix = rows.finish();
  const count = variables.length;
  const columns: Vector[] = [];
  for (let k = 0; k < count; k++) columns.push(blank(matrix.length / count));
  for (let j = 0; j < matrix.length / count; j++) {
    let size: f64 = 0;
    for (let k = 0; k < count; k++)
      size = larger(size, Math.abs(matrix[j * count + k]) * problem.magnitude(x, variables[k]));
    for (let k = 0; k < count; k++) columns[k][j] = matrix[j * count + k] / size || 0;
  }
  return Conditioning.of(variables, columns, problem.typical, COLLINEAR_CURVED);
}
