import type { Algebra } from "../algebra";
import type { NodeId } from "../node";

/** A built-in function of one argument. The proof has its enclosure, in proof/arithmetic/builtins.ts. */
export interface Builtin {
  readonly help: string;
  readonly value: (a: number) => number;
  /** The first derivative at `a`, given the value there. */
  readonly slope: (a: number, value: number) => number;
  /** The second derivative at `a`, given the value and the slope there. */
  readonly curvature: (a: number, value: number, slope: number) => number;
  /** The derivative from the right as a formula, given the nodes of the argument and of the call. */
  readonly derivative: (algebra: Algebra, a: NodeId, value: NodeId) => NodeId;
  readonly increasing?: true;
  readonly decreasing?: true;
  /** What the argument must satisfy, where not every number will do. */
  readonly needs?: string;
  /** The closed interval outside which the function is undefined. */
  readonly domain?: { readonly low: number; readonly high: number };
  /** Set where the function runs off to infinity at a finite argument. */
  readonly hasPole?: true;
  /** Vanishes at the poles. */
  readonly poleGap?: (a: number) => number;
  /** A formula that changes its sign where the function has a kink or a jump. */
  readonly kink?: (algebra: Algebra, a: NodeId) => NodeId;
  /** Set where it changes from one polynomial to another. */
  readonly pieces?: Pieces;
  /** The degree of a polynomial, or of the pieces of a piecewise one. */
  readonly degree?: number;
  /** Set where it is a mixture of exp(c·a), with real or imaginary c of modulus at most 1. */
  readonly exponentials?: "real" | "imaginary";
}

/** The pieces of a function, numbered from left to right. */
export interface Pieces {
  readonly at: (a: number) => number;
  readonly startOf: (piece: number) => number;
  readonly formulaOf: (algebra: Algebra, a: NodeId, piece: number) => NodeId;
}

export function poles(poleGap: (a: number) => number): Pick<Builtin, "hasPole" | "poleGap"> {
  return { hasPole: true, poleGap };
}
