// The values that each function takes on an interval, leaving out the points at which it is undefined.
import { segmentOf, type Table } from "../../expression/node";
import { ERFC_ERROR, ERF_ERROR, erf, erfc } from "../../expression/special/erf";
import { sinc } from "../../expression/special/sinc";
import { ENTIRE, NOT_NEGATIVE, ONE, WITHIN_ONE, type Interval } from "./interval";
import { absolute, add, clamp, divide, exactly, hull, integerPower, interval } from "./interval";
import { middleOf, multiply, subtract } from "./interval";
import { MATH_ERROR, UNIT, above, below, isExactProduct, up } from "./rounding";

type RealFunction = (a: number) => number;
export type RangeFunction = (a: Interval) => Interval;

/** Less than pi, so a stretch of this length holds at most one zero of the sine or the cosine. */
const UNDER_HALF_TURN = 3;
/** sinc falls from 0 to its first minimum, at 4.49. */
const SINC_FALLS_UNTIL = 4;
/** a^a falls from 0 to 1/e. */
const SELF_POWER_FALLS_UNTIL = 0.36;

/** For a function that comes out as 0 only where it is 0. */
function spanning(a: number, b: number, error = MATH_ERROR): Interval {
  const low = Math.min(a, b);
  const high = Math.max(a, b);
  return interval(low === 0 ? 0 : below(low, error), high === 0 ? 0 : above(high, error));
}

/** The range of a function that is monotone on `domain` and has its values in `image`. */
export function monotone(
  f: RealFunction,
  domain = ENTIRE,
  image = ENTIRE,
  error = MATH_ERROR,
): RangeFunction {
  return (a) => {
    const { low, high } = clamp(a, domain);
    return clamp(spanning(f(low), f(high), error), image);
  };
}

export const erfRange = monotone(erf, ENTIRE, WITHIN_ONE, ERF_ERROR);

/** The numbers within a relative `error` of a value, which may have underflowed or overflowed. */
export function around(value: number, error: number): Interval {
  return interval(below(value, error), above(value, error));
}

export function erfcRange({ low, high }: Interval): Interval {
  return clamp(hull(around(erfc(low), ERFC_ERROR), around(erfc(high), ERFC_ERROR)), interval(0, 2));
}

const naturalLogRange = monotone(Math.log, NOT_NEGATIVE);

export function expRange({ low, high }: Interval): Interval {
  return interval(
    Math.max(below(Math.exp(low), MATH_ERROR), low >= 0 ? 1 : 0),
    Math.min(above(Math.exp(high), MATH_ERROR), high <= 0 ? 1 : Infinity),
  );
}

export function coshRange(a: Interval): Interval {
  const { low, high } = absolute(a);
  return high === 0 ? ONE : clamp(spanning(Math.cosh(low), Math.cosh(high)), interval(1, Infinity));
}

export function sqrtRange(a: Interval): Interval {
  const { low, high } = clamp(a, NOT_NEGATIVE);
  const least = Math.sqrt(low);
  const most = Math.sqrt(high);
  return interval(
    low === 0 || isExactProduct(least, least, low) ? least : -up(-least),
    high === 0 || isExactProduct(most, most, high) ? most : up(most),
  );
}

function wave(f: RealFunction, slope: RealFunction): RangeFunction {
  const short = (low: number, high: number): Interval => {
    if (!(high - low <= UNDER_HALF_TURN)) return WITHIN_ONE;
    const ends = clamp(spanning(f(low), f(high)), WITHIN_ONE);
    const first = slope(low);
    const last = slope(high);
    return interval(first < 0 && last > 0 ? -1 : ends.low, first > 0 && last < 0 ? 1 : ends.high);
  };
  return (a) =>
    a.high - a.low <= UNDER_HALF_TURN
      ? short(a.low, a.high)
      : hull(short(a.low, middleOf(a)), short(middleOf(a), a.high));
}

export const sinRange = wave(Math.sin, Math.cos);
const cosWave = wave(Math.cos, (a) => -Math.sin(a));
export const cosRange: RangeFunction = (a) => (a.low === 0 && a.high === 0 ? ONE : cosWave(a));

export function tanHasPole({ low, high }: Interval): boolean {
  return !(high - low <= UNDER_HALF_TURN && Math.cos(low) * Math.cos(high) > 0);
}

export function tanRange(a: Interval): Interval {
  return tanHasPole(a) ? ENTIRE : spanning(Math.tan(a.low), Math.tan(a.high));
}

export function sincRange(a: Interval): Interval {
  const { low, high } = absolute(a);
  const far = interval(Math.max(low, SINC_FALLS_UNTIL), high);
  if (low > SINC_FALLS_UNTIL) return divide(sinRange(far), far);
  const ends = spanning(sinc(low), sinc(Math.min(high, SINC_FALLS_UNTIL)), MATH_ERROR + 2 * UNIT);
  const near = clamp(ends, WITHIN_ONE);
  return high > SINC_FALLS_UNTIL ? hull(near, divide(sinRange(far), far)) : near;
}

export function isInteger({ low, high }: Interval): boolean {
  return low === high && Number.isInteger(low);
}

export function powerRange(base: Interval, exponent: Interval): Interval {
  if (isInteger(exponent)) return integerPower(base, exponent.low);
  // A negative base has a power wherever the exponent passes through an integer.
  if (base.low < 0 && Math.ceil(exponent.low) <= exponent.high) {
    const { high } = powerRange(absolute(base), exponent);
    return interval(-high, high);
  }
  const { low, high } = absolute(clamp(base, NOT_NEGATIVE));
  return hull(
    hull(cornerPower(low, exponent.low), cornerPower(low, exponent.high)),
    hull(cornerPower(high, exponent.low), cornerPower(high, exponent.high)),
  );
}

/** a^a. At 0 it tends to 1, which its corners alone do not show. */
export function selfPowerRange(a: Interval): Interval {
  if (a.low < 0 || a.high > SELF_POWER_FALLS_UNTIL) return powerRange(a, a);
  return hull(cornerPower(a.low, a.low), cornerPower(a.high, a.high));
}

function cornerPower(base: number, exponent: number): Interval {
  if (base === 1 || exponent === 0) return ONE;
  const value = base ** exponent;
  if (base === 0) return exactly(value);
  return interval(Math.max(below(value, MATH_ERROR), 0), above(value, MATH_ERROR));
}

/** The arguments whose power, with an exponent between 0 and 1, can lie in `values`. Below 0 they are not limited. */
export function rootPreimage(values: Interval, exponent: Interval): Interval | undefined {
  if (values.high < 0) return undefined;
  const { low, high } = powerRange(clamp(values, NOT_NEGATIVE), divide(ONE, exponent));
  return interval(values.low > 0 ? low : -Infinity, values.high < Infinity ? high : Infinity);
}

export function logPreimage(values: Interval, log: RangeFunction): Interval {
  const e = expRange(ONE);
  const { low, high } = expRange(divide(values, log(e)));
  return interval(values.low > -Infinity ? low : -Infinity, high);
}

export function expPreimage(values: Interval): Interval | undefined {
  return values.high > 0 ? naturalLogRange(values) : undefined;
}

export function absPreimage({ low, high }: Interval): Interval | undefined {
  return low <= 0 && high >= 0 ? interval(-high, high) : undefined;
}

export function tableDomain({ xs }: Table): Interval {
  return interval(xs[0], xs[xs.length - 1]);
}

export function tableSlope({ xs, ys }: Table, segment: number): Interval {
  const change = (values: readonly number[]) =>
    subtract(exactly(values[segment + 1]), exactly(values[segment]));
  return divide(change(ys), change(xs));
}

/** The range of the table's function minus `tilt` times its argument. */
export function tableRange(table: Table, a: Interval, tilt = 0): Interval {
  const { xs, ys } = table;
  const { low, high } = clamp(a, tableDomain(table));
  const tilted = (y: Interval, x: number) => subtract(y, multiply(exactly(tilt), exactly(x)));
  let range = hull(tilted(tableValue(table, low), low), tilted(tableValue(table, high), high));
  for (let i = segmentOf(table, low) + 1; xs[i] < high; i++)
    range = hull(range, tilted(exactly(ys[i]), xs[i]));
  return range;
}

function tableValue(table: Table, at: number): Interval {
  const { xs, ys } = table;
  const i = segmentOf(table, at);
  if (at === xs[i + 1]) return exactly(ys[i + 1]);
  const rise = multiply(tableSlope(table, i), subtract(exactly(at), exactly(xs[i])));
  return clamp(add(exactly(ys[i]), rise), hull(exactly(ys[i]), exactly(ys[i + 1])));
}
