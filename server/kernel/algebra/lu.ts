// Gaussian elimination on a large dense matrix, in Crout's order and by panels, so that nearly all the work is in dot products
// of rows that stay in the processor's cache. Golub and Van Loan, Matrix Computations, §3.2 and §3.4.

import { spend } from "../meter";
import { Vector, addScaledAt, blank, dotAt, pairOf, sumOf } from "../vectors";

const PANEL = 24;

/** Rows of `width` numbers, one after another. */
export class Matrix {
  readonly entries: Vector;

  /** The entries are whatever the memory held. */
  constructor(
    readonly height: i32,
    readonly width: i32,
  ) {
    this.entries = blank(height * width);
  }
}

/** target[i, j] −= a[i, 0..length]·b[j, 0..length] for the rows i and j in the given ranges. The length is even. */
export function subtractProducts(
  target: Matrix,
  a: Matrix,
  firstRow: i32,
  endRow: i32,
  b: Matrix,
  firstColumn: i32,
  endColumn: i32,
  length: i32,
): void {
  const left = a.entries;
  const right = b.entries;
  const sums = target.entries;
  // Three rows by three fill the registers. At the edges a row is repeated, and its result dropped.
  for (let i = firstRow; i < endRow && length > 0; i += 3) {
    const a0 = i * a.width;
    const a1 = min(i + 1, endRow - 1) * a.width;
    const a2 = min(i + 2, endRow - 1) * a.width;
    for (let j = firstColumn; j < endColumn; j += 3) {
      const b0 = j * b.width;
      const b1 = min(j + 1, endColumn - 1) * b.width;
      const b2 = min(j + 2, endColumn - 1) * b.width;
      const zero = f64x2.splat(0);
      // prettier-ignore
      let s00 = zero, s01 = zero, s02 = zero, s10 = zero, s11 = zero, s12 = zero, s20 = zero, s21 = zero, s22 = zero;
      for (let k = 0; k < length; k += 2) {
        const x0 = pairOf(left, a0 + k);
        const x1 = pairOf(left, a1 + k);
        const x2 = pairOf(left, a2 + k);
        let y = pairOf(right, b0 + k);
        s00 = f64x2.add(s00, f64x2.mul(x0, y));
        s10 = f64x2.add(s10, f64x2.mul(x1, y));
        s20 = f64x2.add(s20, f64x2.mul(x2, y));
        y = pairOf(right, b1 + k);
        s01 = f64x2.add(s01, f64x2.mul(x0, y));
        s11 = f64x2.add(s11, f64x2.mul(x1, y));
        s21 = f64x2.add(s21, f64x2.mul(x2, y));
        y = pairOf(right, b2 + k);
        s02 = f64x2.add(s02, f64x2.mul(x0, y));
        s12 = f64x2.add(s12, f64x2.mul(x1, y));
        s22 = f64x2.add(s22, f64x2.mul(x2, y));
      }
      const at = i * target.width + j;
      subtractThree(sums, at, endColumn - j, s00, s01, s02);
      if (i + 1 < endRow) subtractThree(sums, at + target.width, endColumn - j, s10, s11, s12);
      if (i + 2 < endRow) subtractThree(sums, at + 2 * target.width, endColumn - j, s20, s21, s22);
    }
    spend(f64(endColumn - firstColumn) * length);
  }
}

function subtractThree(sums: Vector, at: i32, room: i32, first: v128, second: v128, third: v128): void {
  sums[at] -= sumOf(first);
  if (room > 1) sums[at + 1] -= sumOf(second);
  if (room > 2) sums[at + 2] -= sumOf(third);
}

/** P·A = L·U, for a matrix with at least as many rows as columns. The first `size` rows of P·A are a basis, B. */
export class Lu {
  readonly size: i32;
  /** Which row of A each row of P·A is. */
  readonly order: StaticArray<i32>;
  /** Row j is column j of U. */
  private readonly upper: Matrix;

  /** Overwrites the matrix with L. A singular one leaves NaN or infinities. */
  constructor(private readonly lower: Matrix) {
    const n = (this.size = lower.width);
    this.order = new StaticArray<i32>(lower.height);
    this.upper = new Matrix(n, n);
    for (let i = 0; i < lower.height; i++) this.order[i] = i;
    for (let first = 0; first < n; first += PANEL) {
      const end = min(n, first + PANEL);
      subtractProducts(lower, lower, first, lower.height, this.upper, first, end, first);
      for (let j = first; j < end; j++) this.eliminate(j, end);
      subtractProducts(lower, lower, first, end, this.upper, end, n, first);
      this.finishRows(first, end);
    }
  }

  /** Overwrites a vector with B⁻¹ times it. */
  solve(x: Vector): void {
    const n = this.size;
    for (let i = 1; i < n; i++) x[i] -= dotAt(this.lower.entries, i * n, x, 0, i);
    for (let j = n - 1; j >= 0; j--) {
      x[j] /= this.upper.entries[j * n + j];
      addScaledAt(x, 0, -x[j], this.upper.entries, j * n, j);
    }
  }

  /** Overwrites a row vector with its weights on the rows of B. */
  solveTransposed(y: Vector): void {
    const n = this.size;
    for (let j = 0; j < n; j++)
      y[j] = (y[j] - dotAt(this.upper.entries, j * n, y, 0, j)) / this.upper.entries[j * n + j];
    this.divideByLower(y, 0);
  }

  /** Writes the weights on the rows of B of a later row of P·A. */
  weightsOf(row: i32, target: Vector, at: i32): void {
    for (let j = 0; j < this.size; j++) target[at + j] = this.lower.entries[row * this.size + j];
    this.divideByLower(target, at);
  }

  private divideByLower(y: Vector, at: i32): void {
    for (let i = this.size - 1; i > 0; i--)
      addScaledAt(y, at, -y[at + i], this.lower.entries, i * this.size, i);
    spend(f64(this.size) * this.size);
  }

  /** Pivots on the largest entry of a column, within its panel. */
  private eliminate(j: i32, end: i32): void {
    const n = this.size;
    const a = this.lower.entries;
    const height = this.lower.height;
    let best = j;
    for (let i = j + 1; i < height; i++) if (Math.abs(a[i * n + j]) > Math.abs(a[best * n + j])) best = i;
    for (let k = 0; k < n && best !== j; k++) {
      const entry = a[j * n + k];
      a[j * n + k] = a[best * n + k];
      a[best * n + k] = entry;
    }
    const row = this.order[j];
    this.order[j] = this.order[best];
    this.order[best] = row;
    for (let i = j + 1; i < height; i++) {
      a[i * n + j] /= a[j * n + j];
      addScaledAt(a, i * n + j + 1, -a[i * n + j], a, j * n + j + 1, end - j - 1);
    }
  }

  private finishRows(first: i32, end: i32): void {
    const n = this.size;
    const a = this.lower.entries;
    for (let i = first; i < end; i++)
      for (let k = first; k < i; k++) addScaledAt(a, i * n + end, -a[i * n + k], a, k * n + end, n - end);
    for (let j = first; j < n; j++)
      for (let i = first; i < min(end, j + 1); i++) this.upper.entries[j * n + i] = a[i * n + j];
  }
}
