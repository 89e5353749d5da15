/** The largest entry, −Infinity if there is none; NaN if any entry is. */
export function maxOf(a: Float64Array): number {
  let largest = -Infinity;
  for (let i = 0; i < a.length; i++) largest = Math.max(largest, a[i]);
  return largest;
}

export function maxDistance(a: Float64Array, b: Float64Array, length: number): number {
  let largest = 0;
  for (let i = 0; i < length; i++) largest = Math.max(largest, Math.abs(a[i] - b[i]));
  return largest;
}

export function clamp(value: number, low: number, high: number): number {
  return Math.min(high, Math.max(low, value));
}
