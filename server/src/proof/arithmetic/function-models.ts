// Taylor models of the functions that have a kink or an infinite slope, where a series alone will not do.
import { segmentOf, type Table } from "../../expression/node";
import { isInteger, tableRange, tableSlope } from "./function-ranges";
import { interval, middleOf, negate, type Interval } from "./interval";
import { MATH_ERROR, addUp, multiplyUp } from "./rounding";
import { UNKNOWN, compose, expSeries, logSeries, powerSeries, type Series } from "./series";
import { add, fromInterval, inflate, multiply, raise, scale, type TaylorModel } from "./taylor";

/** Models f(a), given a model of `a` and its range. */
export type ModelFunction = (a: TaylorModel, range: Interval) => TaylorModel;

const naturalLogSeries = logSeries(Math.log, 1);

export function analytic(series: Series): ModelFunction {
  return (a) => compose(series, a);
}

/** slope·a plus a number in `rest`. */
function linear(a: TaylorModel, slope: number, rest: Interval): TaylorModel {
  return add(fromInterval(rest), a, slope);
}

/** Across the kink this is the chord, less at most the chord's height there. */
export const absModel: ModelFunction = (a, { low, high }) => {
  if (low >= 0) return a;
  if (high <= 0) return scale(a, -1);
  const slope = (high + low) / (high - low);
  const height = Math.max(multiplyUp(addUp(1, -slope), high), multiplyUp(addUp(1, slope), -low));
  return linear(a, slope, interval(0, height));
};

/** For 0 < p < 1. Near 0, where the series fails, a^p lies between its chord from 0 and a parallel above it. */
export function rootModel(p: number, power = (a: number) => a ** p): ModelFunction {
  const series = powerSeries(p, power);
  return (a, { high }) => {
    const smooth = compose(series, a);
    const top = power(high);
    const height = (1 - p) * top;
    if (smooth.error < height / 2 || !(high > 0)) return smooth;
    const rounding = 2 * MATH_ERROR * top;
    return linear(a, top / high, interval(-inflate(rounding), inflate(height + rounding)));
  };
}

const positiveCbrtModel = rootModel(1 / 3, Math.cbrt);

export const cbrtModel: ModelFunction = (a, range) => {
  if (range.low >= 0) return positiveCbrtModel(a, range);
  return range.high > 0 ? UNKNOWN : scale(positiveCbrtModel(scale(a, -1), negate(range)), -1);
};

export function powerModel(
  base: TaylorModel,
  range: Interval,
  power: TaylorModel,
  powers: Interval,
): TaylorModel {
  const p = powers.low;
  if (p !== powers.high) return compose(expSeries, multiply(power, compose(naturalLogSeries, base)));
  if (p >= 0 && isInteger(powers)) return raise(base, p);
  return p > 0 && p < 1 ? rootModel(p)(base, range) : compose(powerSeries(p), base);
}

/** The line of the middle segment, with whatever the others add to it. */
export function tableModel(table: Table, a: TaylorModel, range: Interval): TaylorModel {
  const slope = middleOf(tableSlope(table, segmentOf(table, middleOf(range))));
  return linear(a, slope, tableRange(table, range, slope));
}
