// Functions of one argument, as contraction and linearisation need them.

import { Algebra } from "../../expression/algebra";
import { BUILTINS, type BuiltinName } from "../../expression/builtins";
import { Graph } from "../../expression/graph";
import { ENCLOSURES } from "../arithmetic/builtins";
import { isInteger, powerRange } from "../arithmetic/function-ranges";
import { ENTIRE, NOT_NEGATIVE, NOT_POSITIVE, ONE, type Interval } from "../arithmetic/interval";
import { add, contains, divide, exactly, hull, intersect, interval } from "../arithmetic/interval";
import { magnitude, multiply, negate, subtract } from "../arithmetic/interval";
import { UNIT } from "../arithmetic/rounding";
import { curveOf } from "../convexity/curves";
import { Formula } from "./formula";

export interface Curve {
  /** The closed interval outside which it has no value. */
  readonly domain: Interval;
  readonly hasPoleAtZero?: boolean;
  at(a: number): number;
  range(a: Interval): Interval;
  /** Encloses the first derivative, given the range. */
  slope(a: Interval, range: Interval): Interval;
  /** Encloses the second derivative; often only its sign. Undefined where the function may jump or have a pole. */
  curvature(a: Interval): Interval | undefined;
  /** Encloses those points of `a` at which the value is in `values`; undefined if there are none. */
  preimage(values: Interval, a: Interval): Interval | undefined;
}

/** Covers the rounded constants in the formula of a derivative. */
const FORMULA_ERROR = 16 * UNIT;

const curves = new Map<BuiltinName, Curve>();

export function builtinCurve(name: BuiltinName): Curve {
  let curve = curves.get(name);
  if (!curve) curves.set(name, (curve = makeCurve(name)));
  return curve;
}

function makeCurve(name: BuiltinName): Curve {
  const { value, derivative, domain = ENTIRE, degree = 0 } = BUILTINS[name];
  const { range, preimage, hasPole, breakIn } = ENCLOSURES[name];
  const graph = new Graph();
  const formula = new Formula(
    graph,
    [derivative(new Algebra(graph), graph.index(0), graph.index(1))],
    [0, 1],
  );
  const { convexOn, concaveOn } = curveOf(name) ?? {};
  const signOn = ({ low, high }: Interval) => {
    const isIn = (limits?: Interval) => limits !== undefined && limits.low <= low && high <= limits.high;
    return isIn(convexOn) ? NOT_NEGATIVE : isIn(concaveOn) ? NOT_POSITIVE : undefined;
  };
  const isWave = name === "sin" || name === "cos";
  return {
    domain,
    at: value,
    range,
    slope(a, values) {
      const [slope] = formula.at([a, values]);
      // The terms of a spline's derivative are up to its degree in size, and may cancel.
      const error = FORMULA_ERROR * (magnitude(slope) + degree);
      return add(slope, interval(-error, error));
    },
    curvature(a) {
      if (isWave) return negate(range(a));
      return signOn(ENTIRE) ?? (hasPole?.(a) || breakIn?.(a) ? undefined : (signOn(a) ?? ENTIRE));
    },
    preimage: (values, a) => intersect(a, preimage?.(values) ?? ENTIRE),
  };
}

/** a^p. A `p` that is not exactly whole must not hold a whole number either, unless the base is known to be positive. */
export function powerCurve(p: Interval): Curve {
  const isWhole = isInteger(p);
  const first = subtract(p, ONE);
  const second = subtract(p, exactly(2));
  const factor = multiply(p, first);
  const inverse = divide(ONE, p);
  const rootOf = (sizes: Interval | undefined) => sizes && powerRange(sizes, inverse);
  return {
    domain: isWhole ? ENTIRE : NOT_NEGATIVE,
    hasPoleAtZero: p.high < 0,
    at: (a) => a ** p.low,
    range: (a) => powerRange(a, p),
    slope: (a) => multiply(p, powerRange(a, first)),
    curvature: (a) =>
      p.low < 0 && a.low < 0 && a.high >= 0 ? undefined : multiply(factor, powerRange(a, second)),
    preimage(values, a) {
      if (contains(p, 0)) return a;
      const positive = rootOf(intersect(values, NOT_NEGATIVE));
      if (!isWhole) return positive && intersect(a, positive);
      const negative = p.low % 2 === 0 ? positive : rootOf(intersect(negate(values), NOT_NEGATIVE));
      return onEitherSide(a, negative, positive);
    },
  };
}

/** The hull of the points of `a` whose size is in `below` if they are negative, and in `above` if positive. */
export function onEitherSide(
  a: Interval,
  below: Interval | undefined,
  above: Interval | undefined,
): Interval | undefined {
  const left = below && intersect(a, negate(below));
  const right = above && intersect(a, above);
  return left && right ? hull(left, right) : (left ?? right);
}
