// The numbers by which the kernel and its host understand each other. Both compile this file.

/** No slot, or no place in a list. */
export const NONE = -1;

export enum Op {
  /** `constant` plus the terms. It stands for every constant, sum, difference and product. */
  Sum,
  /** Entry `a` of x. */
  Variable,
  /** Coordinate `a` of the point. */
  Index,
  Divide,
  Power,
  /** Slot `a` to the power `constant`. */
  FixedPower,
  Min,
  Max,
  /** The built-in numbered `variant`, of `constant` times slot `a`. */
  Call,
  /** Slot `a` where slot `gap` passes the test `variant`, else slot `b`. */
  Select,
  /** The tape's table numbered `variant`, at slot `a`. */
  Interp,
}

/** How a `Select` compares its gap with 0. */
export enum TestCode {
  Below,
  AtMost,
  Equal,
}

/** The built-ins that the kernel calls without going through the host's table. They have the first numbers. */
export enum DirectCall {
  Cos,
  Sin,
  Exp,
  Sqrt,
}

/** The sizes of the parts of an encoded tape, in doubles. */
export const HEADER_SIZE = 2;
export const INSTRUCTION_SIZE = 5;
export const TERM_SIZE = 2;

export enum QpEnd {
  Solved,
  Infeasible,
  Stalled,
}

/** How a matrix curves along some directions. */
export enum Shape {
  Positive,
  Singular,
  Negative,
}

/** Why a maximiser is no smooth function of x. */
export enum DefectCode {
  Regular,
  Flat,
  Kink,
  Ridge,
  Degenerate,
}

export enum InnerEnd {
  Solved,
  Stalled,
  Limit,
  Inconsistent,
  Runaway,
}

/** `Quadratic` is a convex quadratic objective under linear conditions. */
export enum Kind {
  Linear,
  Quadratic,
  Nonlinear,
}

/** In unit coordinates: points of a grid this near each other are the same. */
export const SAME_POINT = 1e-14;

/** Past this many indices a lattice of samples would be too coarse or too large, and they are scattered instead. */
export const MOST_LATTICE_INDICES = 3;

/** Past this many, a function is known to be concave on a convex set, and the centre is its only sample. */
export const MOST_SAMPLED_INDICES = 8;
