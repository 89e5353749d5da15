// Enclosures that hold for every y ≥ 1: short sums of terms like c·yᵖ, whose coefficients lie in intervals.

import { expRange, monotone, powerRange, sqrtRange } from "../arithmetic/function-ranges";
import * as ranges from "../arithmetic/interval";
import { ENTIRE, NOT_NEGATIVE, ONE, exactly, interval, type Interval } from "../arithmetic/interval";
import { addDown, addUp, divideUp } from "../arithmetic/rounding";

/** exp(rate·(y − 1)) · y^power · (1 + log y)^logs, which is 1 at y = 1. */
export interface Growth {
  readonly rate: number;
  readonly power: number;
  readonly logs: number;
}

interface Term extends Growth {
  readonly size: Interval;
}

/** The fastest term comes first, and none is 0. */
export type Expansion = readonly Term[];

export const STEADY: Growth = { rate: 0, power: 0, logs: 0 };
export const LINEAR: Growth = { rate: 0, power: 1, logs: 0 };
const LOGARITHMIC: Growth = { rate: 0, power: 0, logs: 1 };

/** Slower terms than so many are folded into the last. */
const MOST_TERMS = 6;
const ZERO = exactly(0);
const UP_TO_ONE = interval(0, 1);
const logRange = monotone(Math.log, NOT_NEGATIVE);

export function compareGrowth(a: Growth, b: Growth): number {
  const order = (p: number, q: number) => Number(p > q) - Number(p < q);
  return order(a.rate, b.rate) || order(a.power, b.power) || order(a.logs, b.logs);
}

export function term(size: Interval, growth = STEADY): Expansion {
  return size.low === 0 && size.high === 0 ? [] : [{ ...growth, size }];
}

/** Encloses a/b. */
function ratio(a: Growth, b: Growth): Interval {
  const order = compareGrowth(a, b);
  if (order === 0) return ONE;
  if (order > 0) return interval(ranges.divide(ONE, ratio(b, a)).low, Infinity);
  const [power, logs] = [addUp(a.power, -b.power), addUp(a.logs, -b.logs)];
  // zⁿ·exp(−c·(z − 1)) is at most 1 or (n/c)ⁿ, where z is y or else 1 + log y, which is at most y.
  const [n, c] =
    a.rate < b.rate
      ? [addUp(Math.max(power, 0), Math.max(logs, 0)), addDown(b.rate, -a.rate)]
      : [logs, -power];
  return n <= c ? UP_TO_ONE : interval(0, powerRange(exactly(divideUp(n, c)), exactly(n)).high);
}

/** The interval that the expansion over the growth stays in. */
export function relativeTo(e: Expansion, growth = STEADY): Interval {
  return e.reduce((sum, each) => ranges.add(sum, ranges.multiply(each.size, ratio(each, growth))), ZERO);
}

/** As one term. */
function collapsed(e: Expansion): Term {
  return { ...(e.at(0) ?? STEADY), size: relativeTo(e, e.at(0)) };
}

export function rangeOf(e: Expansion): Interval {
  return ranges.intersect(relativeTo(e), relativeTo([collapsed(e)])) ?? ENTIRE;
}

function normalized(terms: Term[]): Expansion {
  const merged: Term[] = [];
  for (const next of terms.sort((a, b) => compareGrowth(b, a))) {
    const last = merged.at(-1);
    if (!last || (compareGrowth(last, next) !== 0 && merged.length < MOST_TERMS)) merged.push(next);
    else merged.splice(-1, 1, ...term(relativeTo([last, next], last), last));
  }
  return merged;
}

export function plus(a: Expansion, b: Expansion): Expansion {
  return normalized([...a, ...b]);
}

export function scaled(e: Expansion, factor: Interval): Expansion {
  return e.flatMap((each) => term(ranges.multiply(each.size, factor), each));
}

export function minus(a: Expansion, b: Expansion): Expansion {
  return plus(a, scaled(b, exactly(-1)));
}

/** Exponents that are known only as intervals are rounded up, and the size then reaches down to 0. */
function withExponents(size: Interval, exponent: (key: keyof Growth) => Interval): Expansion {
  const [rate, power, logs] = [exponent("rate"), exponent("power"), exponent("logs")];
  const isExact = [rate, power, logs].every(({ low, high }) => low === high);
  const growth = { rate: rate.high, power: power.high, logs: logs.high };
  return term(isExact ? size : ranges.multiply(size, UP_TO_ONE), growth);
}

export function times(a: Expansion, b: Expansion): Expansion {
  const product = (p: Term, q: Term) =>
    withExponents(ranges.multiply(p.size, q.size), (key) => ranges.add(exactly(p[key]), exactly(q[key])));
  return normalized(a.flatMap((p) => b.flatMap((q) => product(p, q))));
}

function powerOfTerm(base: Term, exponent: Interval): Expansion {
  const isRoot = exponent.low === 0.5 && exponent.high === 0.5;
  const size = isRoot ? sqrtRange(base.size) : powerRange(base.size, exponent);
  return withExponents(size, (key) => ranges.multiply(exactly(base[key]), exponent));
}

/** e as its first term times 1 + rest, where `between` holds 1 and 1 + rest, and is positive. */
function factored(e: Expansion): { rest: Expansion; between: Interval } | undefined {
  if (e.length === 0 || ranges.contains(e[0].size, 0)) return undefined;
  const rest = times(e.slice(1), powerOfTerm(e[0], exactly(-1)));
  const between = ranges.add(ONE, ranges.hull(rangeOf(rest), ZERO));
  return between.low > 0 ? { rest, between } : undefined;
}

/** Undefined where the power may have no value. */
export function power(e: Expansion, exponent: Interval): Expansion | undefined {
  const whole = collapsed(e);
  const isInteger = exponent.low === exponent.high && Number.isInteger(exponent.low);
  if (!isInteger && whole.size.low < 0) return undefined;
  if (exponent.low <= 0 && ranges.contains(whole.size, 0)) return undefined;
  const factors = factored(e);
  if (!factors) return powerOfTerm(whole, exponent);
  // By the mean value theorem, as for the logarithm.
  const slope = ranges.multiply(exponent, powerRange(factors.between, ranges.subtract(exponent, ONE)));
  return times(powerOfTerm(e[0], exponent), plus(term(ONE), scaled(factors.rest, slope)));
}

export function log(e: Expansion): Expansion | undefined {
  const factors = factored(e);
  if (!factors || e[0].size.low <= 0) return undefined;
  const [{ size, rate, power, logs }] = e;
  const lessOne = (growth: Growth, factor: number) =>
    scaled(minus(term(ONE, growth), term(ONE)), exactly(factor));
  return normalized([
    ...term(logRange(size)),
    ...lessOne(LINEAR, rate),
    ...lessOne(LOGARITHMIC, power),
    ...term(ranges.multiply(exactly(logs), UP_TO_ONE), LOGARITHMIC),
    ...scaled(factors.rest, ranges.divide(ONE, factors.between)),
  ]);
}

export function exp(e: Expansion): Expansion {
  const growing = e.filter((each) => compareGrowth(each, STEADY) > 0);
  const steady = relativeTo(e.slice(growing.length));
  if (growing.length === 0) return term(expRange(steady));
  const slope = relativeTo([collapsed(growing)], LINEAR);
  if (ranges.contains(slope, 0)) return term(expRange(rangeOf(e)));
  // The slowest rate bounds a decay from above, and a growth from below.
  const [rate, excess] = slope.high < 0 ? [slope.high, UP_TO_ONE] : [slope.low, interval(1, Infinity)];
  const size = expRange(ranges.add(exactly(rate), steady));
  return term(slope.low === slope.high ? size : ranges.multiply(size, excess), { ...STEADY, rate });
}

/** An operation that commutes with positive factors, as `max` and `abs` do. */
export function homogeneous(
  a: Expansion,
  b: Expansion,
  operation: (a: Interval, b: Interval) => Interval,
): Expansion {
  const [growth] = [...a.slice(0, 1), ...b.slice(0, 1)].sort((p, q) => compareGrowth(q, p));
  return term(operation(relativeTo(a, growth), relativeTo(b, growth)), growth);
}
