import { addDown, addUp, divideDown, divideUp, multiplyDown, multiplyUp } from "./rounding";

/** The reals from `low` to `high`. An infinite end means that there is no bound on that side. */
export interface Interval {
  readonly low: number;
  readonly high: number;
}

export const ENTIRE = interval(-Infinity, Infinity);
export const NOT_NEGATIVE = interval(0, Infinity);
export const NOT_POSITIVE = interval(-Infinity, 0);
export const WITHIN_ONE = interval(-1, 1);
export const ONE = interval(1, 1);

export function interval(low: number, high: number): Interval {
  return { low, high };
}

export function exactly(value: number): Interval {
  if (Number.isNaN(value)) return ENTIRE;
  return interval(Math.min(value, Number.MAX_VALUE), Math.max(value, -Number.MAX_VALUE));
}

export function hull(a: Interval, b: Interval): Interval {
  return interval(Math.min(a.low, b.low), Math.max(a.high, b.high));
}

export function intersect(a: Interval, b: Interval): Interval | undefined {
  const low = Math.max(a.low, b.low);
  const high = Math.min(a.high, b.high);
  return low <= high ? interval(low, high) : undefined;
}

/** The points of `limits` that are nearest to those of `a`. */
export function clamp(a: Interval, { low, high }: Interval): Interval {
  return interval(Math.min(Math.max(a.low, low), high), Math.max(Math.min(a.high, high), low));
}

export function contains(a: Interval, value: number): boolean {
  return a.low <= value && value <= a.high;
}

export function middleOf({ low, high }: Interval): number {
  return low === high ? low : low / 2 + high / 2;
}

/** The largest absolute value. */
export function magnitude(a: Interval): number {
  return Math.max(-a.low, a.high);
}

/** The least absolute value. */
export function mignitude(a: Interval): number {
  return Math.max(a.low, -a.high, 0);
}

export function absolute(a: Interval): Interval {
  return interval(mignitude(a), magnitude(a));
}

export function negate(a: Interval): Interval {
  return interval(-a.high, -a.low);
}

export function add(a: Interval, b: Interval): Interval {
  return interval(addDown(a.low, b.low), addUp(a.high, b.high));
}

export function subtract(a: Interval, b: Interval): Interval {
  return interval(addDown(a.low, -b.high), addUp(a.high, -b.low));
}

export function multiply(a: Interval, b: Interval): Interval {
  if (a.low >= 0) {
    return interval(
      multiplyDown(b.low < 0 ? a.high : a.low, b.low),
      multiplyUp(b.high < 0 ? a.low : a.high, b.high),
    );
  }
  if (a.high <= 0) return multiply(negate(a), negate(b));
  return interval(
    Math.min(multiplyDown(a.low, b.high), multiplyDown(a.high, b.low)),
    Math.max(multiplyUp(a.low, b.low), multiplyUp(a.high, b.high)),
  );
}

/** The quotients by the points of `b` other than 0. */
export function divide(a: Interval, b: Interval): Interval {
  if (b.low < 0) return b.high <= 0 ? divide(negate(a), negate(b)) : ENTIRE;
  if (b.high === 0) return ENTIRE;
  const least = Math.abs(b.low);
  return interval(
    divideDown(a.low, a.low < 0 ? least : b.high),
    divideUp(a.high, a.high < 0 ? b.high : least),
  );
}

export function integerPower(a: Interval, exponent: number): Interval {
  if (exponent < 0) return divide(ONE, integerPower(a, -exponent));
  const { low, high } = exponent % 2 === 0 ? absolute(a) : a;
  return interval(
    low < 0 ? -raise(-low, exponent, multiplyUp) : raise(low, exponent, multiplyDown),
    high < 0 ? -raise(-high, exponent, multiplyDown) : raise(high, exponent, multiplyUp),
  );
}

function raise(base: number, exponent: number, times: (a: number, b: number) => number): number {
  if (exponent <= 1) return exponent === 0 ? 1 : base;
  const root = raise(base, Math.floor(exponent / 2), times);
  return exponent % 2 === 0 ? times(root, root) : times(times(root, root), base);
}
