import { describe, expect, test } from "vitest";
import { analyze } from "../../server/src/analysis";
import { Accuracy, IntegralTangent } from "../../server/src/calculus";
import { ruleError } from "../../server/src/calculus/enclosure";
import { Folding } from "../../server/src/calculus/folding";
import { inexactRule } from "../../server/src/calculus/quadrature/rule";
import { exactly } from "../../server/src/proof/arithmetic/interval";
import { evaluateOver } from "../../server/src/wasm/evaluate";
import { expectOptimum, modelOf, solve } from "../solver/support";
import { expectNear, written } from "./support";

const { PI, exp, log, sin, cos, sqrt, atan } = Math;

describe("an integral that is a number is computed and enclosed", () => {
  test.each([
    ["s^40 for s in [1, -1]", -2 / 41],
    ["s*sin(500*s) for s in [0, 3]", (sin(1500) - 1500 * cos(1500)) / 250000, 1e-10],
    ["legendre(30, s)^2 for s in [-1, 1]", 2 / 61],
    ["1/(1 + 25*s^2) for s in [-1, 1]", 0.4 * atan(5)],
    ["floor(s)*s for s in [0, 3.5]", 11.375],
    ["abs(sin(s)) for s in [0, 10]", 7 + cos(10)],
    ["interp([0, 1, 4], [0, 2, 1], s)/(1 + s) for s in [0, 4]", 1 - 2 * log(2) + (8 / 3) * log(2.5)],
    ["bspline([1, 2, 4, 3, 0, 5], 3, s) for s in [0, 1]", (1 + 4 + 12 + 9 + 0 + 5) / 12],
    ["1 + 1000*exp(-1e8*(s - 0.3137)^2) for s in [0, 1]", 1 + sqrt(PI) / 10],
    ["sqrt(0.09 - s^2) for s in [-0.3, 0.3]", 0.045 * PI],
    ["1/sqrt(1 - s^2) for s in [-1, 1]", PI],
    ["1/sqrt(abs(s - 0.3)) for s in [0, 1]", 2 * sqrt(0.3) + 2 * sqrt(0.7)],
    ["s^(-0.9) for s in [0, 1]", 10],
    ["log(1 - s) for s in [0, 1]", -1],
    ["exp(-s^2) for s in [-inf, inf]", sqrt(PI)],
    ["1/(1 + s^2) for s in [-inf, 1]", 0.75 * PI],
    ["1e9*exp(-1e9*s) for s in [0, inf]", 1],
    ["s^3/(exp(s) - 1) for s in [0, inf]", PI ** 4 / 15],
    ["log(1 + exp(s)) for s in [-1000, 1000]", 5e5 + PI ** 2 / 6],
    ["1 for r in [-1, 1], s in [-1, 1] where r^2 + s^2 <= 1", PI],
    ["abs(r - s) for r in [0, 1], s in [0, 1]", 1 / 3],
    ["1/(1 + r + s) for r in [0, 1], s in [0, r]", 1.5 * log(3) - 2 * log(2)],
  ])("%s", (body, truth, share = 1e-13) => {
    const { graph, node } = written(`integral(${body})`);
    expectNear(graph.valueOf(node)!, truth, share);
    expect(graph.hasUnprovedConstant).toBe(false);
  });

  test("that of an odd function is exactly 0", () => {
    const { graph, node } = written("integral(sin(s)*exp(s^2) for s in [-2, 2])");
    expect(graph.valueOf(node)).toBe(0);
  });
});

test.each([
  ["1/s for s in [0, 1]", "divergent-integral", "near 0"],
  ["1/s for s in [-1, 1]", "divergent-integral", "near 0"],
  ["x/(s - 0.3)^2 for s in [0, 1]", "divergent-integral", "near 0.3"],
  ["1/(1 - s) for s in [0, 1]", "divergent-integral", "near 1"],
  ["tan(s) for s in [0, 2]", "divergent-integral", "near 1.5708"],
  ["1/s for s in [1, inf]", "divergent-integral", "at infinity"],
  ["sin(s) for s in [0, inf]", "divergent-integral", "at infinity"],
  ["x for s in [0, inf]", "divergent-integral", "at infinity"],
  [
    "exp(x*p*q*r*s*u) for p in [0, 1], q in [0, 1], r in [0, 1], s in [0, 1], u in [0, 1]",
    "too-large",
    "3 indices",
  ],
  ["sqrt(s) for s in [-0.0001, 1]", "undefined-value", "part of the interval"],
  ["interp([0, 1], [0, 1], s) for s in [0, 1.01]", "undefined-value", "part of the interval"],
])("the integral of %s is refused", (body, code, words) => {
  const { diagnostics } = analyze(`var x\nminimize x^2 + integral(${body})`);
  expect(diagnostics).toMatchObject([{ code, line: 2, column: 16, message: expect.stringContaining(words) }]);
});

test("choosing rules counts against the steps that the editor allows", () => {
  const text =
    "var x\nminimize max(abs(x - integral(1/(1.01 + sin(9*s*t)) for s in [0, 1])) for t in [0, 2])";
  expect(analyze(text, { maxSteps: 100_000 })).toMatchObject({
    complete: false,
    model: undefined,
    diagnostics: [],
  });
  expect(analyze(text).model).toBeDefined();
});

describe("an integral that depends on an index", () => {
  test.each([
    ["exp(-2*(t - s))*cos(s) for s in [0, t]", (t) => (2 * cos(t) + sin(t) - 2 * exp(-2 * t)) / 5],
    ["cos(30*t*s) for s in [0, 1]", (t) => (t ? sin(30 * t) / (30 * t) : 1)],
    ["x/(2 + (t - s)^2) for s in [0, 1]", (t) => (atan(t / sqrt(2)) - atan((t - 1) / sqrt(2))) / sqrt(2)],
    ["mod(s, 1)*x for s in [0, t]", (t) => (Math.floor(t) + (t % 1) ** 2) / 2],
    ["exp(-abs(t - s)) for s in [0, 2]", (t) => 2 - exp(-t) - exp(t - 2)],
    ["min(s, t)*(2 - max(s, t)) for s in [0, 2]", (t) => t * (2 - t)],
    ["bspline([0, 1, 0], 1, s/2) for s in [t, 0]", (t) => (t < 1 ? -(t ** 2) / 2 : (2 - t) ** 2 / 2 - 1)],
    ["interp([0, 1, 2], [0, 1, 0], s) for s in [0, t]", (t) => (t < 1 ? t ** 2 / 2 : 1 - (2 - t) ** 2 / 2)],
  ])("%s is exact to rounding", (body, truth) => {
    const { model, valueAt } = written(`integral(${body})`, "", "[0, 2]");
    expect(Accuracy.of(model).uses).toEqual([]);
    for (const t of [0, 0.013, 0.4, 1, 1.77, 2]) expectNear(valueAt(t), truth(t), 1e-14, 1);
  });
});

test.each([
  ["(x*s - atan(20*s))^2 for s in [0, 1]", "", 7.956921385477041],
  ["((x + s^3)/(1 + 25*s^2) - 1)^2 for s in [-1, 1]", "", 9.65379470856174],
  ["sin(x*s)/(1 + s) for s in [0, 2]", " in [0, 8]", 0.1292914891489749],
])("the integral of %s is exact to rounding for every x%s", (body, bounds, truth) => {
  const model = modelOf(`var x${bounds}\nminimize integral(${body})`);
  expect(Accuracy.of(model).uses).toEqual([]);
  expectNear(
    evaluateOver(model.graph, [model.objective.node], [], [7], new Float64Array())[0][0],
    truth,
    1e-14,
  );
});

describe("the enclosure of a rule", () => {
  /** A rule of three points for t in [0, 1], which is far from exact. */
  function coarse(expression: string) {
    const { graph, node, axes } = written(expression, "", "[0, 1]");
    const panel = { low: 0, high: 1, points: 3 };
    const g = new Folding(graph);
    const integral = graph.integrals.get(
      inexactRule(g, { integrand: node, index: graph.index(0), ...panel }, [panel]),
    )!;
    return { g, graph, axes, integral };
  }
  const gauss = (f) => (5 * f(0.5 - sqrt(0.15)) + 8 * f(0.5) + 5 * f(0.5 + sqrt(0.15))) / 18;

  test.each([
    ["exp(3*x*t)", (s) => exp(3 * s), (exp(3) - 1) / 3],
    ["abs(t^2 - x/4)", (s) => Math.abs(s * s - 0.25), 0.25],
    ["x^2/sqrt(t)", (s) => 1 / sqrt(s), 2],
    ["log(x*t)", log, -1],
  ])("has the true error of %s, from both sides", (expression, f, truth) => {
    const { g, axes, integral } = coarse(expression);
    const { error, least } = ruleError(g, integral, axes, [1]);
    const miss = Math.abs(gauss(f) - truth);
    expect(least).toBeLessThanOrEqual(miss + 1e-15);
    expect(error).toBeGreaterThanOrEqual(miss - 1e-15);
    expect(error - least).toBeLessThan(1e-11);
  });

  test.each(["x/t", "sqrt(t - x/1000)", "x/(t - 0.3)"])("is infinite for %s", (expression) => {
    const { g, axes, integral } = coarse(expression);
    expect(ruleError(g, integral, axes, [1]).error).toBe(Infinity);
  });

  test("covers every value of an outer index", () => {
    const { model, graph, valueAt } = written("integral(exp(x*s*t) for s in [0, 1])", "", "[0, 2]");
    const [use] = Accuracy.of(model).uses;
    const misses = [0.5, 1, 1.5, 2].map((t) =>
      Math.abs(valueAt(t, use.integral.sum, 15) - Math.expm1(15 * t) / (15 * t)),
    );
    const { error } = ruleError(new Folding(graph), use.integral, use.axes, [15]);
    expect(Math.max(...misses)).toBeGreaterThan(1);
    expect(error).toBeGreaterThanOrEqual(Math.max(...misses));
  });

  test.each([
    ["exp(3*x*t)", (exp(3) - 1) / 3, (2 * exp(3) + 1) / 3],
    ["abs(t - x/4)", 5 / 16, -1 / 8],
  ])("has the value and the slope of the integral of %s, not of its rule", (expression, value, slope) => {
    const { graph, integral } = coarse(expression);
    new IntegralTangent(graph, integral)
      .at([1], () => exactly(0))
      .forEach(({ low, high }, k) => {
        expect(low).toBeLessThanOrEqual([value, slope][k] + 1e-15);
        expect(high).toBeGreaterThanOrEqual([value, slope][k] - 1e-15);
        expect(high - low).toBeLessThan(1e-9);
      });
  });
});

describe.each(["reduction", "discretization"])("by %s", (method) => {
  const polynomial = (degree) => `var c[0..${degree}]\nlet p(t) = sum(c[k]*t^k for k in 0..${degree})\n`;

  test.each([
    ["least squares", `${polynomial(2)}minimize integral((sqrt(t) - p(t))^2 for t in [0, 1])`, 1 / 2450],
    ["a norm", `${polynomial(1)}minimize sqrt(integral((t^2 - p(t))^2 for t in [0, 1]))`, sqrt(1 / 180)],
    ["a median", "var m\nminimize integral(abs(t - m) for t in [0, 1])", 1 / 4],
    [
      "an infinite horizon",
      "var a in [0.1, 10] start 2\nminimize a/2 + integral(exp(-2*a*t) for t in [0, inf])",
      1,
    ],
    [
      "a regulator",
      `${polynomial(5)}let y(t) = 1 + integral(p(s) for s in [0, t])\nminimize integral(y(t)^2 + p(t)^2 for t in [0, 1])`,
      Math.tanh(1),
    ],
    [
      "a family of integrals",
      "var a\nmaximize a\nsubject to\nintegral(exp(a*s*t) for s in [0, 1]) <= expm1(20)/20 for t in [0, 2]",
      10,
    ],
    [
      "a double integral",
      "var a\nmaximize a\nsubject to\nintegral(exp(a*(r + s)) for r in [0, 1], s in [0, 1]) <= expm1(2)^2/4",
      2,
    ],
  ])("%s is solved, proved and bounded", (_, text, optimum) => {
    const result = solve(text, { method });
    expectOptimum(result, optimum);
    expect(result.certificate.optimality.verdict).toBe("proved");
  });

  test("an end may be a variable", () => {
    const text = "var T start 1\nminimize T\nsubject to\nintegral(1/sqrt(1 + t^2) for t in [0, T]) >= 2";
    expectOptimum(solve(text, { method }), Math.sinh(2));
  });
});

describe("at the answer", () => {
  test("a rule is refined around kinks that move with the variables", () => {
    const text = "var a, b\nminimize integral(abs(t^2 - a - b*t) for t in [-1, 1])";
    expectNear(solve(text, { certify: false }).objective, 0.5, 1e-9);
  });

  test("a peak that no point of the rule meets is found, although the start hides it", () => {
    const text =
      "var a in [0, 10]\nmaximize a\nsubject to\nintegral(1 + (1e2*max(a - 2, 0)*exp(-5e7*(t - 0.3137)^2))^2 for t in [0, 1]) <= 1 + sqrt(pi)";
    expectOptimum(solve(text), 3);
  });

  test("a steep stretch that moves with an outer index is resolved everywhere", () => {
    const text =
      "var z\nminimize z\nsubject to\nintegral(cbrt(1 + s)^3*tanh((t - s)/0.03) for s in [0, 3]) - 3*t^2 <= z for t in [0.3, 2]";
    expectNear(solve(text, { certify: false }).objective, -7 + (PI * 0.03) ** 2 / 12, 1e-8);
  });

  test("a constraint is not proved where the error of its integral has no bound", () => {
    const result = solve("var z\nminimize z\nsubject to\nintegral(lgamma(s) for s in [0, 1]) <= z");
    expectNear(result.objective, log(2 * PI) / 2);
    expect(result.certificate).toMatchObject({ verdict: "unproved", bound: null });
    expect(result.certificate.optimality.verdict).not.toBe("proved");
  });

  test("a jump that moves with the variables is no ground for an optimum", () => {
    const result = solve(
      "var a start 0.3\nminimize (a - 1)^2 + integral(if(sin(3*t) < a, 1, 0) for t in [0, 1])",
    );
    expect(result).toMatchObject({
      status: "inaccurate",
      findings: [{ code: "inaccurate-integral", line: 2 }],
    });
  });

  test("a solve that is stopped on a coarse rule claims no optimum", () => {
    let rows = 0;
    const text = "var a, b\nminimize integral(abs(t^2 - a - b*t) for t in [-1, 1])";
    const result = solve(text, { certify: false }, { onRow: () => rows++, isCancelled: () => rows > 0 });
    expect(result.status).toBe("cancelled");
  });

  test("a shown integral is accurate, or has no value", () => {
    const { values } = solve(
      "var a\nminimize (a - 0.3)^2\nshow near: integral(abs(t^2 - a^2) for t in [0, 1]), pole: integral(1/abs(t - a) for t in [0, 1])",
    );
    expectNear(values.near, 1 / 3 - 0.09 + (4 / 3) * 0.027, 1e-8);
    expect(values.pole).toBeNull();
  });
});

test("convexity is that of the integrand, wherever the points of the rule lie", () => {
  const shapeOf = (weight) =>
    solve(`var a\nminimize a^2 + integral(${weight}*exp(a*t) for t in [0, 1])`, { certify: false })
      .optimality;
  expect(shapeOf("(1 + t)")).toBe("global");
  expect(shapeOf("(t - 1e-9)")).toBe("local");
});
