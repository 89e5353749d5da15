import { describe, expect, test } from "vitest";
import { expectOptimum, solve } from "../solver/support";
import { METHODS, model } from "./support";

const above = (text: string) => model("var x", "minimize x", text);
const cantelli = (unit: number, degree = 2, skew = "") =>
  model(
    `var c[0..${degree}]`,
    `let q(t) = sum(c[k]*t^k for k in 0..${degree})`,
    `minimize c[0] + ${unit}^2*c[2]${skew}`,
    "q(t) >= 0 for t in [-inf, inf]",
    `q(t) >= 1 for t in [2*${unit}, inf]`,
  );

const CASES: [string, number, string][] = [
  ["large units", 0.2, cantelli(1e6)],
  ["small units", 0.2, cantelli(1e-6)],
  ["a leading coefficient that must be 0", 0.2, cantelli(1, 3, " + 0.3*c[3]")],
  [
    "a slope that no intercept can replace",
    1,
    model("var a, b", "minimize b", "a + b*t >= sqrt(1 + t^2) for t in [0, inf]"),
  ],
  [
    "a limit that is no double",
    2 + Math.sqrt(3),
    model("var a, b", "minimize a + b", "a + b*t >= sqrt(4 + 3*t^2) for t in [0, inf]"),
  ],
  ["a limit on the left", Math.PI / 2, above("x >= atan(-t/1e5) for t in [-inf, 0]")],
  ["exponential growth", 729 / Math.exp(3), above("x*exp(t/3) >= t^3 for t in [0, inf]")],
  ["a peak at 1e12", 1 / Math.E, above("x >= t/1e12*exp(-t/1e12) + 0.1*exp(-t^2) for t in [0, inf]")],
  ["a narrow peak far out", 2, above("x >= 2*exp(-(t - 5000)^2) + 1/(1 + t^4) for t in [-inf, inf]")],
  ["a damped wave", Math.exp(-Math.PI / 4) / Math.SQRT2, above("x >= exp(-t)*sin(t) for t in [0, inf]")],
  ["waves with a period", 1.5, above("x >= 2*sin(t/2) + cos(t) for t in [-inf, inf]")],
  ["the plane", 1 / 3, above("x + s^2 + t^2 + s*t >= s for s in [-inf, inf], t in [-inf, inf]")],
  ["a strip", 2 / Math.E, above("x >= t*exp(-t/s) for s in [1, 2], t in [0, inf]")],
  [
    "a resonance in gigahertz",
    Math.sin(Math.PI / 12),
    model(
      "var z in [0.01, 1] start 0.9",
      "minimize z",
      "abs(1/(1 - (w/3e9)^2 + 2i*z*w/3e9)) <= 2 for w in [0, inf]",
    ),
  ],
];

describe.each(METHODS)("%s", (method) => {
  test.each(CASES)("%s", (_, optimum, text) => expectOptimum(solve(text, { method }), optimum));

  test.each(["1e-15*t^2", "1e-9*exp(t/100)", "t*log(t)"])("no line stays above %s", (term) => {
    const text = model("var a, b in [-100, 100]", "minimize a + b", `a + b*t >= ${term} for t in [1, inf]`);
    expect(solve(text, { method }).status).toBe("infeasible");
  });
});

test.each([
  ["x >= 1 - exp(-t) for t in [0, inf]", "inf"],
  ["x >= t/(t - 1) for t in [-inf, 0]", "-inf"],
])("%s is active at %s", (text, end) => {
  const { active } = solve(above(text));
  expect(active).toMatchObject([{ at: { t: end }, multiplier: expect.closeTo(1, 6) }]);
});

test("multipliers and slacks are those of the constraint as written, whatever it was divided by", () => {
  const { active, constraints } = solve(`${cantelli(1)}\nq(t) >= -3 for t in [-inf, inf]`);
  // The two atoms of the worst distribution.
  expect(active.map(({ at, multiplier }) => [at.t, multiplier]).flat()).toEqual(
    [-0.5, 0.8, 2, 0.2].map((value) => expect.closeTo(value, 5)),
  );
  expect(constraints[2]).toMatchObject({ slack: expect.closeTo(3, 6), at: { t: expect.closeTo(-0.5, 5) } });
});

test("an objective that the limit does not stop is unbounded", () => {
  expect(solve(model("var a, b", "minimize a - b", "a + b*t >= 1 for t in [0, inf]")).status).toBe(
    "unbounded",
  );
});

test("a tail that the proof cannot bound leaves the verdict open, and says why", () => {
  const { status, certificate } = solve(above("x >= 1 - 1/log(3 + t) for t in [0, inf]"));
  expect([status, certificate.verdict]).toEqual(["optimal", "unproved"]);
  expect(certificate.reason).toContain("as t goes to infinity");
});

test("a decay at a variable rate is not taken to be the faster one", () => {
  const { status, objective } = solve(
    model("var r in [0, 5] start 0.1", "maximize r", "exp(-t/2) <= exp(-r*t) for t in [0, inf]"),
  );
  expect([status, objective]).toEqual(["optimal", expect.closeTo(0.5, 6)]);
});

test("an integral up to an unbounded index is refused, unless it is exact", () => {
  const { findings } = solve(above("x >= integral(exp(-s^2) for s in [0, t]) for t in [0, inf]"));
  expect(findings).toMatchObject([{ code: "unbounded-integral", line: 4 }]);
  expectOptimum(solve(above("x >= integral(1 - s^2 for s in [0, t]) for t in [0, inf]")), 2 / 3);
});
