import { dotAt, unitVector, Vector } from "../vectors";

/** normal·y ≤ bound. */
export class Inequality {
  multiplier: f64 = 0;
  active: bool = false;
  /** Set while its violation is put down to rounding in the active rows that imply it. */
  excused: bool = false;
  /** The row surely holds until y has travelled this far, because it had that much room when it was last measured. */
  safeUntil: f64 = 0;
  /** A bound on the length of its image under the factors, from which rounding errors are estimated. */
  weight: f64 = 0;
  readonly length: f64;
  /** The normal is 0 outside these entries. */
  readonly from: i32;
  readonly to: i32;

  /** A violation up to `noise` is ignored. */
  constructor(
    readonly normal: Vector,
    public bound: f64,
    readonly noise: f64,
  ) {
    let from = 0;
    let to = normal.length;
    while (to > 0 && normal[to - 1] === 0) to--;
    while (from < to && normal[from] === 0) from++;
    this.from = from;
    this.to = to;
    this.length = Math.sqrt(dotAt(normal, from, normal, from, to - from));
  }

  /** sign·y[axis] ≤ bound, among `size` unknowns. */
  static onAxis(size: i32, axis: i32, sign: f64, bound: f64): Inequality {
    return new Inequality(unitVector(size, axis, sign), bound, 0);
  }

  excessAt(y: Vector): f64 {
    return dotAt(this.normal, this.from, y, this.from, this.to - this.from) - this.bound;
  }
}
