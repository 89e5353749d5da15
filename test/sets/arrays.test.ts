import { describe, expect, test } from "vitest";
import { expectOptimum, problemText, solve, sweep } from "../solver/support";
import { METHODS, codesOf, model } from "./support";

/** The largest x for which x times the maximum of a function is at most 1. */
const reciprocal = (body: string, set: string) =>
  model("var x in [0, 99]", "maximize x", `x*(${body}) <= 1 for ${set}`);
const above = (body: string, set: string) => model("var x", "minimize x", `x >= ${body} for ${set}`);
const CUBE = "u[1..16] in [-1, 1]";

const CASES: [string, number, string][] = [
  ["a box", 1 / 16, reciprocal("sum(u)", CUBE)],
  ["a ball", 1 / 4, reciprocal("sum(u)", `${CUBE} where norm(u) <= 1`)],
  ["a ball without a box", 1 / 8, reciprocal("sum(u)", "u[1..16] in [-inf, inf] where norm(u - 0.25) <= 1")],
  [
    "a ball that its box cuts",
    1 / (4 + Math.sqrt(15 * 3)),
    reciprocal("sum(u) + 3*u[1]", `${CUBE} where norm(u) <= 2`),
  ],
  [
    "a budget",
    1 / (16 + 15 + 7),
    reciprocal("sum(i*u[i] for i in 1..16)", `${CUBE} where norm(u, 1) <= 2.5`),
  ],
  ["the largest entry", 1 / 1.6, reciprocal("sum(u)", `${CUBE} where norm(u, inf) <= 0.1`)],
  [
    "a sum of cubes",
    16 ** (-2 / 3),
    reciprocal("sum(u)", `${CUBE} where sum(abs(u[i])^3 for i in 1..16) <= 1`),
  ],
  [
    "a simplex without upper ends",
    1 / 16,
    reciprocal("sum(i*u[i] for i in 1..16)", "u[1..16] in [0, inf] where sum(u) == 1"),
  ],
  [
    "a turned ellipsoid",
    Math.sqrt(17) / 4,
    reciprocal("sum(u)", "u[1..16] in [-2, 2] where dot(u, u) + sum(u)^2 <= 1"),
  ],
  ["separable waves", 12, above("sum(sin(i*u[i]) for i in 1..12)", "u[1..12] in [0, 2]")],
  [
    "entropy",
    Math.log(12),
    above("-sum(p[i]*log(p[i]) for i in 1..12)", "p[1..12] in [1e-9, 1] where sum(p) == 1"),
  ],
  ["the farthest corner", 4, model("var x[1..16] start 1", `minimize max(norm(x - u) for ${CUBE})`)],
  ["a square that couples all", 4 / 17, above("sum(u) - dot(u, u) - sum(u)^2", CUBE)],
  ["another concave coupling", -Math.log(16), above("sum(u)/16 - dot(u, u) - log(sum(exp(u)))", CUBE)],
  ["a box that grows", 1 / 3, model("var d in [0, 5]", "maximize d", "sum(u) <= 10 for u[1..30] in [-d, d]")],
  [
    "a ball that grows",
    2,
    model("var d in [0, 5]", "maximize d", "sum(u) <= 10 for u[1..25] in [-9, 9] where norm(u) <= d"),
  ],
  [
    "an interval beside a ball",
    Math.sqrt(10),
    above("sum(u[k]*cos(k*t) for k in 1..10)", "t in [1, 4], u[1..10] in [-1, 1] where norm(u) <= 1"),
  ],
];

describe.each(METHODS)("%s", (method) => {
  test.each(CASES)("%s", (_, optimum, text) => expectOptimum(solve(text, { method }), optimum));
});

test("a thousand indices", () => {
  expectOptimum(solve(reciprocal("sum(u)", "u[1..1000] in [-1, 1] where norm(u) <= 1")), 1 / Math.sqrt(1000));
});

test("the worst case is an array in the shape that was written", () => {
  const { active } = solve(
    reciprocal("sum((i - k - 0.5)*U[i, k] for i in 1..2, k in 1..5)", "U[1..2, 1..5] in [-1, 2]"),
  );
  expect(active[0].at).toEqual({
    U: [
      [-1, -1, -1, -1, -1],
      [2, -1, -1, -1, -1],
    ],
  });
});

test("a slack constraint has its true slack, although its multipliers need not be the least", () => {
  const { constraints } = solve(
    model(
      "var x in [0, 1]",
      "maximize x",
      `x*sum(i*u[i] for i in 1..16) <= 99 for ${CUBE} where norm(u, 1) <= 2`,
    ),
  );
  expect(constraints[0].slack).toBeCloseTo(99 - 31, 6);
  expect(constraints[0].at.u).toEqual([...Array(14).fill(0), 1, 1].map((value) => expect.closeTo(value, 6)));
});

test("the active point of a game is the opponent's best mix, which proves the optimum", () => {
  const { active, variables, certificate } = solve(problemText("index-sets/array-simplex"));
  expect(active[0].at.y).toEqual((variables.x as number[]).map((share) => expect.closeTo(share, 8)));
  expect(certificate.optimality?.verdict).toBe("proved");
});

test("an empty polytope is reported", () => {
  const result = solve(
    model("var x in [0, 5]", "maximize x", "x + sum(u) <= 1 for u[1..20] in [0, 1] where sum(u) >= 30"),
  );
  expectOptimum(result, 5);
  expect(codesOf(result)).toEqual(["empty-set"]);
});

test.each([
  ["coupled and not concave", "sin(u[1]*u[2]) + sum(u)", CUBE],
  ["convex on a ball", "sum(i*u[i]^2 for i in 1..16)", `${CUBE} where norm(u) <= 1`],
  ["affine outside a ball", "sum(u)", `${CUBE} where norm(u) >= 1`],
])("%s is refused, with the place", (_, body, set) => {
  const result = solve(above(body, set));
  expect(result).toMatchObject({ status: "failed", findings: [{ code: "too-many-indices", line: 4 }] });
});

test("a sweep needs no grid for an array", () => {
  expect(sweep(reciprocal("sum(u)", CUBE), [10])).toMatchObject([
    { status: "optimal", objective: expect.closeTo(1 / 16, 8) },
  ]);
});

test("whole numbers meet a budget, and have their slack", () => {
  // Any k items weigh k + 1 at worst.
  const { constraints, ...result } = solve(
    model(
      "var b[1..12] binary",
      "maximize sum(b)",
      "dot(1 + 0.5*u, b) <= 6.25 for u[1..12] in [-1, 1] where norm(u, 1) <= 2",
    ),
  );
  expect(result).toMatchObject({ status: "optimal", objective: 5, certificate: { verdict: "proved" } });
  expect(constraints[0].slack).toBeCloseTo(0.25, 6);
});

test("a multiplier is found whatever the units of the variables", () => {
  const body = "sum(p[i]*(1e9*x - i/30)^2 for i in 0..30)";
  expectOptimum(
    solve(model("var x", `minimize max(${body} for p[0..30] in [0, 1] where sum(p) == 1)`)),
    0.25,
  );
});

test("too many coupled indices are refused at once", () => {
  const { findings } = solve(above("u[1] - log(sum(exp(u)))", "u[1..1501] in [-1, 1]"));
  expect(findings).toMatchObject([
    { code: "too-many-indices", message: expect.stringContaining("at most 1500") },
  ]);
});
