// A matrix times a vector, four rows at a time, which spares loads and stores.

import { addScaledAt, addressOf, clear, dotAt, pairOf, setPair, sumOf, Vector } from "../vectors";

/** product = M·v for a square M, where v is 0 outside the entries from `from` up to `to`. */
export function multiplyRows(matrix: Vector, v: Vector, from: i32, to: i32, product: Vector): void {
  const n = product.length;
  let i = 0;
  for (; i + 3 < n && to - from >= 2; i += 4) {
    let first = f64x2.splat(0);
    let second = first;
    let third = first;
    let fourth = first;
    let k = from;
    for (let at = i * n + from; k + 1 < to; k += 2, at += 2) {
      const entries = pairOf(v, k);
      first = f64x2.add(first, f64x2.mul(pairOf(matrix, at), entries));
      second = f64x2.add(second, f64x2.mul(pairOf(matrix, at + n), entries));
      third = f64x2.add(third, f64x2.mul(pairOf(matrix, at + 2 * n), entries));
      fourth = f64x2.add(fourth, f64x2.mul(pairOf(matrix, at + 3 * n), entries));
    }
    setPair(product, i, f64x2(sumOf(first), sumOf(second)));
    setPair(product, i + 2, f64x2(sumOf(third), sumOf(fourth)));
    for (let row = i; row < i + 4 && k < to; row++) product[row] += matrix[row * n + k] * v[k];
  }
  for (; i < n; i++) product[i] = dotAt(matrix, i * n + from, v, from, to - from);
}

/** sum = Σ weights[i]·(row i of a square matrix), over i from `from` up to `to`. */
export function combineRows(matrix: Vector, weights: Vector, from: i32, to: i32, sum: Vector): void {
  const n = sum.length;
  clear(addressOf(sum, 0), n);
  let i = from;
  for (; i + 3 < to; i += 4) {
    const first = f64x2.splat(weights[i]);
    const second = f64x2.splat(weights[i + 1]);
    const third = f64x2.splat(weights[i + 2]);
    const fourth = f64x2.splat(weights[i + 3]);
    for (let k = 0, at = i * n; k + 1 < n; k += 2, at += 2) {
      const upper = f64x2.add(
        f64x2.mul(first, pairOf(matrix, at)),
        f64x2.mul(second, pairOf(matrix, at + n)),
      );
      const lower = f64x2.add(
        f64x2.mul(third, pairOf(matrix, at + 2 * n)),
        f64x2.mul(fourth, pairOf(matrix, at + 3 * n)),
      );
      setPair(sum, k, f64x2.add(pairOf(sum, k), f64x2.add(upper, lower)));
    }
    for (let row = i; row < i + 4 && n & 1; row++) sum[n - 1] += weights[row] * matrix[row * n + n - 1];
  }
  for (; i < to; i++) addScaledAt(sum, 0, weights[i], matrix, i * n, n);
}
