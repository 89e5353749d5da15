import { Ldl, FactorShape } from "../algebra/ldl";
import { gather, integers, scatter, setMultiple, setProduct, setSum, upTo } from "../algebra/lists";
import { Refinement, type Preconditioned } from "../algebra/refinement";
import { lengthOf, type Rows } from "../algebra/rows";
import { layOut } from "../algebra/saddle-order";
import type { FiniteProblem } from "../finite-problem";
import { WIDE } from "../functions/gradients";
import { NONE } from "../../../../kernel/codes";

/** Of the factor, at 16 bytes each. */
const MOST_ENTRIES = 6e7;
// The factor is that of a matrix with these on its diagonal, at least. Refinement takes their effect out again.
const LEAST_DIAGONAL = 1e-11;
const LEAST_ROW_DIAGONAL = 1e-13;

/**
 * [H + shift·I, Jᵀ; J, −E], for a step in the columns and then in the multipliers. A short inequality is eliminated
 * beforehand, which adds its JᵀE⁻¹J to H. A short equality adds its JᵀJ as well, which changes no solution but gives its
 * variables their pivots.
 */
export class NewtonSystem implements Preconditioned {
  /** E: per row, slack over multiplier, or 0. */
  readonly ratios: Float64Array;
  /** The multiplications of one factorisation; infinite if the factor does not fit in memory. */
  readonly work: number;
  private shift = 0;
  /** The rows that have a place in the factored matrix, after the columns. The others are eliminated. */
  private readonly kept: Int32Array;
  /** Per row, the weight of its JᵀJ in H. */
  private readonly weights: Float64Array;
  /** Where the entries begin of each of the Hessian's products, each row's JᵀJ, and each row that is kept. */
  private readonly productEntries: Int32Array;
  private readonly squareEntries: Int32Array;
  private readonly rowEntries: Int32Array;
  private readonly places: Int32Array;
  private readonly ranks: Int32Array;
  private readonly shape: FactorShape;
  private readonly values: Float64Array;
  private readonly reduced: Float64Array;
  private readonly permuted: Float64Array;
  private readonly refinement: Refinement;
  private ldl?: Ldl;

  constructor(
    private readonly finite: FiniteProblem,
    readonly checkpoint: () => void,
  ) {
    const { gradients, jacobian, columnCount, rowCount, firstInequality, firstLift } = finite;
    const { left, right } = gradients.hessian;
    const rows = upTo(rowCount);
    const isShort = (row: number) => lengthOf(jacobian, row) <= WIDE;
    const kept = (this.kept = rows.filter((row) => row < firstInequality || !isShort(row)));
    const entries = new EntryList();
    this.productEntries = left.map((a, k) => entries.addProduct(gradients, a, right[k]));
    checkpoint();
    this.squareEntries = rows.map((row) => (isShort(row) ? entries.addProduct(jacobian, row, row) : NONE));
    this.rowEntries = kept.map((row, k) => entries.addRow(columnCount + k, jacobian, row));
    checkpoint();

    const size = columnCount + kept.length;
    const awaits = (node: number, column: number) => {
      const row = kept[node - columnCount];
      return row < firstInequality || (row >= firstLift && column === columnCount - rowCount + row);
    };
    const given = { rows: entries.rows.finish(), columns: entries.columns.finish() };
    const { ranks, matrix, places } = layOut(size, columnCount, given, awaits, checkpoint);
    [this.ranks, this.places] = [ranks, places];
    this.shape = new FactorShape(matrix, MOST_ENTRIES);
    this.work = this.shape.work;
    this.values = new Float64Array(size + matrix.entries.length);
    [this.ratios, this.weights] = [new Float64Array(rowCount), new Float64Array(rowCount)];
    [this.reduced, this.permuted] = [new Float64Array(size), new Float64Array(size)];
    this.refinement = new Refinement(this, columnCount + rowCount, checkpoint);
  }

  /** Returns whether the matrix has the inertia of a minimum: H is positive on the null space of the rows. */
  factor(shift: number): boolean {
    const { columnCount, units, functions } = this.finite;
    this.shift = shift;
    this.values.fill(0);
    this.addHessian();
    this.addShortRows();
    this.addKeptRows();
    this.shiftDiagonal();
    this.checkpoint();
    this.ldl ??= new Ldl(this.shape, this.expectedSigns(), this.checkpoint);
    const { isConvex, kind } = functions.problem;
    return this.ldl.factor(this.values, kind === "linear" || (isConvex && columnCount === units.length));
  }

  /** To a residual of this length, if it can. */
  solve(given: Float64Array, solution: Float64Array, tolerance: number): void {
    this.refinement.solve(given, solution, tolerance);
  }

  /** From the gradients themselves, whose products cancel less than the entries of the matrix would. */
  multiply(step: Float64Array, result: Float64Array): void {
    const { gradients, jacobian, columnCount, units } = this.finite;
    const [changes, byRow] = [step.subarray(columnCount), result.subarray(columnCount)];
    setMultiple(result.fill(0, units.length, columnCount).subarray(0, units.length), this.shift, step);
    gradients.addHessianTimes(step, result);
    jacobian.addTransposed(result, changes);
    jacobian.multiply(step, byRow);
    subtractProducts(byRow, this.ratios, changes);
  }

  solveRoughly(given: Float64Array, step: Float64Array): void {
    const { reduced, permuted, ranks, kept, weights } = this;
    const { jacobian, columnCount } = this.finite;
    const [byRow, changes] = [given.subarray(columnCount), step.subarray(columnCount)];
    reduced.set(given.subarray(0, columnCount));
    gather(reduced.subarray(columnCount), byRow, kept);
    jacobian.addTransposed(reduced, setProduct(changes, weights, byRow));
    scatter(permuted, reduced, ranks);
    this.ldl?.solve(permuted);
    step.set(gather(reduced, permuted, ranks).subarray(0, columnCount));
    jacobian.multiply(step, changes);
    setProduct(changes, weights, setSum(changes, changes, -1, byRow));
    scatter(changes, reduced.subarray(columnCount), kept);
  }

  private addHessian(): void {
    const { gradients } = this.finite;
    const { left, right, weights } = gradients.hessian;
    for (let k = 0; k < weights.length; k++)
      this.addProduct(this.productEntries[k], weights[k], gradients, left[k], right[k]);
  }

  private addShortRows(): void {
    const { squareEntries, ratios, weights } = this;
    const { jacobian, firstInequality } = this.finite;
    for (let row = 0; row < weights.length; row++) {
      if (squareEntries[row] === NONE) continue;
      weights[row] = row >= firstInequality ? 1 / ratios[row] : ratios[row] === 0 ? 1 : 0;
      this.addProduct(squareEntries[row], weights[row], jacobian, row, row);
    }
  }

  private addKeptRows(): void {
    const { kept, values, ranks, places, ratios, rowEntries } = this;
    const { jacobian, columnCount } = this.finite;
    for (let i = 0; i < kept.length; i++) {
      const row = kept[i];
      values[ranks[columnCount + i]] = -Math.max(ratios[row], LEAST_ROW_DIAGONAL);
      for (let k = jacobian.starts[row], at = rowEntries[i]; k < jacobian.starts[row + 1]; k++)
        values[places[at++]] = jacobian.values[k];
    }
  }

  private shiftDiagonal(): void {
    const { values, ranks, shift } = this;
    const { columnCount, units } = this.finite;
    for (let j = 0; j < columnCount; j++) {
      const diagonal = values[ranks[j]] + (j < units.length ? shift : 0);
      values[ranks[j]] = Math.abs(diagonal) < LEAST_DIAGONAL ? LEAST_DIAGONAL : diagonal;
    }
  }

  private expectedSigns(): Int8Array {
    const signs = new Int8Array(this.ranks.length);
    this.ranks.forEach((rank, node) => (signs[rank] = node < this.finite.columnCount ? 1 : -1));
    return signs;
  }

  /** In the order of `EntryList.addProduct`. */
  private addProduct(at: number, weight: number, rows: Rows, a: number, b: number): void {
    const { values, places } = this;
    const { starts, columns, values: slopes } = rows;
    if (weight === 0) return;
    for (let first = starts[a], end = starts[a + 1], p = first; p < end; p++) {
      const factor = weight * slopes[p];
      if (a === b) for (let q = first; q <= p; q++) values[places[at++]] += factor * slopes[q];
      else
        for (let q = starts[b]; q < starts[b + 1]; q++)
          values[places[at++]] += factor * slopes[q] * (columns[p] === columns[q] ? 1 : 0.5);
    }
  }
}

function subtractProducts(target: Float64Array, a: Float64Array, b: Float64Array): void {
  for (let i = 0; i < target.length; i++) target[i] -= a[i] * b[i];
}

/** Where the terms of the matrix have entries. Each method returns the number of its first. */
class EntryList {
  readonly rows = integers();
  readonly columns = integers();
  private lastMatrix?: Rows;
  private lastSquare = NONE;
  private lastSquareAt = NONE;

  /** The points of one condition have the same variables, and so share their entries. */
  addProduct(matrix: Rows, a: number, b: number): number {
    const { starts, columns } = matrix;
    const first = this.rows.length;
    if (a === b) {
      if (matrix === this.lastMatrix && haveSameColumns(matrix, a, this.lastSquare)) return this.lastSquareAt;
      this.lastMatrix = matrix;
      this.lastSquare = a;
      this.lastSquareAt = first;
    }
    for (let p = starts[a]; p < starts[a + 1]; p++)
      for (let q = starts[b]; q < (a === b ? p + 1 : starts[b + 1]); q++) this.add(columns[p], columns[q]);
    return first;
  }

  addRow(node: number, { starts, columns }: Rows, row: number): number {
    const first = this.rows.length;
    for (let k = starts[row]; k < starts[row + 1]; k++) this.add(node, columns[k]);
    return first;
  }

  private add(row: number, column: number): void {
    this.rows.push(row);
    this.columns.push(column);
  }
}

function haveSameColumns(matrix: Rows, a: number, b: number): boolean {
  const { starts, columns } = matrix;
  const length = lengthOf(matrix, a);
  if (length !== lengthOf(matrix, b)) return false;
  for (let k = 0; k < length; k++) if (columns[starts[a] + k] !== columns[starts[b] + k]) return false;
  return true;
}
