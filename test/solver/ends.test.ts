import { describe, expect, test } from "vitest";
import { expectOptimum, problemText, solve } from "./support";

describe("infeasible", () => {
  test("names the points that conflict and the least violation", () => {
    const result = solve(problemText("collection/infeasible"));
    expect(result).toMatchObject({ status: "infeasible", optimality: "global" });
    expect(result.violation).toBeCloseTo(0.025, 9);
    expect(result.active.map(({ at }) => Number(at.t.toFixed(6)))).toEqual([0, 0.5, 1]);
    expect(result.message).toContain("line 7 at t = 0, t = 0.5 and t = 1");
    expect(result.findings).toMatchObject([{ code: "conflict", line: 7 }]);
  });

  test("leaves out the constraints that play no part, and names the bounds that do", () => {
    const result = solve(`var x in [0, 1]
      var y in [0, 1]
      minimize y
      subject to
        harmless: y >= t - 1 for t in [0, 1]
        high: x >= 2*sin(t) for t in [0, 3]`);
    expect(result.violation).toBeCloseTo(1, 9);
    expect(result.active).toMatchObject([{ constraint: "high", at: { t: expect.closeTo(Math.PI / 2, 6) } }]);
    expect(result.message).toContain("the bounds of x:");
  });

  test("is only local without convexity", () => {
    expect(solve(problemText("traps/infeasible-nonconvex"))).toMatchObject({
      status: "infeasible",
      optimality: "local",
    });
  });

  test("wins over a direction in which the objective could run away", () => {
    const text = "var x, y\nminimize x\nsubject to\n y >= sin(t) for t in [0, 3]\n y <= 0.9999";
    expect(solve(text).status).toBe("infeasible");
  });
});

test("unbounded names the variables that run away, and no others", () => {
  const result = solve("var c[0..2]\nminimize c[0]^2 - c[2]\nsubject to\n c[0] + c[1] <= t for t in [0, 1]");
  expect(result.status).toBe("unbounded");
  expect(result.runaway).toEqual([{ variable: "c[2]", direction: "up" }]);
  expect(result.findings).toMatchObject([{ code: "runaway", line: 1 }]);
});

describe("an undefined term", () => {
  test.each([
    ["1/(t - 0.3712)", "1/(t - 0.3712)", "t = 0.3712"],
    ["1 + sin(t)/t", "sin(t)/t", "t = 0;"],
    ["t + log(t)", "log(t)", "t = 0 "],
    ["2*tan(2*t)", "tan(2*t)", "t = 0.785398"],
  ])("in %s is named with its line and point", (expression, term, point) => {
    const result = solve(
      `var x\nlet f(t) = ${expression}\nminimize x\nsubject to\n x >= f(t) for t in [0, 1]`,
    );
    expect(result.status).toBe("failed");
    expect(result.message).toContain(`On line 2, '${term}' is undefined at ${point}`);
    expect(result.findings).toMatchObject([
      { code: "undefined-point", line: 2, column: 12 + expression.indexOf(term) },
    ]);
    expect(result.certificate.verdict).not.toBe("proved");
  });

  test("is harmless in a branch that is not taken", () => {
    expectOptimum(
      solve("var x\nminimize x\nsubject to\n x >= if(t < 0.5, 0, sqrt(t - 0.5)) for t in [0, 0.75]"),
      0.5,
    );
  });

  test("that no choice of the variables mends is named too", () => {
    const result = solve("var x\nminimize x + log(-1 - x^2)");
    expect(result.status).toBe("failed");
    expect(result.message).toContain("'log(-1 - x^2)'");
  });
});

test("a minimum at a jump is not called optimal", () => {
  const result = solve("var x start 2\nminimize if(x >= 1, x, 3 - x)");
  expect(result.status).toBe("inaccurate");
  expect(result.objective).toBeCloseTo(1, 6);
});

test("constraints that hold where the objective is undefined are not called infeasible", () => {
  const result = solve(
    "var x start 5\nvar y start 1\nminimize sqrt(x - 4) + y^2\nsubject to\n (x - 3)^2 + (y - 9)^2 <= 4",
  );
  expect(result.status).not.toBe("infeasible");
  expect(result.violation).toBeLessThanOrEqual(1e-8);
});

test.each([1e7, 1e8, 1e9, 1e10])("a penalty of %d does not hide the rest of the objective", (weight) => {
  for (let k = 0; k < 12; k++) {
    const head = `var x start ${3 * Math.sin(2.1 * k + 1)}\nvar y start ${2 * Math.cos(1.3 * k)}\nminimize ${weight}*`;
    const rounding = 4 * weight * Number.EPSILON;
    expectOptimum(solve(`${head}abs(x + y - 1) + abs(x - 2) + 0.5*abs(y)`), 0.5, rounding);
    expectOptimum(solve(`${head}abs(x^2 + y^2 - 2) + x + y + 3`), 1, rounding);
  }
});

test("a fit whose coefficients must be huge is not called unbounded", () => {
  // The best line for exp on [0, 1] errs by half the gap between its chord and the parallel tangent.
  const slope = Math.E - 1;
  const error = (1 - slope + slope * Math.log(slope)) / 2;
  expectOptimum(
    solve("var a, b\nminimize max(abs(exp(t) - a - b*t) for t in [100, 101])"),
    error * Math.exp(100),
  );
});

test("a corner that only looks stationary is not kept, even if the way down from it ends badly", () => {
  const result = solve(
    "var x start 1\nminimize max(min(t, x) - x*t + abs(t)*log(2 + x) + t^2 for t in [-1, 1])",
  );
  expect(result.objective).toBeLessThan(0);
});

describe("a solve that is stopped", () => {
  const text = problemText("collection/oet7");

  test("by Cancel keeps the best point so far", () => {
    let rows = 0;
    const result = solve(text, { starts: 1000 }, { onRow: () => rows++, isCancelled: () => rows >= 2 });
    expect(result.status).toBe("cancelled");
    expect(result.iterations).toHaveLength(2);
    // At the start the error is 2.
    expect(result.objective).toBeLessThan(0.1);
  });

  test("before its first step returns the start", () => {
    const result = solve(text, {}, { isCancelled: () => true });
    expect(result).toMatchObject({ status: "cancelled", objective: 2, variables: { x: [0, 0, 0, 0, 0, 0] } });
  });

  test("while it conditions many variables returns the start", () => {
    const wide = "var x[0..500]\nminimize max(abs(sum(x[i]*cos(i*t) for i in 0..500) - t) for t in [0, 3])";
    const result = solve(wide, {}, { isCancelled: () => true });
    expect(result).toMatchObject({ status: "cancelled", objective: 3 });
  });

  test("by the time limit says so", () => {
    const result = solve(text, { starts: 100_000, timeout: 0.05 });
    expect(result.status).toBe("limit");
    expect(result.message).toContain("time limit");
    expect(result.objective).toBeLessThanOrEqual(2);
  });
});

describe("optimality", () => {
  const optimalityOf = (objective, constraint = "x <= 9") =>
    solve(`var x, y in [0.5, 3] start 1\nminimize ${objective}\nsubject to\n ${constraint}`, {
      certify: false,
    }).optimality;

  test.each([
    ["x - y"],
    ["2*x^2 + x*y + y^2"],
    ["exp(x + y) - log(x) + 1/y"],
    ["max(abs(x + y*t - exp(t)) / (1 + t) for t in [0, 1])"],
    ["x", "sqrt((x - t)^2 + y^2) <= 2 for t in [0, 1]"],
  ])("is global for %s", (...model) => expect(optimalityOf(...model)).toBe("global"));

  test.each([
    ["x*y"],
    ["x^2 + 3*x*y + y^2"],
    ["sqrt(x) + y"],
    ["(x - 1)^3 + y"],
    ["(x^2 - 2)^2 + y"],
    ["min(x, y)"],
    ["x", "t*x^2 + y <= 2 for t in [-1, 1]"],
    ["x", "x^2 + y^2 == 2"],
    ["x", "abs(x - y) >= 1"],
  ])("is local for %s", (...model) => expect(optimalityOf(...model)).toBe("local"));
});

describe("several starts", () => {
  const text = "var x in [-2, 2] start 1\nminimize max((x^2 - 1)^2 + 0.3*x*t for t in [0.5, 1])";

  test("report the distinct minima, best first", () => {
    const result = solve(text, { starts: 12 });
    expect(result.minima.map(({ variables }) => Math.round(variables.x))).toEqual([-1, 1]);
    expect(result.minima[0].count + result.minima[1].count).toBe(12);
    expect(result.objective).toBe(result.minima[0].objective);
  });

  test("depend on the seed and on nothing else", () => {
    const rowsOf = (seed) => solve(text, { starts: 4, seed }).iterations;
    expect(rowsOf(5)).toEqual(rowsOf(5));
    expect(rowsOf(5)).not.toEqual(rowsOf(6));
  });
});

test("multipliers are the objective's rates of change, and constraints report their slack", () => {
  const result = solve(`var x, y, z
    maximize 3*x + 4*y - 2*z
    subject to
      disc: x*cos(t) + y*sin(t) <= j for j in 1..2, t in [0, 3]
      fixed: z == 1`);
  expect(result.active).toMatchObject([
    {
      constraint: "disc",
      position: 0,
      at: { j: 1, t: expect.closeTo(Math.atan2(4, 3), 7) },
      multiplier: expect.closeTo(5, 7),
    },
    { constraint: "fixed", position: 2, at: {}, multiplier: expect.closeTo(-2, 7) },
  ]);
  expect(result.constraints).toMatchObject([
    { state: "active", member: { j: 1 } },
    { state: "slack", member: { j: 2 }, slack: expect.closeTo(1, 7) },
    { state: "active", line: 5 },
  ]);
});

test("the proof bounds a minimax objective from the safe side", () => {
  const { objective, certificate } = solve("var a, b\nmaximize min(-abs(a + b*t - t^2) for t in [0, 1])");
  expect(objective).toBeCloseTo(-0.125, 12);
  expect(certificate.objectiveBound).toBeLessThanOrEqual(-0.125);
  expect(certificate.objectiveBound).toBeGreaterThan(-0.125 - 1e-8);
});

test("a constraint whose where is never met gets a warning", () => {
  const result = solve("var x\nminimize x\nsubject to\n x >= t for t in [0, 1] where t > 2");
  expect(result.status).toBe("unbounded");
  expect(result.findings).toContainEqual(
    expect.objectContaining({ code: "empty-set", severity: "warning", line: 4 }),
  );
});

test("an empty maximum has no objective", () => {
  expect(solve(problemText("traps/empty-maximum"))).toMatchObject({ status: "failed", objective: null });
});

describe("maxima that double at each level", () => {
  const levels = (count) =>
    Array.from({ length: count }, (_, i) => `let a${i + 1} = max(a${i} + 1, 0.5*a${i})`);
  const model = (count) =>
    ["var x", "let a0 = max((x - t)^2 for t in [0, 1])", ...levels(count), `minimize a${count}`].join("\n");

  test("share their variables", () => expectOptimum(solve(model(60)), 60.25));

  test("are refused, with their line, past the limit", () => {
    expect(solve(model(1500))).toMatchObject({
      status: "failed",
      findings: [{ code: "too-many-kinks", line: 1503 }],
    });
  });
});
