// Operations on one tape.

import { isSemidefinite } from "../algebra/cholesky";
import { Writer } from "../message";
import { addHessian } from "../tape/derivatives";
import { Sampler } from "../tape/sampler";
import { Expression, Tape } from "../tape/tape";
import { EMPTY, Vector, zeros } from "../vectors";

/** The values of each of the outputs in turn, at all the points. */
export function evaluate(tape: Tape, outputs: Vector, x: Vector, points: Vector): Vector {
  const slots = new StaticArray<i32>(outputs.length);
  for (let k = 0; k < slots.length; k++) slots[k] = i32(outputs[k]);
  return new Sampler(tape, points, 0).table(x, slots);
}

/** 1 if the Hessian at x of a function without indices is positive semidefinite, else 0. */
export function isConvexAt(tape: Tape, outputs: Vector, x: Vector): Vector {
  const n = x.length;
  const hessian = zeros(n * n);
  addHessian(new Expression(tape, i32(outputs[0])), x, EMPTY, [1], zeros(n).fill(1), hessian);
  return new Writer().flag(isSemidefinite(hessian, n)).finish();
}
