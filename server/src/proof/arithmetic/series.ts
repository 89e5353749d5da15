// Taylor series with rigorous remainders, and their composition with a Taylor model.
import { ERFC_ERROR, ERF_ERROR, TWO_OVER_ROOT_PI, erf, erfc } from "../../expression/special/erf";
import { Basis, ORDERS, isRoundDegree } from "./basis";
import { MATH_ERROR, TINY, UNIT, addUp } from "./rounding";
import { TaylorModel, constant, coordinate, inflate, multiply, scale, shift } from "./taylor";

/** Models v ↦ f(centre + radius·v) along axis 0. Where f is not analytic there, the model says nothing. */
export type Series = (centre: number, radius: number) => TaylorModel;

export const UNKNOWN = constant(0, Infinity);

export const MOST_TERMS = ORDERS[1] + 1;
/** A series ends where its terms fall this far below the first ones, well under their rounding. */
export const NEGLIGIBLE = UNIT / 4;
/** The roundings that separate one term of a recurrence from the next, at most. */
const ROUNDINGS_PER_TERM = 6;

/** f(a), given the series of f. */
export function compose(series: Series, a: TaylorModel): TaylorModel {
  if (!(a.error < Infinity)) return UNKNOWN;
  const radius = addUp(a.spread, a.error);
  const { coefficients: terms, error, spread } = series(a.centre, radius);
  if (!(error < Infinity)) return UNKNOWN;
  if (a.basis.size === 1 || terms.length === 1) return constant(terms[0], error + spread);
  // The series is applied to the polynomial alone; a's error passes through it by the mean value theorem.
  let steepest = 0;
  for (let k = 1; k < terms.length; k++) steepest += k * Math.abs(terms[k]);
  const total = error + steepest * (a.error / radius + 3 * UNIT);
  return a.basis.size === 2 ? ofLine(terms, a, radius, total) : byHorner(terms, a, radius, total);
}

function ofLine(terms: readonly number[], a: TaylorModel, radius: number, error: number): TaylorModel {
  const ratio = a.coefficients[1] / radius;
  const scaled = terms.slice();
  for (let k = 1, power = ratio; k < scaled.length; k++, power *= ratio) scaled[k] *= power;
  return new TaylorModel(Basis.line(a.basis.axes[0], terms.length - 1), scaled, error);
}

function byHorner(terms: readonly number[], a: TaylorModel, radius: number, error: number): TaylorModel {
  const offset = a.basis.zeros();
  for (let k = 1; k < offset.length; k++) offset[k] = a.coefficients[k] / radius;
  const v = new TaylorModel(a.basis, offset, 0);
  let last = terms.length - 1;
  let tail = 0;
  while (last > ORDERS[a.basis.axes.length]) tail += Math.abs(terms[last--]);
  let sum = constant(terms[last]);
  for (let k = last - 1; k >= 0; k--) sum = shift(multiply(sum, v), terms[k], k === 0 ? error + tail : 0);
  return sum;
}

function needsMore(terms: readonly number[], next: number, least: number): boolean {
  return terms.length < MOST_TERMS && (next > least || !isRoundDegree(terms.length - 1));
}

/** For terms that a recurrence made from values of `Math`'s functions. */
function fromTerms(terms: number[], remainder: number): TaylorModel {
  let rounding = 0;
  for (let k = 0; k < terms.length; k++)
    rounding += (MATH_ERROR + ROUNDINGS_PER_TERM * k * UNIT) * Math.abs(terms[k]);
  return new TaylorModel(Basis.line(0, terms.length - 1), terms, remainder + rounding);
}

/** For a function with f″ = sign·f, none of whose derivatives exceeds `largest` within the radius. */
function repeating(value: number, slope: number, sign: number, largest: number, radius: number): TaylorModel {
  const terms = [value];
  const least = NEGLIGIBLE * (Math.abs(value) + Math.abs(slope) * Math.min(radius, 1));
  let weight = radius;
  for (let k = 1, now = slope, next = sign * value; needsMore(terms, weight * largest, least);) {
    terms.push(now * weight);
    weight *= radius / ++k;
    const after = sign * now;
    now = next;
    next = after;
  }
  return fromTerms(terms, weight * largest);
}

export const sinSeries: Series = (c, r) => repeating(Math.sin(c), Math.cos(c), -1, 1, r);
export const cosSeries: Series = (c, r) => repeating(Math.cos(c), -Math.sin(c), -1, 1, r);
export const sinhSeries: Series = (c, r) => repeating(Math.sinh(c), Math.cosh(c), 1, largestCosh(c, r), r);
export const coshSeries: Series = (c, r) => repeating(Math.cosh(c), Math.sinh(c), 1, largestCosh(c, r), r);

export const expSeries: Series = (centre, radius) => {
  const value = Math.exp(centre);
  // Once the value has underflowed, its relative accuracy is gone.
  if (value < TINY) return UNKNOWN;
  return repeating(value, value, 1, Math.exp(addUp(centre, radius)), radius);
};

function largestCosh(centre: number, radius: number): number {
  return Math.cosh(addUp(Math.abs(centre), radius));
}

/** The binomial series. The base may be negative only where `power` has a value. */
export function powerSeries(exponent: number, power = (a: number) => a ** exponent): Series {
  return (centre, radius) => {
    const ratio = radius / centre;
    const terms = [power(centre)];
    if (!(Math.abs(ratio) < 1 && Math.abs(terms[0]) >= TINY)) return UNKNOWN;
    let term = terms[0] * exponent * ratio;
    while (needsMore(terms, Math.abs(term), NEGLIGIBLE * Math.abs(terms[0]))) {
      const k = terms.push(term);
      term *= ((exponent - (k - 1)) / k) * ratio;
    }
    // From here on no term is more than `decay` times the one before.
    const growth = Math.max(Math.abs(exponent - terms.length) / (terms.length + 1), 1);
    const decay = inflate(growth * Math.abs(ratio));
    return decay < 1 ? fromTerms(terms, Math.abs(term) / (1 - decay)) : UNKNOWN;
  };
}

const reciprocalSeries = powerSeries(-1);

export function divide(a: TaylorModel, b: TaylorModel): TaylorModel {
  return multiply(a, compose(reciprocalSeries, b));
}

/** The series of a function of which the value and a model of the slope are known. */
export function integral(
  f: (a: number) => number,
  slope: (x: TaylorModel) => TaylorModel,
  error = MATH_ERROR,
): Series {
  return (centre, radius) => {
    const { coefficients, error: slopeError } = slope(coordinate(0, centre, radius));
    const terms = [f(centre)];
    let remainder = radius * slopeError + error * Math.abs(terms[0]);
    for (let k = 1; k <= coefficients.length; k++) {
      const term = (coefficients[k - 1] * radius) / k;
      if (k < MOST_TERMS) terms.push(term);
      remainder += Math.abs(term) * (k < MOST_TERMS ? 2 * UNIT : 1);
    }
    return new TaylorModel(Basis.line(0, terms.length - 1), terms, remainder);
  };
}

export function logSeries(log: (a: number) => number, logOfBase: number): Series {
  return integral(log, (x) => scale(compose(reciprocalSeries, x), 1 / logOfBase, (3 * UNIT) / logOfBase));
}

function arcsineSlope(x: TaylorModel): TaylorModel {
  return compose(powerSeries(-0.5), multiply(shift(x, 1), shift(scale(x, -1), 1)));
}

export const asinSeries = integral(Math.asin, arcsineSlope);
export const acosSeries = integral(Math.acos, (x) => scale(arcsineSlope(x), -1));
export const atanSeries = integral(Math.atan, (x) => compose(reciprocalSeries, shift(multiply(x, x), 1)));

export const log1pSeries = integral(Math.log1p, (x) => compose(reciprocalSeries, shift(x, 1)));
export const asinhSeries = integral(Math.asinh, (x) => compose(powerSeries(-0.5), shift(multiply(x, x), 1)));
export const acoshSeries = integral(Math.acosh, (x) =>
  compose(powerSeries(-0.5), multiply(shift(x, 1), shift(x, -1))),
);
export const atanhSeries = integral(Math.atanh, (x) =>
  multiply(compose(reciprocalSeries, shift(x, 1)), compose(reciprocalSeries, shift(scale(x, -1), 1))),
);
export const expm1Series = integral(Math.expm1, (x) => compose(expSeries, x));

function bell(x: TaylorModel, sign: number): TaylorModel {
  return scale(compose(expSeries, multiply(x, scale(x, -1))), sign * TWO_OVER_ROOT_PI, MATH_ERROR);
}

export const erfSeries = integral(erf, (x) => bell(x, 1), ERF_ERROR);
export const erfcSeries = integral(erfc, (x) => bell(x, -1), ERFC_ERROR);

export const tanSeries: Series = (c, r) => divide(sinSeries(c, r), cosSeries(c, r));

/** Far from 0 the form 2/(1 + e^(−2|x|)) − 1 converges further and cannot overflow; near 0 it would cancel. */
export const tanhSeries: Series = (centre, radius) => {
  if (Math.abs(centre) < 1) return divide(sinhSeries(centre, radius), coshSeries(centre, radius));
  const sign = Math.sign(centre);
  const fading = compose(expSeries, scale(coordinate(0, centre, radius), -2 * sign));
  return shift(divide(constant(2 * sign), shift(fading, 1)), -sign);
};

/** Within this distance of 0, sinc comes from that many terms of its Maclaurin series, which has no pole to avoid. */
const SINC_NEAR_ZERO = 2;
const SINC_TERMS = 16;

export const sincSeries: Series = (centre, radius) => {
  const x = coordinate(0, centre, radius);
  if (Math.abs(centre) > SINC_NEAR_ZERO) return divide(sinSeries(centre, radius), x);
  const square = multiply(x, x);
  let sum = constant(1);
  let remainder = x.norm ** 2 / (2 * SINC_TERMS * (2 * SINC_TERMS + 1));
  for (let k = SINC_TERMS - 1; k >= 1; k--) {
    const factor = 1 / (2 * k * (2 * k + 1));
    sum = shift(scale(multiply(sum, square), -factor, UNIT * factor), 1);
    remainder *= x.norm ** 2 * factor;
  }
  return shift(sum, 0, remainder);
};
