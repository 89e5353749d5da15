import { Kind } from "../codes";
import { FiniteProblem, Iterate, PointId } from "../finite/finite-problem";
import { linearisePoints } from "../finite/linearise";
import { Accuracy } from "../problem/accuracy";
import { isDefined } from "../problem/evaluation";
import { Step, Subproblem } from "../subproblem/subproblem";
import { clamp, Vector } from "../vectors";
import { Merit } from "./merit";
import { GOOD, TrustRegion } from "./trust-region";

/** A point that a step leads to. */
export class Move {
  /**
   * The model predicts a gain in merit of `predicted` for the whole step. `ratio` is the real gain over the one
   * predicted for this fraction of it; 1 where both are lost in rounding.
   */
  constructor(
    readonly step: Step,
    readonly to: Iterate,
    readonly predicted: f64,
    readonly fraction: f64,
    public ratio: f64,
  ) {}
}

// Armijo's constant. It is small because the slope of a function like sqrt near 0 promises far too much.
const SUFFICIENT = 1e-6;
const MOST_CORRECTIONS = 4;
// A nonlinear model gains little from more rounds of new rows than this; a linear one is solved by them.
const MOST_EXTENSIONS = 4;
// A step that gains this much more than predicted met less curvature than its model had.
const UNDERESTIMATED = 1.15;

/** Turns a subproblem's solution into a step that improves the merit function. */
export class StepSearch {
  constructor(
    private readonly accuracy: Accuracy,
    private readonly finite: FiniteProblem,
    private readonly here: Iterate,
    private readonly subproblem: Subproblem,
    private readonly merit: Merit,
  ) {}

  /** Tries the step, and solves again for as long as it violates points outside the working set. */
  propose(first: Step, objectiveRounding: f64): Move | null {
    const subproblem = this.subproblem;
    let step: Step | null = first;
    for (let round = 0; step; round++) {
      this.merit.update(subproblem.rows, objectiveRounding, subproblem.slope, subproblem.basis.spreads);
      const predicted = (1 - step.relaxation) * this.merit.penalty(this.here.evaluation) - step.change;
      const move = this.moveTo(step.end, step, predicted, 1, this.here);
      const isEnough = this.isNonlinear && (move.ratio > GOOD || round === MOST_EXTENSIONS);
      if (isEnough || !isDefined(move.to.evaluation)) return move;
      const missing = linearisePoints(this.finite, this.here, this.missedPoints(move.to));
      if (missing.length === 0) return move;
      subproblem.add(missing);
      step = subproblem.solve();
    }
    return null;
  }

  /** The move itself if it is good; else a corrected or shortened one; null if none gains anything. */
  improve(move: Move, trust: TrustRegion, leastFraction: f64): Move | null {
    if (move.ratio > UNDERESTIMATED && this.isNonlinear) return this.lengthened(move, trust);
    const corrected = this.corrected(move);
    return corrected.ratio >= SUFFICIENT ? corrected : this.shortened(move, leastFraction);
  }

  private get isNonlinear(): bool {
    return this.finite.problem.kind === Kind.Nonlinear;
  }

  /** The violated tops that have no row yet. */
  private missedPoints(to: Iterate): PointId[] {
    const conditions = this.finite.problem.conditions;
    const violated: PointId[] = [];
    for (let id = 0; id < conditions.length; id++) {
      const rounding = this.subproblem.roundings[id];
      const aim = Math.max(this.accuracy.aim(conditions[id], to.evaluation.x, rounding), rounding);
      const floor = aim / 2 - to.evaluation.lift[id];
      this.finite.collectTops(to, conditions[id], floor, violated);
    }
    if (violated.length === 0) return violated;
    const rows = this.subproblem.rows;
    const present = new Set<PointId>();
    for (let j = 0; j < rows.length; j++) present.add(rows[j].pointId);
    const missed: PointId[] = [];
    for (let k = 0; k < violated.length; k++) if (!present.has(violated[k])) missed.push(violated[k]);
    return missed;
  }

  /** Curved constraints make a good step look bad (the Maratos effect), until it is bent back onto them. */
  private corrected(move: Move): Move {
    let best = move;
    let step = move.step;
    for (
      let count = 0;
      count < MOST_CORRECTIONS && best.ratio < GOOD && isDefined(best.to.evaluation);
      count++
    ) {
      const correction = this.subproblem.correct(step, best.to);
      if (!correction) break;
      const next = this.moveTo(correction.end, move.step, move.predicted, 1, best.to);
      // Corrections that converge at least halve the shortfall.
      const converges = 1 - next.ratio < (1 - best.ratio) / 2;
      if (next.ratio > best.ratio) {
        best = next;
        step = correction;
      }
      if (!converges) break;
    }
    return best;
  }

  private shortened(move: Move, leastFraction: f64): Move | null {
    let fraction = move.fraction;
    let ratio = move.ratio;
    while (fraction * move.predicted > this.merit.noise) {
      // The minimum of the parabola through the two ends, safeguarded.
      fraction *= ratio === -Infinity ? 0.3 : clamp(0.5 / (1 - ratio), 0.1, 0.5);
      if (fraction < leastFraction) break;
      const shorter = this.along(move, fraction, this.here);
      if (shorter.ratio >= SUFFICIENT) return shorter;
      ratio = shorter.ratio;
    }
    return null;
  }

  private lengthened(move: Move, trust: TrustRegion): Move {
    const share = trust.share(move.step);
    let best = move;
    for (let fraction: f64 = 2; share > 0 && fraction * share <= 1; fraction *= 2) {
      const longer = this.along(move, fraction, best.to);
      if (this.merit.gain(best.to.evaluation, longer.to.evaluation) <= this.merit.noise) break;
      longer.ratio = move.ratio;
      best = longer;
    }
    return best;
  }

  private along(move: Move, fraction: f64, spared: Iterate): Move {
    const x = this.finite.problem.along(this.here.evaluation.x, fraction, move.step.d);
    return this.moveTo(x, move.step, move.predicted, fraction, spared);
  }

  /** Of the earlier trials, only the one `spared` keeps its values. */
  private moveTo(x: Vector, step: Step, predicted: f64, fraction: f64, spared: Iterate): Move {
    const to = this.finite.evaluate(x, this.here, spared);
    const gain = isDefined(to.evaluation) ? this.merit.gain(this.here.evaluation, to.evaluation) : -Infinity;
    // Adding the noise to both sides is Conn, Gould and Toint's rule (Trust-Region Methods, 17.4.2).
    const noise = 2 * this.merit.noise + f64.MIN_VALUE;
    return new Move(
      step,
      to,
      predicted,
      fraction,
      (gain + noise) / (Math.max(0, fraction * predicted) + noise),
    );
  }
}
