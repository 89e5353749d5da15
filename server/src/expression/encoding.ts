// A tape as the kernel reads it. server/kernel/tape/tape.ts has the same fields in the same order.

import { HEADER_SIZE, INSTRUCTION_SIZE, TERM_SIZE } from "../../kernel/codes";
import { zeros } from "./buffers";
import type { Instruction } from "./instruction";

export function encode(
  instructions: readonly Instruction[],
  firstIndexOnly: number,
  firstMixed: number,
  dimension: number,
): Float64Array {
  let termCount = 0;
  for (let slot = 0; slot < instructions.length; slot++) termCount += instructions[slot].terms.length;
  const firstTerm = HEADER_SIZE + INSTRUCTION_SIZE * instructions.length;
  const doubles = zeros(firstTerm + TERM_SIZE * termCount);
  const words = new Int32Array(doubles.buffer, doubles.byteOffset, 2 * doubles.length);
  words[0] = instructions.length;
  words[1] = firstIndexOnly;
  words[2] = firstMixed;
  words[3] = dimension;
  for (let slot = 0, term = 0; slot < instructions.length; slot++) {
    const { op, a, b, gap, variant, harmonics, terms, constant } = instructions[slot];
    const at = HEADER_SIZE + INSTRUCTION_SIZE * slot;
    words[2 * at] = op;
    words[2 * at + 1] = a;
    words[2 * at + 2] = b;
    words[2 * at + 3] = gap;
    words[2 * at + 4] = variant;
    words[2 * at + 5] = harmonics;
    words[2 * at + 6] = term;
    words[2 * at + 7] = term + terms.length;
    doubles[at + 4] = constant;
    for (let k = 0; k < terms.length; k++, term++) {
      const at = firstTerm + TERM_SIZE * term;
      words[2 * at] = terms[k].left;
      words[2 * at + 1] = terms[k].right;
      doubles[at + 1] = terms[k].weight;
    }
  }
  return doubles;
}
