// Powers of t are nearly parallel, so the whole coefficients with a small error lie in a long, thin, slanting region,
// and branching on them cuts off next to nothing. In a reduced basis of the same lattice that region is round.
// The reduction is that of Lenstra, Lenstra and Lovász, on the triangular factor of the rows.

import { zeros } from "../../expression/buffers";

/** Lovász's condition. */
const DELTA = 0.99;
/** Rounding could make the swaps go on for ever. */
const MOST_SWAPS_PER_PAIR = 60;
/** Up to this, the entries of the basis are exact, and times a step of the search they stay so. */
const LARGEST_ENTRY = 2 ** 36;
/** A column counts as this share of its length away from the span of the others, at least. */
const INDEPENDENCE = 1e-12;

/**
 * A basis in which the rows' columns are nearly orthogonal. The first `realCount` coordinates are real, and are made
 * orthonormal. On the others the basis is unimodular, so that it gives the same whole-number points.
 */
export function reducedBasis(rows: readonly Float64Array[], size: number, realCount: number): Float64Array[] {
  const factor = triangularFactor(rows, size);
  const basis = factor.map((_, k) => zeros(size).fill(1, k, k + 1));
  /** Column k loses its share of column j. False where that would outgrow the doubles. */
  const reduce = (k: number, j: number) => {
    const share = factor[j][k] / factor[j][j];
    const multiple = j < realCount ? share : Math.round(share);
    const next = basis[k].map((entry, i) => entry - multiple * basis[j][i]);
    if (!next.every((entry, i) => Math.abs(entry) < (i < realCount ? Infinity : LARGEST_ENTRY))) return false;
    basis[k] = next;
    for (let i = 0; i <= j; i++) factor[i][k] -= multiple * factor[i][j];
    return true;
  };
  for (let k = 1, swaps = 0; k < size && swaps < MOST_SWAPS_PER_PAIR * size ** 2;) {
    for (let j = k - 1; j >= 0; j--) if (!reduce(k, j)) break;
    if (k <= realCount || DELTA * factor[k - 1][k - 1] ** 2 <= factor[k - 1][k] ** 2 + factor[k][k] ** 2) {
      k++;
      continue;
    }
    [basis[k - 1], basis[k]] = [basis[k], basis[k - 1]];
    for (const row of factor) [row[k - 1], row[k]] = [row[k], row[k - 1]];
    rotate(factor[k - 1], factor[k], k - 1);
    swaps++;
    k--;
  }
  return basis.map((column, k) => (k < realCount ? column.map((entry) => entry / factor[k][k]) : column));
}

/** The R of a QR factorisation, by Givens rotations. */
function triangularFactor(rows: readonly Float64Array[], size: number): Float64Array[] {
  const factor = Array.from({ length: size }, (_, k) => {
    const length = Math.sqrt(rows.reduce((sum, row) => sum + row[k] ** 2, 0));
    return zeros(size).fill(INDEPENDENCE * length || 1, k, k + 1);
  });
  for (const row of rows) {
    const rest = row.slice();
    for (let k = 0; k < size; k++) rotate(factor[k], rest, k);
  }
  return factor;
}

/** Turns two rows, which are 0 before a column, until the second is 0 in that column too. */
function rotate(first: Float64Array, second: Float64Array, column: number): void {
  if (second[column] === 0) return;
  const length = Math.hypot(first[column], second[column]);
  const [cosine, sine] = [first[column] / length, second[column] / length];
  for (let k = column; k < first.length; k++) {
    const entry = first[k];
    first[k] = cosine * entry + sine * second[k];
    second[k] = k === column ? 0 : cosine * second[k] - sine * entry;
  }
}
