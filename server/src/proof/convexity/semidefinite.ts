import { magnitude, middleOf, type Interval } from "../arithmetic/interval";
import { TINY, UNIT } from "../arithmetic/rounding";

/** In multiplications: that of a dense matrix of order 4000. */
const MOST_WORK = 1.1e10;

/** A symmetric matrix by rows. An entry that is absent is 0. */
export type SparseMatrix<T> = readonly ReadonlyMap<number, T>[];

/**
 * Whether all the symmetric matrices within the intervals are positive definite (true), none is semidefinite (false),
 * or the answer lies within their width and rounding, or costs too much (undefined).
 *
 * The matrix, less a shift of its diagonal, is factored as L·Lᵀ in floating point. What the factors miss of it is then
 * diagonally dominant, as in Rump, "Verification of positive definiteness", BIT 46 (2006).
 */
export function definiteness(matrix: SparseMatrix<Interval>): boolean | undefined {
  const diagonal = matrix.map((row, i) => row.get(i));
  if (diagonal.some((entry) => entry && entry.high < 0)) return false;
  // Powers of two bring the diagonal near 1 without rounding, so that units do not matter.
  const scales = diagonal.map((entry) =>
    entry && entry.low > 0 ? 2 ** -Math.round(Math.log2(entry.low) / 2) : NaN,
  );
  if (!scales.every((scale) => scale > 2 ** -400 && scale < 2 ** 400)) return undefined;

  // Each row is kept from its first entry to the diagonal, so that a banded matrix of any order is cheap.
  const lengths = matrix.map((row, i) => i + 1 - [...row.keys()].reduce((a, b) => Math.min(a, b)));
  if (lengths.reduce((work, length) => work + length ** 2 / 2, 0) > MOST_WORK) return undefined;
  const middles = lengths.map((length) => new Float64Array(length));
  let shift = 0;
  matrix.forEach((row, i) => {
    let width = 0;
    for (const [j, entry] of row) {
      const scale = scales[i] * scales[j];
      // A larger diagonal only helps.
      if (j <= i) middles[i][j - i + lengths[i] - 1] = scale * (j === i ? entry.low : middleOf(entry));
      if (j !== i) width += scale * ((entry.high - entry.low) / 2 + 2 * UNIT * magnitude(entry) + TINY);
    }
    shift = Math.max(shift, width);
  });
  // An entry of L·Lᵀ is off by at most (band + 1) roundings of |L|·|Lᵀ|, whose entries are about 2 at most.
  const band = lengths.reduce((a, b) => Math.max(a, b), 0);
  const perRow = Math.min(matrix.length, 2 * band);
  shift = shift * (1 + 4 * perRow * UNIT) + 4 * (band + 2) * (perRow + 2) * UNIT;
  if (!(shift < Infinity)) return undefined;
  if (hasCholeskyFactor(middles, -shift)) return true;
  return hasCholeskyFactor(middles, 2 * shift) ? undefined : false;
}

function hasCholeskyFactor(lowerTriangle: readonly Float64Array[], shift: number): boolean {
  const factor = lowerTriangle.map((row) => row.slice());
  return factor.every((row, i) => {
    const last = row.length - 1;
    row[last] += shift;
    for (let j = 0; j <= last; j++) {
      const other = factor[i - last + j];
      const pivot = other.length - 1;
      let rest = row[j];
      for (let back = Math.min(j, pivot); back > 0; back--) rest -= row[j - back] * other[pivot - back];
      row[j] = j < last ? rest / other[pivot] : Math.sqrt(rest);
    }
    return row[last] > 0;
  });
}
