import { expect, test } from "vitest";
import { FactorShape, Ldl } from "../../server/src/solver/sparse/algebra/ldl";
import { layOut } from "../../server/src/solver/sparse/algebra/saddle-order";
import { seeded } from "../solver/support";

/** `entries` are [row, column, value], of one triangle. The nodes from `columnCount` on are rows of constraints. */
function factored(size, columnCount, entries) {
  const [rows, columns] = [0, 1].map((k) => Int32Array.from(entries, (entry) => entry[k]));
  const idle = () => {};
  const { ranks, matrix, places } = layOut(size, columnCount, { rows, columns }, () => true, idle);
  const values = new Float64Array(size + matrix.entries.length);
  entries.forEach(([, , value], k) => (values[places[k]] += value));
  const signs = new Int8Array(size);
  ranks.forEach((rank, node) => (signs[rank] = node < columnCount ? 1 : -1));
  const shape = new FactorShape(matrix, Infinity);
  const ldl = new Ldl(shape, signs, idle);
  const solve = (given) => {
    const permuted = new Float64Array(size);
    ranks.forEach((rank, node) => (permuted[rank] = given[node]));
    ldl.solve(permuted);
    return Array.from(ranks, (rank) => permuted[rank]);
  };
  return { isMinimum: ldl.factor(values, false), solve, work: shape.work };
}

test.each([1, 2, 3, 4, 5])("a random saddle-point system is solved (seed %i)", (seed) => {
  const random = seeded(seed);
  const [n, m] = [20 + random.below(300), random.below(20)];
  const entries = Array.from({ length: n }, (_, i) => [i, i, 30]);
  for (let k = 0; k < 3 * n; k++) entries.push([random.below(n), random.below(n), random.between(-1, 1)]);
  for (let i = 1; i < n; i++) entries.push([0, i, 0.1]);
  for (let row = 0; row < m; row++) entries.push([n + row, row, 2], [n + row, random.below(n), 1]);
  const x = Array.from({ length: n + m }, () => random.normal());
  const product = x.map(() => 0);
  for (const [i, j, value] of entries) {
    product[i] += value * x[j];
    if (i !== j) product[j] += value * x[i];
  }
  const { isMinimum, solve } = factored(n + m, n, entries);
  expect(isMinimum).toBe(true);
  solve(product).forEach((value, i) => expect(value).toBeCloseTo(x[i], 9));
});

test("the inertia tells whether the Hessian is positive along the constraints", () => {
  const isMinimumUnder = (a, b) =>
    factored(3, 2, [[0, 0, 1], [1, 1, -1], [2, 0, a], [2, 1, b]]).isMinimum; // prettier-ignore
  expect(isMinimumUnder(1, 2)).toBe(true);
  expect(isMinimumUnder(2, 1)).toBe(false);
});

test("the order keeps the factor of a shuffled chain linear, and that of a square grid far below a band's", () => {
  const shuffled = (i) => (i * 7919) % 10_000;
  const diagonal = Array.from({ length: 10_000 }, (_, i) => [i, i, 5]);
  const links = (stride, isLinked) =>
    diagonal.filter(([i]) => isLinked(i)).map(([i]) => [shuffled(i), shuffled(i - stride), -1]);
  expect(factored(10_000, 10_000, [...diagonal, ...links(1, (i) => i > 0)]).work).toBeLessThan(10_000);
  const grid = [...diagonal, ...links(1, (i) => i % 100 > 0), ...links(100, (i) => i >= 100)];
  const band = (10_000 * 100 ** 2) / 2;
  expect(factored(10_000, 10_000, grid).work).toBeLessThan(band / 5);
});
