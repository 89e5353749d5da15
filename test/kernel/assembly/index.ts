// Opens the kernel's inner parts to the tests, in the manner of server/kernel/index.ts.

import { freeCurvature, inverseFactor } from "../../../server/kernel/algebra/curvature";
import { Inequality } from "../../../server/kernel/algebra/inequality";
import { QuadraticProgram } from "../../../server/kernel/algebra/qp";
import { keep, mark, release } from "../../../server/kernel/arena";
import { Reader, Writer } from "../../../server/kernel/message";
import { sortByValue, upTo } from "../../../server/kernel/order";
import { addHessian, indexJets, linearise, mixedDerivatives } from "../../../server/kernel/tape/derivatives";
import { Sampler } from "../../../server/kernel/tape/sampler";
import { Expression, Tape } from "../../../server/kernel/tape/tape";
import { addScaledAt, blank, dotAt, rotate, Vector, zeros } from "../../../server/kernel/vectors";

export { blank, mark, release };

/** Per point: the value, and then the gradient. */
export function gradients(tape: Tape, outputs: Vector, x: Vector, points: Vector): Vector {
  const rows = linearise(new Expression(tape, i32(outputs[0])), x, points);
  const reply = new Writer();
  for (let j = 0; j < rows.length; j++) reply.number(rows[j].value).vector(rows[j].gradient);
  return reply.finish();
}

/** Per point: the value, the slope and the curvature. */
export function jets(tape: Tape, outputs: Vector, x: Vector, points: Vector): Vector {
  const jets = indexJets(new Expression(tape, i32(outputs[0])), x, points, tape.countOf(points));
  const reply = new Writer();
  for (let j = 0; j < jets.length; j++)
    reply.number(jets[j].value).vector(jets[j].slope).vector(jets[j].curvature);
  return reply.finish();
}

export function mixed(tape: Tape, outputs: Vector, x: Vector, points: Vector): Vector {
  return mixedDerivatives(new Expression(tape, i32(outputs[0])), x, points);
}

export function hessian(tape: Tape, outputs: Vector, x: Vector, points: Vector, weights: Vector): Vector {
  const sum = zeros(x.length * x.length);
  addHessian(new Expression(tape, i32(outputs[0])), x, points, weights, zeros(x.length).fill(1), sum);
  return sum;
}

/** The values at x, from a sampler with so much room that has been used at another point first. */
export function resampled(
  tape: Tape,
  outputs: Vector,
  x: Vector,
  points: Vector,
  first: Vector,
  room: Vector,
): Vector {
  const sampler = new Sampler(tape, points, i32(room[0]));
  sampler.table(first, [i32(outputs[0])]);
  return sampler.table(x, [i32(outputs[0])]);
}

export function factor(hessian: Vector, normals: Vector): Vector {
  const n = i32(Math.sqrt(hessian.length));
  return inverseFactor(hessian, n, 0, rowsOf(normals, n));
}

/** The shape, and then the directions. */
export function curvature(hessian: Vector, normals: Vector): Vector {
  const n = i32(Math.sqrt(hessian.length));
  const found = freeCurvature(hessian, n, rowsOf(normals, n), 1e-9);
  return new Writer().number(found.shape).vector(found.directions).finish();
}

/**
 * Follows a script: 0 adds a row (its normal and bound), 1 guesses one, 2 gives one a new bound, and 3 solves. After
 * each solve it replies with the end, y and the multipliers.
 */
export function program(inverseFactor: Vector, c: Vector, script: Vector): Vector {
  const program = new QuadraticProgram(inverseFactor, c);
  const reply = new Writer();
  for (const reader = new Reader(script); reader.hasMore;) {
    const action = reader.integer();
    if (action === 0) program.add(new Inequality(reader.vector(c.length), reader.number(), 0));
    else if (action === 1) program.guess(program.rows[reader.integer()]);
    else if (action === 2) program.rows[reader.integer()].bound = reader.number();
    else {
      reply.number(program.solve()).vector(program.y);
      for (let j = 0; j < program.rows.length; j++) reply.number(program.rows[j].multiplier);
    }
  }
  return reply.finish();
}

/** For the places i and j and a length: a dot product, a after a + 0.3b, and b after a rotation. */
export function loops(a: Vector, b: Vector, places: Vector): Vector {
  const i = i32(places[0]);
  const j = i32(places[1]);
  const length = i32(places[2]);
  const reply = new Writer().number(dotAt(a, i, b, j, length));
  addScaledAt(a, i, 0.3, b, j, length);
  rotate(b, i, length, 0.6, -0.8);
  return reply.vector(a).vector(b).finish();
}

export function order(values: Vector): Vector {
  const places = sortByValue(upTo(values.length), values);
  const reply = new Writer();
  for (let k = 0; k < places.length; k++) reply.number(places[k]);
  return reply.finish();
}

/**
 * Fills `lengths[0]` ones, and then keeps a vector through the release of some garbage. It replies with how many of
 * the ones were spoilt, how many bytes stayed in use, and the vector.
 */
export function kept(lengths: Vector, vector: Vector): Vector {
  const ones = blank(i32(lengths[0])).fill(1);
  const marked = mark();
  blank(1000).fill(7);
  const moved = keep(marked, new Writer().vector(vector).finish());
  const used = mark() - marked;
  blank(1000).fill(9);
  let spoilt = 0;
  for (let k = 0; k < ones.length; k++) if (ones[k] !== 1) spoilt++;
  return new Writer().number(spoilt).number(f64(used)).vector(moved).finish();
}

function rowsOf(matrix: Vector, length: i32): Vector[] {
  const rows: Vector[] = [];
  for (const reader = new Reader(matrix); reader.hasMore;) rows.push(reader.vector(length));
  return rows;
}
