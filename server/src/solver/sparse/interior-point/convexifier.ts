import { maxNorm } from "../algebra/lists";
import type { Iterate, Step } from "./iterate";

// The shifts of the Hessian's diagonal.
const FIRST_SHIFT = 1e-4;
const LEAST_SHIFT = 1e-14;
const MOST_SHIFT = 1e20;
const LEAST_DAMPING = 1e-8;
// In units of the variables' sizes.
const LONGEST_STEP = 100;
const MANY_BACKTRACKS = 3;

/** Shifts the Hessian until Newton's step leads down, and is of a length that the functions may bear out. */
export class Convexifier {
  /** That of the last step. */
  shift = 0;
  private lastNeeded = 0;
  /** After a poor step the next is damped, as by Levenberg and Marquardt. */
  private damping = 0;

  constructor(private readonly iterate: Iterate) {}

  findStep(step: Step, mu: number): boolean {
    const { iterate } = this;
    const { system, finite, x } = iterate;
    const reach =
      LONGEST_STEP * x.reduce((most, value, j) => Math.max(most, Math.abs(value) / finite.units[j] || 0), 1);
    for (let shift = this.damping; shift < MOST_SHIFT;) {
      if (system.factor(shift)) {
        iterate.findStep(step, mu);
        if (maxNorm(step.x.subarray(0, x.length)) <= reach || shift > 1) {
          this.shift = shift;
          if (shift > 0) this.lastNeeded = shift;
          return true;
        }
      }
      const guess = this.lastNeeded > 0 ? Math.max(LEAST_SHIFT, this.lastNeeded / 4) : FIRST_SHIFT;
      shift = shift < guess ? guess : shift * (this.lastNeeded > 0 ? 8 : 100);
    }
    return false;
  }

  /** Infinitely many for a search that failed. */
  learn(backtracks: number): void {
    if (backtracks === Infinity) this.damping = Math.max(FIRST_SHIFT, 1e3 * this.shift);
    else if (backtracks > MANY_BACKTRACKS) this.damping = Math.max(LEAST_DAMPING, 10 * this.shift);
    else if (backtracks === 0) this.damping = this.damping > LEAST_DAMPING ? this.damping / 10 : 0;
  }
}
