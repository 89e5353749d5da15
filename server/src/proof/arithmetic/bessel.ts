// Functions whose derivatives of every order are at hand: Bessel's, and those of sinc.
import { besselIError, besselIs, besselJError, besselJs } from "../../expression/special/bessel";
import { SINC_ERROR, sincDerivative } from "../../expression/special/sinc";
import { Basis } from "./basis";
import { rangeBySeries, type BuiltinEnclosure } from "./builtin-enclosure";
import { analytic } from "./function-models";
import { around } from "./function-ranges";
import { NOT_NEGATIVE, WITHIN_ONE, absolute, clamp, exactly, hull, type Interval } from "./interval";
import { UNIT, addUp } from "./rounding";
import { MOST_TERMS, NEGLIGIBLE, type Series } from "./series";
import { TaylorModel, inflate, trim } from "./taylor";

interface Estimate {
  readonly value: number;
  readonly error: number;
}

/** From the derivatives at the centre, from order 0 up, and a bound within the radius on the next one. */
function fromDerivatives(derivatives: readonly Estimate[], largest: number, radius: number): TaylorModel {
  let weight = 1;
  let remainder = 0;
  const terms = derivatives.map(({ value, error }, k) => {
    const term = weight * value;
    remainder += weight * error + (2 * k + 1) * UNIT * Math.abs(term);
    weight *= radius / (k + 1);
    return term;
  });
  const model = new TaylorModel(Basis.line(0, terms.length - 1), terms, remainder + weight * largest);
  return trim(model, NEGLIGIBLE * model.norm);
}

function termsFor(radius: number): number {
  return radius === 0 ? 1 : MOST_TERMS;
}

/** The first `count` derivatives of fₙ, where 2f′ₙ = fₙ₋₁ + sign·fₙ₊₁ and f₋ₙ = signⁿ·fₙ. */
function besselDerivatives(
  order: number,
  sign: number,
  count: number,
  at: (n: number) => Estimate,
): Estimate[] {
  const values: number[] = [];
  const errors: number[] = [];
  for (let n = order - count + 1; n < order + count; n++) {
    const { value, error } = at(Math.abs(n));
    values.push(n < 0 ? sign ** n * value : value);
    errors.push(error);
  }
  const derivatives: Estimate[] = [];
  for (let middle = count - 1; middle >= 0; middle--) {
    derivatives.push({ value: values[middle], error: errors[middle] });
    for (let j = 0; j < 2 * middle - 1; j++) {
      values[j] = (values[j] + sign * values[j + 2]) / 2;
      errors[j] = (errors[j] + errors[j + 2]) / 2 + UNIT * Math.abs(values[j]);
    }
  }
  return derivatives;
}

export function besselJEnclosure(order: number): BuiltinEnclosure {
  const series: Series = (centre, radius) => {
    const count = termsFor(radius);
    const top = order + count - 1;
    const values = besselJs(top, centre);
    const at = (n: number) => ({ value: values[n], error: besselJError(n, top, centre, values[n]) });
    // |Jₙ(x)| is at most 1, and at most (x/2)ⁿ/n!, which falls with n once it is below 1.
    let largest = 1;
    for (let n = 1; n <= order - count; n++) largest *= addUp(Math.abs(centre), radius) / (2 * n);
    return fromDerivatives(besselDerivatives(order, -1, count, at), Math.min(inflate(largest), 1), radius);
  };
  return { range: (a) => rangeBySeries(series, a, WITHIN_ONE), model: analytic(series) };
}

export function besselIEnclosure(order: number): BuiltinEnclosure {
  const valueAt = (n: number, x: number) => around(besselIs(n, x)[n], besselIError(n));
  const rising = ({ low, high }: Interval) => {
    const [least, most] = [low, high].map((x) =>
      x === 0 ? exactly(order === 0 ? 1 : 0) : valueAt(order, x),
    );
    return low >= 0 ? clamp(hull(least, most), NOT_NEGATIVE) : hull(least, most);
  };
  const series: Series = (centre, radius) => {
    const count = termsFor(radius);
    const values = besselIs(order + count - 1, centre);
    const at = (n: number) => ({ value: values[n], error: besselIError(n) * Math.abs(values[n]) });
    const largest = valueAt(Math.max(order - count, 0), addUp(Math.abs(centre), radius)).high;
    return fromDerivatives(besselDerivatives(order, 1, count, at), largest, radius);
  };
  return { range: (a) => rising(order % 2 === 0 ? absolute(a) : a), model: analytic(series) };
}

/** sinc(x) is the mean of cos(s·x) over s in [0, 1], so none of its derivatives exceeds 1. */
export function sincDerivativeEnclosure(order: number): BuiltinEnclosure {
  const series: Series = (centre, radius) => {
    const error = SINC_ERROR / (1 + Math.abs(centre));
    const derivativeAt = (_: unknown, k: number) => ({ value: sincDerivative(order + k, centre), error });
    return fromDerivatives(Array.from({ length: termsFor(radius) }, derivativeAt), 1, radius);
  };
  return { range: (a) => rangeBySeries(series, a, WITHIN_ONE), model: analytic(series) };
}
