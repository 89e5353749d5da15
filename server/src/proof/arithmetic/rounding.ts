// JavaScript only rounds to nearest. These operations round up or down instead, and leave exact results alone.

/** The largest relative error of one rounded operation. */
export const UNIT = 2 ** -53;

/** The least normal number, which covers whatever underflow loses. */
export const TINY = 2 ** -1022;

/** The relative error assumed of `Math`'s elementary functions: at least four units in the last place. */
export const MATH_ERROR = 4 * Number.EPSILON;

/** Just over half a unit in the last place, so that adding it always reaches the next number. */
const STEP = UNIT * (1 + Number.EPSILON);
const SPLITTER = 2 ** 27 + 1;
/** Below this size the error of a product may itself underflow. */
const LEAST_EXACT_PRODUCT = 2 ** -900;

/** A number above every real that rounds to `x`. */
export function up(x: number): number {
  return x === -Infinity ? -Number.MAX_VALUE : x + (Math.abs(x) * STEP + TINY);
}

export function addUp(a: number, b: number): number {
  // Knuth's two-sum gives the error exactly.
  const sum = a + b;
  const share = sum - a;
  return a - (sum - share) + (b - share) <= 0 ? sum : up(sum);
}

export function addDown(a: number, b: number): number {
  return 0 - addUp(-a, -b);
}

/** Zero times infinity is zero, since an infinite end stands for finite values without a bound. */
export function multiplyUp(a: number, b: number): number {
  if (a === 0 || b === 0) return 0;
  const product = a * b;
  return exactProductError(a, b, product) <= 0 ? product : upKeepingSign(product, a, b);
}

export function multiplyDown(a: number, b: number): number {
  return 0 - multiplyUp(-a, b);
}

export function divideUp(a: number, b: number): number {
  if (a === 0) return 0;
  const quotient = a / b;
  return isExactProduct(quotient, b, a) ? quotient : upKeepingSign(quotient, a, b);
}

export function divideDown(a: number, b: number): number {
  return 0 - divideUp(-a, b);
}

export function isExactProduct(a: number, b: number, product: number): boolean {
  return a * b === product && exactProductError(a, b, product) === 0;
}

/** A number above the true value of a function that came out as `value`, within a relative `error`. */
export function above(value: number, error: number): number {
  return up(value * (value > 0 ? 1 + error : 1 - error));
}

export function below(value: number, error: number): number {
  return -above(-value, error);
}

function upKeepingSign(result: number, a: number, b: number): number {
  return a < 0 === b < 0 ? up(result) : Math.min(up(result), 0);
}

/** NaN where overflow or underflow would spoil it. */
function exactProductError(a: number, b: number, product: number): number {
  const size = Math.abs(product);
  return size > LEAST_EXACT_PRODUCT && size < 1 / LEAST_EXACT_PRODUCT ? productError(a, b, product) : NaN;
}

/** a·b − product, by Dekker's splitting. Overflow leaves it not finite, and what underflow loses is below any model's least error. */
export function productError(a: number, b: number, product: number): number {
  const aHigh = a * SPLITTER - (a * SPLITTER - a);
  const bHigh = b * SPLITTER - (b * SPLITTER - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aLow * bLow - (product - aHigh * bHigh - aLow * bHigh - aHigh * bLow);
}

/** a + b − sum exactly, by Knuth's two-sum. */
export function sumError(a: number, b: number, sum: number): number {
  const share = sum - a;
  return a - (sum - share) + (b - share);
}
