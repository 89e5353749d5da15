import { Residuals } from "../optimality/residuals";
import { Accuracy } from "../problem/accuracy";
import { Move } from "./step-search";

// After this many steps in a row whose gain is lost in rounding, no more will come.
const MOST_IDLE_STEPS = 4;
// Nor after this many that together gain less than the accuracy aimed at, as they do zigzagging across a kink.
const MOST_CREEPING_STEPS = 40;
// A whole step that promises less than this share of the accuracy aimed at counts among them.
const TRIFLING = 1e-4;
// After this many elastic steps that together do not halve the violation, the problem is taken to be infeasible.
const MOST_ELASTIC_STEPS = 15;
// So it is at once where a step can remove less than this share of the violation, and less than the step before.
const HOPELESS_SHARE = 1e-3;
// A residual this small shows a solution, however far the step before it went.
const EXACT_STATIONARITY = 1e-13;
// A gain this much smaller than the one before shows Newton's rate.
const FAST_DECAY = 1e-3;

/** What the latest steps of an SQP run say about going on. */
export class Progress {
  isStuck: bool = false;
  private lastPredicted: f64 = NaN;
  private lastRelaxation: f64 = 0;
  /** The gain that the next step can be expected to bring. */
  private expected: f64 = Infinity;
  private isAtVertex: bool = false;
  private idleSteps: i32 = 0;
  private creepingSteps: i32 = 0;
  private creepingGain: f64 = 0;
  private elasticSteps: i32 = 0;
  private violationLeft: f64 = 1;

  constructor(private readonly accuracy: Accuracy) {}

  get isIdle(): bool {
    return this.idleSteps >= MOST_IDLE_STEPS || this.creepingSteps >= MOST_CREEPING_STEPS;
  }

  /**
   * Whether a feasible iterate is a solution. Small residuals alone do not show that: along a flat valley, or for a
   * variable in the wrong units, a faint slope can lead a long way down.
   */
  showsSolution(residuals: Residuals): bool {
    const stationarity = residuals.stationarity;
    const gapRatio = residuals.gapRatio;
    // At a vertex no direction is left along which a residual could gain anything.
    if (this.idleSteps >= 2 || (this.isAtVertex && gapRatio <= 1))
      return this.accuracy.isAcceptable(stationarity, gapRatio);
    const isSettled = this.expected <= residuals.gapAim || stationarity <= EXACT_STATIONARITY;
    return isSettled && this.accuracy.isConverged(stationarity, gapRatio);
  }

  note(move: Move, noise: f64, isOnRadius: bool): void {
    const step = move.step;
    const predicted = move.predicted;
    const isFree = !isOnRadius && !step.isDamped;
    const aim = this.accuracy.objectiveAim(move.to.evaluation.objective, noise);
    const gain = Math.min(1, move.ratio) * move.fraction * predicted;
    const isIdle = ((isFree && predicted <= TRIFLING * aim) || gain <= noise) && step.relaxation === 0;
    const decay = move.fraction === 1 ? predicted / this.lastPredicted : 1;
    this.expected =
      !isIdle && !isFree ? Infinity : predicted * (decay >= 0 && decay < FAST_DECAY ? decay : 1);
    this.isAtVertex = step.isVertex && move.fraction === 1 && !isOnRadius;
    this.idleSteps = isIdle ? this.idleSteps + 1 : 0;
    this.noteCreeping(gain, aim);
    this.noteElastic(step.relaxation, move.fraction);
    this.lastPredicted = predicted;
    this.lastRelaxation = step.relaxation;
  }

  private noteCreeping(gain: f64, aim: f64): void {
    this.creepingSteps++;
    this.creepingGain += gain;
    if (this.creepingGain <= aim) return;
    this.creepingSteps = 0;
    this.creepingGain = 0;
  }

  private noteElastic(relaxation: f64, fraction: f64): void {
    this.violationLeft *= 1 - Math.min(1, fraction) * (1 - relaxation);
    if (relaxation > 0 && this.violationLeft > 0.5) this.elasticSteps++;
    else {
      this.elasticSteps = 0;
      this.violationLeft = 1;
    }
    const isFading = 1 - relaxation < Math.min(HOPELESS_SHARE, (1 - (this.lastRelaxation || 1)) / 2);
    this.isStuck = isFading || this.elasticSteps >= MOST_ELASTIC_STEPS;
  }
}
