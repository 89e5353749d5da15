// The elementary functions of a precise model. Each reduces its argument to one near 0 and sums a power series.
// `Math` only chooses the reduction, so its errors do not matter.
import type { BuiltinName } from "../../../expression/builtins";
import { inflate } from "../../arithmetic/taylor";
import { PreciseModel } from "./model";

type PreciseFunction = (a: PreciseModel) => PreciseModel;

const ONE = PreciseModel.constant(1);
const UNKNOWN = PreciseModel.constant(0, 0, Infinity);
const LN2 = PreciseModel.constant(Math.LN2, 2.3190468138462996e-17, 1e-32);
const HALF_PI = PreciseModel.constant(Math.PI / 2, 6.123233995736766e-17, 1e-32);

const MOST_TERMS = 40;
const NEGLIGIBLE = 2 ** -106;
/** A power of two up to this exponent is a normal number. */
const LARGEST_EXPONENT = 1000;

/** 1 + r(1)·v + r(1)·r(2)·v² + ..., where r(k) is a fraction between 0 and 1. */
function series(v: PreciseModel, ratio: (k: number) => [number, number]): PreciseModel {
  const reach = inflate(v.norm + v.error);
  if (!(reach < 1)) return UNKNOWN;
  let count = 0;
  let term = 1;
  while (term > NEGLIGIBLE && count < MOST_TERMS) {
    const [above, below] = ratio(++count);
    term *= (reach * above) / below;
  }
  let sum = ONE;
  for (let k = count - 1; k > 0; k--) sum = ONE.plus(sum.times(v).times(PreciseModel.ratio(...ratio(k))));
  return sum.widened(term / (1 - reach));
}

export function reciprocal(a: PreciseModel): PreciseModel {
  const guess = 1 / a.centre;
  return series(ONE.plus(a.scaled(guess), -1), () => [1, 1]).scaled(guess);
}

export function wholePower(a: PreciseModel, exponent: number): PreciseModel {
  if (exponent < 0) return wholePower(reciprocal(a), -exponent);
  if (exponent <= 1) return exponent === 0 ? ONE : a;
  const root = wholePower(a, Math.floor(exponent / 2));
  return exponent % 2 === 0 ? root.times(root) : root.times(root).times(a);
}

export function power(base: PreciseModel, exponent: PreciseModel): PreciseModel {
  return exp(log(base).times(exponent));
}

function exp(a: PreciseModel): PreciseModel {
  const doublings = Math.round(a.centre / Math.LN2);
  if (!(Math.abs(doublings) <= LARGEST_EXPONENT)) return UNKNOWN;
  const factor = Number(1n << BigInt(Math.abs(doublings)));
  const rest = series(a.plus(LN2.scaled(doublings), -1), (k) => [1, k]);
  return rest.scaled(doublings < 0 ? 1 / factor : factor);
}

function log(a: PreciseModel): PreciseModel {
  const guess = Math.log(a.centre);
  const excess = a.times(exp(PreciseModel.constant(-guess))).shifted(-1);
  return excess.times(series(excess.scaled(-1), (k) => [k, k + 1])).shifted(guess);
}

/** sin(a + quarters·pi/2). */
function wave(a: PreciseModel, quarters: number): PreciseModel {
  const turned = Math.round(a.centre / HALF_PI.centre);
  const rest = a.plus(HALF_PI.scaled(turned), -1);
  const quadrant = ((turned % 4) + quarters + 4) % 4;
  const value =
    quadrant % 2 === 0
      ? rest.times(sincNearZero(rest))
      : series(rest.times(rest).scaled(-1), (k) => [1, 2 * k * (2 * k - 1)]);
  return quadrant < 2 ? value : value.scaled(-1);
}

function sincNearZero(a: PreciseModel): PreciseModel {
  return series(a.times(a).scaled(-1), (k) => [1, 2 * k * (2 * k + 1)]);
}

const sin: PreciseFunction = (a) => wave(a, 0);
const cos: PreciseFunction = (a) => wave(a, 1);
const sinh: PreciseFunction = (a) =>
  exp(a)
    .plus(exp(a.scaled(-1)), -1)
    .scaled(0.5);
const cosh: PreciseFunction = (a) =>
  exp(a)
    .plus(exp(a.scaled(-1)))
    .scaled(0.5);
const sqrt: PreciseFunction = (a) => exp(log(a).scaled(0.5));

/** The angle of the point (x, y), for x > 0: a guess, plus the small angle that is left after turning back by it. */
function angle(y: PreciseModel, x: PreciseModel): PreciseModel {
  const guess = PreciseModel.constant(Math.atan2(y.centre, x.centre));
  const [s, c] = [sin(guess), cos(guess)];
  const across = y.times(c).plus(x.times(s), -1);
  const slope = across.times(reciprocal(x.times(c).plus(y.times(s))));
  return guess.plus(slope.times(series(slope.times(slope).scaled(-1), (k) => [2 * k - 1, 2 * k + 1])));
}

const asin: PreciseFunction = (a) => angle(a, sqrt(ONE.plus(a.times(a), -1)));

function logToBase(base: number): PreciseFunction {
  return (a) => log(a).times(reciprocal(log(PreciseModel.constant(base))));
}

/** The other built-ins keep the accuracy of doubles. */
export const PRECISE_FUNCTIONS: Readonly<Partial<Record<BuiltinName, PreciseFunction>>> = {
  exp,
  log,
  log2: logToBase(2),
  log10: logToBase(10),
  sqrt,
  sin,
  cos,
  tan: (a) => sin(a).times(reciprocal(cos(a))),
  sinc: (a) => (a.norm < 1 ? sincNearZero(a) : sin(a).times(reciprocal(a))),
  asin,
  acos: (a) => HALF_PI.plus(asin(a), -1),
  atan: (a) => angle(a, ONE),
  sinh,
  cosh,
  tanh: (a) => sinh(a).times(reciprocal(cosh(a))),
};
