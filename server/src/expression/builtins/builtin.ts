import type { Algebra } from "../algebra";
import type { NodeId } from "../node";

type Shape = "convex" | "concave";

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
  /** Set where the function is convex or concave on its whole domain. */
  readonly shape?: Shape;
  /** The same for arguments that are never negative, and never positive. */
  readonly shapeIfPositive?: Shape;
  readonly shapeIfNegative?: Shape;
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
  readonly crease?: (algebra: Algebra, a: NodeId) => NodeId;
  /** The degree of a polynomial, or of the pieces of a piecewise one. */
  readonly degree?: number;
}

export const CONVEX_THEN_CONCAVE = { shapeIfNegative: "convex", shapeIfPositive: "concave" } as const;
export const CONCAVE_THEN_CONVEX = { shapeIfNegative: "concave", shapeIfPositive: "convex" } as const;

export function poles(poleGap: (a: number) => number): Pick<Builtin, "hasPole" | "poleGap"> {
  return { hasPole: true, poleGap };
}
