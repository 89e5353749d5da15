// Bessel functions of whole order, all orders from 0 to `top` at once.

/** From here on Hankel's series for J₀ and J₁ reach rounding before they diverge. */
const LARGE = 25;
/** Past this every Iₙ of an order that a model may ask for has overflowed. */
const OVERFLOW = 1500;

/** A bound on the error of `value`, the entry `order` of `besselJs(top, x)`. */
export function besselJError(order: number, top: number, x: number, value: number): number {
  const size = Math.abs(x);
  const amplitude = size > order ? Math.min(1, (size - order) ** -0.25 * size ** -0.25) : 0;
  return (
    (16 + order + Math.min(size, Math.max(LARGE, 2 * top))) *
    Number.EPSILON *
    Math.max(amplitude, Math.abs(value))
  );
}

/** The same for `besselIs`, relative to the value. */
export function besselIError(order: number): number {
  return (32 + order) * Number.EPSILON;
}

export function besselJs(top: number, x: number): number[] {
  const size = Math.abs(x);
  if (size <= Math.max(LARGE, 2 * top)) return miller(top, x, -1);
  // The recurrence is stable upwards while the order is below the argument.
  const values = [hankel(0, size), Math.sign(x) * hankel(1, size)];
  for (let n = 1; n < top; n++) values.push(((2 * n) / x) * values[n] - values[n - 1]);
  return values;
}

export function besselIs(top: number, x: number): number[] {
  const size = Math.abs(x);
  const root = Math.exp(size / 2);
  return miller(top, Math.min(size, OVERFLOW), 1).map(
    (value, n) => (x < 0 && n % 2 === 1 ? -root : root) * value * root,
  );
}

/**
 * Miller's downward recurrence, on the ratios of neighbours. With `sign` −1 it gives Jₙ, since J₀ + 2J₂ + 2J₄ + ... is
 * 1. With 1 it gives e⁻ˣ·Iₙ, since I₀ + 2I₁ + 2I₂ + ... is eˣ.
 */
function miller(top: number, x: number, sign: 1 | -1): number[] {
  const values = new Array<number>(top + 1).fill(NaN);
  const size = Math.abs(x);
  const reach = sign < 0 ? Math.max(top, size) + 12 * Math.cbrt(size) : top + 9 * Math.sqrt(size);
  let sum = 0;
  for (let n = Math.ceil(reach) + 12, ratio = 0; n >= 1; n--) {
    ratio = x / (2 * n + sign * x * ratio || Number.EPSILON);
    sum = ratio * (sum + (sign > 0 || n % 2 === 0 ? 2 : 0));
    if (n <= top) values[n] = ratio;
  }
  values[0] = Number.isNaN(x) ? NaN : 1 / (1 + sum);
  for (let n = 1; n <= top; n++) values[n] *= values[n - 1];
  return values;
}

/** Abramowitz and Stegun 9.2.5, for the orders 0 and 1. */
function hankel(order: number, x: number): number {
  const sums = [0, 0];
  for (let k = 0, term = 1; Math.abs(term) > Number.EPSILON / 16; k++) {
    sums[k & 1] += k & 2 ? -term : term;
    term *= (4 * order - (2 * k + 1) ** 2) / (8 * (k + 1) * x);
  }
  const [p, q] = sums;
  const [plus, minus] = [Math.sin(x) + Math.cos(x), Math.sin(x) - Math.cos(x)];
  return (order === 0 ? p * plus - q * minus : p * minus + q * plus) / Math.sqrt(Math.PI) / Math.sqrt(x);
}
