import { describe, expect, test } from "vitest";
import { expectOptimum, problemsIn, problemText, seeded, solve, sweep } from "../solver/support";

const disc = (radius) => `subject to\n x*cos(t) + y*sin(t) <= ${radius} for t in [0, 2*pi]`;

function expectWhole({ variables }, ...names) {
  expect(names.flatMap((name) => variables[name]).every(Number.isInteger)).toBe(true);
}

describe.each(["reduction", "discretization"])("with %s", (method) => {
  test.each(problemsIn("integer").filter(({ name }) => name.startsWith("fixed")))(
    "$name",
    ({ text, notes }) => {
      const result = solve(text, { method });
      expectOptimum(result, Number(notes.optimum), 0);
      expectWhole(result, "k");
      expect(result.optimality).toBe("global");
    },
  );

  test("real variables follow the whole ones, past a large constant", () => {
    const text = "var x\nvar b binary\nminimize 3*b + x\nsubject to\n x <= 1e8*b\n x >= t/2 for t in [0, 1]";
    const result = solve(text, { method });
    expectOptimum(result, 3.5);
    expect(result.variables.b).toBe(1);
  });

  test("the proof's points rule a choice out", () => {
    const spike = "x >= 1 + 4.5*exp(-1e12*(t - 0.61234)^2) for t in [0, 1]";
    expectOptimum(solve(`var x integer\nminimize x\nsubject to\n ${spike}`, { method }), 6, 0);
  });
});

test("random models in any units agree with trying every point", () => {
  const values = Array.from({ length: 13 }, (_, k) => k - 6);
  const points = values.flatMap((x) => values.flatMap((y) => values.map((z) => [x, y, z])));
  const statuses = new Set();
  for (let seed = 0; seed < 24; seed++) {
    const { between, below, list } = seeded(seed);
    const affine = (slopes, offset = 0) => ({
      text: `(${slopes.map((slope, i) => `${slope}*x[${i + 1}]`).join(" + ")} + ${offset})`,
      at: (x) => slopes.reduce((sum, slope, i) => sum + slope * x[i], offset),
    });
    const [costUnit, unit, radius] = [10 ** between(-9, 6), 10 ** between(-6, 6), between(0.1, 2)];
    const cost = affine(list(3, () => costUnit * between(-1, 1)));
    const [u, v] = list(2, () =>
      affine(
        list(3, () => between(-1, 1)),
        between(-3, 3),
      ),
    );
    const equation = affine(list(3, () => (seed % 2) * (1 + below(4))));
    const result = solve(`var x[1..3] in [-6, 6] integer\nminimize ${cost.text}\nsubject to
 ${unit}*(${u.text}*cos(t) + ${v.text}*sin(t)) <= ${unit * radius} for t in [0, 7]
 ${seed % 2 ? `${equation.text} == 0` : ""}`);
    const feasible = points.filter((x) => Math.hypot(u.at(x), v.at(x)) <= radius && equation.at(x) === 0);
    statuses.add(result.status);
    expectWhole(result, "x");
    if (feasible.length === 0) expect(result.status, `seed ${seed}`).toBe("infeasible");
    else {
      const optimum = Math.min(...feasible.map(cost.at));
      expectOptimum(result, optimum, 1e-12 * costUnit);
      expect(result.certificate.optimality.bound).toBeLessThanOrEqual(optimum + 1e-12 * costUnit);
    }
  }
  expect(statuses).toEqual(new Set(["optimal", "infeasible"]));
});

test("an equation with large coefficients keeps its few solutions", () => {
  // By dynamic programming over the right-hand side.
  const result = solve(`var x[1..4] in [0, inf] integer\nminimize sum(x)
subject to\n 12223*x[1] + 12224*x[2] + 36674*x[3] + 61119*x[4] == 89643482`);
  expectOptimum(result, 7334, 0);
});

test("a knapsack holds whichever three weights rise", () => {
  // By trying all 4,096 choices.
  const result = solve(`var x[1..12] binary\nmaximize sum((3 + cos(i)) * x[i] for i in 1..12)\nsubject to
 sum((2 + sin(2*i)) * (1 + 0.3*u[i]) * x[i] for i in 1..12) <= 11 for u[1..12] in [-1, 1] where norm(u, 1) <= 3`);
  expectOptimum(result, 19.53046525847838, 0);
});

test("a monic polynomial with whole coefficients is least at (t - t^2)^4", () => {
  const text = "var k[0..7] integer\nminimize max(abs(t^8 + sum(k[i]*t^i for i in 0..7)) for t in [0, 1])";
  expectOptimum(solve(text), 1 / 256, 0);
});

describe("the bound", () => {
  test("of HiGHS is not called proved", () => {
    const { objective, certificate } = solve(`var x, y integer\nmaximize x + y\n${disc(10.3)}`);
    const { verdict, bound, reason } = certificate.optimality;
    expect([objective, verdict]).toEqual([14, "unproved"]);
    expect(bound).toBeCloseTo(10.3 * Math.SQRT2, 5);
    expect(reason).toContain("ignores rounding");
  });

  test("is proved where real numbers do no better", () => {
    const { objective, certificate } = solve(`var x, y integer\nmaximize 3*x + 4*y\n${disc(5)}`);
    expect([objective, certificate.optimality.verdict]).toEqual([25, "proved"]);
  });

  test("streams, and closes on the incumbent", () => {
    const steps = [];
    const result = solve(problemText("integer/fixed-point-log"), {}, { onBound: (step) => steps.push(step) });
    expect(result.boundHistory).toEqual(steps);
    expect(steps[0].objective).toBeGreaterThan(1.3 * result.objective);
    expect(new Set(steps.map(({ bound }) => bound)).size).toBeGreaterThan(2);
    expect(steps.at(-1).objective).toBe(result.objective);
    expect(steps.at(-1).bound / result.objective).toBeCloseTo(1, 5);
  });
});

describe("without an optimum", () => {
  test.each([
    ["infeasible", "although real numbers do", problemText("integer/between")],
    [
      "infeasible",
      "No point meets",
      "var x in [0, 3] integer\nminimize x\nsubject to\n x >= 2.5 + t for t in [0, 1]",
    ],
    ["infeasible", "No whole numbers", "var x, y integer\nmaximize x\nsubject to\n 2*x - 2*y == 1"],
    ["unbounded", "x grows", "var x, y integer\nmaximize x + y\nsubject to\n x - y*t <= 3 for t in [1, 2]"],
    ["unbounded", "x grows", "var x integer\nmaximize x\nsubject to\n x >= 1e9*t for t in [0, 1]"],
    ["unbounded", "y grows", "var x integer\nvar y\nmaximize x + y\nsubject to\n x*t <= 3.5 for t in [1, 2]"],
    [
      "failed",
      "undefined at t = 0.3",
      "var x integer\nminimize x\nsubject to\n x >= 1/(t - 0.3) for t in [0, 1]",
    ],
  ])("%s: %s", (status, words, text) => {
    const result = solve(text);
    expect([result.status, result.message]).toEqual([status, expect.stringContaining(words)]);
    expectWhole(result, "x");
  });
});

describe("a search that is stopped", () => {
  const filter = problemText("integer/filter-35-taps");

  test("hands back its best point, with the proof", () => {
    const objectives = new Set();
    const hooks = {
      onBound: ({ objective }) => objectives.add(objective),
      isCancelled: () => objectives.size > 1,
    };
    const result = solve(filter, {}, hooks);
    expect([result.status, result.optimality, result.certificate.verdict]).toEqual([
      "cancelled",
      "local",
      "proved",
    ]);
    expect(result.objective).toBe([...objectives][1]);
    expect(result.certificate.optimality.bound).toBeLessThan(0.03001371642);
    expectWhole(result, "k");
  });

  test.each([0.001, 0.3])("after %f s still has whole numbers", (timeout) => {
    const result = solve(filter, { timeout });
    expect(result.status).toBe("limit");
    expect(result.objective).toBeGreaterThanOrEqual(0.03001371642);
    expectWhole(result, "k");
  });
});

test("a sweep does not pass real numbers off as whole ones", () => {
  const [{ status, message }] = sweep(problemText("integer/between"), [10]);
  expect([status, message]).toEqual(["failed", expect.stringContaining("real numbers")]);
});
