import { expect, test } from "vitest";
import { expectOptimum, solve } from "../solver/support";

const isExchanged = ({ iterations }) =>
  iterations[0].note === "a least-squares fit" && iterations.slice(1).every(({ step }) => step === "newton");

const window = (n, unit = 1, bounds = "") => `var a[0..${n}]${bounds}
let H(w) = sum(a[k] * cos(k*w) for k in 0..${n})
minimize max(abs(H(w)) for w in [6/${n}, pi])
subject to
  H(0) == ${unit}`;
const dolph = (n) => 1 / Math.cosh(2 * n * Math.acosh(1 / Math.cos(3 / n)));

test.each([
  [60, 1],
  [101, 1e-12],
  [75, 1e15],
])("Dolph and Chebyshev's window of degree %i, in the unit %d", (n, unit) => {
  const result = solve(window(n, unit));
  expectOptimum(result, unit * dolph(n), 0);
  expect(isExchanged(result)).toBe(true);
  expect(result.active).toHaveLength(n + 2);
});

test("a polynomial of high degree: the best one to 1/(t − a) is known", () => {
  const result = solve(
    "var c[0..60]\nminimize max(abs(sum(c[k]*chebyshev(k, t) for k in 0..60) - 1/(t - 1.01)) for t in [-1, 1])",
  );
  expectOptimum(result, (1.01 - Math.sqrt(1.01 ** 2 - 1)) ** 60 / (1.01 ** 2 - 1));
  expect(isExchanged(result)).toBe(true);
});

test("a mask and three bands give what discretization gives", () => {
  const text = `var a[0..60]
let H(w) = sum(a[k] * cos(k*w) for k in 0..60)
minimize max(abs(H(w) - 1) for w in [1, 1.5])
subject to
  abs(H(w)) <= 0.01 for w in [0, 0.9]
  -0.001 <= H(w) <= 0.001 for w in [1.62, pi]`;
  const result = solve(text);
  expectOptimum(result, solve(text, { method: "discretization", certify: false }).objective);
  expect(isExchanged(result)).toBe(true);
});

test("where a bound gets in the way, the framework takes over", () => {
  const text = window(60, 1, " in [0, 0.028]");
  const result = solve(text);
  expectOptimum(result, solve(text, { method: "discretization", certify: false }).objective);
  expect(result.objective).toBeGreaterThan(1.01 * dolph(60));
});
