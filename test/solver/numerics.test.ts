import { describe, expect, test } from "vitest";
import { expectOptimum, solve } from "./support";

describe("a monomial fit reaches its true minimax error", () => {
  const fit = (n, f, interval) =>
    `var c[0..${n}]\nminimize max(abs(sum(c[k]*t^k for k in 0..${n}) - ${f}) for t in ${interval})`;

  // By Chebyshev's theorem, tⁿ⁺¹ is 2⁻ⁿ from the polynomials of degree n on [−1, 1], and 2⁻²ⁿ⁻¹ on [0, 1].
  test.each([10, 14, 17, 20])("of degree %i for the next power", (n) => {
    expectOptimum(solve(fit(n, `t^${n + 1}`, "[-1, 1]")), 2 ** -n, 1e-13);
    expectOptimum(solve(fit(n, `t^${n + 1}`, "[0, 1]")), 2 ** (-2 * n - 1), 2e-11 * 4 ** (n - 20) + 1e-13);
  });

  // Chebyshev again: for 1/(a − t) on [−1, 1] it is (a − √(a² − 1))ⁿ / (a² − 1).
  test.each([10, 15, 20])("of degree %i for a function with a pole nearby", (n) => {
    expectOptimum(solve(fit(n, "1/(1.25 - t)", "[-1, 1]")), 0.5 ** n / 0.5625, 1e-12);
  });

  test("or says that rounding has swamped it", () => {
    const result = solve(fit(20, "sin(9*t)", "[1, 3]"));
    expect(result.status).toBe("inaccurate");
    expect(result.message).toContain("rounding errors swamp the objective");
  });

  test("with more monomials than doubles can tell apart", () => {
    const above = "sum(c[k]*t^k for k in 0..29) >= 1/(2 - t) for t in [0, 1]";
    expectOptimum(
      solve(`var c[0..29]\nminimize sum(c[k]/(k + 1) for k in 0..29)\nsubject to\n ${above}`),
      Math.LN2,
      0,
    );
  });

  test("down to rounding where the error is smaller than that", () => {
    expectOptimum(solve(fit(20, "exp(t)", "[0, 1]")), 0, 1e-13);
    expectOptimum(solve(fit(20, "t - 0.3", "[1, 3]")), 0, 1e-12);
  });
});

describe("the search follows the oscillation", () => {
  const highest = (expression, set) =>
    solve(`var x\nminimize x\nsubject to\n x >= ${expression} for ${set}`, { certify: false });
  // The envelope is 1 at one crest alone.
  const wave = (t, rate, crest) => `cos(${rate}*(${t} - ${crest})) - (${t} - ${crest})^2`;

  test.each([50, 2000, 30_000])("along one index at the frequency %i", (rate) => {
    expectOptimum(highest(wave("t", rate, 0.6180339), "t in [0, 1]"), 1, 0);
  });

  test("along two indices", () => {
    expectOptimum(
      highest(`${wave("s", 90, 0.31)} + ${wave("t", 140, 0.77)}`, "s in [0, 1], t in [0, 1]"),
      2,
      0,
    );
  });

  test("and spends less on a smooth function", () => {
    const work = (rate) =>
      highest(wave("t", rate, 0.6180339), "t in [0, 1]").iterations[0].constraintEvaluations;
    expect(20 * work(5)).toBeLessThan(work(30_000));
  });

  test("along a concave edge", () => {
    // On the unit circle this is cos(5θ − 1) / 1000, and it falls steeply outside.
    const ripple = "0.001*cos(5*atan(t/s) - 1) - (s^2 + t^2 - 1)";
    expectOptimum(highest(ripple, "s in [0.1, 2], t in [0, 2] where s^2 + t^2 >= 1"), 0.001, 1e-12);
  });

  test("along a slanted kink", () => {
    expectOptimum(highest("1 - abs(s - 2*t^2) - (t - 0.43)^2", "s in [0, 1], t in [0, 1]"), 1, 0);
  });
});

describe("abs and max are rewritten wherever smaller is better", () => {
  test.each([
    ["a sum of absolute values", "minimize sum(abs(x - i) for i in 1..5) + abs(y)", 6],
    [
      "a weight that depends on the index",
      "minimize y^2 + max((1 - t + t^2)*abs(x - t) for t in [0, 1])",
      0.5,
    ],
    ["a maximum under a rising function", "minimize sqrt(max(1 + x, 1 - x, 1 + abs(y)))", 1],
    [
      "two absolute values of the index",
      "maximize x\nsubject to\n abs(x*cos(t)) + abs(x*sin(t)) + y^2 <= 1 for t in [0, 7]",
      Math.SQRT1_2,
    ],
    [
      "a minimum on the large side",
      "maximize x + y\nsubject to\n min(1 - x, 2 - y) >= t for t in [0, 0.5]",
      2,
    ],
    [
      "weighted maxima in a constraint",
      "maximize x + y\nsubject to\n 1000*max(x*t for t in [0, 1]) + max(y*t*(1 - t) for t in [0, 1]) <= 1",
      4,
    ],
    [
      "a maximum inside another index",
      "maximize x - y^2\nsubject to\n max(x*s*t for s in [0, 2]) <= 1 + t for t in [0, 1]",
      1,
    ],
  ])("%s", (_, model, optimum) => expectOptimum(solve(`var x, y\n${model}`), optimum));
});

describe("a condition that is concave in its indices", () => {
  const highest = (expression, where = "") =>
    solve(`var x\nminimize x\nsubject to\n x >= ${expression} for s in [-1, 1], t in [-1, 1]${where}`, {
      certify: false,
    });
  const work = ({ iterations }) => iterations.reduce((sum, row) => sum + row.constraintEvaluations, 0);
  const bowl = "1 - (s - 0.3)^2 - (t + s/2)^2";

  test("gets the answer of the thorough search, for less work", () => {
    // The cosine is 1 to the last bit, but hides that the function is a quadratic.
    const [quick, thorough] = [highest(bowl), highest(`${bowl} - 1 + cos(1e-30*s)`)];
    expectOptimum(quick, 1);
    expectOptimum(thorough, 1);
    expect(work(quick)).toBeLessThan(work(thorough));
  });

  test.each([
    ["a saddle", "s*t + 0.1*s", "", 1.1],
    ["a region that is not convex", "-(s - 0.1)^2 - t^2", " where s^2 + t^2 >= 0.25", -0.16],
  ])("is not assumed of %s", (_, expression, where, optimum) => {
    const [plain, disguised] = [
      highest(expression, where),
      highest(`${expression} - 1 + cos(1e-30*s)`, where),
    ];
    expectOptimum(plain, optimum);
    expect(work(plain)).toBeGreaterThan(0.9 * work(disguised));
  });
});
