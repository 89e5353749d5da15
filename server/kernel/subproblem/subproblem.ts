import { diagonalMatrix } from "../algebra/cholesky";
import { addOuterProduct, inverseFactor } from "../algebra/curvature";
import { Inequality } from "../algebra/inequality";
import { QuadraticProgram } from "../algebra/qp";
import { Kind, QpEnd } from "../codes";
import { Iterate, Row } from "../finite/finite-problem";
import { roundingIn } from "../finite/linearise";
import { lagrangianHessian, reductionTerms } from "../finite/second-order";
import { Evaluation } from "../generated/records";
import { Accuracy } from "../problem/accuracy";
import { Problem } from "../problem/problem";
import {
  EMPTY,
  Vector,
  addScaled,
  copyInto,
  copyOf,
  divide,
  dot,
  larger,
  maxNorm,
  multiply,
  part,
  zeros,
} from "../vectors";
import { leastRelaxation } from "./elastic";
import { Entry } from "./entry";
import { Limit, limitsOf } from "./limits";
import { LocalBasis } from "./local-basis";

export class Step {
  /** The change in f that the quadratic model predicts. */
  change: f64 = 0;
  /** ‖y‖, and yᵀBy / ‖y‖². */
  length: f64 = 0;
  stiffness: f64 = 0;
  /** Whether the proximity term, more than the model, decided its length. */
  isDamped: bool = false;
  /** Whether as many rows and bounds are active as there are variables. */
  isVertex: bool = false;

  /**
   * `end` is x + d, exactly on the bounds that stopped it. `relaxation` is the share of each violation that the step
   * leaves; 0 unless the subproblem was infeasible. `conditioned` is d by the conditioned variables,
   * and `effects` says how much a unit of each of them matters.
   */
  constructor(
    readonly d: Vector,
    readonly end: Vector,
    readonly relaxation: f64,
    readonly conditioned: Vector,
    readonly effects: Vector,
  ) {}
}

export const USUAL_PROXIMITY = 1e-10;
// At an unconstrained minimum the gradient vanishes, and this share of the curvature sets the scale instead.
const SMALLEST_SLOPE = 1e-10;

/** The quadratic program of one SQP iteration, in scaled coordinates and with a unit objective gradient. */
export class Subproblem {
  readonly basis: LocalBasis;
  /** The change in f over a unit step. */
  readonly slope: f64;
  /** Per condition, the largest rounding error among its first rows. */
  readonly roundings: Vector;
  private readonly entries: Entry[];
  private readonly limits: Limit[];
  private readonly c: Vector;
  private readonly program: QuadraticProgram;
  private relaxation: f64 = 0;
  private slack: f64 = 0;

  /**
   * The multipliers of the rows weigh the Hessian, and with the `heldBounds` they start the active set. Solving
   * overwrites both. `proximity` is the weight of ½‖y‖².
   */
  constructor(
    private readonly accuracy: Accuracy,
    private readonly here: Evaluation,
    gradient: Vector,
    readonly rows: Row[],
    radii: Vector,
    private readonly heldBounds: Vector,
    private readonly proximity: f64,
  ) {
    const problem = accuracy.problem;
    const n = problem.size;
    const basis = (this.basis = new LocalBasis(problem, accuracy.sizes, here.x, radii, rows));
    const limits = (this.limits = limitsOf(problem, here.x, basis));
    const entries = (this.entries = new Array<Entry>(rows.length));
    const roundings = (this.roundings = zeros(problem.conditions.length));
    const guesses: Inequality[] = [];
    for (let j = 0; j < limits.length; j++)
      if (limits[j].isBound && heldBounds[limits[j].bound] !== 0) guesses.push(limits[j].inequality);
    for (let j = 0; j < rows.length; j++) {
      entries[j] = entryOf(accuracy, here, rows[j], basis.normals[j]);
      roundings[rows[j].condition.id] = larger(roundings[rows[j].condition.id], rows[j].rounding);
      if (rows[j].multiplier > 0) guesses.push(entries[j].inequality);
    }

    // At a vertex the active rows alone fix Newton's step, unless it has had to be damped.
    const isVertex = guesses.length >= n && proximity <= USUAL_PROXIMITY;
    const hessian = scaledHessian(problem, basis, here.x, rows, isVertex ? [] : reductionTerms(here.x, rows));
    const c = (this.c = basis.gradient(gradient));
    const slope = (this.slope =
      Math.max(maxNorm(c), SMALLEST_SLOPE * maxNorm(hessian)) || accuracy.sizes.objective);
    divide(c, slope);
    divide(hessian, slope);
    for (let i = 0; i < n; i++) basis.effects[i] = Math.max(basis.effects[i], Math.abs(c[i]));

    const normals = new Array<Vector>(guesses.length);
    for (let j = 0; j < guesses.length; j++) normals[j] = guesses[j].normal;
    const factor =
      hessian.length > 0
        ? inverseFactor(hessian, n, proximity, normals)
        : diagonalMatrix(n, 1 / Math.sqrt(proximity));
    const program = (this.program = new QuadraticProgram(factor, c));
    for (let j = 0; j < entries.length; j++) program.add(entries[j].inequality);
    for (let j = 0; j < limits.length; j++) program.add(limits[j].inequality);
    // Below the noise, the program would pivot among rounding errors without end.
    const descent = here.objective - accuracy.noiseFloor(roundingIn(gradient, rows));
    if (descent < Infinity && !problem.hasCurvedObjective) {
      const downhill = zeros(n);
      addScaled(downhill, -1, c);
      program.add(new Inequality(downhill, Math.max(0, descent) / slope, 0));
    }
    for (let j = 0; j < guesses.length; j++) program.guess(guesses[j]);
  }

  add(rows: Row[]): void {
    for (let j = 0; j < rows.length; j++) {
      const entry = entryOf(this.accuracy, this.here, rows[j], this.basis.gradient(rows[j].gradient));
      this.rows.push(rows[j]);
      this.entries.push(entry);
      this.program.add(entry.inequality);
    }
  }

  /** Null where no step reduces the violation. */
  solve(): Step | null {
    let end = this.resolve();
    // Constraints without an interior may be inconsistent by a trace that the tolerance covers.
    while (end === QpEnd.Infeasible && this.slack < 1) {
      this.slack = this.slack === 0 ? 0.5 : 3;
      end = this.resolve();
    }
    if (end === QpEnd.Infeasible && this.accuracy.problem.kind === Kind.Nonlinear) {
      this.slack = 0;
      const least = leastRelaxation(this.entries, this.limits, this.c.length);
      // The least relaxation would leave a single point, with multipliers that mean nothing.
      this.relaxation = least + 0.1 * (1 - least);
      if (least < 1) end = this.resolve();
    }
    if (end === QpEnd.Infeasible) return null;
    for (let j = 0; j < this.entries.length; j++)
      this.rows[j].multiplier = (this.entries[j].inequality.multiplier * this.slope) / this.entries[j].scale;
    this.heldBounds.fill(0);
    for (let j = 0; j < this.limits.length; j++)
      if (this.limits[j].holds) this.heldBounds[this.limits[j].bound] = 1;
    return this.step();
  }

  /** A second-order correction: solves again, with each row shifted by what its linearisation missed at `trial`. */
  correct(step: Step, trial: Iterate): Step | null {
    for (let j = 0; j < this.entries.length; j++) {
      const row = this.rows[j];
      const missed =
        trial.values[row.pointId] + trial.evaluation.lift[row.condition.id] - dot(row.gradient, step.d);
      if (isFinite(missed)) this.setValue(this.entries[j], missed);
    }
    return this.program.solve() === QpEnd.Solved ? this.step() : null;
  }

  private resolve(): QpEnd {
    for (let j = 0; j < this.entries.length; j++) this.setValue(this.entries[j], this.rows[j].value);
    return this.program.solve();
  }

  private setValue(entry: Entry, value: f64): void {
    const slack = this.slack > 0 ? this.slack * Math.max(entry.aim, entry.row.rounding / 2) : 0;
    entry.inequality.bound = (this.relaxation * entry.violation + slack - value) / entry.scale;
  }

  private step(): Step {
    const problem = this.accuracy.problem;
    const y = this.program.y;
    const d = this.basis.step(y);
    const conditioned = copyOf(y);
    multiply(conditioned, this.basis.units);
    const step = new Step(
      d,
      problem.along(this.here.x, 1, d),
      this.relaxation,
      conditioned,
      this.basis.effects,
    );
    for (let j = 0; j < this.limits.length; j++) {
      const bound = this.limits[j].bound;
      if (this.limits[j].holds)
        step.end[bound >> 1] = bound & 1 ? problem.lower[bound >> 1] : problem.upper[bound >> 1];
    }
    const curvature = this.program.curvature();
    const change = dot(this.c, y) + curvature / 2;
    const square = dot(y, y);
    step.change = this.slope * change;
    step.length = Math.sqrt(square);
    step.stiffness = curvature / square || 0;
    step.isDamped = this.proximity * square > 0.01 * Math.max(Math.abs(change), curvature);
    step.isVertex = this.program.activeCount === d.length;
    return step;
  }
}

function entryOf(accuracy: Accuracy, here: Evaluation, row: Row, normal: Vector): Entry {
  return new Entry(
    row,
    normal,
    Math.max(0, here.worst[row.condition.id]),
    accuracy.aim(row.condition, here.x, row.rounding),
  );
}

/** The lower triangle of the Lagrangian's Hessian by y, with the reduction's terms; empty where it is 0 or not finite. */
function scaledHessian(problem: Problem, basis: LocalBasis, x: Vector, rows: Row[], terms: Vector[]): Vector {
  const directions = basis.sizes.curved.directions(basis.units);
  const given = lagrangianHessian(problem, x, rows, directions);
  if (given.length === 0 && terms.length === 0) return given;
  const units = basis.units;
  const n = units.length;
  for (let i = 0; i < n && given.length > 0; i++) {
    if (directions.length > 0) copyInto(given, i * n, basis.gradient(part(given, i * n, n)), 0, n);
    else for (let j = 0; j < n; j++) given[i * n + j] *= units[i] * units[j];
  }
  const sum = given.length > 0 ? given : zeros(n * n);
  for (let k = 0; k < terms.length; k++) addOuterProduct(sum, 1, basis.gradient(terms[k]));
  return maxNorm(sum) < Infinity ? sum : EMPTY;
}
