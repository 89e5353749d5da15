// L·D·Lᵀ of a sparse symmetric matrix in a fixed order, row by row. Davis, Direct Methods for Sparse Linear Systems, ch. 4.

import { NONE } from "../../../../kernel/codes";
import { accumulate, type Pattern } from "./lists";

// In shares of the terms that cancel in a pivot. Below the first it is rounding error, and below the second its sign may be.
const LEAST_PIVOT = 1e-15;
const DOUBTFUL_PIVOT = 1e-12;
const WORK_PER_CHECKPOINT = 5e6;

/** Where the factor of a matrix has entries. */
export class FactorShape {
  /** The multiplications of one factorisation; infinite once the entries pass the limit. */
  readonly work: number = 0;
  private readonly parent: Int32Array;
  private readonly columnStarts: Int32Array;

  /** `matrix` has, for each row, the columns to the left of its diagonal. */
  constructor(
    readonly matrix: Pattern,
    mostEntries: number,
  ) {
    const n = matrix.starts.length - 1;
    this.parent = new Int32Array(n).fill(NONE);
    const counts = (this.columnStarts = new Int32Array(n + 1));
    if (!this.visitEntries(mostEntries, (_, column) => counts[column + 1]++)) this.work = Infinity;
    for (let j = 0; j < n; j++) {
      this.work += counts[j + 1] ** 2 / 2;
      counts[j + 1] += counts[j];
    }
  }

  /** The rows in each column and the columns in each row, both rising. */
  patterns(): { byColumn: Pattern; byRow: Pattern } {
    const starts = this.columnStarts;
    const n = starts.length - 1;
    const rows = new Int32Array(starts[n]);
    const rowStarts = new Int32Array(n + 1);
    const next = starts.slice();
    this.visitEntries(Infinity, (row, column) => {
      rows[next[column]++] = row;
      rowStarts[row + 1]++;
    });
    accumulate(rowStarts);
    const columns = new Int32Array(rows.length);
    next.set(rowStarts);
    for (let j = 0; j < n; j++) for (let k = starts[j]; k < starts[j + 1]; k++) columns[next[rows[k]]++] = j;
    return { byColumn: { starts, entries: rows }, byRow: { starts: rowStarts, entries: columns } };
  }

  /** A row of the factor has the ancestors, in the elimination tree, of its entries in the matrix. */
  private visitEntries(most: number, visit: (row: number, column: number) => void): boolean {
    const { parent } = this;
    const { starts, entries } = this.matrix;
    const visitedFor = new Int32Array(parent.length);
    let count = 0;
    for (let row = 0; row < parent.length && count <= most; row++) {
      visitedFor[row] = row;
      for (let k = starts[row]; k < starts[row + 1]; k++) {
        for (let column = entries[k]; visitedFor[column] !== row; column = parent[column], count++) {
          if (parent[column] === NONE) parent[column] = row;
          visitedFor[column] = row;
          visit(row, column);
        }
      }
    }
    return count <= most;
  }
}

export class Ldl {
  private readonly matrix: Pattern;
  private readonly byColumn: Pattern;
  private readonly byRow: Pattern;
  private readonly lower: Float64Array;
  private readonly pivots: Float64Array;
  private readonly row: Float64Array;
  /** Per column, the end of its entries so far. */
  private readonly filled: Int32Array;

  /** `signs` are those that the pivots should have. */
  constructor(
    shape: FactorShape,
    private readonly signs: Int8Array,
    private readonly checkpoint: () => void,
  ) {
    this.matrix = shape.matrix;
    ({ byColumn: this.byColumn, byRow: this.byRow } = shape.patterns());
    this.lower = new Float64Array(this.byColumn.entries.length);
    this.pivots = new Float64Array(signs.length);
    this.row = new Float64Array(signs.length);
    this.filled = new Int32Array(signs.length);
  }

  /**
   * `values` has the diagonal, and then the other entries. A pivot that is lost in rounding gets its expected sign, as
   * do all with `areSignsKnown`. Returns whether as many are negative as expected.
   */
  factor(values: Float64Array, areSignsKnown: boolean): boolean {
    const { matrix, byRow, lower, pivots, row, filled, signs } = this;
    const { starts, entries: rows } = this.byColumn;
    const n = pivots.length;
    let surplus = 0;
    for (let i = 0, work = 0; i < n; i++) {
      for (let k = matrix.starts[i]; k < matrix.starts[i + 1]; k++) row[matrix.entries[k]] = values[n + k];
      let pivot = values[i];
      let terms = Math.abs(pivot);
      for (let k = byRow.starts[i], last = byRow.starts[i + 1]; k < last; k++) {
        const j = byRow.entries[k];
        const entry = row[j];
        const end = filled[j]++;
        row[j] = 0;
        for (let at = starts[j]; at < end; at++) row[rows[at]] -= lower[at] * entry;
        const term = (lower[end] = entry / pivots[j]) * entry;
        pivot -= term;
        terms += Math.abs(term);
        work += end - starts[j];
      }
      const size = Math.max(Math.abs(pivot), LEAST_PIVOT * terms);
      const sign = areSignsKnown || size <= DOUBTFUL_PIVOT * terms ? signs[i] : Math.sign(pivot);
      pivots[i] = sign * size;
      surplus += size < Infinity ? sign - signs[i] : NaN;
      filled[i] = starts[i];
      if (work < WORK_PER_CHECKPOINT) continue;
      work = 0;
      this.checkpoint();
    }
    return surplus === 0;
  }

  /** Overwrites the right-hand side with the solution. */
  solve(x: Float64Array): void {
    this.substituteForwards(x);
    this.substituteBackwards(x);
  }

  private substituteForwards(x: Float64Array): void {
    const { lower } = this;
    const { starts, entries: rows } = this.byColumn;
    for (let j = 0; j < x.length; j++) {
      const entry = x[j];
      for (let k = starts[j], end = starts[j + 1]; k < end; k++) x[rows[k]] -= lower[k] * entry;
    }
  }

  private substituteBackwards(x: Float64Array): void {
    const { lower, pivots } = this;
    const { starts, entries: rows } = this.byColumn;
    for (let j = x.length - 1; j >= 0; j--) {
      let entry = x[j] / pivots[j];
      for (let k = starts[j], end = starts[j + 1]; k < end; k++) entry -= lower[k] * x[rows[k]];
      x[j] = entry;
    }
  }
}
