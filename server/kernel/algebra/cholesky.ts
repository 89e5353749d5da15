import { addScaledAt, dotAt, Vector, zeros } from "../vectors";

export function diagonalMatrix(n: i32, value: f64): Vector {
  const matrix = zeros(n * n);
  for (let i = 0; i < n; i++) matrix[i * n + i] = value;
  return matrix;
}

// Cholesky's own rounding error is about this share of a diagonal entry, for matrices of up to a few hundred rows.
const DIAGONAL_ROUNDING = 1e-14;

/** L with L·Lᵀ = H + shift·I, or null where that is not positive definite. Reads H's lower triangle. */
export function cholesky(hessian: Vector, n: i32, shift: f64): Vector | null {
  const lower = zeros(n * n);
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < i; j++) {
      lower[i * n + j] = (hessian[i * n + j] - dotAt(lower, i * n, lower, j * n, j)) / lower[j * n + j];
    }
    const diagonal = hessian[i * n + i] * (1 + DIAGONAL_ROUNDING) + shift;
    const pivot = diagonal - dotAt(lower, i * n, lower, i * n, i);
    if (!(pivot > Math.max(0, shift / 2))) return null;
    lower[i * n + i] = Math.sqrt(pivot);
  }
  return lower;
}

/** Overwrites the first `count` rows of length n with L⁻¹ times them. */
export function leftDivide(lower: Vector, count: i32, n: i32, rows: Vector): Vector {
  for (let i = 0; i < count; i++) {
    for (let j = 0; j < i; j++) addScaledAt(rows, i * n, -lower[i * count + j], rows, j * n, n);
    for (let k = 0; k < n; k++) rows[i * n + k] /= lower[i * count + i];
  }
  return rows;
}

export function invertLower(lower: Vector, n: i32): Vector {
  const inverse = diagonalMatrix(n, 1);
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < i; j++) addScaledAt(inverse, i * n, -lower[i * n + j], inverse, j * n, j + 1);
    for (let k = 0; k <= i; k++) inverse[i * n + k] /= lower[i * n + i];
  }
  return inverse;
}

// Coupling beyond this multiple of the matrix's own size would only make the constrained directions needlessly stiff.
const LARGEST_COUPLING: f64 = 100;

/**
 * Gill and Murray's modified factorisation, applied to the leading `free` rows and then to what is left of the
 * others. Overwrites the matrix.
 */
export function modifiedCholesky(rest: Vector, n: i32, free: i32, shift: f64): Vector {
  const lower = zeros(n * n);
  const coupling = LARGEST_COUPLING * Math.sqrt(largestEntry(rest, n, 0, n));
  let limit: f64 = 0;
  for (let j = 0; j < n; j++) {
    const end = j < free ? free : n;
    if (j === 0 || j === free) limit = largestEntry(rest, n, j, end) + shift;
    let below: f64 = 0;
    for (let i = j + 1; i < end; i++) below = Math.max(below, Math.abs(rest[j * n + i]));
    const pivot = Math.max(
      Math.abs(rest[j * n + j]) + shift,
      Math.max((below * below) / limit, DIAGONAL_ROUNDING * limit),
    );
    const root = (lower[j * n + j] = Math.sqrt(pivot));
    for (let i = j + 1; i < n; i++) {
      const entry = rest[j * n + i] / root;
      rest[j * n + i] = lower[i * n + j] =
        i < end ? entry : Math.sign(entry) * Math.min(Math.abs(entry), coupling);
    }
    for (let i = j + 1; i < n; i++) addScaledAt(rest, i * n + i, -rest[j * n + i], rest, j * n + i, n - i);
  }
  return lower;
}

function largestEntry(matrix: Vector, n: i32, from: i32, to: i32): f64 {
  let largest: f64 = 0;
  for (let i = from; i < to; i++)
    for (let j = i; j < to; j++) largest = Math.max(largest, Math.abs(matrix[i * n + j]));
  return largest;
}

/** Definite, but for the rows of zeros that absent or linear variables have: the least possible shift lets those through. */
export function isSemidefinite(matrix: Vector, n: i32): bool {
  return cholesky(matrix, n, 1e-300) !== null;
}
