import { NONE } from "../codes";
import { Row } from "../finite/finite-problem";
import { Assessment, Margins, Peak, ProblemRecord, Separation } from "../generated/records";
import { linearise } from "../tape/derivatives";
import { ACCEPTED_GAP, ACCEPTED_STATIONARITY, AIM, LEAST_STATIONARITY, VANISHING } from "../tolerances";
import { EMPTY, Vector, clamp } from "../vectors";
import { isDefined } from "./evaluation";
import { Condition, Problem } from "./problem";
import { Sizes } from "./sizes";

// An estimate of rounding counts each operation once; long sums and library functions can do a little worse.
const ROUNDING_MARGIN: f64 = 2;
// A constraint is held to the tolerance itself, until that is less than this times the tolerance relative to its size.
const HUGE_CONSTRAINT = 1e-5;
// The share of the objective's size, per variable, that may be put down to noise.
const MOST_NOISE = 1e-14;

/** All the tolerances of a solve, in the user's units. */
export class Accuracy {
  readonly problem: Problem;
  readonly sizes: Sizes;
  readonly tolerance: f64;

  constructor(record: ProblemRecord, sizes: Vector) {
    const known = (this.sizes = Sizes.read(sizes));
    this.problem = new Problem(record, known.typical);
    this.tolerance = record.tolerance;
  }

  assess(separation: Separation): Assessment {
    const at = separation.evaluation;
    const margins = new Array<Margins>(separation.peaks.length);
    for (let id = 0; id < margins.length; id++) {
      const condition = this.problem.conditions[id];
      const rounding = this.decisiveRounding(condition, at.x, separation.peaks[id]);
      const goal = this.goal(condition, at.x, rounding);
      margins[id] = new Margins(goal, AIM * goal, this.allowance(condition, at.x, rounding));
    }
    const rounding = isDefined(at) ? linearise(this.problem.f, at.x, EMPTY)[0].rounding : 0;
    return new Assessment(
      this.isFeasible(separation),
      this.isNearlyMet(separation),
      this.shortfall(separation),
      this.objectiveAim(at.objective, rounding),
      margins,
    );
  }

  /**
   * How far a condition may exceed 0, apart from rounding, at a point where its rounding error is as given. That error
   * shows the size of its terms there, to which a small constraint is held. A maximum in the objective is held to its value.
   */
  goal(condition: Condition, x: Vector, rounding: f64): f64 {
    const sides = this.sizes.conditions[condition.id];
    const epigraph = condition.block.epigraph;
    if (condition.isObjective && epigraph !== NONE)
      return this.tolerance * (Math.abs(x[epigraph]) + this.tolerance * Math.min(1, sides));
    // In exp(−x) ≥ 1e-30 the sides can only meet at the size of the fixed one, however large the other starts.
    const least = VANISHING * Math.min(sides, condition.fixedSize || sides);
    const size = clamp(rounding / f64.EPSILON, least, sides);
    return this.tolerance * clamp(1, HUGE_CONSTRAINT * Math.min(size, rounding / f64.EPSILON), size);
  }

  /** The violation that the solver aims below. */
  aim(condition: Condition, x: Vector, rounding: f64): f64 {
    return AIM * this.goal(condition, x, rounding);
  }

  meetAim(rows: Row[], x: Vector): bool {
    for (let j = 0; j < rows.length; j++) {
      const rounding = rows[j].rounding;
      if (!(rows[j].value <= Math.max(this.aim(rows[j].condition, x, rounding), rounding))) return false;
    }
    return true;
  }

  /** The largest value that still counts as no violation. */
  allowance(condition: Condition, x: Vector, rounding: f64): f64 {
    return Math.max(this.goal(condition, x, rounding), ROUNDING_MARGIN * rounding);
  }

  /** That of the highest peak, or a larger one at another that is on its limit. It sets the margins of the whole condition. */
  decisiveRounding(condition: Condition, x: Vector, peaks: Peak[]): f64 {
    let rounding: f64 = 0;
    for (let k = 0; k < peaks.length; k++) {
      if (k === 0 || peaks[k].value >= -this.goal(condition, x, peaks[k].rounding))
        rounding = Math.max(rounding, peaks[k].rounding);
    }
    return rounding;
  }

  isFeasible(separation: Separation): bool {
    for (let id = 0; id < separation.peaks.length; id++) {
      const peaks = separation.peaks[id];
      for (let k = 0; k < peaks.length; k++)
        if (
          !(
            peaks[k].value <=
            this.allowance(this.problem.conditions[id], separation.evaluation.x, peaks[k].rounding)
          )
        )
          return false;
    }
    return isDefined(separation.evaluation);
  }

  /** The largest violation at the point as it was given, in units of the violation aimed at. */
  shortfall(separation: Separation): f64 {
    let shortfall: f64 = 0;
    for (let id = 0; id < separation.peaks.length; id++) {
      const lift = Math.max(0, separation.evaluation.lift[id]);
      const peaks = separation.peaks[id];
      for (let k = 0; k < peaks.length; k++) {
        const aim = this.aim(this.problem.conditions[id], separation.evaluation.x, peaks[k].rounding);
        shortfall = Math.max(shortfall, (peaks[k].value + lift) / Math.max(aim, peaks[k].rounding));
      }
    }
    return shortfall;
  }

  /** Whether the point is feasible, and its maxima are not far above the epigraph variables that it was given. */
  isNearlyMet(separation: Separation): bool {
    const x = separation.evaluation.x;
    for (let id = 0; id < separation.peaks.length; id++) {
      const condition = this.problem.conditions[id];
      if (condition.block.epigraph === NONE) continue;
      const rounding = separation.peaks[id].length > 0 ? separation.peaks[id][0].rounding : 0;
      const aim = Math.max(
        AIM * this.tolerance * Math.abs(x[condition.block.epigraph]),
        this.aim(condition, x, rounding),
      );
      if (!(separation.evaluation.lift[id] <= ACCEPTED_GAP * Math.max(aim, rounding))) return false;
    }
    return this.isFeasible(separation);
  }

  /**
   * A minimax error that is this small cannot be told from its floor, given the largest rounding error at one point.
   * The margin grows with the number of terms, whose arguments are rounded too.
   */
  noiseFloor(rounding: f64): f64 {
    const n = f64(this.problem.size);
    return this.problem.isMinimax
      ? this.problem.floor + this.unavoidable((rounding * n * n) / 1000)
      : -Infinity;
  }

  /** Whether the objective is so near its floor that no multipliers are needed to show it optimal. */
  isOnFloor(objective: f64, rounding: f64): bool {
    const floor = this.problem.floor;
    const margin = Math.max(4 * this.unavoidable(rounding), 4 * (this.noiseFloor(rounding) - floor));
    return rounding > 0 && isFinite(floor) && objective - floor <= margin;
  }

  /** A step may overshoot to huge terms that cancel. Their rounding is no reason to stop, since another point has less. */
  private unavoidable(rounding: f64): f64 {
    return Math.min(rounding, MOST_NOISE * this.problem.size * this.sizes.objective);
  }

  isConverged(stationarity: f64, gapRatio: f64): bool {
    return stationarity <= Math.max(this.tolerance, LEAST_STATIONARITY) && gapRatio <= 1;
  }

  isAcceptable(stationarity: f64, gapRatio: f64): bool {
    return this.isConverged(stationarity / ACCEPTED_STATIONARITY, gapRatio / ACCEPTED_GAP);
  }

  /** The duality gap that is aimed at, given the Lagrangian's rounding error. */
  gapAim(objective: f64, rounding: f64): f64 {
    return this.objectiveAim(objective, rounding) + ROUNDING_MARGIN * rounding;
  }

  /** The change in the objective that is too small to matter, apart from rounding. */
  objectiveAim(objective: f64, rounding: f64): f64 {
    const floor = this.objectiveUnit(rounding) * (this.problem.isMinimax ? this.tolerance : 0.01);
    return AIM * this.tolerance * Math.max(Math.abs(objective), floor);
  }

  /** An objective that is far smaller than this counts as 0. It is 1 unless the Lagrangian's terms are smaller. */
  objectiveUnit(rounding: f64): f64 {
    const size = this.sizes.objective;
    return Math.min(1, clamp(rounding / f64.EPSILON, VANISHING * size, size));
  }
}
