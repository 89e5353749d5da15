import { describe, expect, test } from "vitest";
import { analyze, LIMITS, TYPING_STEPS } from "../../server/src/analysis";
import { evaluate, modelOf, readerOf, valueAt } from "./helpers";

const repeat = (count, make, separator = "\n") =>
  Array.from({ length: count }, (_, i) => make(i)).join(separator);
const nested = (count, opener, closer, core = "x") => opener.repeat(count) + core + closer.repeat(count);
const errorsOf = (text) => analyze(text).diagnostics.filter(({ severity }) => severity === "error");
const doubling = (body) => `let f0(t) = x * t\n${repeat(60, (i) => `let f${i + 1}(t) = ${body(`f${i}`)}`)}`;

describe("is ordinary:", () => {
  test("a flat sum of 20,000 terms", () => {
    expect(evaluate(repeat(20_000, (i) => `${i} * x`, "\n + "))).toBe(20_000 * 19_999);
  });

  test("a chain of 5,000 lets, with or without arguments", () => {
    expect(evaluate("a5000", `let a0 = x\n${repeat(5000, (i) => `let a${i + 1} = a${i} + 1`)}`)).toBe(5002);
    expect(
      evaluate(
        "a5000(y)",
        `let a0(t) = t\n${repeat(5000, (i) => `let a${i + 1}(t) = a${i}(t + 1) + t - t`)}`,
      ),
    ).toBe(5003);
  });

  test("an error at the bottom of such a chain", () => {
    const text = `var x\nlet a0(t) = x / t\n${repeat(1000, (i) => `let a${i + 1}(t) = a${i}(t)`)}\nminimize a1000(0)`;
    expect(errorsOf(text)).toMatchObject([{ code: "undefined-value", line: 2 }]);
  });

  test("a maximum over such a chain, inside a function", () => {
    const chain = `let a0(t) = x * t\n${repeat(500, (i) => `let a${i + 1}(t) = a${i}(t) + 1`)}`;
    const { graph, objective } = modelOf(
      `var x\n${chain}\nlet worst(b) = max(a500(t) for t in [0, b])\nminimize worst(2)`,
    );
    const { set, body } = graph.nodes[objective.node];
    expect(valueAt(graph, body, [3], { [set.axes[0].id]: 2 })).toBe(506);
  });

  test("functions that double at each of 60 levels, where their calls repeat", () => {
    expect(
      evaluate(
        "f60(1)",
        doubling((f) => `${f}(t) + ${f}(t)`),
      ),
    ).toBe(2 ** 61);
  });

  test("nesting up to the limit", () => {
    expect(evaluate(nested(LIMITS.nesting, "(1 + ", ")"))).toBe(LIMITS.nesting + 2);
    expect(evaluate(nested(LIMITS.nesting / 2, "max(1, 1 + ", ")"))).toBe(LIMITS.nesting / 2 + 2);
  });

  test("a least-squares fit to 10,000 rows", () => {
    const readFile = readerOf({ d: `x,y\n${repeat(10_000, (i) => `${i / 10_000},${Math.sin(i)}`)}` });
    const text = `param xs = csv("d", "x"); param ys = csv("d", "y"); var c[0..7]
      minimize sum((sum(c[k] * xs[i]^k for k in 0..7) - ys[i])^2 for i in 1..length(xs))`;
    const { graph, objective } = modelOf(text, { readFile });
    expect(graph.degree(objective.node)).toBe(2);
  });
});

test.each([
  ["brackets", nested(50_000, "(", ")"), "nested-too-deeply"],
  ["one bracket too many", nested(LIMITS.nesting + 1, "(", ")"), "nested-too-deeply"],
  ["lists", nested(50_000, "[", "]"), "nested-too-deeply"],
  ["signs", nested(50_000, "-", ""), "nested-too-deeply"],
  ["powers", nested(50_000, "x^", ""), "nested-too-deeply"],
  ["implied products", nested(50_000, "2(", ")"), "nested-too-deeply"],
  ["bars", nested(50_000, "|", "|"), "nested-too-deeply"],
  ["loops in ranges", nested(5000, "sum(1 for i in 1..1, j in 1..0 + ", ")"), "nested-too-deeply"],
  ["unclosed brackets", nested(50_000, "(", ""), "unclosed-bracket"],
  ["mismatched brackets", nested(50_000, "(", "]"), "mismatched-bracket"],
  ["a long range", "sum(x * i for i in 1..1e12)", "too-large"],
  ["ranges inside ranges", "x + sum(i for i in 1..1e6, j in 1..1e6 where j < 0)", "too-large"],
  ["operations", "sum(sin(x * i) for i in 1..1e8)", "too-large"],
  ["loop names", `sum(x for ${repeat(5000, (i) => `i${i} in 1..1`, ", ")})`, "too-large"],
  ["variables", "x; var y[1..1e12]", "too-large"],
  ["entries", "x; param p[1..1e6, 1..1e6] = 1", "too-large"],
  ["constraints", "x; subject to x >= i for i in 1..1e7", "too-large"],
  [
    "doubling functions",
    `x; ${doubling((f) => `${f}(2 * t) + ${f}(2 * t + 1)`)}; subject to f60(1) <= 1`,
    "too-large",
  ],
  [
    "doubling lists",
    `x; param a0 = [1, 2]\n${repeat(30, (i) => `param a${i + 1} = [a${i}, a${i}]`)}`,
    "too-large",
  ],
  ["subscripts", `x; param a0 = [1]\n${repeat(5000, (i) => `param a${i + 1} = [a${i}]`)}`, "too-large"],
  ["characters", `x #${" ".repeat(LIMITS.characters)}`, "file-too-large"],
  ["tokens", `${"x+".repeat(LIMITS.tokens / 2)}x`, "file-too-large"],
  ["statements", `x${"\nx".repeat(LIMITS.statements)}`, "file-too-large"],
])("too many %s are one error", (_, objective, code) => {
  expect(errorsOf(`var x\nminimize ${objective}`).map((error) => error.code)).toEqual([code]);
});

test("a family that is plainly too long is refused before any of it is written out", () => {
  const text = `var x\nminimize x\nsubject to x >= i*t for i in 0..${LIMITS.constraints}, t in [0, 1]`;
  expect(analyze(text, { maxSteps: 100 }).diagnostics).toMatchObject([{ code: "too-large", line: 3 }]);
});

test("the errors of a file that is no model are few", () => {
  expect(errorsOf("? ?\n".repeat(5000))).toHaveLength(LIMITS.problems);
});

test("a budget stops expansion without an error, and names are still checked", () => {
  const costly = "param n = 1e5\nvar x\nminimize sum(sin(i * x) for i in 1..n)";
  const cutShort = analyze(costly, { maxSteps: TYPING_STEPS });
  expect(cutShort).toMatchObject({ complete: false, model: undefined, diagnostics: [] });
  expect(cutShort.valueOf(cutShort.symbols[0]).values).toEqual([1e5]);
  expect(analyze(`${costly}\nlet r = nope`, { maxSteps: 0 }).diagnostics).toMatchObject([
    { code: "unknown-name" },
  ]);
});
