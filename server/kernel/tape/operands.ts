import { mark, release } from "../arena";
import { NONE, Op } from "../codes";
import { Vector, zeros } from "../vectors";
import { differentiate, workspaceAt } from "./derivatives";
import { Stage, sweepTangents } from "./sweeps";
import { Expression, Tape } from "./tape";

/**
 * The gradients by some `variables`, one after another, of each operand that the expression bends: of whatever goes into
 * a function, a power, a quotient, or a product of two factors that both hold variables.
 */
export function operandGradients(g: Expression, x: Vector, points: Vector, variables: i32[]): Vector {
  const tape = g.tape;
  const operands = bentOperands(tape);
  const count = tape.countOf(points);
  const gradients = zeros(operands.length * count * variables.length);
  const marked = mark();
  const work = workspaceAt(g, x, count);
  for (let first = 0; first < count; first += work.width) {
    const taken = min(work.width, count - first);
    differentiate(work, points, first, taken, 1, Stage.IndexOnly);
    for (let slot = 0; slot < tape.firstIndexOnly; slot++) {
      const k = tape.at(slot).op === Op.Variable ? variables.indexOf(tape.at(slot).a) : NONE;
      if (k === NONE) continue;
      work.tangents.clear(tape.length, work.width);
      work.tangents.at(slot, work.width).fill(1, work.lanes);
      sweepTangents(work, Stage.IndexOnly);
      for (let i = 0; i < operands.length; i++) {
        const slopes = work.tangents.at(operands[i], work.width);
        for (let lane = 0; lane < taken; lane++)
          gradients[(i * count + first + lane) * variables.length + k] = slopes[lane];
      }
    }
  }
  release(marked);
  return gradients;
}

function bentOperands(tape: Tape): i32[] {
  const varies = new StaticArray<bool>(tape.length);
  const isBent = new StaticArray<bool>(tape.length);
  for (let slot = 0; slot < tape.length; slot++) {
    const step = tape.at(slot);
    varies[slot] = step.op === Op.Variable;
    if (step.op > Op.Index) {
      isBent[step.a] = true;
      if (step.b !== NONE) isBent[step.b] = true;
      varies[slot] = varies[step.a] || (step.b !== NONE && varies[step.b]);
    }
    for (let k = step.firstTerm; k < step.endTerm; k++) {
      const term = tape.term(k);
      const leftVaries = term.left !== NONE && varies[term.left];
      if (leftVaries || varies[term.right]) varies[slot] = true;
      if (leftVaries && varies[term.right]) isBent[term.left] = isBent[term.right] = true;
    }
  }
  const operands: i32[] = [];
  for (let slot = 0; slot < tape.length; slot++) if (isBent[slot] && varies[slot]) operands.push(slot);
  return operands;
}
