import { Step, USUAL_PROXIMITY } from "../subproblem/subproblem";
import { Move } from "./step-search";
import { GOOD, POOR } from "./trust-region";

const LEAST_PROXIMITY = 1e-19;
// In the subproblem's units. No model of moving maximisers holds for a step this long.
const WILD_STEP: f64 = 100;

/**
 * The weight of ½‖y‖² in a subproblem, against a unit gradient. On a grid it only keeps the step finite and picks the
 * shortest of equally good ones, so it gives way whenever it is felt. In the reduced problem even a linear variable
 * moves the maximisers, and the weight serves as Levenberg and Marquardt's damping.
 */
export class Proximity {
  constructor(
    readonly damps: bool,
    public weight: f64,
  ) {}

  /** Whether the step is not worth trying, in which case the weight has been raised for another. */
  refuses(step: Step): bool {
    if (!this.damps || !step.isDamped || step.length <= WILD_STEP) return false;
    this.weight *= step.length;
    return true;
  }

  /** After a step that gained nothing. Returns whether a shorter one is worth a try. */
  shorten(step: Step): bool {
    if (!this.damps || step.isVertex) return false;
    this.weight = Math.max(8 * this.weight, 4 * step.stiffness);
    return true;
  }

  update(move: Move): void {
    const step = move.step;
    if (!this.damps)
      this.weight = Math.max(LEAST_PROXIMITY, step.isDamped ? this.weight / 1000 : this.weight);
    else if (move.fraction < 1 || move.ratio < POOR)
      this.weight = Math.max(this.weight, step.isDamped ? 2 * step.stiffness : 0);
    else if (move.ratio > GOOD)
      this.weight = Math.max(USUAL_PROXIMITY, this.weight / (step.isDamped ? 6 : 100));
  }
}
