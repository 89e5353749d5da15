// log(1 + exp(a)) and log(cosh(a)), without the inner values.
import { BUILTINS } from "../../expression/builtins";
import type { BuiltinEnclosure } from "./builtin-enclosure";
import { analytic, type ModelFunction } from "./function-models";
import { around } from "./function-ranges";
import { NOT_NEGATIVE, absolute, clamp, hull, negate, type Interval } from "./interval";
import { MATH_ERROR, UNIT } from "./rounding";
import { compose, expSeries, integral, log1pSeries, tanhSeries } from "./series";
import { add, fromInterval, scale, shift, type TaylorModel } from "./taylor";

const ERROR = 4 * MATH_ERROR;

function risingRange(value: (a: number) => number, { low, high }: Interval): Interval {
  return clamp(hull(around(value(low), ERROR), around(value(high), ERROR)), NOT_NEGATIVE);
}

const softplusRange = (a: Interval) => risingRange(BUILTINS.softplus.value, a);

/** For an argument that is mostly negative. Far out on that side, its range says more than its series. */
const fadingModel: ModelFunction = (a, range) =>
  better(compose(log1pSeries, compose(expSeries, a)), fromInterval(softplusRange(range)));

const softplusModel: ModelFunction = (a, range) =>
  a.centre > 0 ? add(a, fadingModel(scale(a, -1), negate(range))) : fadingModel(a, range);

export const softplusEnclosure: BuiltinEnclosure = { range: softplusRange, model: softplusModel };

const nearLncoshModel = analytic(integral(BUILTINS.lncosh.value, (x) => compose(tanhSeries, x), ERROR));

export const lncoshEnclosure: BuiltinEnclosure = {
  range: (a) => risingRange(BUILTINS.lncosh.value, absolute(a)),
  model(a, range) {
    if (Math.abs(a.centre) < 1) return nearLncoshModel(a, range);
    const twice = softplusModel(scale(a, 2), { low: 2 * range.low, high: 2 * range.high });
    return shift(add(twice, a, -1), -Math.LN2, UNIT);
  },
};

function better(a: TaylorModel, b: TaylorModel): TaylorModel {
  return a.error < b.error ? a : b;
}
