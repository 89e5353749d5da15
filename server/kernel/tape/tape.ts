// Views of a tape as server/src/expression/encoding.ts lays it out: a header, the instructions, and all their terms.

import { HEADER_SIZE, INSTRUCTION_SIZE, NONE, Op, TERM_SIZE } from "../codes";
import { Vector } from "../vectors";

/** weight · left · right, where `left` may be NONE. */
@unmanaged
export class Term {
  left!: i32;
  right!: i32;
  weight!: f64;
}

@unmanaged
export class Instruction {
  op!: Op;
  a!: i32;
  b!: i32;
  gap!: i32;
  variant!: i32;
  /** For the first of a run of harmonics, the run's length. */
  harmonics!: i32;
  firstTerm!: i32;
  endTerm!: i32;
  constant!: f64;
}

@unmanaged
export class Tape {
  length!: i32;
  firstIndexOnly!: i32;
  firstMixed!: i32;
  dimension!: i32;

  @inline
  at(slot: i32): Instruction {
    return changetype<Instruction>(changetype<usize>(this) + 8 * (HEADER_SIZE + INSTRUCTION_SIZE * slot));
  }

  @inline
  term(k: i32): Term {
    return changetype<Term>(changetype<usize>(this.at(this.length)) + 8 * TERM_SIZE * k);
  }

  /** Points lie one after another; without indices there is one point. */
  countOf(points: Vector): i32 {
    return this.dimension === 0 ? 1 : points.length / this.dimension;
  }

  /** The slot of an index, or NONE where it does not occur. */
  slotOfIndex(axis: i32): i32 {
    for (let slot = this.firstIndexOnly; slot < this.firstMixed; slot++) {
      if (this.at(slot).op === Op.Index && this.at(slot).a === axis) return slot;
    }
    return NONE;
  }
}

/** The function that one slot of a tape computes. */
export class Expression {
  constructor(
    readonly tape: Tape,
    readonly output: i32,
  ) {}
}
