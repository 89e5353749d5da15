// The fast path for a condition that is concave in its indices: any one of its peaks is then the highest.

import { isSemidefinite } from "../algebra/cholesky";
import { NONE, Op } from "../codes";
import { Condition } from "../problem/problem";
import { jetAt } from "../tape/derivatives";
import { Expression, Instruction, Tape } from "../tape/tape";
import { maxNorm, Vector } from "../vectors";

/** The degree given to whatever is no polynomial of degree at most 2 in the indices. */
const HIGHER = 3;

/** Whether, at this x, g is a concave quadratic over a region whose boundaries are convex quadratics. `at` is any point. */
export function isConcave(condition: Condition, x: Vector, at: Vector): bool {
  const boundaries = condition.block.region.boundaries;
  for (let k = 0; k < boundaries.length; k++) if (!isConvexQuadratic(boundaries[k].h, 1, x, at)) return false;
  return isConvexQuadratic(condition.g, -1, x, at);
}

function isConvexQuadratic(g: Expression, sign: f64, x: Vector, at: Vector): bool {
  if (degreesOf(g.tape)[g.output] === HIGHER) return false;
  const curvature = jetAt(g, x, at).curvature;
  for (let i = 0; i < curvature.length; i++) curvature[i] *= sign;
  return maxNorm(curvature) < Infinity && isSemidefinite(curvature, at.length);
}

/** Of each slot, in the indices. */
function degreesOf(tape: Tape): StaticArray<i32> {
  const degrees = new StaticArray<i32>(tape.length);
  for (let slot = tape.firstIndexOnly; slot < tape.length; slot++)
    degrees[slot] = min(HIGHER, degreeOf(tape, tape.at(slot), degrees));
  return degrees;
}

function degreeOf(tape: Tape, step: Instruction, degrees: StaticArray<i32>): i32 {
  if (step.op === Op.Index) return 1;
  if (step.op === Op.FixedPower && step.constant === 2) return 2 * degrees[step.a];
  if (step.op === Op.Divide && degrees[step.b] === 0) return degrees[step.a];
  if (step.op !== Op.Sum) return HIGHER;
  let degree = 0;
  for (let k = step.firstTerm; k < step.endTerm; k++) {
    const term = tape.term(k);
    degree = max(degree, degrees[term.right] + (term.left === NONE ? 0 : degrees[term.left]));
  }
  return degree;
}
