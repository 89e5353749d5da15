import { expect, test } from "vitest";
import { analyze } from "../../server/src/analysis";

function visibleAtCursor(marked) {
  const analysis = analyze(marked.replace("¦", ""));
  return analysis.visibleAt(marked.indexOf("¦")).map(({ kind, name }) => `${kind} ${name}`);
}

test.each([
  ["param n = 1\nparam m = ¦\nvar x", ["param n"]],
  ["var x\nlet f(x, t) = x + ¦", ["argument x", "argument t"]],
  ["let f(t) = t\nminimize ¦", ["function f"]],
  ["minimize sum(¦ for i in 1..2) + 1", ["counter i"]],
  ["minimize sum(i for i in 1..2)¦ + 1", []],
  ["minimize max(t for t in [0, 1] where ¦", ["index t"]],
  ["subject to\nsin(¦ <= 1 for t in [0, 1]\n1 <= s for s in [0, 1]", ["index t"]],
  ["var c[i in 1..2] start ¦", ["counter i"]],
])("in %j, %j are visible", (marked, expected) => expect(visibleAtCursor(marked)).toEqual(expected));

test("uses are tied to their declarations, in broken statements too", () => {
  const text = "param t = 1\nlet f(t) = ln(t)\nminimize f(t) + ) t";
  const analysis = analyze(text);
  const lines = ({ references }) => references.map((name) => analysis.placeOf(name).line);
  expect(analysis.symbols.map((symbol) => [symbol.kind, lines(symbol)])).toEqual([
    ["param", [3, 3]],
    ["argument", [2]],
    ["function", [3]],
  ]);
  expect(analysis.names.map((name) => analysis.builtinOf(name)).filter(Boolean)).toEqual(["log"]);
});

test("values and bounds are known despite errors elsewhere", () => {
  const analysis = analyze(
    "param w[0..1] = [4, 5]\nlet half = w[0] / 2\nvar x[1..2] in [1, half]\nminimize oops(",
  );
  const [w, half, x] = analysis.symbols;
  expect(analysis.valueOf(w)).toEqual({ ranges: [{ from: 0, count: 2 }], isComplex: false, values: [4, 5] });
  expect(analysis.valueOf(half)).toEqual({ ranges: [], isComplex: false, values: [2] });
  expect(analysis.variableOf(x)).toMatchObject({ lower: [1, 1], upper: [2, 2], start: [1, 1] });
});

test.each([
  ["x * sin(t) <= y for t in [0, 1]", { degree: 1, piecewiseLinear: false, members: 1, hasCuts: false }],
  [
    "x * y <= t for j in 1..3, t in [j, 2 * j] where t >= 1",
    { degree: 2, members: 3, axes: [{ low: 1, high: 6 }], hasCuts: true },
  ],
  ["2 * abs(x) + max(x, y) <= min(x, 1)", { degree: 3, piecewiseLinear: true }],
  ["max(abs(x - t) for t in [0, 1]) <= y", { piecewiseLinear: true }],
  ["abs(x) >= y", { piecewiseLinear: false }],
  ["max(x, y) >= 1", { piecewiseLinear: false }],
  ["abs(x) + x * y <= 1", { piecewiseLinear: false }],
  ["abs(x) == y", { piecewiseLinear: false }],
])("the facts of %s", (line, facts) => {
  const analysis = analyze(`var x, y\nminimize x + y\nsubject to\n${line}`);
  expect(analysis.factsOf(analysis.syntax.statements.at(-1))).toMatchObject(facts);
});
