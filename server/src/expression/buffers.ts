// A typed array with memory of its own costs about a microsecond, which would dominate a small solve.
const SLAB_LENGTH = 1 << 13;
const LARGEST_POOLED = SLAB_LENGTH / 4;

let slab = new ArrayBuffer(0);
let used = SLAB_LENGTH;

/** A new array of zeros. Small ones are views into a shared slab, which is freed with the last of them. */
export function zeros(length: number): Float64Array {
  if (length > LARGEST_POOLED) return new Float64Array(length);
  if (used + length >= SLAB_LENGTH) {
    slab = new ArrayBuffer(8 * SLAB_LENGTH);
    used = 0;
  }
  used += length;
  return new Float64Array(slab, 8 * (used - length), length);
}

export function vectorOf(entries: ArrayLike<number>): Float64Array {
  const vector = zeros(entries.length);
  vector.set(entries);
  return vector;
}

export function copyOf(source: Float64Array, from = 0, length = source.length - from): Float64Array {
  const copy = zeros(length);
  for (let i = 0; i < length; i++) copy[i] = source[from + i];
  return copy;
}
