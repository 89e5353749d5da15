// The edge of a term's domain, as of sqrt(x + y - 1), where slope and curvature grow without bound.

import { Row } from "../finite/finite-problem";
import { spend } from "../meter";
import { Problem } from "../problem/problem";
import { valueAt } from "../tape/derivatives";
import { copyOf, EMPTY, Vector, zeros } from "../vectors";

// Relative to a variable's size: a step that crosses a wall that x is on, and one that clearly leaves it.
const ACROSS = 1e-12;
const AWAY = 1e-7;

/** Whether x is on a wall that involves several variables. A wall in one variable is no more than a bound. */
export function isOnSlantedWall(problem: Problem, x: Vector, rows: Row[]): bool {
  if (isClearOfWalls(problem, x, rows)) return false;
  const outward = zeros(x.length);
  const trial = copyOf(x);
  for (let i = 0; i < x.length; i++) {
    const size = problem.magnitude(x, i);
    for (let sign = -1; sign <= 1; sign += 2) {
      trial[i] = x[i] + sign * ACROSS * size;
      if (!hasValues(problem, trial, rows)) outward[i] += sign * size;
    }
    trial[i] = x[i];
  }
  for (let i = 0; i < x.length; i++) trial[i] = x[i] - AWAY * outward[i];
  for (let i = 0; i < x.length; i++) {
    if (outward[i] === 0) continue;
    // A wall is slanted if retreating in the other variables makes room in this one.
    trial[i] = x[i] + ACROSS * outward[i];
    if (hasValues(problem, trial, rows)) return true;
    trial[i] = x[i] - AWAY * outward[i];
  }
  return false;
}

/** A quick test, both ways along a direction that no likely wall contains. */
function isClearOfWalls(problem: Problem, x: Vector, rows: Row[]): bool {
  const trial = copyOf(x);
  for (let sign = -1; sign <= 1; sign += 2) {
    for (let i = 0; i < x.length; i++)
      trial[i] = x[i] + sign * AWAY * Math.sqrt(i + 2) * problem.magnitude(x, i);
    if (!hasValues(problem, trial, rows)) return false;
  }
  return true;
}

function hasValues(problem: Problem, x: Vector, rows: Row[]): bool {
  spend(problem.f.tape.length);
  if (isNaN(valueAt(problem.f, x, EMPTY))) return false;
  for (let j = 0; j < rows.length; j++) {
    const row = rows[j];
    if (row.multiplier === 0 || row.condition.isLinear) continue;
    spend(row.condition.g.tape.length);
    if (isNaN(valueAt(row.condition.g, x, row.at))) return false;
  }
  return true;
}
