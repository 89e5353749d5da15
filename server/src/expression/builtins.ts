import { erf, erfSlope, sinc, sincCurvature, sincSlope } from "./special";

/** A built-in function of one argument. The proof has its enclosure, in proof/arithmetic/builtins.ts. */
export interface Builtin {
  readonly help: string;
  readonly value: (a: number) => number;
  /** The first derivative at `a`, given the value there. */
  readonly slope: (a: number, value: number) => number;
  /** The second derivative at `a`, given the value and the slope there. */
  readonly curvature: (a: number, value: number, slope: number) => number;
  /** Set where the function is convex or concave on its whole domain. */
  readonly shape?: "convex" | "concave";
  readonly increasing?: true;
  /** What the argument must satisfy, where not every number will do. */
  readonly needs?: string;
  /** The closed interval outside which the function is undefined. */
  readonly domain?: { readonly low: number; readonly high: number };
  /** Set where the function runs off to infinity at a finite argument. */
  readonly hasPole?: true;
}

const NOT_NEGATIVE = { low: 0, high: Infinity };
const WITHIN_ONE = { low: -1, high: 1 };

function logarithm(help: string, value: (a: number) => number, logOfBase: number): Builtin {
  return {
    help,
    value,
    slope: (a) => 1 / (a * logOfBase),
    curvature: (a, _, slope) => -slope / a,
    shape: "concave",
    increasing: true,
    needs: "a positive argument",
    domain: NOT_NEGATIVE,
    hasPole: true,
  };
}

const definitions = {
  sin: {
    help: "The sine of an angle in radians.",
    value: Math.sin,
    slope: Math.cos,
    curvature: (_, v) => -v,
  },
  cos: {
    help: "The cosine of an angle in radians.",
    value: Math.cos,
    slope: (a) => -Math.sin(a),
    curvature: (_, v) => -v,
  },
  tan: {
    help: "The tangent of an angle in radians.",
    value: Math.tan,
    slope: (_, v) => 1 + v * v,
    curvature: (_, v, slope) => 2 * v * slope,
    needs: "an argument that is no odd multiple of pi/2",
    hasPole: true,
  },
  asin: {
    help: "The inverse sine, in [-pi/2, pi/2].",
    value: Math.asin,
    slope: (a) => 1 / Math.sqrt(1 - a * a),
    curvature: (a, _, slope) => a * slope ** 3,
    increasing: true,
    needs: "an argument in [-1, 1]",
    domain: WITHIN_ONE,
  },
  acos: {
    help: "The inverse cosine, in [0, pi].",
    value: Math.acos,
    slope: (a) => -1 / Math.sqrt(1 - a * a),
    curvature: (a, _, slope) => a * slope ** 3,
    needs: "an argument in [-1, 1]",
    domain: WITHIN_ONE,
  },
  atan: {
    help: "The inverse tangent, in (-pi/2, pi/2).",
    value: Math.atan,
    slope: (a) => 1 / (1 + a * a),
    curvature: (a, _, slope) => -2 * a * slope * slope,
    increasing: true,
  },
  sinh: {
    help: "The hyperbolic sine.",
    value: Math.sinh,
    slope: Math.cosh,
    curvature: (_, v) => v,
    increasing: true,
  },
  cosh: {
    help: "The hyperbolic cosine.",
    value: Math.cosh,
    slope: Math.sinh,
    curvature: (_, v) => v,
    shape: "convex",
  },
  tanh: {
    help: "The hyperbolic tangent.",
    value: Math.tanh,
    slope: (a) => 1 / Math.cosh(a) ** 2,
    curvature: (_, v, slope) => -2 * v * slope,
    increasing: true,
  },
  exp: {
    help: "The exponential function.",
    value: Math.exp,
    slope: (_, v) => v,
    curvature: (_, v) => v,
    shape: "convex",
    increasing: true,
  },
  log: logarithm("The natural logarithm.", Math.log, 1),
  log2: logarithm("The logarithm to base 2.", Math.log2, Math.LN2),
  log10: logarithm("The logarithm to base 10.", Math.log10, Math.LN10),
  sqrt: {
    help: "The square root.",
    value: Math.sqrt,
    slope: (_, v) => 0.5 / v,
    curvature: (a, _, slope) => (-0.5 * slope) / a,
    shape: "concave",
    increasing: true,
    needs: "an argument that is not negative",
    domain: NOT_NEGATIVE,
  },
  abs: {
    help: "The absolute value.",
    value: Math.abs,
    slope: Math.sign,
    curvature: () => 0,
    shape: "convex",
  },
  erf: {
    help: "The error function.",
    value: erf,
    slope: erfSlope,
    curvature: (a, _, slope) => -2 * a * slope,
    increasing: true,
  },
  sinc: {
    help: "sin(x)/x, and 1 at x = 0.",
    value: sinc,
    slope: sincSlope,
    curvature: sincCurvature,
  },
} satisfies Record<string, Builtin>;

export type BuiltinName = keyof typeof definitions;

export const BUILTINS: Readonly<Record<BuiltinName, Builtin>> = definitions;

/** By the numbers that a tape calls them by. The first four are the kernel's `DirectCall`s. */
export const NUMBERED_BUILTINS: readonly Builtin[] = [
  ...new Set([BUILTINS.cos, BUILTINS.sin, BUILTINS.exp, BUILTINS.sqrt, ...Object.values(BUILTINS)]),
];

export function isBuiltinName(name: string): name is BuiltinName {
  return Object.hasOwn(BUILTINS, name);
}
