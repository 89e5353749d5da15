export const TWO_OVER_ROOT_PI = 2 / Math.sqrt(Math.PI);

/** A bound on the relative error of `erf`. */
export const ERF_ERROR = 16 * Number.EPSILON;

/** The same for `erfc`, as long as it does not underflow. */
export const ERFC_ERROR = 32 * Number.EPSILON;

/** The error function, by Abramowitz and Stegun 7.1.6 (no cancellation) and, in the tails, 7.1.14. */
export function erf(x: number): number {
  const size = Math.abs(x);
  if (size >= 6) return Math.sign(x);
  if (size < 2) {
    let sum = 1;
    for (let n = 36; n >= 1; n--) sum = 1 + (sum * 2 * x * x) / (2 * n + 1);
    return erfSlope(x) * x * sum;
  }
  return Math.sign(x) * (1 - erfSlope(x) / 2 / tailFraction(size, 64));
}

export function erfc(x: number): number {
  if (!(x >= 1)) return 1 - erf(x);
  if (x > 28) return 0;
  // The square of `head` is exact, so the exponential loses nothing to its large argument.
  const head = Math.fround(x);
  const slope = erfSlope(head) * Math.exp((head - x) * (head + x));
  return slope / 2 / tailFraction(x, Math.ceil(20 + 220 / (x * x)));
}

function tailFraction(x: number, depth: number): number {
  let fraction = x;
  for (let n = depth; n >= 1; n--) fraction = x + n / 2 / fraction;
  return fraction;
}

export function erfSlope(x: number): number {
  return TWO_OVER_ROOT_PI * Math.exp(-x * x);
}
