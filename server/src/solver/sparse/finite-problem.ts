import { NO_POINTS } from "../separation";
import type { Functions } from "./functions";
import { Gradients } from "./functions/gradients";
import type { Sizes } from "./sizes";

// A row whose gradient vanishes at the start is scaled as if it were this share of the condition's size.
const LEAST_SLOPE = 1e-3;

/**
 * A finite problem as the inner solvers see it, in units in which a variable, a row's slope and the mean multiplier are
 * about 1. The rows are the equalities, the inequalities with the bounds last, and the equations of lifted nodes.
 */
export class FiniteProblem {
  readonly gradients: Gradients;
  readonly columnCount: number;
  readonly rowCount: number;
  readonly firstInequality: number;
  readonly firstBound: number;
  readonly firstLift: number;
  /** Per variable; 0 for one that its bounds fix. */
  readonly units: Float64Array;
  /** Per row, its gradient among `gradients`, and what that and its value are multiplied by. */
  readonly vectors: Int32Array;
  readonly scales: Float64Array;
  readonly objectiveScale: number;
  /** At the point last evaluated. */
  readonly values: Float64Array;
  objective = NaN;
  private readonly unitWidths: Float64Array;

  constructor(
    readonly functions: Functions,
    readonly sizes: Sizes,
    x: Float64Array,
  ) {
    const { problem, program, points, rows } = functions;
    const { lower, upper } = problem;
    this.units = sizes.variables.map((size, i) =>
      Math.min(Math.max(size, Math.abs(x[i])), upper[i] - lower[i]),
    );
    const gradients = (this.gradients = new Gradients(program, this.units));
    this.columnCount = gradients.columnCount;
    this.firstInequality = points.conditions.findLastIndex(({ equalitySide }) => equalitySide !== 0) + 1;
    this.firstBound = points.at.length;
    this.firstLift = rows.length;
    this.rowCount = rows.length + gradients.lifted.length;
    this.vectors = new Int32Array(this.rowCount);
    this.vectors.set(rows);
    this.vectors.set(gradients.lifted, rows.length);
    this.values = new Float64Array(this.rowCount);

    program.evaluate(x);
    this.scales = new Float64Array(this.rowCount).fill(1);
    this.scaleRows();
    this.objectiveScale = problem.size / sizes.objectiveChange;
    const weights = functions.lagrangian(NO_POINTS, this.objectiveScale);
    this.unitWidths = functions.norms.unitWidths(program.sweepBack(weights));
  }

  /** By their slopes at the point last evaluated. */
  scaleRows(): void {
    const { gradients, sizes } = this;
    const { program, points, rows } = this.functions;
    program.differentiate();
    gradients.update(program.live);
    for (let row = 0; row < rows.length; row++) {
      const condition = points.conditions.at(row);
      const size = condition ? sizes.conditions[condition.id] : 0;
      const slope = Math.max(gradients.largestIn(rows[row]), condition?.isLinear ? 0 : LEAST_SLOPE * size);
      this.scales[row] = 1 / (slope > 0 && slope < Infinity ? slope : size || 1);
    }
  }

  /** Returns whether all has a value. */
  evaluate(x: Float64Array): boolean {
    const { functions, values, scales } = this;
    functions.program.evaluate(x);
    let sum = (this.objective = this.objectiveScale * functions.objectiveValue);
    for (let row = 0; row < this.firstLift; row++) sum += values[row] = scales[row] * functions.valueOf(row);
    return Number.isFinite(sum);
  }

  /** The gradients, and the Hessian of the Lagrangian, at the point last evaluated. */
  linearise(multipliers: Float64Array): void {
    const { functions, gradients } = this;
    const { program } = functions;
    if (program.nonlinear.length === 0) return;
    program.differentiate();
    gradients.update();
    const unscaled = multipliers.slice(0, this.firstLift);
    for (let row = 0; row < unscaled.length; row++) unscaled[row] *= this.scales[row];
    gradients.weigh(program.sweepBack(functions.lagrangian(unscaled, this.objectiveScale)));
  }

  /** The objective's gradient plus the rows' times their multipliers, if any are given. */
  gradient(result: Float64Array, multipliers?: Float64Array): Float64Array {
    const { gradients, vectors, scales } = this;
    gradients.addTo(result.fill(0), this.objectiveScale, this.functions.objective);
    if (multipliers)
      for (let row = 0; row < vectors.length; row++)
        gradients.addTo(result, scales[row] * multipliers[row], vectors[row]);
    return result;
  }

  /** Those of the points, in the user's units. */
  unscaled(multipliers: Float64Array): Float64Array {
    const unscaled = multipliers.slice(0, this.firstBound);
    for (let row = 0; row < unscaled.length; row++) unscaled[row] *= this.scales[row] / this.objectiveScale;
    return unscaled;
  }

  /** So that each of the objective's norms costs at most μ. Returns whether there are any. */
  roundOffNorms(mu: number): boolean {
    this.functions.norms.roundOff(this.unitWidths.map((width) => mu * width));
    return this.unitWidths.length > 0;
  }
}
