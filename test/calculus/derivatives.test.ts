import { describe, expect, test } from "vitest";
import { analyze } from "../../server/src/analysis";
import { differentiate } from "../../server/src/calculus";
import { compileTape } from "../../server/src/expression/tape";
import { expectNear, written } from "./support";

function derivativeAt(expression: string, t: number, order = 1, lets = "") {
  const { graph, node, index, valueAt } = written(expression, lets, "[-3, 3]");
  return valueAt(t, differentiate(graph, node, index, order));
}

// From mpmath, at t = 0.3.
test.each([
  ["exp(sin(t))", 20, -188107601039.96146],
  ["t^2/(1 + t^3)", 9, -514548.73651143356],
  ["t^t", 5, -854.0243746200567],
  ["2^t*tan(t)", 7, 2213.668733699962],
  ["sqrt(1 + t)*log10(t)", 6, -69247.03638124518],
  ["asin(t)*acos(t)*atan(t)", 8, -7643.419696514631],
  ["tanh(cosh(t))*erf(t)", 6, 33.79027522702873],
  ["gamma(1 + t)", 10, 202111.85381658666],
  ["sinc(5*t)", 12, 3302760.1046115817],
  ["chebyshev(12, t)", 12, 980995276800.0],
])("%s has its derivative of order %i", (expression, order, truth) =>
  expectNear(derivativeAt(expression, 0.3, order), truth, 1e-11),
);

test("the graph grows with the square of the order", () => {
  const { graph, node, index } = written("exp(sin(t))/(2 + t*cos(t))", "", "[0, 1]");
  expect(graph.reach([differentiate(graph, node, index, 20)]).length).toBeLessThan(4000);
});

test("the derivative of a sum of harmonics is still computed by rotations", () => {
  const { graph, node, index, axes } = written("sum(x*k*cos(k*t) for k in 2..40)");
  const { instructions } = compileTape(graph, [differentiate(graph, node, index)], axes);
  expect(Math.max(...instructions.map(({ harmonics }) => harmonics))).toBe(39);
});

describe("at a kink the derivative is from the right", () => {
  test.each([
    ["abs(t)", 0, 1, 1],
    ["abs(-2*t)", 0, 1, 2],
    ["abs(1 - t^2)", 1, 1, 2],
    ["abs(1 - t^2)", -1, 1, 2],
    ["abs(-t^2)", 0, 2, 2],
    ["max(t, 1 - t)", 0.5, 1, 1],
    ["min(t, 1 - t)", 0.5, 1, -1],
    ["max(0, -t)^2", 0, 2, 0],
    ["interp([-3, 1, 3], [4, 0, 6], t)", 1, 1, 3],
    ["interp([-3, 1, 3], [4, 0, 6], t)", 0, 1, -1],
    ["bspline([0, 1, 0], 1, t)", 0.5, 1, -2],
    ["t*floor(t)", 2, 1, 2],
  ])("%s at %d, of order %i", (expression, t, order, truth) =>
    expect(derivativeAt(expression, t, order) + 0).toBe(truth),
  );
});

describe("an if", () => {
  test("has the derivative of the branch that applies", () => {
    expect([0.5, 1, 2].map((t) => derivativeAt("if(t <= 1, t^2, 5*t)", t))).toEqual([1, 2, 5]);
  });

  test.each([
    ["if(t == 0, 1, expm1(t)/t)", 0, 1, 1 / 2],
    ["if(t == 0, 1, sin(t)/t)", 0, 2, -1 / 3],
    ["if(t == 1, 1, log(t)/(t - 1))", 1, 1, -1 / 2],
    ["if(t == 0, -1/6, (sin(t)/t - 1)/t^2)", 0, 2, 1 / 60],
    ["if(t == 0, 2*x, (x*t + sin(x*t) + 3*t^2)/t)", 0, 1, 3],
  ])("that fills a hole has the limit there: %s", (expression, t, order, truth) =>
    expectNear(derivativeAt(expression, t, order), truth),
  );

  test("that hides a pole has no derivative there", () => {
    expect(Number.isFinite(derivativeAt("if(t == 0, 1, 1/t)", 0))).toBe(false);
  });
});

describe("the derivative of an integral", () => {
  test.each([
    ["integral(exp(s^2) for s in [0, t])", Math.exp(0.49)],
    ["integral(log(2 + s) for s in [-t, t^2])", 1.4 * Math.log(2.49) + Math.log(1.3)],
    ["integral(1/(2 + s*t) for s in [0, 1])", 1 / (0.7 * 2.7) - Math.log(1.35) / 0.49],
    ["integral(abs(t - s) for s in [0, 1])", 0.4],
    ["integral(if(s < t, 3, s) for s in [0, 1])", 2.3],
  ])("%s", (integral, truth) =>
    expectNear(written(`diff(${integral}, t)`, "", "[0, 1]").valueAt(0.7), truth, 1e-12),
  );

  test("is refused where it would miss a jump", () => {
    const text =
      "var x\nminimize x\nsubject to\ndiff(integral(if(sin(s) < t, 1, 0) for s in [0, 1]), t) <= x for t in [0, 1]";
    expect(analyze(text).diagnostics).toMatchObject([{ code: "bad-derivative", line: 4 }]);
  });
});
