// The gamma function and its relatives, by their asymptotic series (Abramowitz and Stegun 6.1.40, 6.3.18 and 6.4.11)
// after a shift to large arguments, and by reflection below 0.

/** A bound on the error of `gamma` relative to its value, and of `lgamma` and `digamma` relative to `logScale`. */
export const GAMMA_ERROR = 32 * Number.EPSILON;

/** B₂, B₄, ... */
const BERNOULLI = [1 / 6, -1 / 30, 1 / 42, -1 / 30, 5 / 66, -691 / 2730, 7 / 6, -3617 / 510];
/** From here on the series are accurate to rounding. */
const LARGE = 10;
const OVERFLOW = 172;
const ROOT_TWO_PI = Math.sqrt(2 * Math.PI);

const FACTORIALS = [1];
for (let n = 1n, product = 1n; n < OVERFLOW; n++) FACTORIALS.push(Number((product *= n)));

export function isGammaPole(x: number): boolean {
  return x <= 0 && Number.isInteger(x);
}

/** The size of the terms that add up to a value of `lgamma` or `digamma`. */
export function logScale(x: number, value: number): number {
  return 1 + Math.abs(value) + (x < 0 ? Math.log1p(-x) : 0);
}

/** sin(πx), to full relative accuracy. */
export function sinPi(x: number): number {
  const whole = Math.round(x);
  return (whole % 2 === 0 ? 1 : -1) * Math.sin(Math.PI * (x - whole));
}

export function gamma(x: number): number {
  if (isGammaPole(x)) return NaN;
  if (x >= OVERFLOW) return Infinity;
  if (Number.isInteger(x)) return FACTORIALS[x - 1];
  if (x < -1) return Math.PI / (sinPi(x) * -x) / gamma(-x);
  let product = 1;
  let steps = 0;
  for (; x + steps < LARGE; steps++) product *= x + steps;
  const z = x + steps;
  const halfPower = z ** (z / 2 - 0.25);
  const lostInShift = (x - (z - steps)) * Math.log(z);
  return (halfPower * Math.exp(-z) * halfPower * ROOT_TWO_PI * Math.exp(stirling(z) + lostInShift)) / product;
}

export function lgamma(x: number): number {
  if (isGammaPole(x) || Number.isNaN(x)) return NaN;
  if (Math.abs(x) < Number.EPSILON) return -Math.log(Math.abs(x));
  if (x >= LARGE) return (x - 0.5) * (Math.log(x) - 1) + (Math.log(ROOT_TWO_PI) - 0.5 + stirling(x));
  return x > -LARGE ? Math.log(Math.abs(gamma(x))) : Math.log(Math.PI / Math.abs(x * sinPi(x))) - lgamma(-x);
}

function stirling(z: number): number {
  return BERNOULLI.reduceRight((sum, b, k) => sum / (z * z) + b / ((2 * k + 2) * (2 * k + 1)), 0) / z;
}

function digamma(x: number): number {
  if (x < 0) return digamma(1 - x) - Math.PI / Math.tan(Math.PI * (x - Math.round(x)));
  const steps = Math.max(Math.ceil(LARGE - x), 0);
  const z = x + steps;
  let sum =
    Math.log(z) - 0.5 / z - BERNOULLI.reduceRight((sum, b, k) => (sum + b / (2 * k + 2)) / (z * z), 0);
  for (let j = steps - 1; j >= 0; j--) sum -= 1 / (x + j);
  return sum;
}

/** The derivative of `lgamma` of one order more than `order`. */
export function polygamma(order: number, x: number): number {
  if (isGammaPole(x)) return NaN;
  return order === 0
    ? digamma(x)
    : (order % 2 === 0 ? -1 : 1) * FACTORIALS[order] * zeta(order + 1, x, 1).value;
}

/**
 * Hurwitz's Σ (unit/(x + j))ˢ over j ≥ 0, for a whole s ≥ 2. `size` is at least the sum of the terms' absolute values,
 * and the error is at most (s + 16)·ε times it.
 */
export function zeta(s: number, x: number, unit: number): { value: number; size: number } {
  if (x < 0) {
    const [right, left, beyond] = [x - Math.floor(x), Math.ceil(x) - x, 1 - x].map(
      (at) => zeta(s, at, unit).value,
    );
    return { value: right + (s % 2 === 0 ? 1 : -1) * (left - beyond), size: right + left + beyond };
  }
  const steps = Math.max(Math.ceil(LARGE + 2 * s - x), 0);
  const z = x + steps;
  let corrections = 0.5;
  for (let k = 0, factor = s / (2 * z); k < BERNOULLI.length; k++) {
    corrections += BERNOULLI[k] * factor;
    factor *= ((s + 2 * k + 1) * (s + 2 * k + 2)) / ((2 * k + 3) * (2 * k + 4) * z * z);
  }
  let value = (unit / z) ** (s - 1) * unit * (1 / (s - 1) + corrections / z);
  for (let j = steps - 1; j >= 0; j--) value += (unit / (x + j)) ** s;
  return { value, size: value };
}
