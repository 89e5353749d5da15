// Taylor model arithmetic. Each operation adds a bound on its own rounding and truncation to the error.
import { Basis, isRoundDegree } from "./basis";
import { ENTIRE, interval, middleOf, type Interval } from "./interval";
import { UNIT, addDown, addUp } from "./rounding";

/** Covers the rounding in a bound that was summed from fewer than a million positive terms. */
const INFLATION = 1 + 2 ** -32;
/** Covers underflow. It is large enough that the product of two errors is no subnormal, which would be slow. */
export const LEAST_ERROR = 2 ** -500;

/** `bound`, raised by more than the rounding and the underflow in its own computation. */
export function inflate(bound: number): number {
  return bound * INFLATION + LEAST_ERROR;
}

/** A polynomial in coordinates that each run over [−1, 1]. The function it models is within `error` of it. */
export class TaylorModel {
  /** The most by which the polynomial can differ from its constant term. */
  readonly spread: number;
  /** Infinite or NaN where the model says nothing. */
  readonly error: number;

  /** `rounding` is a further error in proportion to the coefficients. */
  constructor(
    readonly basis: Basis,
    readonly coefficients: readonly number[],
    error: number,
    rounding = 0,
  ) {
    let spread = 0;
    for (let k = 1; k < coefficients.length; k++) spread += Math.abs(coefficients[k]);
    this.spread = spread * INFLATION;
    this.error = inflate(error + rounding * (Math.abs(coefficients[0]) + spread));
  }

  get centre(): number {
    return this.coefficients[0];
  }

  /** A bound on the polynomial's absolute value. */
  get norm(): number {
    return Math.abs(this.coefficients[0]) + this.spread;
  }

  get range(): Interval {
    if (!(this.error < Infinity)) return ENTIRE;
    const radius = inflate(this.spread + this.error);
    return interval(addDown(this.centre, -radius), addUp(this.centre, radius));
  }
}

const CONSTANT = Basis.line(0, 0);

export function constant(value: number, error = 0): TaylorModel {
  const coefficients = CONSTANT.zeros();
  coefficients[0] = value;
  return new TaylorModel(CONSTANT, coefficients, error);
}

export function fromInterval(range: Interval): TaylorModel {
  if (range.low === -Infinity || range.high === Infinity) return constant(0, Infinity);
  return constant(middleOf(range), radiusOf(range));
}

/** The distance from the middle to the further end, rounded up. */
export function radiusOf(range: Interval): number {
  const middle = middleOf(range);
  return Math.max(addUp(range.high, -middle), addUp(middle, -range.low));
}

/** centre + radius·u along one axis. */
export function coordinate(axis: number, centre: number, radius: number): TaylorModel {
  if (radius === 0) return constant(centre);
  const basis = Basis.line(axis, 1);
  const coefficients = basis.zeros();
  coefficients[0] = centre;
  coefficients[1] = radius;
  return new TaylorModel(basis, coefficients, 0);
}

/** a + weight·b. */
export function add(a: TaylorModel, b: TaylorModel, weight = 1): TaylorModel {
  const { basis, left, right } = a.basis.plus(b.basis);
  const sum = basis.zeros();
  const first = a.coefficients;
  const second = b.coefficients;
  for (let k = 0; k < first.length; k++) sum[left[k]] = first[k];
  for (let k = 0; k < second.length; k++) sum[right[k]] += weight * second[k];
  const size = Math.abs(weight);
  return new TaylorModel(basis, sum, a.error + size * (b.error + (size === 1 ? 0 : UNIT * b.norm)), UNIT);
}

/** `a` plus a number within `error` of `value`. */
export function shift(a: TaylorModel, value: number, error = 0): TaylorModel {
  const sum = a.coefficients.slice();
  sum[0] += value;
  return new TaylorModel(a.basis, sum, a.error + error + UNIT * Math.abs(sum[0]));
}

/** `a` times a number within `error` of `factor`. */
export function scale(a: TaylorModel, factor: number, error = 0): TaylorModel {
  const product = a.coefficients.slice();
  for (let k = 0; k < product.length; k++) product[k] *= factor;
  return new TaylorModel(a.basis, product, Math.abs(factor) * a.error + error * (a.norm + a.error), UNIT);
}

export function multiply(a: TaylorModel, b: TaylorModel): TaylorModel {
  if (a.basis.size === 1) return scale(b, a.centre, a.error);
  if (b.basis.size === 1) return scale(a, b.centre, b.error);
  const { basis, counts, targets } = a.basis.times(b.basis);
  const product = basis.zeros();
  const first = a.coefficients;
  const second = b.coefficients;
  let truncation = 0;
  let droppedNorm = 0;
  for (let i = 0, next = 0, kept = second.length; i < first.length; i++) {
    const factor = first[i];
    while (kept > counts[i]) droppedNorm += Math.abs(second[--kept]);
    truncation += Math.abs(factor) * droppedNorm;
    for (let j = 0; j < kept; j++) product[targets[next++]] += factor * second[j];
  }
  // The constant term is a single product, and every other one a sum of at most `terms` of them.
  const terms = Math.min(first.length, second.length);
  const rounding =
    UNIT * (Math.abs(product[0]) + terms * (a.spread * b.norm + Math.abs(a.centre) * b.spread));
  const inherited = a.error * (b.norm + b.error) + b.error * a.norm;
  return new TaylorModel(basis, product, inherited + truncation + rounding);
}

/** For a whole `exponent` of at least 0. */
export function raise(a: TaylorModel, exponent: number): TaylorModel {
  if (exponent <= 1) return exponent === 0 ? constant(1) : a;
  const root = raise(a, Math.floor(exponent / 2));
  const square = multiply(root, root);
  return exponent % 2 === 0 ? square : multiply(square, a);
}

/** Moves the highest degrees into the error, as long as that adds at most `tolerance` to it. */
export function trim(a: TaylorModel, tolerance: number): TaylorModel {
  const { degrees } = a.basis;
  let size = a.basis.size;
  let dropped = 0;
  for (let k = size - 1, tail = 0; k > 0 && (tail += Math.abs(a.coefficients[k])) <= tolerance; k--) {
    if (degrees[k - 1] === degrees[k] || !isRoundDegree(degrees[k - 1])) continue;
    size = k;
    dropped = tail;
  }
  if (size === a.basis.size) return a;
  return new TaylorModel(a.basis.prefix(size), a.coefficients.slice(0, size), a.error + dropped);
}
