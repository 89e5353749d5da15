// The host's side of server/kernel/message.ts. An encoded tape may look like NaNs, so vectors are only ever copied whole.

import { zeros } from "../expression/buffers";

// Most vectors of a large reply are empty, and a view takes a hundred bytes.
const EMPTY = new Float64Array(0);

export class Reader {
  private at = 0;

  constructor(private readonly numbers: Float64Array) {}

  number(): number {
    return this.numbers[this.at++];
  }

  integer(): number {
    return this.numbers[this.at++] | 0;
  }

  flag(): boolean {
    return this.numbers[this.at++] !== 0;
  }

  /** A view, not a copy. */
  vector(length: number): Float64Array {
    return length === 0 ? EMPTY : this.numbers.subarray(this.at, (this.at += length));
  }

  /** A length, and then the entries. */
  counted(): Float64Array {
    return this.vector(this.integer());
  }

  tape(): Float64Array {
    return this.counted();
  }
}

export class Writer {
  private length = 0;
  private numbers: Float64Array;

  constructor(room = 32) {
    this.numbers = zeros(room);
  }

  number(value: number): this {
    if (this.length === this.numbers.length) this.grow(1);
    this.numbers[this.length++] = value;
    return this;
  }

  flag(value: boolean): this {
    return this.number(value ? 1 : 0);
  }

  vector(entries: ArrayLike<number>): this {
    if (this.length + entries.length > this.numbers.length) this.grow(entries.length);
    this.numbers.set(entries, this.length);
    this.length += entries.length;
    return this;
  }

  counted(entries: ArrayLike<number>): this {
    return this.number(entries.length).vector(entries);
  }

  tape(code: Float64Array): this {
    return this.counted(code);
  }

  finish(): Float64Array {
    return this.numbers.subarray(0, this.length);
  }

  private grow(count: number): void {
    const larger = zeros(2 * (this.length + count));
    larger.set(this.numbers);
    this.numbers = larger;
  }
}
