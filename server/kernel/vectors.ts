/** No access is checked. A matrix is a vector too, and lies row after row. */
export type Vector = StaticArray<f64>;

export const EMPTY: Vector = [];

/** A vector whose entries are whatever the memory held. */
export function blank(length: i32): Vector {
  return changetype<Vector>(__new((length as usize) << 3, idof<Vector>()));
}

export function zeros(length: i32): Vector {
  const vector = blank(length);
  clear(addressOf(vector, 0), length);
  return vector;
}

// Below this many numbers, a loop is done before `memory.fill` has begun.
const SHORT = 128;

export function clear(address: usize, length: i32): void {
  if (length > SHORT) memory.fill(address, 0, (length as usize) << 3);
  else {
    for (; length >= 2; length -= 2, address += 16) v128.store(address, f64x2.splat(0));
    if (length === 1) store<f64>(address, 0);
  }
}

export function unitVector(length: i32, axis: i32, sign: f64): Vector {
  const vector = zeros(length);
  vector[axis] = sign;
  return vector;
}

export function copyInto(target: Vector, at: i32, source: Vector, from: i32, length: i32): void {
  if (length > SHORT) memory.copy(addressOf(target, at), addressOf(source, from), (length as usize) << 3);
  else {
    let k = 0;
    for (; k + 1 < length; k += 2) setPair(target, at + k, pairOf(source, from + k));
    if (k < length) target[at + k] = source[from + k];
  }
}

export function part(source: Vector, from: i32, length: i32): Vector {
  const copy = blank(length);
  copyInto(copy, 0, source, from, length);
  return copy;
}

export function copyOf(source: Vector): Vector {
  return part(source, 0, source.length);
}

/** With one more entry. */
export function extended(vector: Vector, last: f64): Vector {
  const longer = blank(vector.length + 1);
  copyInto(longer, 0, vector, 0, vector.length);
  longer[vector.length] = last;
  return longer;
}

/** Vectors of one length, of which there is at least one, as the rows of a matrix. */
export function joined(rows: Vector[]): Vector {
  const length = rows[0].length;
  const matrix = blank(rows.length * length);
  for (let j = 0; j < rows.length; j++) copyInto(matrix, j * length, rows[j], 0, length);
  return matrix;
}

export function addressOf(vector: Vector, at: i32): usize {
  return changetype<usize>(vector) + ((at as usize) << 3);
}

/** Two neighbouring entries. */
export function pairOf(vector: Vector, at: i32): v128 {
  return v128.load(addressOf(vector, at));
}

export function setPair(vector: Vector, at: i32, pair: v128): void {
  v128.store(addressOf(vector, at), pair);
}

export function sumOf(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

/** Σ a[i + k]·b[j + k] over k below `length`. Several sums let the processor overlap the additions. */
export function dotAt(a: Vector, i: i32, b: Vector, j: i32, length: i32): f64 {
  let p = addressOf(a, i);
  let q = addressOf(b, j);
  let sum: f64 = 0;
  if (length >= 4) {
    let first = f64x2.splat(0);
    let second = first;
    let third = first;
    let fourth = first;
    for (; length >= 8; length -= 8, p += 64, q += 64) {
      first = f64x2.add(first, f64x2.mul(v128.load(p), v128.load(q)));
      second = f64x2.add(second, f64x2.mul(v128.load(p, 16), v128.load(q, 16)));
      third = f64x2.add(third, f64x2.mul(v128.load(p, 32), v128.load(q, 32)));
      fourth = f64x2.add(fourth, f64x2.mul(v128.load(p, 48), v128.load(q, 48)));
    }
    for (; length >= 2; length -= 2, p += 16, q += 16)
      first = f64x2.add(first, f64x2.mul(v128.load(p), v128.load(q)));
    const all = f64x2.add(f64x2.add(first, second), f64x2.add(third, fourth));
    sum = sumOf(all);
  }
  for (; length > 0; length--, p += 8, q += 8) sum += load<f64>(p) * load<f64>(q);
  return sum;
}

export function dot(a: Vector, b: Vector): f64 {
  return dotAt(a, 0, b, 0, a.length);
}

/** target[i + k] += factor·source[j + k] for k below `length`. */
export function addScaledAt(target: Vector, i: i32, factor: f64, source: Vector, j: i32, length: i32): void {
  if (factor === 0) return;
  const factors = f64x2.splat(factor);
  let p = addressOf(target, i);
  let q = addressOf(source, j);
  for (; length >= 4; length -= 4, p += 32, q += 32) {
    v128.store(p, f64x2.add(v128.load(p), f64x2.mul(factors, v128.load(q))));
    v128.store(p, f64x2.add(v128.load(p, 16), f64x2.mul(factors, v128.load(q, 16))), 16);
  }
  for (; length > 0; length--, p += 8, q += 8) store<f64>(p, load<f64>(p) + factor * load<f64>(q));
}

export function addScaled(target: Vector, factor: f64, source: Vector): void {
  addScaledAt(target, 0, factor, source, 0, source.length);
}

export function divide(vector: Vector, divisor: f64): void {
  const length = vector.length;
  for (let k = 0; k + 1 < length; k += 2)
    setPair(vector, k, f64x2.div(pairOf(vector, k), f64x2.splat(divisor)));
  if (length & 1) vector[length - 1] /= divisor;
}

/** Entry by entry. */
export function multiply(vector: Vector, factors: Vector): void {
  const length = vector.length;
  for (let k = 0; k + 1 < length; k += 2)
    setPair(vector, k, f64x2.mul(pairOf(vector, k), pairOf(factors, k)));
  if (length & 1) vector[length - 1] *= factors[length - 1];
}

/** Rotates two consecutive rows of the given length. */
export function rotate(matrix: Vector, at: i32, length: i32, cosine: f64, sine: f64): void {
  const cosines = f64x2.splat(cosine);
  const sines = f64x2.splat(sine);
  let p = addressOf(matrix, at);
  let q = addressOf(matrix, at + length);
  for (; length >= 2; length -= 2, p += 16, q += 16) {
    const upper = v128.load(p);
    const lower = v128.load(q);
    v128.store(p, f64x2.add(f64x2.mul(cosines, upper), f64x2.mul(sines, lower)));
    v128.store(q, f64x2.sub(f64x2.mul(cosines, lower), f64x2.mul(sines, upper)));
  }
  if (length === 0) return;
  const last = load<f64>(p);
  store<f64>(p, cosine * last + sine * load<f64>(q));
  store<f64>(q, cosine * load<f64>(q) - sine * last);
}

export function norm(a: Vector): f64 {
  return Math.sqrt(dot(a, a));
}

/** Math.max without its care for the sign of 0, which makes it several times slower in a loop. */
export function larger(a: f64, b: f64): f64 {
  return b > a || b !== b ? b : a;
}

/** The largest magnitude; NaN if any entry is. */
export function maxNorm(a: Vector): f64 {
  const length = a.length;
  let largest = f64x2.splat(length & 1 ? Math.abs(a[length - 1]) : 0);
  let sum = largest;
  for (let k = 0; k + 1 < length; k += 2) {
    const sizes = f64x2.abs(pairOf(a, k));
    largest = f64x2.pmax(largest, sizes);
    sum = f64x2.add(sum, sizes);
  }
  // `pmax` passes over a NaN, but the sum does not.
  return isNaN(sumOf(sum)) ? NaN : larger(f64x2.extract_lane(largest, 0), f64x2.extract_lane(largest, 1));
}

/** The largest of the entries from `from` up to `to`: −∞ if there is none, NaN if any is. */
export function maxOf(a: Vector, from: i32, to: i32): f64 {
  let largest: f64 = -Infinity;
  for (let k = from; k < to; k++) largest = larger(largest, a[k]);
  return largest;
}

export function clamp(value: f64, low: f64, high: f64): f64 {
  return Math.min(high, Math.max(low, value));
}
