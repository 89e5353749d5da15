import { NONE } from "../codes";
import { Row } from "../finite/finite-problem";
import { Survey } from "../search/survey";
import { Linearisation } from "../tape/derivatives";
import { addScaled, copyOf, Vector, zeros } from "../vectors";
import { Condition, Problem } from "./problem";
import { Sizes } from "./sizes";
import { Standing } from "./standing";

/** The solver aims at this share of the tolerance, which leaves the rest for the proof's overestimate. */
const AIM = 0.25;
// An estimate of rounding counts each operation once; long sums and library functions can do a little worse.
const ROUNDING_MARGIN: f64 = 2;
// At the default tolerance of 1e-8, the residual aimed at is 1e-8 and the one accepted is 1e-6.
const ACCEPTED_STATIONARITY: f64 = 100;
// Rounding keeps the residual of an ill-conditioned problem from falling much below this.
const LEAST_STATIONARITY = 1e-10;
// A run that can get no further is accepted with this many times the duality gap that it aimed at.
const ACCEPTED_GAP: f64 = 40;
// Terms that cancel in the gradient, as those of a huge penalty do, excuse a residual only as far as they change the
// objective by this many times its size; beyond that they count by the weight, for their rounding errors.
const LARGEST_TERMS = 1e3;
const ROUNDING_WEIGHT = 1e-8;
// In units of a variable's size: this near a bound, it is on it.
const ON_BOUND = 1e-10;

/** How nearly a point and its multipliers meet the optimality conditions. Each ratio is 1 at the limit aimed at. */
export class Residuals {
  /** `stationarity` is the gradient of the Lagrangian, relative to the terms that cancel in it. */
  constructor(
    readonly stationarity: f64,
    readonly gapRatio: f64,
    readonly gapAim: f64,
  ) {}
}

/** All the tolerances of a solve, in the user's units. */
export class Accuracy {
  readonly tolerance: f64;

  constructor(
    readonly problem: Problem,
    readonly sizes: Sizes,
  ) {
    this.tolerance = problem.tolerance;
  }

  /** How far a condition may exceed 0, apart from rounding. A maximum in the objective is held to its own size. */
  goal(condition: Condition, x: Vector): f64 {
    const epigraph = condition.block.epigraph;
    if (!condition.isObjective || epigraph === NONE) return this.tolerance;
    return this.tolerance * Math.min(1, Math.abs(x[epigraph]) + this.tolerance * this.sizes.objectiveUnit);
  }

  /** The violation that the solver aims below. A constraint with small terms is held to their size. */
  aim(condition: Condition, x: Vector): f64 {
    return AIM * Math.min(this.goal(condition, x), this.tolerance * this.sizes.conditionUnits[condition.id]);
  }

  meetAim(rows: Row[], x: Vector): bool {
    for (let j = 0; j < rows.length; j++)
      if (!(rows[j].value <= Math.max(this.aim(rows[j].condition, x), rows[j].rounding))) return false;
    return true;
  }

  /** The largest value that still counts as no violation. */
  allowance(rounding: f64): f64 {
    return Math.max(this.tolerance, ROUNDING_MARGIN * rounding);
  }

  isFeasible(survey: Survey): bool {
    for (let id = 0; id < survey.peaks.length; id++) {
      const peaks = survey.peaks[id];
      for (let k = 0; k < peaks.length; k++)
        if (!(peaks[k].value <= this.allowance(peaks[k].rounding))) return false;
    }
    return survey.standing.isDefined;
  }

  /** The largest violation at the point as it was given, in units of the violation aimed at. */
  shortfall(survey: Survey): f64 {
    let shortfall: f64 = 0;
    for (let id = 0; id < survey.peaks.length; id++) {
      const aim = this.aim(this.problem.conditions[id], survey.standing.x);
      const lift = Math.max(0, survey.standing.lift[id]);
      const peaks = survey.peaks[id];
      for (let k = 0; k < peaks.length; k++)
        shortfall = Math.max(shortfall, (peaks[k].value + lift) / Math.max(aim, peaks[k].rounding));
    }
    return shortfall;
  }

  /** Whether the point is feasible, and its maxima are not far above the epigraph variables that it was given. */
  isNearlyMet(survey: Survey): bool {
    const x = survey.standing.x;
    for (let id = 0; id < survey.peaks.length; id++) {
      const condition = this.problem.conditions[id];
      if (condition.block.epigraph === NONE) continue;
      const aim = Math.max(
        AIM * this.tolerance * Math.abs(x[condition.block.epigraph]),
        this.aim(condition, x),
      );
      const rounding = survey.peaks[id].length > 0 ? survey.peaks[id][0].rounding : 0;
      if (!(survey.standing.lift[id] <= ACCEPTED_GAP * Math.max(aim, rounding))) return false;
    }
    return this.isFeasible(survey);
  }

  isConverged(residuals: Residuals): bool {
    return residuals.stationarity <= Math.max(this.tolerance, LEAST_STATIONARITY) && residuals.gapRatio <= 1;
  }

  isAcceptable(residuals: Residuals): bool {
    return (
      residuals.stationarity <= ACCEPTED_STATIONARITY * Math.max(this.tolerance, LEAST_STATIONARITY) &&
      residuals.gapRatio <= ACCEPTED_GAP
    );
  }

  /** The change in the objective that is too small to matter, apart from rounding. */
  objectiveAim(objective: f64): f64 {
    const floor = this.sizes.objectiveUnit * (this.problem.isMinimax ? this.tolerance : 0.01);
    return AIM * this.tolerance * Math.max(Math.abs(objective), floor);
  }

  /** `blur` is, per variable, the part of the Lagrangian's gradient that rounding x could explain. */
  residuals(at: Standing, objective: Linearisation, rows: Row[], blur: Vector | null): Residuals {
    const problem = this.problem;
    const x = at.x;
    const residual = copyOf(objective.gradient);
    const terms = zeros(x.length);
    let gap: f64 = 0;
    let gapAim = this.objectiveAim(at.objective) + ROUNDING_MARGIN * objective.rounding;
    for (let j = 0; j < rows.length; j++) {
      const row = rows[j];
      if (row.multiplier === 0) continue;
      addScaled(residual, row.multiplier, row.gradient);
      for (let i = 0; i < x.length; i++) terms[i] += row.multiplier * Math.abs(row.gradient[i]);
      // Slack at this point could still be spent, and a violation anywhere has yet to be paid for.
      gap += row.multiplier * (Math.max(0, at.worst[row.condition.id]) + Math.max(0, -row.value));
      gapAim += ROUNDING_MARGIN * row.multiplier * row.rounding;
    }
    const unit = Math.max(Math.abs(at.objective), this.sizes.objectiveUnit);
    // An error that is 0 but for rounding has no size to compare them with.
    const isExact = problem.isMinimax && Math.abs(at.objective) <= ACCEPTED_GAP * gapAim;
    const largestTerms = isExact ? Infinity : LARGEST_TERMS * unit;
    let stationarity: f64 = 0;
    for (let i = 0; i < x.length; i++) {
      const room = residual[i] > 0 ? x[i] - problem.lower[i] : problem.upper[i] - x[i];
      const magnitude = problem.magnitude(x, i);
      if (room <= ON_BOUND * magnitude) continue;
      const size = Math.max(magnitude, Math.min(room, this.sizes.variables[i]));
      const excess = Math.abs(residual[i]) - (blur ? blur[i] : 0);
      const all = terms[i] + Math.abs(objective.gradient[i]);
      const counted = Math.min(all, Math.max(ROUNDING_WEIGHT * all, largestTerms / size));
      stationarity = Math.max(stationarity, excess / (counted + unit / size));
    }
    return new Residuals(stationarity, gap / gapAim, gapAim);
  }
}
