import { NO_POINTS } from "../separation";
import { clamp } from "../vectors";
import { gather, setMultiple, setProduct, sumOf } from "./algebra/lists";
import { Selection, addRow, largestIn } from "./algebra/rows";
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
  /** Per row, what its value and its gradient are multiplied by. */
  readonly scales: Float64Array;
  readonly jacobian: Selection;
  readonly objectiveScale: number;
  /** At the point last evaluated. */
  readonly values: Float64Array;
  objective = NaN;
  private readonly unitWidths: Float64Array;
  private readonly hasCurvedRows: boolean;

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
    const vectors = new Int32Array(this.rowCount);
    vectors.set(rows);
    vectors.set(gradients.lifted, rows.length);
    this.values = new Float64Array(this.rowCount);
    this.jacobian = new Selection(gradients, vectors);
    this.hasCurvedRows = gradients.lifted.length > 0 || program.isAnyCurved(rows);

    program.evaluate(x);
    this.scales = new Float64Array(this.rowCount).fill(1);
    this.scaleRows();
    this.objectiveScale = problem.size / sizes.objectiveChange;
    const weights = functions.lagrangian(NO_POINTS, this.objectiveScale);
    this.unitWidths = functions.norms.unitWidths(program.sweepBack(weights, program.curved));
  }

  /** The largest at the point last evaluated, in the user's units. */
  get violation(): number {
    const { values, scales, firstInequality, firstBound } = this;
    let largest = 0;
    for (let i = 0; i < firstBound; i++) {
      const excess = (i < firstInequality ? Math.abs(values[i]) : values[i]) / scales[i];
      if (excess > largest) largest = excess;
    }
    return largest;
  }

  /** By their slopes at the point last evaluated. */
  scaleRows(): void {
    const { program } = this.functions;
    program.differentiate();
    this.gradients.update(program.live);
    this.measureScales();
    this.jacobian.refill(this.scales);
  }

  /** Returns whether all has a value. */
  evaluate(x: Float64Array): boolean {
    const { functions, scales } = this;
    functions.program.evaluate(x);
    this.objective = this.objectiveScale * functions.objectiveValue;
    const values = gather(this.values.subarray(0, this.firstLift), functions.program.values, functions.rows);
    return Number.isFinite(this.objective + sumOf(setProduct(values, values, scales)));
  }

  /** The gradients, and the Hessian of the Lagrangian, at the point last evaluated. */
  linearise(multipliers: Float64Array): void {
    const { functions, gradients, hasCurvedRows } = this;
    const { program } = functions;
    if (program.nonlinear.length === 0) return;
    program.differentiate();
    functions.norms.temper();
    gradients.update();
    if (hasCurvedRows) this.jacobian.refill(this.scales);
    const unscaled = setProduct(
      new Float64Array(hasCurvedRows ? this.firstBound : 0),
      multipliers,
      this.scales,
    );
    gradients.weigh(program.sweepBack(functions.lagrangian(unscaled, this.objectiveScale), program.curved));
  }

  /** The objective's gradient plus the rows' times their multipliers, if any are given. */
  gradient(result: Float64Array, multipliers?: Float64Array): Float64Array {
    addRow(result.fill(0), this.objectiveScale, this.gradients, this.functions.objective);
    if (multipliers) this.jacobian.addTransposed(result, multipliers);
    return result;
  }

  /** Those of the points, in the user's units. */
  unscaled(multipliers: Float64Array): Float64Array {
    const unscaled = setProduct(new Float64Array(this.firstBound), multipliers, this.scales);
    return setMultiple(unscaled, 1 / this.objectiveScale, unscaled);
  }

  /** So that each of the objective's norms costs at most μ. Returns whether there are any. */
  roundOffNorms(mu: number): boolean {
    this.functions.norms.roundOff(this.unitWidths.map((width) => mu * width));
    return this.unitWidths.length > 0;
  }

  private measureScales(): void {
    const { gradients, sizes } = this;
    const { points, program, rows } = this.functions;
    const sizeOf = (id: number, row: number) =>
      clamp(Math.abs(program.values[rows[row]]) || 0, sizes.atLimit[id], sizes.conditions[id]);
    for (let row = 0; row < rows.length; row++) {
      const condition = row < this.firstBound ? points.conditions[row] : undefined;
      const size = condition ? sizeOf(condition.id, row) : 0;
      const slope = Math.max(largestIn(gradients, rows[row]), condition?.isLinear ? 0 : LEAST_SLOPE * size);
      this.scales[row] = 1 / (slope > 0 && slope < Infinity ? slope : size || 1);
    }
  }
}
