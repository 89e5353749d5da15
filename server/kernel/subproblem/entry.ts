import { Inequality } from "../algebra/inequality";
import { Row } from "../finite/finite-problem";
import { divide, maxNorm, Vector } from "../vectors";

// A row whose terms all vanish has no rounding error to go by; it may be violated by this share of the aim.
const UNNOTICED = 1e-7;

/** A row in the program, which has it divided by `scale`. */
export class Entry {
  readonly scale: f64;
  readonly inequality: Inequality;

  /** Takes over the row's `normal` by y. Its condition is violated by `violation`, and should be by less than `aim`. */
  constructor(
    readonly row: Row,
    normal: Vector,
    readonly violation: f64,
    readonly aim: f64,
  ) {
    const scale = maxNorm(normal) || 1;
    divide(normal, scale);
    this.scale = scale;
    this.inequality = new Inequality(normal, 0, Math.max(row.rounding / 4, UNNOTICED * aim) / scale);
  }
}
