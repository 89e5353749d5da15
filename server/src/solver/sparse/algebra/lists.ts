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
    const larger = new this.make(Math.ceil(1.5 * (this.length + count)));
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
  const starts = new Int32Array(count + 1);
  for (let k = 0; k < keys.length; k++) starts[keys[k] + 1]++;
  for (let key = 0; key < count; key++) starts[key + 1] += starts[key];
  const next = starts.slice();
  const entries = new Int32Array(keys.length);
  for (let k = 0; k < keys.length; k++) entries[next[keys[k]]++] = k;
  return { starts, entries };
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
  for (let i = 0; i < a.length; i++) largest = Math.max(largest, Math.abs(a[i]));
  return largest;
}
