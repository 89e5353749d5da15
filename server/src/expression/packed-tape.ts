import { HEADER_SIZE, INSTRUCTION_SIZE, TERM_SIZE } from "../../kernel/codes";
import { Instruction, type Term } from "./instruction";
import type { Table } from "./node";
import type { Tape } from "./tape";

/**
 * A tape that keeps only its code, and reads its instructions from that whenever they are asked for. As objects they take
 * five times the memory, and a large model has millions.
 */
export class PackedTape implements Tape {
  readonly firstIndexOnly: number;
  readonly firstMixed: number;
  readonly outputs: readonly number[];
  readonly dimension: number;
  readonly variables: readonly number[];
  readonly tables: readonly Table[];
  readonly code: Float64Array;

  constructor(tape: Tape) {
    this.firstIndexOnly = tape.firstIndexOnly;
    this.firstMixed = tape.firstMixed;
    this.outputs = tape.outputs;
    this.dimension = tape.dimension;
    this.variables = tape.variables.slice();
    this.tables = tape.tables;
    this.code = tape.code;
  }

  /** The reverse of `encode`. */
  get instructions(): readonly Instruction[] {
    const { code } = this;
    const words = wordsOf(code);
    const base = code.byteOffset / 4;
    const firstTerm = HEADER_SIZE + INSTRUCTION_SIZE * words[base];
    const instructions: Instruction[] = [];
    for (let at = HEADER_SIZE; at < firstTerm; at += INSTRUCTION_SIZE) {
      const k = base + 2 * at;
      const instruction = new Instruction(words[k], words[k + 1], words[k + 2], code[at + 4]);
      instruction.gap = words[k + 3];
      instruction.variant = words[k + 4];
      instruction.harmonics = words[k + 5];
      const terms: Term[] = [];
      for (let term = words[k + 6]; term < words[k + 7]; term++) {
        const place = firstTerm + TERM_SIZE * term;
        terms.push({
          weight: code[place + 1],
          left: words[base + 2 * place],
          right: words[base + 2 * place + 1],
        });
      }
      if (terms.length > 0) instruction.terms = terms;
      instructions.push(instruction);
    }
    return instructions;
  }
}

const views = new WeakMap<ArrayBufferLike, Int32Array>();

/** All the words of the buffer that a tape's code lies in, which it shares with its neighbours. */
export function wordsOf({ buffer }: Float64Array): Int32Array {
  let words = views.get(buffer);
  if (!words) views.set(buffer, (words = new Int32Array(buffer)));
  return words;
}
