import { addressOf, blank, clear } from "../vectors";
import { Lanes } from "./lanes";
import { Tape } from "./tape";

/** One number per slot and lane. */
@unmanaged
export class Plane {
  @inline
  static blank(slots: i32, width: i32): Plane {
    return changetype<Plane>(addressOf(blank(slots * width), 0));
  }

  @inline
  at(slot: i32, width: i32): Lanes {
    return changetype<Lanes>(changetype<usize>(this) + (((slot * width) as usize) << 3));
  }

  @inline
  clear(slots: i32, width: i32): void {
    clear(changetype<usize>(this), slots * width);
  }
}

export function even(count: i32): i32 {
  return (count + 1) & ~1;
}

/** The values of a tape's slots at several points. Of its `width` lanes, the first `lanes` are in use. */
export class Batch {
  readonly values: Plane;
  lanes: i32;
  /** Where the harmonics leave their slopes, if those are wanted. */
  slopes: Plane | null = null;

  constructor(
    readonly tape: Tape,
    readonly width: i32,
  ) {
    this.values = Plane.blank(tape.length, width);
    this.lanes = width;
  }

  @inline
  value(slot: i32): Lanes {
    return this.values.at(slot, this.width);
  }
}

/** A batch with room for the derivatives of its `output`. */
export class Workspace extends Batch {
  /** The derivatives of each instruction by its operands a and b. Sums need none. */
  readonly byA: Plane;
  readonly byB: Plane;
  readonly byAA: Plane;
  readonly byAB: Plane;
  readonly byBB: Plane;
  /** ∂output/∂slot. */
  readonly adjoints: Plane;
  /** The rate of change of each slot along one direction per lane. */
  readonly tangents: Plane;
  /** The rate of change of each adjoint along that direction. */
  readonly bends: Plane;

  constructor(
    tape: Tape,
    readonly output: i32,
    width: i32,
  ) {
    super(tape, width);
    this.byA = Plane.blank(tape.length, width);
    this.byB = Plane.blank(tape.length, width);
    this.byAA = Plane.blank(tape.length, width);
    this.byAB = Plane.blank(tape.length, width);
    this.byBB = Plane.blank(tape.length, width);
    this.adjoints = Plane.blank(tape.length, width);
    this.tangents = Plane.blank(tape.length, width);
    this.bends = Plane.blank(tape.length, width);
    this.slopes = this.byA;
  }
}
