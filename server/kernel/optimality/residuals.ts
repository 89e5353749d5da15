import { Row } from "../finite/finite-problem";
import { Evaluation } from "../generated/records";
import { Accuracy } from "../problem/accuracy";
import { ACCEPTED_GAP } from "../tolerances";
import { Conditioning } from "../problem/conditioning";
import { Linearisation } from "../tape/derivatives";
import { EMPTY, Vector, addScaled, blank, clamp, copyOf, zeros } from "../vectors";

// Terms that cancel in the gradient, as those of a huge penalty do, excuse a residual only as far as they change the
// objective by this many times its size; beyond that they count by the weight, for their rounding errors.
const LARGEST_TERMS = 1e3;
const ROUNDING_WEIGHT = 1e-8;
// No curvature stops a linear variable, so a faint slope may lead it this many times its size.
const LINEAR_REACH = 1e8;
// In units of a variable's size: this near a bound, it is on it.
const ON_BOUND = 1e-10;

/** How nearly a point and its multipliers meet the optimality conditions. */
export class Residuals {
  /** That of the Lagrangian, by the conditioned variables, less what the bounds hold back. */
  readonly gradient: Vector;
  /** The duality gap that is aimed at, and the gap in units of it. */
  readonly gapAim: f64;
  readonly gapRatio: f64;
  /** Per variable, what its entry of the gradient is measured against. */
  private readonly scales: Vector;

  constructor(accuracy: Accuracy, at: Evaluation, objective: Linearisation, rows: Row[]) {
    const problem = accuracy.problem;
    const conditioning = accuracy.sizes.curved;
    const x = at.x;
    const gradient = copyOf(objective.gradient);
    const terms = zeros(x.length);
    addMagnitudes(terms, 1, objective.gradient, conditioning);
    let gap: f64 = 0;
    let rounding = objective.rounding;
    for (let j = 0; j < rows.length; j++) {
      const row = rows[j];
      if (row.multiplier === 0) continue;
      addScaled(gradient, row.multiplier, row.gradient);
      addMagnitudes(terms, row.multiplier, row.gradient, conditioning);
      // Slack at this point could still be spent, and a violation anywhere has yet to be paid for.
      gap += row.multiplier * (Math.max(0, at.worst[row.condition.id]) + Math.max(0, -row.value));
      rounding += row.multiplier * row.rounding;
    }
    const gapAim = accuracy.gapAim(at.objective, rounding);

    const sizes = blank(x.length);
    for (let i = 0; i < x.length; i++) {
      const room = gradient[i] > 0 ? x[i] - problem.lower[i] : problem.upper[i] - x[i];
      const magnitude = problem.magnitude(x, i);
      if (room <= ON_BOUND * magnitude) gradient[i] = 0;
      const reach = Math.max(magnitude, accuracy.sizes.reach[i]) * (problem.isCurved(i) ? 1 : LINEAR_REACH);
      sizes[i] = Math.max(magnitude, Math.min(room, reach));
    }
    conditioning.pullBack(gradient);
    conditioning.fill(sizes, 1);

    const unit = Math.max(Math.abs(at.objective), accuracy.objectiveUnit(rounding));
    // An error that is 0 but for rounding has no size to compare the terms with.
    const isExact = problem.isMinimax && Math.abs(at.objective) <= ACCEPTED_GAP * gapAim;
    const largestTerms = isExact ? Infinity : LARGEST_TERMS * unit;
    const scales = blank(x.length);
    for (let i = 0; i < x.length; i++) {
      const size = problem.isCurved(i) ? sizes[i] : problem.magnitude(x, i);
      scales[i] = clamp(largestTerms / size, ROUNDING_WEIGHT * terms[i], terms[i]) + unit / sizes[i];
    }
    this.gradient = gradient;
    this.gapAim = gapAim;
    this.gapRatio = gap / gapAim;
    this.scales = scales;
  }

  /** The gradient, relative to the terms that cancel in it. */
  get stationarity(): f64 {
    return this.stationarityBeyond(EMPTY);
  }

  stationarityBeyond(excused: Vector): f64 {
    let stationarity: f64 = 0;
    for (let i = 0; i < this.scales.length; i++) {
      const excess = Math.abs(this.gradient[i]) - (excused.length > 0 ? excused[i] : 0);
      stationarity = Math.max(stationarity, excess / this.scales[i]);
    }
    return stationarity;
  }
}

function addMagnitudes(sum: Vector, weight: f64, gradient: Vector, conditioning: Conditioning): void {
  const conditioned = conditioning.isNone ? gradient : copyOf(gradient);
  conditioning.pullBack(conditioned);
  for (let i = 0; i < sum.length; i++) sum[i] += weight * Math.abs(conditioned[i]);
}
