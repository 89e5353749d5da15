import { describe, expect, test } from "vitest";
import { solve } from "../../server/src/index";

/** The solution is x = 2 and c = [1, 2, 3]. */
const MODEL = "var x, c[1..3]\nminimize (x - 2)^2 + sum((c[i] - i)^2 for i in 1..3)";
const valuesOf = (statements) => solve(`${MODEL}\n${statements}`).values;
const valueOf = (expression) => valuesOf(`show it: ${expression}`).it;
const near = (value) => expect.closeTo(value, 7);

test("values go by label or else by text, and keep their shape", () => {
  expect(valuesOf("show twice: 2*x\nshow x + 1, 2*c\nshow turned: x * 1i\nshow __proto__: x")).toEqual({
    twice: near(4),
    "x + 1": near(3),
    "2*c": [2, 4, 6].map(near),
    turned: { re: near(0), im: near(2) },
    ["__proto__"]: near(2),
  });
  expect(solve(MODEL).values).toEqual({});
});

test("a value that is undefined or infinite is null, and spares the others", () => {
  expect(valuesOf("show a: sqrt(-x)\nshow b: max(log(t - x) for t in [0, 1])\nshow d: x")).toEqual({
    a: null,
    b: null,
    d: near(2),
  });
});

describe("a maximum over an interval", () => {
  test.each([
    ["under a logarithm", "20*log10(max(abs(x*sin(t)) for t in [0, 3]))", 20 * Math.log10(2)],
    ["less a minimum", "max(x*cos(t) for t in [1, 7]) - min(x*cos(t) for t in [1, 7])", 4],
    ["without a variable", "max(t*(1 - t) for t in [0, 1])", 0.25],
    ["with a narrow peak", "max(x*exp(-((t - 0.31371) / 1e-4)^2) for t in [0, 1])", 2],
    ["in small units", "1e12 * max(1e-12*x*sin(1e9*t) for t in [0, 3e-9])", 2],
    ["over a disc", "max(3*u + x*2*v for u in [-1, 1], v in [-1, 1] where u^2 + v^2 <= 1)", 5],
    ["with an end that moves", "max(t^2 for t in [0, x])", 4],
    ["on a set that moves", "max(t for t in [0, 9] where t^2 <= x)", Math.SQRT2],
    ["without end", "max(x*t*exp(-t/100) for t in [0, inf])", 200 / Math.E],
    ["over an array of indices", "max(dot(c, u) for u[1..3] in [-1, 1] where norm(u) <= 1)", Math.sqrt(14)],
    ["of a derivative", "max(diff(sin(x*t), t) for t in [1, 4])", 2],
    [
      "beside an integral",
      "integral(exp(x*t) for t in [0, 3]) - max(t for t in [0, 1])",
      (Math.exp(6) - 3) / 2,
    ],
    ["of a constant maximum", "max(t * max(x*s for s in [0, 1]) for t in [0, 3])", 6],
    ["of a minimum", "max(min((s - t)^2 + x*t*(0.6 - t) for s in [0, 1]) for t in [0, 1])", 0.18],
    ["inside a minimum", "min(max(abs(s^2 - a) for s in [0, x]) for a in [0, 3.3])", 2],
  ])("%s", (_, expression, exact) => expect(valueOf(expression)).toBeCloseTo(exact, 6));

  test("for each entry of a list", () => {
    expect(valueOf("[max(c[i]*t for t in [-1, 2]) for i in 1..3]")).toEqual([2, 4, 6].map(near));
  });

  test("that is infinite is null", () => expect(valueOf("max(x*t for t in [0, inf])")).toBeNull());

  test("of no points is null", () => expect(valueOf("max(t for t in [3, x])")).toBeNull());
});
