import { NONE } from "../codes";
import { spend } from "../meter";
import { Problem } from "../problem/problem";
import { Linearisation, linearise } from "../tape/derivatives";
import { Expression } from "../tape/tape";
import { EMPTY, Vector, addScaled, blank, copyInto, copyOf, maxNorm } from "../vectors";
import { FiniteProblem, Iterate, Row, PointId, Support } from "./finite-problem";

// The relative distance at which a slope is taken instead, where it is infinite or has no value.
const ASIDE = 1e-12;

/** The rows of the points at an iterate, each once and in the order of the points. Sorts the points. */
export function linearisePoints(finite: FiniteProblem, iterate: Iterate, pointIds: PointId[]): Row[] {
  const rows: Row[] = [];
  pointIds.sort();
  for (let k = 0; k < pointIds.length; k++) {
    const pointId = pointIds[k];
    // A value of −∞, as from the logarithm of 0, is satisfied beyond any step's reach.
    if ((k === 0 || pointId !== pointIds[k - 1]) && iterate.values[pointId] > -Infinity)
      rows.push(finite.rowOf(iterate, finite.conditionOf(pointId), pointId));
  }
  lineariseRows(finite.problem, iterate.evaluation.x, rows);
  for (let j = 0; j < rows.length; j++) {
    const peak = rows[j].peak;
    rows[j].value = iterate.values[rows[j].pointId];
    if (peak) rows[j].rounding = peak.rounding;
  }
  return rows;
}

/** The row of a point among those of `linearisePoints`. */
export function rowAt(rows: Row[], pointId: PointId): Row | null {
  let low = 0;
  for (let high = rows.length; high - low > 1;) {
    const middle = (low + high) >> 1;
    if (rows[middle].pointId <= pointId) low = middle;
    else high = middle;
  }
  return rows.length > 0 && rows[low].pointId === pointId ? rows[low] : null;
}

/** The supporting points where they are at an iterate, with their multipliers but not linearised. */
export function pointsOf(finite: FiniteProblem, iterate: Iterate, support: Support): Row[] {
  const points = new Array<Row>(support.pointIds.length);
  for (let k = 0; k < points.length; k++) {
    points[k] = finite.rowOf(iterate, finite.conditionOf(support.pointIds[k]), support.pointIds[k]);
    points[k].multiplier = support.multipliers[k];
  }
  return points;
}

/** Fills in the rows' numbers. At a maximiser that kinks carry along, the gradient is that of the maximum itself. */
export function lineariseRows(problem: Problem, x: Vector, rows: Row[]): Row[] {
  const runs = runsOf(rows);
  for (let r = 0; r < runs.length; r++) {
    const run = runs[r];
    const results = lineariseSafely(problem, run[0].condition.g, x, packPoints(run));
    for (let j = 0; j < run.length; j++) {
      const row = run[j];
      const peak = row.peak;
      row.value = results[j].value;
      row.rounding = results[j].rounding;
      row.gradient = results[j].gradient;
      if (!peak) continue;
      for (let k = 0; k < peak.carriers.length; k++) {
        const h = row.condition.kinks[peak.carriers[k].kink].h;
        addScaled(row.gradient, peak.carriers[k].weight, lineariseSafely(problem, h, x, row.at)[0].gradient);
      }
    }
  }
  return rows;
}

/** Cuts the rows wherever their condition changes. */
export function runsOf(rows: Row[]): Row[][] {
  const runs: Row[][] = [];
  for (let from = 0, to = 1; to <= rows.length; to++) {
    if (to < rows.length && rows[to].condition === rows[from].condition) continue;
    runs.push(rows.slice(from, to));
    from = to;
  }
  return runs;
}

export function packPoints(rows: Row[]): Vector {
  const d = rows[0].at.length;
  const packed = blank(rows.length * d);
  for (let j = 0; j < rows.length; j++) copyInto(packed, j * d, rows[j].at, 0, d);
  return packed;
}

/** The largest rounding error that one of the rows brings into the objective, through its epigraph variable. */
export function roundingIn(objectiveGradient: Vector, rows: Row[]): f64 {
  let rounding: f64 = 0;
  for (let j = 0; j < rows.length; j++) {
    const epigraph = rows[j].condition.block.epigraph;
    if (epigraph !== NONE)
      rounding = Math.max(rounding, rows[j].rounding * Math.abs(objectiveGradient[epigraph]));
  }
  return rounding;
}

export function lineariseObjective(problem: Problem, x: Vector): Linearisation {
  return lineariseSafely(problem, problem.f, x, EMPTY)[0];
}

/** Gradients are always finite: at a point such as 0 for sqrt(x), they come from just beside it. */
function lineariseSafely(problem: Problem, g: Expression, x: Vector, points: Vector): Linearisation[] {
  const results = linearise(g, x, points);
  spend(f64(results.length) * (g.tape.length + x.length));
  for (let attempt = 0; attempt < 4; attempt++) {
    // Even steps can run along the edge of a domain, as for sqrt(x - y), and a slope of 0 would pass for stationary.
    const isUneven = attempt >= 2;
    let aside: Linearisation[] | null = null;
    for (let k = 0; k < results.length; k++) {
      const gradient = results[k].gradient;
      if (maxNorm(gradient) < Infinity || (isUneven && !hasInfinity(gradient))) continue;
      if (!aside) aside = linearise(g, besides(problem, x, attempt % 2 === 0 ? 1 : -1, isUneven), points);
      if (maxNorm(aside[k].gradient) < Infinity) copyInto(gradient, 0, aside[k].gradient, 0, x.length);
    }
    if (!aside && !isUneven) return results;
  }
  for (let k = 0; k < results.length; k++)
    for (let i = 0; i < x.length; i++) if (!isFinite(results[k].gradient[i])) results[k].gradient[i] = 0;
  return results;
}

function hasInfinity(gradient: Vector): bool {
  for (let i = 0; i < gradient.length; i++) if (Math.abs(gradient[i]) === Infinity) return true;
  return false;
}

function besides(problem: Problem, x: Vector, direction: f64, isUneven: bool): Vector {
  const moved = copyOf(x);
  for (let i = 0; i < x.length; i++) {
    const inward = x[i] >= problem.upper[i] ? -1.0 : x[i] <= problem.lower[i] ? 1.0 : direction;
    const weight = isUneven ? Math.sqrt(i + 2) : 1.0;
    moved[i] += inward * weight * ASIDE * problem.magnitude(x, i);
  }
  return moved;
}
