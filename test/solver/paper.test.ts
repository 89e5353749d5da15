import { describe, expect, test } from "vitest";
import { PAPER_LEVELS } from "../../server/src/solver";
import { expectOptimum, problemsIn, problemText, solve, sweep } from "./support";

const P1 = problemText("collection/paper-p1");
const P2 = problemText("collection/paper-p2");

describe("one grid problem per q", () => {
  // P1's are 1 − 1/(2q²); P2's are from linear programs solved in SciPy.
  const optima = [
    [P1, [0.995, 0.99995, 0.999998]],
    [P2, [0.537513043, 0.538195743, 0.538243119]],
  ];

  test.each(["sqp", "norm-relaxed"])("has the known optima with %s", (inner) => {
    for (const [text, values] of optima) {
      sweep(text, [10, 100, 500], { inner }).forEach((row, k) => {
        expect(row.status).toBe("optimal");
        expect(Math.abs(row.objective - values[k])).toBeLessThan(1e-8);
        expect(row.continuumObjective).toBeGreaterThan(row.objective);
      });
    }
  });

  test.each(["paper-p1", "paper-p2", "oet2", "oet3", "tfi1"])(
    "costs Algorithm A the same at every q on %s",
    (name) => {
      const rows = sweep(problemText(`collection/${name}`), PAPER_LEVELS, {
        inner: "norm-relaxed",
        tolerance: 1e-4,
      });
      expect(rows.map(({ q }) => q)).toEqual(PAPER_LEVELS);
      for (const row of rows) {
        expect(row.status).toBe("optimal");
        expect(row.iterations).toBeLessThanOrEqual(30);
        expect(row.meanWorkingSet).toBeLessThanOrEqual(10);
      }
    },
  );

  test("counts every evaluation of the grid", () => {
    const [row] = sweep(P2, [50], { inner: "norm-relaxed", tolerance: 1e-4 });
    // The absolute value makes two constraints of 51 points each.
    expect(row.constraintEvaluations).toBe(102 * row.objectiveEvaluations);
    expect(row.objectiveEvaluations).toBeGreaterThanOrEqual(row.iterations);
    expect(row.workingSetSum).toBeCloseTo(row.meanWorkingSet * row.iterations, 9);
    expect(Math.abs(row.z)).toBeLessThanOrEqual(1e-4);
  });

  test("leaves the saddle that P1 has at 0 on an even grid", () => {
    const [row] = sweep(P1.replace("start 1", "start 0"), [10]);
    expect(row.objective).toBeCloseTo(0.995, 10);
  });

  test("refuses a grid that cannot fit, and goes on to the next", () => {
    const rows = sweep(problemText("collection/mwp7"), [1000, 2]);
    expect(rows.map(({ status }) => status)).toEqual(["failed", "optimal"]);
    expect(rows[0].message).toContain("choose a smaller q");
  });
});

describe.each(["reduction", "discretization"])("%s with Algorithm A", (method) => {
  const names = [
    "paper-p1",
    "paper-p2",
    "oet2",
    "oet3",
    "oet4",
    "pt",
    "tfi1",
    "tfi2",
    "tfi3",
    "watson2",
    "fseminf-simple",
    "sipow3",
  ];

  test.each(problemsIn("collection").filter(({ name }) => names.includes(name)))(
    "solves $name",
    ({ text, notes }) => {
      expectOptimum(solve(text, { method, inner: "norm-relaxed" }), Number(notes.optimum));
    },
  );

  test("refuses an equality, and says where it is", () => {
    const result = solve("var x, y\nminimize x^2 + y^2\nsubject to\n x + y == 1", {
      method,
      inner: "norm-relaxed",
    });
    expect(result.status).toBe("failed");
    expect(result.findings).toMatchObject([{ code: "equality-needs-sqp", line: 4 }]);
  });
});

describe("discretization", () => {
  test("only doubles a uniform grid, whose optima rise towards the true one", () => {
    const result = solve(P2, { method: "discretization", refine: "uniform", q: 10, tolerance: 1e-6 });
    expect(result.status).toBe("optimal");
    expect(result.objective).toBeCloseTo(0.538245318, 5);
    result.iterations.forEach((row, k) => {
      expect(row).toMatchObject({ i: k + 1, stage: "level", q: 10 * 2 ** k, points: 2 * (10 * 2 ** k + 1) });
      expect(row.objective).toBeGreaterThanOrEqual((result.iterations[k - 1]?.objective ?? 0) - 1e-12);
    });
  });

  test("finishes by reduction at a kink that moves with x", () => {
    const text = "var x, y start 1\nminimize x + 4*y\nsubject to\n max(x*(1 - t), y*t) >= 1 for t in [0, 1]";
    const result = solve(text, { method: "discretization" });
    expectOptimum(result, 9);
    expect(result.iterations.at(-1).note).toContain("no grid can follow a kink");
  });

  test("ends at a limit where no uniform grid is fine enough", () => {
    const text =
      "var x\nminimize x\nsubject to\n x >= -abs(s - 1/3) - abs(t - 1/3) for s in [0, 1], t in [0, 1]";
    const result = solve(text, { method: "discretization", refine: "uniform", q: 512, certify: false });
    expect(result.status).toBe("limit");
    expect(result.message).toContain("refine = adaptive");
  });
});

describe("Phase 2", () => {
  /** The distance from the solution after each Newton step. */
  function newtonErrors(text, solution, options) {
    const frames = [];
    const result = solve(text, { tolerance: 1e-13, ...options }, { onFrame: (frame) => frames.push(frame) });
    expect(result.status).toBe("optimal");
    expect(result.iterations.slice(1).map(({ step }) => step)).not.toContain("exchange");
    return frames
      .filter(({ i }) => i > 1)
      .map(({ x }) => Math.hypot(...x.map((value, k) => value - solution[k])));
  }

  function expectQuadratic(errors) {
    const measurable = errors.filter((error) => error > 1e-13);
    expect(measurable.length).toBeGreaterThanOrEqual(3);
    measurable.slice(1).forEach((error, k) => expect(error).toBeLessThanOrEqual(3 * measurable[k] ** 2));
    expect(errors.at(-1)).toBeLessThan(1e-12);
  }

  // The first two project a point onto an ellipse that is known only by its tangents. With one active point for
  // several variables, the ellipse's curvature can reach the solver only through the maximiser's motion.
  test("converges quadratically with an interior maximiser that moves with x", () => {
    const text =
      "var x, y\nminimize (x - 1.5)^2 + (y - 1.6)^2\nsubject to\n 2*x*cos(t) + y*sin(t) <= 1 for t in [0, 3]";
    expectQuadratic(newtonErrors(text, [0.3, 0.8], { q: 2 }));
  });

  test("converges quadratically with a maximiser that moves along a curved edge", () => {
    const set = "a in [-1, 1], b in [-1, 1], c in [-1, 1] where a^2 + b^2 + c^2 <= 1";
    const objective = "(x - 5/7)^2 + (y - 6/7)^2 + (z - 20/7)^2";
    const text = `var x, y, z\nminimize ${objective}\nsubject to\n 2*x*a + y*b + 3*z*c <= 1 for ${set}`;
    expectQuadratic(newtonErrors(text, [1 / 7, 3 / 7, 2 / 7], { q: 6 }));
  });

  test("converges quadratically with a maximiser on a kink that moves with x", () => {
    // The two lines cross at t = y / (x + y), where both are x·y / (x + y).
    const text = "var x, y start 1\nminimize x + 4*y\nsubject to\n max(x*(1 - t), y*t) >= 1 for t in [0, 1]";
    expectQuadratic(newtonErrors(text, [3, 1.5], { q: 1 }));
  });

  test("falls back on exchange steps at a fixed kink, and says why", () => {
    const { iterations } = solve(problemText("collection/chebfun-abs-16"), { certify: false });
    expect(iterations.at(-1)).toMatchObject({
      stage: "phase 2",
      step: "exchange",
      note: "a constraint is active at a kink",
    });
  });
});

test("the rows that are streamed are the rows of the result", () => {
  const rows = [];
  const result = solve(P2, {}, { onRow: (row) => rows.push(structuredClone(row)) });
  expect(rows).toEqual(result.iterations);
  expect(rows.map(({ stage }) => stage).slice(0, 2)).toEqual(["phase 1", "phase 2"]);
  for (const { inner, iterations, workingSetSum } of rows) {
    expect(inner).toHaveLength(iterations);
    expect(inner.reduce((sum, { workingSet }) => sum + workingSet, 0)).toBe(workingSetSum);
  }
});
