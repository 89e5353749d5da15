// Here and in all that an iteration calls, a long loop has a function to itself. V8 compiles a function in the middle of its first
// loop, knowing nothing of the next, and then drops to the interpreter there on every call.

/** A typed array that grows. Growing replaces `items`. */
export class List<Items extends Int32Array | Float64Array> {
  length = 0;
  items: Items;

  constructor(private readonly make: new (length: number) => Items) {
    this.items = new make(256);
  }

  /** Returns the item's place. */
  push(item: number): number {
    if (this.length === this.items.length) this.reserve(1);
    this.items[this.length] = item;
    return this.length++;
  }

  /** Makes room for so many more items. */
  reserve(count: number): void {
    if (this.length + count <= this.items.length) return;
    const larger = new this.make(2 * (this.length + count));
    larger.set(this.items);
    this.items = larger;
  }

  finish(): Items {
    return this.items.subarray(0, this.length) as Items;
  }
}

export type Integers = List<Int32Array>;

export const integers = (): Integers => new List<Int32Array>(Int32Array);
export const reals = (): List<Float64Array> => new List<Float64Array>(Float64Array);

/** Lists that lie one after another: list i is at `starts[i]` up to `starts[i + 1]`. */
export interface Pattern {
  readonly starts: Int32Array;
  readonly entries: Int32Array;
}

/** For each key below `count`, the places at which it occurs, in rising order. */
export function placesByKey(keys: Int32Array, count: number): Pattern {
  const starts = accumulate(tally(keys, count));
  const next = starts.slice();
  const entries = new Int32Array(keys.length);
  for (let k = 0; k < keys.length; k++) entries[next[keys[k]]++] = k;
  return { starts, entries };
}

/** How often each key occurs, after a leading 0. */
function tally(keys: Int32Array, count: number): Int32Array {
  const counts = new Int32Array(count + 1);
  for (let k = 0; k < keys.length; k++) counts[keys[k] + 1]++;
  return counts;
}

/** Turns the counts into their running sums. */
export function accumulate(counts: Int32Array): Int32Array {
  for (let k = 1; k < counts.length; k++) counts[k] += counts[k - 1];
  return counts;
}

export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

export function addScaled(target: Float64Array, factor: number, source: Float64Array): void {
  for (let i = 0; i < target.length; i++) target[i] += factor * source[i];
}

/** The largest magnitude; NaN if any entry is. */
export function maxNorm(a: Float64Array): number {
  let largest = 0;
  for (let i = 0; i < a.length; i++) {
    const size = Math.abs(a[i]);
    if (size > largest || size !== size) largest = size;
  }
  return largest;
}

/** 0, 1, ..., count − 1. */
export function upTo(count: number): Int32Array {
  const places = new Int32Array(count);
  for (let i = 0; i < count; i++) places[i] = i;
  return places;
}

/** The places, from `first` on, that are marked. */
export function markedIn(marks: Uint8Array, first = 0): Int32Array {
  const places = integers();
  for (let i = first; i < marks.length; i++) if (marks[i]) places.push(i);
  return places.finish();
}

export function sumOf(a: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i];
  return sum;
}

/** target = a + factor · b. */
export function setSum(target: Float64Array, a: Float64Array, factor: number, b: Float64Array): Float64Array {
  for (let i = 0; i < target.length; i++) target[i] = a[i] + factor * b[i];
  return target;
}

export function setMultiple(target: Float64Array, factor: number, source: Float64Array): Float64Array {
  for (let i = 0; i < target.length; i++) target[i] = factor * source[i];
  return target;
}

export function setMagnitudes(target: Float64Array, factor: number, source: Float64Array): Float64Array {
  for (let i = 0; i < target.length; i++) target[i] = factor * Math.abs(source[i]);
  return target;
}

/** Entry by entry. */
export function setProduct(target: Float64Array, a: Float64Array, b: Float64Array): Float64Array {
  for (let i = 0; i < target.length; i++) target[i] = a[i] * b[i];
  return target;
}

/** target[i] = source[places[i]]. */
export function gather<Items extends Int32Array | Float64Array>(
  target: Items,
  source: Items,
  places: Int32Array,
): Items {
  for (let i = 0; i < target.length; i++) target[i] = source[places[i]];
  return target;
}

/** target[places[i]] = source[i]. */
export function scatter(target: Float64Array, source: Float64Array, places: Int32Array): void {
  for (let i = 0; i < source.length; i++) target[places[i]] = source[i];
}
