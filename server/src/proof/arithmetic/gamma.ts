// Between its poles lgamma is convex, and its derivatives from the second on are multiples of Hurwitz's zeta function.
import { GAMMA_ERROR, gamma, lgamma, logScale, polygamma, zeta } from "../../expression/special/gamma";
import { Basis } from "./basis";
import { rangeBySeries, type BuiltinEnclosure } from "./builtin-enclosure";
import { analytic } from "./function-models";
import { around, expRange } from "./function-ranges";
import { ENTIRE, add, exactly, hull, interval, multiply, negate, subtract, type Interval } from "./interval";
import { TINY } from "./rounding";
import { MOST_TERMS, NEGLIGIBLE, UNKNOWN, compose, expSeries, type Series } from "./series";
import { TaylorModel, inflate, scale, trim } from "./taylor";

/** Just below the least value of lgamma on the positive numbers. */
const LEAST_LGAMMA = -0.12148629053585;
/** Below this, the reflection formula overflows before gamma underflows. */
const LEAST_ACCURATE = -170;

function hasPole({ low, high }: Interval): boolean {
  return Math.ceil(low) <= Math.min(high, 0);
}

/** The derivative of lgamma of order 0 or 1. */
function lowOrderAt(order: number, x: number): { value: number; error: number } {
  const value = order === 0 ? lgamma(x) : polygamma(0, x);
  return { value, error: GAMMA_ERROR * logScale(x, value) };
}

function lowOrderRange(order: number, x: number): Interval {
  const { value, error } = lowOrderAt(order, x);
  return Number.isFinite(value) ? add(exactly(value), interval(-error, error)) : around(value, 0.5);
}

/** The series of a derivative of lgamma. Without its value, it is that of the change from the centre. */
function derivativeSeries(order: number, withValue = true): Series {
  return (centre, radius) => {
    const distance = centre > 0 ? centre : Math.abs(centre - Math.round(centre));
    const ratio = radius / distance;
    if (!(ratio < 1)) return UNKNOWN;
    const terms: number[] = [];
    let error = 0;
    // From the second derivative on, term k is ±weight·zeta, with weight = (s − 1)!/k! · ratioᵏ/distance^order.
    let weight = gamma(Math.max(order, 1)) / distance ** order;
    for (let k = 0; ; k++) {
      const s = order + k;
      if (s < 2) {
        const known = s > 0 || withValue ? lowOrderAt(s, centre) : { value: 0, error: 0 };
        terms.push(known.value * radius ** k);
        error += known.error * radius ** k;
      } else {
        const { value, size } = zeta(s, centre, distance);
        if (k === MOST_TERMS || (k > 2 && ratio === 0)) {
          const decay = inflate(ratio * Math.max(s / (k + 1), 1));
          if (!(decay < 1)) return UNKNOWN;
          const model = new TaylorModel(Basis.line(0, k - 1), terms, error + (weight * size) / (1 - decay));
          return trim(model, NEGLIGIBLE * model.norm);
        }
        terms.push((s % 2 === 0 ? weight : -weight) * value);
        error += (4 * s + 24) * Number.EPSILON * weight * size;
      }
      weight *= (ratio * Math.max(s, 1)) / (k + 1);
    }
  };
}

function isMonotone({ low, high }: Interval): boolean {
  return low === high || lowOrderRange(1, low).low >= 0 || lowOrderRange(1, high).high <= 0;
}

function lgammaRange(a: Interval): Interval {
  if (hasPole(a)) return a.low === 0 ? interval(LEAST_LGAMMA, Infinity) : ENTIRE;
  const first = lowOrderRange(0, a.low);
  const ends = hull(first, lowOrderRange(0, a.high));
  if (isMonotone(a)) return ends;
  const tangent = add(first, multiply(lowOrderRange(1, a.low), subtract(a, exactly(a.low))));
  return interval(a.low > 0 ? Math.max(tangent.low, LEAST_LGAMMA) : tangent.low, ends.high);
}

function gammaRange(a: Interval): Interval {
  if (hasPole(a) && a.low !== 0) return ENTIRE;
  if (!hasPole(a) && a.low > LEAST_ACCURATE && isMonotone(a))
    return hull(around(gamma(a.low), GAMMA_ERROR), around(gamma(a.high), GAMMA_ERROR));
  const size = expRange(lgammaRange(a));
  return a.low < 0 && Math.floor(a.low) % 2 !== 0 ? negate(size) : size;
}

const logRatioSeries = derivativeSeries(0, false);

const gammaSeries: Series = (centre, radius) => {
  const value = gamma(centre);
  if (!(Math.abs(value) >= TINY && centre > LEAST_ACCURATE)) return UNKNOWN;
  return scale(compose(expSeries, logRatioSeries(centre, radius)), value, GAMMA_ERROR * Math.abs(value));
};

export const gammaEnclosure: BuiltinEnclosure = { range: gammaRange, model: analytic(gammaSeries), hasPole };

export const lgammaEnclosure: BuiltinEnclosure = {
  range: lgammaRange,
  model: analytic(derivativeSeries(0)),
  hasPole,
};

export function polygammaEnclosure(order: number): BuiltinEnclosure {
  const series = derivativeSeries(order + 1);
  const at = (x: number) => rangeBySeries(series, exactly(x));
  return {
    // Between poles those of even order rise, and on the positive numbers the others fall.
    range: (a) =>
      hasPole(a)
        ? ENTIRE
        : a.low > 0 || order % 2 === 0
          ? hull(at(a.low), at(a.high))
          : rangeBySeries(series, a),
    model: analytic(series),
    hasPole,
  };
}
