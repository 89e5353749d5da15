import { describe, expect, test } from "vitest";
import { expectOptimum, solve } from "../solver/support";
import { expectNear, written } from "./support";

const { exp, log, sinh, cosh, sqrt, LN2 } = Math;

/** An expression, the same in plain doubles, and its values at −1000 and 1000. */
const FORMS = [
  ["log(1 + exp(t))", (t) => log(1 + exp(t)), 0, 1000],
  ["log1p(3*exp(-t))", (t) => log(1 + 3 * exp(-t)), 1000 + log(3), 0],
  ["log2(cosh(t))", (t) => Math.log2(cosh(t)), 1000 / LN2 - 1, 1000 / LN2 - 1],
  ["log(exp(t) + exp(-t) + 2*exp(t/2))", (t) => log(2 * cosh(t) + 2 * exp(t / 2)), 1000, 1000],
  ["log10(10^t + 1000)", (t) => Math.log10(10 ** t + 1000), 3, 1000],
  ["log(exp(-t^2) + exp(-(t - 1)^2))", (t) => log(exp(-t * t) + exp(-((t - 1) ** 2))), -1e6, -998001],
  ["log(sqrt(2 + expm1(2*t)))", (t) => log(sqrt(1 + exp(2 * t))), 0, 1000],
  ["exp(t)/(1 + exp(t))", (t) => exp(t) / (1 + exp(t)), 0, 1],
  ["(exp(t) - exp(-t))/(exp(t) + exp(-t))", Math.tanh, -1, 1],
  ["sinh(t)/cosh(t + 1)", (t) => sinh(t) / cosh(t + 1), -exp(1), exp(-1)],
  ["(x*t - 5*exp(t))/(2 + exp(t))", (t) => (t - 5 * exp(t)) / (2 + exp(t)), -500, -5],
  ["exp(2*t)*(1 + exp(t))^(-2)", (t) => exp(2 * t) / (1 + exp(t)) ** 2, 0, 1],
  ["exp(-abs(t))*cosh(t)", (t) => exp(-Math.abs(t)) * cosh(t), 0.5, 0.5],
  ["gamma(abs(t) + 2)/gamma(abs(t) + 1)", (t) => Math.abs(t) + 1, 1001, 1001],
  ["diff(log(1 + exp(t)), t)", (t) => 1 / (1 + exp(-t)), 0, 1],
  ["diff(log(cosh(t)), t, 2)", (t) => cosh(t) ** -2, 0, 0],
];

test.each(FORMS)("%s keeps its values, and has them where its terms overflow", (text, plain, left, right) => {
  const { valueAt } = written(text, "", "[-1000, 1000]");
  for (const t of [-4, -0.3, 0.01, 1, 5]) expectNear(valueAt(t), plain(t), 1e-13, 1 + Math.abs(plain(t)));
  expectNear(valueAt(-1000), left, 1e-11, 1 + Math.abs(left));
  expectNear(valueAt(1000), right, 1e-11, 1 + Math.abs(right));
});

test("a form that cannot overflow stays as it is written", () => {
  const { graph, node } = written("log(1 + exp(t))", "", "[-30, 30]");
  expect(graph.nodes[node]).toMatchObject({ name: "log" });
});

describe.each(["reduction", "discretization"])("by %s", (method) => {
  const line = (f) => `var a, b\nminimize max(abs(a + b*t - ${f}) for t in [-1000, 1000])`;

  test.each([
    [line("log(1 + exp(t))"), (500 - LN2) / 2],
    [line("log(cosh(t))"), (1000 - LN2) / 2],
    ["var z\nminimize z\nsubject to\nt^3/(exp(t) - 1) <= z for t in [0.01, 2000]", 1.4214354727477],
    ["var x start 5\nvar y start 3\nminimize log(exp(900*x) + exp(900*y) + exp(-900*(x + y)))", log(3)],
    ["var x\nminimize log(exp(1000*x) + exp(2000 - 1000*x))", 1000 + LN2],
  ])("%s is solved, proved and bounded", (text, optimum) => {
    const result = solve(text, { method });
    expectOptimum(result, optimum);
    expect(result.certificate.optimality.verdict).toBe("proved");
  });
});

test("a form is kept where another would hide that it is convex", () => {
  const text =
    "var x in [-inf, -0.1] start -1\nminimize -log(1 - exp(x)) - x + log(exp(x^2) + exp((x + 1)^2))";
  expect(solve(text, { certify: false })).toMatchObject({ status: "optimal", optimality: "global" });
});

describe("a term without a value", () => {
  const messageOn = (term, interval = "[0, 1]", lets = "") =>
    solve(`var a start 1\n${lets}\nminimize max(abs(a - ${term}) for t in ${interval})`).message;

  test.each([
    ["sin(t)/t", "[0, 1]", "if(t == 0, 1, sin(t)/t)"],
    ["(1 - cos(t))/t^2", "[-1, 1]", "if(t == 0, 0.5, (1 - cos(t))/t^2)"],
    ["log(t)/(t - 1)", "[0.5, 1]", "if(t == 1, 1, log(t)/(t - 1))"],
    ["(a*t^2 + 3*t - 2*a*t)/sin(t)", "[0, 1]", "if(t == 0, -2*a + 3, (a*t^2 + 3*t - 2*a*t)/sin(t))"],
  ])("that is 0/0 gets its limit, with which the model solves: %s", (term, interval, filled) => {
    expect(messageOn(term, interval)).toContain(filled);
    expect(messageOn(filled, interval)).toMatch(/^Found .* proved/);
  });

  test("names no index that its text lacks", () => {
    expect(messageOn("f(2*t)", "[0, 1]", "let f(u) = sin(3*u)/u")).toContain("give its limit, 3, with if");
  });

  test("that has a pole is offered no limit", () => {
    expect(messageOn("(a + t)/t")).toContain(
      "begin the interval at t = 0.000001, or multiply the denominator out.",
    );
  });

  test.each([
    ["exp(t^2)*erfc(t)", "'exp(t^2)' overflows at t ="],
    ["log(erfc(t))", "underflows to 0"],
  ])("says so where %s leaves the range of doubles", (term, words) =>
    expect(messageOn(term, "[1, 40]")).toContain(words),
  );
});
