import type { Algebra } from "../algebra";
import type { NodeId } from "../node";
import { poles, type Builtin } from "./builtin";

const NOT_NEGATIVE = { low: 0, high: Infinity };
const WITHIN_ONE = { low: -1, high: 1 };

function logarithm(help: string, value: (a: number) => number, logOfBase: number): Builtin {
  return {
    help,
    value,
    slope: (a) => 1 / (a * logOfBase),
    curvature: (a, _, slope) => -slope / a,
    derivative: (g, a) => g.over(g.number(1 / logOfBase), a),
    increasing: true,
    needs: "a positive argument",
    domain: NOT_NEGATIVE,
    ...poles((a) => a),
  };
}

/** A function that is k from k + `offset` to k + `offset` + 1. */
function staircase(help: string, value: (a: number) => number, offset: number): Builtin {
  return {
    help,
    value,
    slope: () => 0,
    curvature: () => 0,
    derivative: (g) => g.number(0),
    kink: (g, a) => g.call("sin", g.scale(Math.PI, g.shift(a, -offset))),
    pieces: { at: value, startOf: (k) => k + offset, formulaOf: (g, _, k) => g.number(k) },
    degree: 0,
  };
}

function oneMinusSquare(g: Algebra, a: NodeId): NodeId {
  return g.minus(g.number(1), g.power(a, 2));
}

export const ELEMENTARY = {
  sin: {
    help: "The sine of an angle in radians.",
    value: Math.sin,
    slope: Math.cos,
    curvature: (_, v) => -v,
    derivative: (g, a) => g.call("cos", a),
    exponentials: "imaginary",
  },
  cos: {
    help: "The cosine of an angle in radians.",
    value: Math.cos,
    slope: (a) => -Math.sin(a),
    curvature: (_, v) => -v,
    derivative: (g, a) => g.scale(-1, g.call("sin", a)),
    exponentials: "imaginary",
  },
  tan: {
    help: "The tangent of an angle in radians.",
    value: Math.tan,
    slope: (_, v) => 1 + v * v,
    curvature: (_, v, slope) => 2 * v * slope,
    derivative: (g, _, v) => g.shift(g.power(v, 2), 1),
    needs: "an argument that is no odd multiple of pi/2",
    ...poles(Math.cos),
  },
  asin: {
    help: "The inverse sine, in [-pi/2, pi/2].",
    value: Math.asin,
    slope: (a) => 1 / Math.sqrt(1 - a * a),
    curvature: (a, _, slope) => a * slope ** 3,
    derivative: (g, a) => g.power(oneMinusSquare(g, a), -0.5),
    increasing: true,
    needs: "an argument in [-1, 1]",
    domain: WITHIN_ONE,
  },
  acos: {
    help: "The inverse cosine, in [0, pi].",
    value: Math.acos,
    slope: (a) => -1 / Math.sqrt(1 - a * a),
    curvature: (a, _, slope) => a * slope ** 3,
    derivative: (g, a) => g.scale(-1, g.power(oneMinusSquare(g, a), -0.5)),
    decreasing: true,
    needs: "an argument in [-1, 1]",
    domain: WITHIN_ONE,
  },
  atan: {
    help: "The inverse tangent, in (-pi/2, pi/2).",
    value: Math.atan,
    slope: (a) => 1 / (1 + a * a),
    curvature: (a, _, slope) => -2 * a * slope * slope,
    derivative: (g, a) => g.reciprocal(g.shift(g.power(a, 2), 1)),
    increasing: true,
  },
  sinh: {
    help: "The hyperbolic sine.",
    value: Math.sinh,
    slope: Math.cosh,
    curvature: (_, v) => v,
    derivative: (g, a) => g.call("cosh", a),
    exponentials: "real",
    increasing: true,
  },
  cosh: {
    help: "The hyperbolic cosine.",
    value: Math.cosh,
    slope: Math.sinh,
    curvature: (_, v) => v,
    derivative: (g, a) => g.call("sinh", a),
    exponentials: "real",
  },
  tanh: {
    help: "The hyperbolic tangent.",
    value: Math.tanh,
    slope: (a) => 1 / Math.cosh(a) ** 2,
    curvature: (_, v, slope) => -2 * v * slope,
    derivative: (g, _, v) => oneMinusSquare(g, v),
    increasing: true,
  },
  exp: {
    help: "The exponential function.",
    value: Math.exp,
    slope: (_, v) => v,
    curvature: (_, v) => v,
    derivative: (_, __, v) => v,
    exponentials: "real",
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
    derivative: (g, _, v) => g.over(g.number(0.5), v),
    increasing: true,
    needs: "an argument that is not negative",
    domain: NOT_NEGATIVE,
  },
  abs: {
    help: "The absolute value.",
    value: Math.abs,
    slope: Math.sign,
    curvature: () => 0,
    derivative: (g, a) => g.ifNegative(a, g.number(-1), g.number(1)),
    kink: (_, a) => a,
    pieces: { at: (a) => Number(a >= 0), startOf: () => 0, formulaOf: (g, a, k) => g.scale(2 * k - 1, a) },
    degree: 1,
  },
  asinh: {
    help: "The inverse hyperbolic sine.",
    value: Math.asinh,
    slope: (a) => 1 / Math.hypot(1, a),
    curvature: (a, _, slope) => -a * slope ** 3,
    derivative: (g, a) => g.power(g.shift(g.power(a, 2), 1), -0.5),
    increasing: true,
  },
  acosh: {
    help: "The inverse hyperbolic cosine, from 0 up.",
    value: Math.acosh,
    slope: (a) => 1 / Math.sqrt((a - 1) * (a + 1)),
    curvature: (a, _, slope) => -a * slope ** 3,
    derivative: (g, a) => g.power(g.shift(g.power(a, 2), -1), -0.5),
    increasing: true,
    needs: "an argument of at least 1",
    domain: { low: 1, high: Infinity },
  },
  atanh: {
    help: "The inverse hyperbolic tangent.",
    value: Math.atanh,
    slope: (a) => 1 / ((1 - a) * (1 + a)),
    curvature: (a, _, slope) => 2 * a * slope * slope,
    derivative: (g, a) => g.reciprocal(oneMinusSquare(g, a)),
    increasing: true,
    needs: "an argument between -1 and 1",
    domain: WITHIN_ONE,
    ...poles((a) => 1 - Math.abs(a)),
  },
  expm1: {
    help: "exp(x) - 1, accurate near x = 0.",
    value: Math.expm1,
    slope: Math.exp,
    curvature: (_, __, slope) => slope,
    derivative: (g, a) => g.call("exp", a),
    exponentials: "real",
    increasing: true,
  },
  log1p: {
    help: "log(1 + x), accurate near x = 0.",
    value: Math.log1p,
    slope: (a) => 1 / (1 + a),
    curvature: (_, __, slope) => -slope * slope,
    derivative: (g, a) => g.reciprocal(g.shift(a, 1)),
    increasing: true,
    needs: "an argument above -1",
    domain: { low: -1, high: Infinity },
    ...poles((a) => 1 + a),
  },
  cbrt: {
    help: "The cube root, also of a negative number.",
    value: Math.cbrt,
    slope: (_, v) => 1 / (3 * v * v),
    curvature: (a, _, slope) => (-2 * slope) / (3 * a),
    derivative: (g, _, v) => g.scale(1 / 3, g.power(v, -2)),
    increasing: true,
  },
  floor: staircase("The greatest whole number that is not above x.", Math.floor, 0),
  ceil: staircase("The least whole number that is not below x.", (a) => Math.ceil(a) + 0, -1),
  round: staircase(
    "The nearest whole number. Halves go away from 0.",
    (a) => (a < 0 ? 0 - Math.round(-a) : Math.round(a)),
    -0.5,
  ),
} satisfies Record<string, Builtin>;
