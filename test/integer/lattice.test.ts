import { expect, test } from "vitest";
import { exactRank, fractionOf } from "../../server/src/proof/arithmetic/fractions";
import { reducedBasis } from "../../server/src/solver/integer/lattice";

/** The powers of t at 40 points of [0, 1]. */
const powers = (size) =>
  Array.from({ length: 40 }, (_, j) => Float64Array.from({ length: size }, (_, k) => (j / 39) ** k));
const dot = (a, b) => a.reduce((sum, entry, i) => sum + entry * b[i], 0);

/** By Bareiss's elimination, which stays in whole numbers. */
function determinant(matrix: bigint[][]): bigint {
  let divisor = 1n;
  while (matrix.length > 1) {
    const pivot = matrix.find((row) => row[0] !== 0n)!;
    const rest = matrix.filter((row) => row !== pivot);
    matrix = rest.map((row) =>
      row.map((entry, k) => (entry * pivot[0] - row[0] * pivot[k]) / divisor).slice(1),
    );
    divisor = pivot[0];
  }
  return matrix[0][0];
}

test.each([
  [8, 0],
  [12, 0],
  [9, 3],
])("of %i powers, %i of them real, gives the same lattice in a nearly orthogonal basis", (size, reals) => {
  const rows = powers(size);
  const basis = reducedBasis(rows, size, reals);
  const whole = basis.slice(reals).map((column) => Array.from(column.subarray(reals), BigInt));
  expect(determinant(whole) ** 2n).toBe(1n);
  expect(basis.slice(0, reals).flatMap((column) => [...column.subarray(reals)].filter(Boolean))).toEqual([]);

  const images = basis.map((column) => rows.map((row) => dot(row, column)));
  const cosine = (a, b) => Math.abs(dot(a, b)) / Math.sqrt(dot(a, a) * dot(b, b));
  for (const [k, image] of images.entries())
    for (const other of images.slice(0, k)) expect(cosine(image, other)).toBeLessThan(0.7);
});

test("columns that depend on each other still give a basis", () => {
  const basis = reducedBasis([Float64Array.of(2, 4, 6), Float64Array.of(1, 2, 3)], 3, 0);
  expect(exactRank(basis.map((column) => Array.from(column, fractionOf)))).toBe(3);
});
