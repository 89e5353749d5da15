// Records are flat numbers, read in the order in which they were written.

import { Tape } from "./tape/tape";
import { addressOf, blank, copyInto, part, Vector } from "./vectors";

export class Reader {
  private used: i32 = 0;

  constructor(private readonly numbers: Vector) {}

  get hasMore(): bool {
    return this.used < this.numbers.length;
  }

  number(): f64 {
    return this.numbers[this.used++];
  }

  integer(): i32 {
    return i32(this.number());
  }

  flag(): bool {
    return this.number() !== 0;
  }

  vector(length: i32): Vector {
    this.used += length;
    return part(this.numbers, this.used - length, length);
  }

  /** A length, and then the entries. */
  counted(): Vector {
    return this.vector(this.integer());
  }

  /** A tape is run where it lies. */
  tape(): Tape {
    const length = this.integer();
    this.used += length;
    return changetype<Tape>(addressOf(this.numbers, this.used - length));
  }
}

export class Writer {
  length: i32 = 0;
  private numbers: Vector = blank(64);

  number(value: f64): Writer {
    this.makeRoom(1);
    this.numbers[this.length++] = value;
    return this;
  }

  flag(value: bool): Writer {
    return this.number(value ? 1 : 0);
  }

  vector(entries: Vector): Writer {
    this.makeRoom(entries.length);
    copyInto(this.numbers, this.length, entries, 0, entries.length);
    this.length += entries.length;
    return this;
  }

  counted(entries: Vector): Writer {
    return this.number(entries.length).vector(entries);
  }

  tape(_: Tape): Writer {
    // Only the host writes tapes.
    return unreachable();
  }

  finish(): Vector {
    return part(this.numbers, 0, this.length);
  }

  private makeRoom(count: i32): void {
    if (this.length + count <= this.numbers.length) return;
    const larger = blank(2 * (this.length + count));
    copyInto(larger, 0, this.numbers, 0, this.length);
    this.numbers = larger;
  }
}
