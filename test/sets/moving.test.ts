import { describe, expect, test } from "vitest";
import { expectOptimum, problemText, solve } from "../solver/support";
import { METHODS, codesOf, model } from "./support";

// The triangle with sides 3, 4 and 5 has an incircle of radius 1, and an area of 6.
const TRIANGLE = "max(-s, -t, 3*s + 4*t - 12) <= 0 for s in [-3, 6], t in [-3, 6]";
const STEINER = (6 * Math.PI) / Math.sqrt(27);
const DISC = ["var a, b in [0, 3] start 0.8", "var r in [0.1, 9] start 0.5", "maximize r"];

const CASES: [string, number, string][] = [
  ["a free end", 2, model("var T", "maximize T", "t^2 <= 4 for t in [0, T]")],
  [
    "ends that start reversed",
    4,
    model("var a start 1", "var b", "maximize b - a", "t^2 <= 4 for t in [a, b]"),
  ],
  [
    "an end in a where",
    Math.log(3),
    model("var x in [0, 5]", "maximize x", "exp(t) <= 3 for t in [0, 4] where t <= x"),
  ],
  ["the edge of a domain", 4, model("var T in [0.1, 9]", "maximize T", "sqrt(T - t) <= 2 for t in [0, T]")],
  [
    "an end beside infinity",
    Math.log(50),
    model("var T in [0, 99] start 9", "minimize T", "exp(-t) <= 0.02 for t in [T, inf]"),
  ],
  [
    "an interval that is reversed in part",
    0.5,
    model("var x in [0, 1] start 0.1", "maximize x", "s <= 0.5 for s in [0, 1], t in [s, x]"),
  ],
  ["a disc", 1, model(...DISC, `${TRIANGLE} where (s - a)^2 + (t - b)^2 <= r^2`)],
  [
    "a disc multiplied out",
    1,
    model(...DISC, `${TRIANGLE} where s^2 - 2*s*a + a^2 + t^2 - 2*t*b + b^2 <= r^2`),
  ],
  [
    "a diamond",
    1,
    model(...DISC, "s^2 + t^2 <= 1 for s in [-4, 4], t in [-4, 4] where abs(s - a) + abs(t - b) <= r"),
  ],
  [
    "an ellipse that turns",
    STEINER,
    model(
      "var a, c in [0.2, 9] start 3",
      "var b",
      "var p, q start 2",
      "maximize pi/(a*c)",
      `${TRIANGLE} where (a*s + b*t - p)^2 + (c*t - q)^2 <= 1`,
    ),
  ],
  [
    "a disc that its box cuts",
    Math.sqrt(2.5),
    model(
      "var r in [0.1, 5]",
      "maximize r",
      "s + t <= 2 for s in [-0.5, 0.5], t in [-5, 5] where s^2 + t^2 <= r^2",
    ),
  ],
  [
    "a level set",
    2 * Math.cosh(1),
    model(
      "var c in [2.1, 9]",
      "maximize c",
      "s + t <= 2 for s in [-3, 3], t in [-3, 3] where cosh(s) + cosh(t) <= c",
    ),
  ],
  [
    "a maximum over a level set",
    Math.acosh(Math.SQRT2) - Math.SQRT2,
    model(
      "var c in [sqrt(2), 1.5] start 1.45",
      "minimize max(t for t in [-3, 3] where cosh(t) <= c) - sqrt(2)",
    ),
  ],
];

describe.each(METHODS)("%s", (method) => {
  test.each(CASES)("%s", (_, optimum, text) => expectOptimum(solve(text, { method }), optimum));
});

test("Phase 2 follows a disc by Newton's method, and names points on its edge", () => {
  const result = solve(model(...DISC, `${TRIANGLE} where (s - a)^2 + (t - b)^2 <= r^2`));
  expect(result.iterations.at(-1)?.step).toBe("newton");
  const touching = [
    [0, 1],
    [1, 0],
    [1.6, 1.8],
  ];
  expect(result.active.map(({ at }) => [at.s, at.t])).toEqual(
    touching.map((point) => point.map((value) => expect.closeTo(value, 6))),
  );
});

test("a multiplier on a level set is the rate at which the optimum moves", () => {
  // At a limit L on t, the optimum is cosh(L).
  const { active } = solve(
    model("var c in [1.1, 9]", "maximize c", "t <= 1 for t in [-3, 3] where cosh(t) <= c"),
  );
  expect(active.map(({ multiplier }) => multiplier)).toEqual([expect.closeTo(Math.sinh(1), 5)]);
});

test("an answer is global only where the set's image is exact and convex", () => {
  expect(solve(problemText("index-sets/moving-tolerance")).optimality).toBe("global");
  // Linear on either side of x = 1, but its feasible points are [0, 1/2] and (1, 3].
  const apart = solve(model("var x in [0, 3] start 0.2", "maximize x", "x <= 0.5 for t in [x, 1]"));
  expect(apart).toMatchObject({ status: "optimal", optimality: "local" });
});

test("a set is emptied where nothing else is feasible, and the answer says so", () => {
  const result = solve(model("var x in [0, 3]", "minimize x", "never: t^2 + 1 <= 0 for t in [x, 1]"));
  expectOptimum(result, 1);
  expect(result.variables.x).toBeGreaterThan(1);
  expect(result.message).toContain("'never' holds only because its index set is empty");
  expect(result.constraints[0]).toMatchObject({ state: "slack", slack: null });
  expect(codesOf(result)).toEqual(["empty-set"]);
});

test("a maximum over a set that is always empty has no value", () => {
  const result = solve(model("var x in [2, 3]", "minimize max(t for t in [x, 1])"));
  expect([result.status, ...codesOf(result)]).toEqual(["failed", "empty-set"]);
});

test("an undefined term is named as it was written", () => {
  const result = solve(model("var T in [2, 9]", "maximize T", "log(1 - t) <= 2 for t in [0, T]"));
  expect(result.status).toBe("failed");
  expect(result.message).toContain("'log(1 - t)' is undefined at t =");
});

test("the proof finds a spike that the search misses, and the solver avoids it", () => {
  const result = solve(
    model("var T in [0.1, 9]", "maximize T", "2*exp(-((t - 3.1)/1e-5)^2) <= 1 for t in [0, T]"),
  );
  expect(result.certificate.verdict === "proved" ? result.objective : 0).toBeLessThan(3.1);
  expect(result.status === "optimal" && (result.objective ?? 0) > 3.1).toBe(false);
});
