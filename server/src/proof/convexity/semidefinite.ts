import { magnitude, middleOf, type Interval } from "../arithmetic/interval";
import { TINY, UNIT } from "../arithmetic/rounding";

/** A symmetric matrix by rows. An entry that is absent is 0. */
export type SparseMatrix<T> = readonly ReadonlyMap<number, T>[];

/**
 * Whether all the symmetric matrices within the intervals are positive definite (true), none is semidefinite (false),
 * or the answer lies within their width and rounding (undefined).
 *
 * The matrix, less a shift of its diagonal, is factored as L·Lᵀ in floating point. What the factors miss of it is then
 * diagonally dominant, as in Rump, "Verification of positive definiteness", BIT 46 (2006).
 */
export function definiteness(matrix: SparseMatrix<Interval>): boolean | undefined {
  const n = matrix.length;
  const diagonal = matrix.map((row, i) => row.get(i));
  if (diagonal.some((entry) => entry && entry.high < 0)) return false;
  // Powers of two bring the diagonal near 1 without rounding, so that units do not matter.
  const scales = diagonal.map((entry) =>
    entry && entry.low > 0 ? 2 ** -Math.round(Math.log2(entry.low) / 2) : NaN,
  );
  if (!scales.every((scale) => scale > 2 ** -400 && scale < 2 ** 400)) return undefined;

  const middles = matrix.map((_, i) => new Float64Array(i + 1));
  let shift = 0;
  matrix.forEach((row, i) => {
    let width = 0;
    for (const [j, entry] of row) {
      const scale = scales[i] * scales[j];
      // A larger diagonal only helps.
      if (j <= i) middles[i][j] = scale * (j === i ? entry.low : middleOf(entry));
      if (j !== i) width += scale * ((entry.high - entry.low) / 2 + 2 * UNIT * magnitude(entry) + TINY);
    }
    shift = Math.max(shift, width);
  });
  // An entry of L·Lᵀ is off by at most (n + 1) roundings of |L|·|Lᵀ|, whose entries are about 2 at most.
  shift = shift * (1 + 4 * n * UNIT) + 4 * (n + 2) ** 2 * UNIT;
  if (!(shift < Infinity)) return undefined;
  if (hasCholeskyFactor(middles, -shift)) return true;
  return hasCholeskyFactor(middles, 2 * shift) ? undefined : false;
}

function hasCholeskyFactor(lowerTriangle: readonly Float64Array[], shift: number): boolean {
  const factor = lowerTriangle.map((row) => row.slice());
  return factor.every((row, i) => {
    row[i] += shift;
    let first = 0;
    while (first < i && row[first] === 0) first++;
    for (let j = first; j <= i; j++) {
      const other = factor[j];
      let rest = row[j];
      for (let k = first; k < j; k++) rest -= row[k] * other[k];
      row[j] = j < i ? rest / other[j] : Math.sqrt(rest);
    }
    return row[i] > 0;
  });
}
