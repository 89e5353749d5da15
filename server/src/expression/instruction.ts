import { NONE, type Op } from "../../kernel/codes";

const NO_TERMS: readonly Term[] = [];

/** weight · left · right, where `left` may be NONE. A factor that is free of the indices stands on the left. */
export interface Term {
  readonly weight: number;
  readonly left: number;
  readonly right: number;
}

/** `Op` says what the fields mean to each operation. */
export class Instruction {
  gap = NONE;
  /** For the first of a run of harmonics, the run's length. */
  harmonics = 0;
  variant = 0;
  terms: readonly Term[] = NO_TERMS;

  constructor(
    readonly op: Op,
    readonly a = NONE,
    readonly b = NONE,
    readonly constant = 0,
  ) {}
}
