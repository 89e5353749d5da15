// The two steps of server/src/solver/frameworks/multiple-exchange.ts. Every condition is linear.

import { Lu, Matrix, subtractProducts } from "../algebra/lu";
import { Tableau } from "../exchange/tableau";
import { Row, rowsOf } from "../finite/finite-problem";
import { lineariseObjective, lineariseRows } from "../finite/linearise";
import { PointRecord, ProblemRecord, Vertex } from "../generated/records";
import { countConstraints, reportCounts } from "../meter";
import { Accuracy } from "../problem/accuracy";
import { Problem } from "../problem/problem";
import { even } from "../tape/batch";
import {
  EMPTY,
  Vector,
  addScaled,
  blank,
  copyInto,
  copyOf,
  divide,
  dot,
  multiply,
  norm,
  zeros,
} from "../vectors";

// Keeps the normal equations of a variable that has no effect from being singular.
const RIDGE = 1e-15;
// The normal equations square the condition number, and each further pass wins back what that loses.
const FITTING_PASSES = 3;
const ROUNDING_ROOM = 1e-6;
const STRIP = 24;

export function fitPoints(record: ProblemRecord, sizes: Vector, x: Vector, points: PointRecord[]): Vector {
  const problem = new Accuracy(record, sizes).problem;
  const rows = linearised(problem, x, points);
  const n = x.length;
  const columns = new Matrix(n, even(rows.length));
  const lengths = zeros(n);
  for (let k = 0; k < rows.length; k++) {
    divide(rows[k].gradient, 1 / rows[k].multiplier);
    for (let j = 0; j < n; j++) lengths[j] += rows[k].gradient[j] * rows[k].gradient[j];
  }
  for (let j = 0; j < n; j++) lengths[j] = Math.sqrt(lengths[j]) || 1;
  for (let first = 0; first < columns.width; first += STRIP)
    for (let j = 0; j < n; j++)
      for (let k = first; k < min(columns.width, first + STRIP); k++)
        columns.entries[j * columns.width + k] = k < rows.length ? rows[k].gradient[j] / lengths[j] : 0;
  const lu = new Lu(negatedGram(columns));

  const move = zeros(n);
  for (let pass = 0; pass < FITTING_PASSES; pass++) {
    const slope = zeros(n);
    for (let k = 0; k < rows.length; k++)
      addScaled(slope, rows[k].multiplier * rows[k].value + dot(rows[k].gradient, move), rows[k].gradient);
    const step = blank(n);
    for (let i = 0; i < n; i++) step[i] = slope[lu.order[i]] / lengths[lu.order[i]];
    lu.solve(step);
    for (let j = 0; j < n; j++) move[j] += step[j] / lengths[j];
  }
  reportCounts();
  return problem.along(x, 1, move);
}

function negatedGram(columns: Matrix): Matrix {
  const n = columns.height;
  const gram = new Matrix(n, n);
  gram.entries.fill(0);
  for (let first = 0; first < n; first += STRIP)
    subtractProducts(gram, columns, first, n, columns, first, min(n, first + STRIP), columns.width);
  for (let i = 0; i < n; i++) {
    gram.entries[i * n + i] -= RIDGE;
    for (let j = 0; j < i; j++) gram.entries[j * n + i] = gram.entries[i * n + j];
  }
  return gram;
}

export function solveOnPoints(
  record: ProblemRecord,
  sizes: Vector,
  x: Vector,
  points: PointRecord[],
): Vertex {
  const problem = new Accuracy(record, sizes).problem;
  const rows = linearised(problem, x, points);
  const n = x.length;
  const matrix = new Matrix(rows.length, n);
  const lengths = blank(rows.length);
  for (let k = 0; k < rows.length; k++) {
    multiply(rows[k].gradient, problem.typical);
    divide(rows[k].gradient, (lengths[k] = norm(rows[k].gradient) || 1));
    rows[k].value /= lengths[k];
    copyInto(matrix.entries, k * n, rows[k].gradient, 0, n);
  }
  const lu = new Lu(matrix);
  const objective = lineariseObjective(problem, x);
  const cost = copyOf(objective.gradient);
  multiply(cost, problem.typical);
  const tableau = tableauOf(lu, rows, cost);
  reportCounts();
  if (!tableau.solve()) return new Vertex(EMPTY, EMPTY, 0);

  const step = blank(n);
  for (let i = 0; i < n; i++) step[i] = -rows[lu.order[i]].value;
  for (let line = 0; line < tableau.spare; line++)
    if (tableau.rows[n + line] < n) step[tableau.rows[n + line]] -= tableau.slackIn(line);
  lu.solve(step);
  multiply(step, problem.typical);
  const multipliers = zeros(rows.length);
  for (let column = 0; column < n; column++) {
    const k = lu.order[tableau.rows[column]];
    multipliers[k] = Math.max(0, tableau.multiplierIn(column)) / lengths[k];
  }
  const change = dot(objective.gradient, step);
  addScaled(step, 1, x);
  return new Vertex(step, multipliers, objective.value + change);
}

/** With the slacks s of the basis, a step is −B⁻¹·(g + s). */
function tableauOf(lu: Lu, rows: Row[], cost: Vector): Tableau {
  const n = lu.size;
  const tableau = new Tableau(n, rows.length - n);
  const entries = tableau.entries;
  let largestValue: f64 = 0;
  for (let i = 0; i < n; i++) largestValue = Math.max(largestValue, Math.abs(rows[lu.order[i]].value));
  for (let line = 0, at = 0; line < tableau.spare; line++, at += tableau.width) {
    lu.weightsOf(n + line, entries, at);
    let slack = -rows[lu.order[n + line]].value;
    for (let i = 0; i < n; i++) slack += entries[at + i] * rows[lu.order[i]].value;
    // The two halves of an equality must not conflict by the errors of the elimination.
    entries[at + n] = slack > -ROUNDING_ROOM * largestValue ? Math.max(0, slack) : slack;
  }
  lu.solveTransposed(cost);
  for (let i = 0; i <= n; i++) entries[tableau.spare * tableau.width + i] = i < n ? -cost[i] : 0;
  return tableau;
}

function linearised(problem: Problem, x: Vector, points: PointRecord[]): Row[] {
  countConstraints(points.length, x.length);
  return lineariseRows(problem, x, rowsOf(problem, points));
}
