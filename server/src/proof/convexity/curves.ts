// Where each built-in function is convex, concave and monotone, with an enclosure of its slope for tangents.

import type { BuiltinName } from "../../expression/builtins";
import { memberName } from "../../expression/names";
import { ENCLOSURES } from "../arithmetic/builtins";
import { ENTIRE, NOT_NEGATIVE, NOT_POSITIVE, ONE, type Interval } from "../arithmetic/interval";
import { add, divide, exactly, integerPower, interval, multiply } from "../arithmetic/interval";
import { negate, subtract } from "../arithmetic/interval";
import { up } from "../arithmetic/rounding";

/** Each interval is meant as far as the function is defined on it. */
export interface Curve {
  readonly convexOn?: Interval;
  readonly concaveOn?: Interval;
  readonly risesOn?: Interval;
  readonly fallsOn?: Interval;
  /** Encloses the derivative. It is unbounded unless all of `a` lies inside the function's domain. */
  readonly slope: (a: Interval) => Interval;
}

type Slope = Curve["slope"];

const range = (name: BuiltinName, a: Interval) => ENCLOSURES[name].range(a);
const square = (a: Interval) => integerPower(a, 2);
const overPositive = (a: Interval) => (a.low > 0 ? divide(ONE, a) : ENTIRE);

// Math.PI lies just below pi, so these intervals err inwards.
const QUARTER_TURN = Math.PI / 2;
const PI = interval(Math.PI, up(Math.PI));

// The gamma function is least at 1.46163214...
const GAMMA_SHAPE = {
  convexOn: NOT_NEGATIVE,
  fallsOn: interval(0, 1.4616321),
  risesOn: interval(1.4616322, Infinity),
};

const arcsineSlope: Slope = (a) => overPositive(range("sqrt", subtract(ONE, square(a))));
const digamma: Slope = (a) => range(memberName("polygamma", 0), a);
const erfSlope: Slope = (a) =>
  divide(multiply(exactly(2), range("exp", negate(square(a)))), range("sqrt", PI));

const concaveRising = (slope: Slope): Curve => ({ concaveOn: ENTIRE, risesOn: ENTIRE, slope });
const bowl = (slope: Slope): Curve => ({
  convexOn: ENTIRE,
  risesOn: NOT_NEGATIVE,
  fallsOn: NOT_POSITIVE,
  slope,
});
/** Like tanh. */
const saturating = (slope: Slope): Curve => ({
  convexOn: NOT_POSITIVE,
  concaveOn: NOT_NEGATIVE,
  risesOn: ENTIRE,
  slope,
});
/** Like sinh, out to ±reach. */
const steepening = (slope: Slope, reach = Infinity): Curve => ({
  convexOn: interval(0, reach),
  concaveOn: interval(-reach, 0),
  risesOn: interval(-reach, reach),
  slope,
});

function logarithm(base: number): Curve {
  return concaveRising((a) => overPositive(multiply(a, range("log", exactly(base)))));
}

/** Its series has only even powers or only odd ones, with positive weights. */
function modifiedBessel(order: number): Curve {
  const neighbour = (step: number, a: Interval) => range(memberName("besseli", Math.abs(order + step)), a);
  const slope: Slope = (a) => multiply(exactly(0.5), add(neighbour(-1, a), neighbour(1, a)));
  return order % 2 === 0 ? bowl(slope) : steepening(slope);
}

export function curveOf(name: BuiltinName): Curve | undefined {
  return name.startsWith("besseli ") ? modifiedBessel(Number(name.split(" ")[1])) : CURVES[name];
}

export const CURVES: Readonly<Partial<Record<BuiltinName, Curve>>> = {
  exp: { convexOn: ENTIRE, risesOn: ENTIRE, slope: (a) => range("exp", a) },
  expm1: { convexOn: ENTIRE, risesOn: ENTIRE, slope: (a) => range("exp", a) },
  softplus: {
    convexOn: ENTIRE,
    risesOn: ENTIRE,
    slope: (a) => overPositive(add(ONE, range("exp", negate(a)))),
  },
  log1p: concaveRising((a) => overPositive(add(ONE, a))),
  acosh: concaveRising((a) => (a.low > 1 ? overPositive(range("sqrt", subtract(square(a), ONE))) : ENTIRE)),
  log: concaveRising(overPositive),
  log2: logarithm(2),
  log10: logarithm(10),
  sqrt: concaveRising((a) => overPositive(multiply(exactly(2), range("sqrt", a)))),
  abs: bowl((a) => interval(a.low > 0 ? 1 : -1, a.high < 0 ? -1 : 1)),
  cosh: bowl((a) => range("sinh", a)),
  lncosh: bowl((a) => range("tanh", a)),
  atanh: steepening((a) => overPositive(subtract(ONE, square(a)))),
  sinh: steepening((a) => range("cosh", a)),
  tan: steepening((a) => add(ONE, square(range("tan", a))), QUARTER_TURN),
  asin: steepening(arcsineSlope),
  atan: saturating((a) => overPositive(add(ONE, square(a)))),
  tanh: saturating((a) => overPositive(square(range("cosh", a)))),
  erf: saturating(erfSlope),
  asinh: saturating((a) => overPositive(range("sqrt", add(ONE, square(a))))),
  cbrt: saturating((a) => overPositive(multiply(exactly(3), square(range("cbrt", a))))),
  gamma: { ...GAMMA_SHAPE, slope: (a) => multiply(range("gamma", a), digamma(a)) },
  lgamma: { ...GAMMA_SHAPE, slope: digamma },
  erfc: {
    convexOn: NOT_NEGATIVE,
    concaveOn: NOT_POSITIVE,
    fallsOn: ENTIRE,
    slope: (a) => negate(erfSlope(a)),
  },
  acos: {
    convexOn: NOT_POSITIVE,
    concaveOn: NOT_NEGATIVE,
    fallsOn: ENTIRE,
    slope: (a) => negate(arcsineSlope(a)),
  },
  sin: {
    convexOn: interval(-Math.PI, 0),
    concaveOn: interval(0, Math.PI),
    risesOn: interval(-QUARTER_TURN, QUARTER_TURN),
    slope: (a) => range("cos", a),
  },
  cos: {
    concaveOn: interval(-QUARTER_TURN, QUARTER_TURN),
    risesOn: interval(-Math.PI, 0),
    fallsOn: interval(0, Math.PI),
    slope: (a) => negate(range("sin", a)),
  },
};
