import { describe, expect, test } from "vitest";
import { analyze, LIMITS } from "../../server/src/analysis";
import { expectOneProblem, modelOf, valueAt } from "./helpers";

const HEAD = "var x, y\nminimize x + y\nsubject to\n";

function constraintsOf(text) {
  const { model, diagnostics } = analyze(HEAD + text);
  expect(diagnostics).toEqual([]);
  return model;
}

const boxOf = ({ axes }) => axes.map(({ name, low, high }) => [name, low, high]);

describe("a set that moves", () => {
  test("has its ends, and a cut for each that is no constant", () => {
    const { graph, constraints } = constraintsOf("t^2 <= 1 for t in [0, 2*x]");
    const { set } = constraints[0];
    const { low, high } = set.axes[0].ends;
    expect(boxOf(set)).toEqual([["t", 0, Infinity]]);
    expect([low, high, ...set.cuts].map((node) => valueAt(graph, node, [3, 0], [1]))).toEqual([0, 6, -5]);
  });

  test("may do so by its where", () => {
    const { graph, constraints } = constraintsOf("t <= 1 for t in [-5, 5] where (t - x)^2 <= y");
    expect(constraints[0].set.cuts.map((cut) => valueAt(graph, cut, [3, 1], [1]))).toEqual([3]);
  });

  test("keeps the maximum of a constant, since it may be empty", () => {
    const { graph, constraints } = constraintsOf("max(1 for _t in [x, 1]) <= 0");
    expect(graph.hasSupremum(constraints[0].sides[0].node)).toBe(true);
  });
});

test("an interval may have no end", () => {
  const { constraints } = constraintsOf("x >= exp(-s^2 - t) for s in [-inf, inf], t in [s^2, inf]");
  const [s, t] = constraints[0].set.axes;
  expect([s.low, s.high, t.high]).toEqual([-Infinity, Infinity, Infinity]);
  expect(constraints[0].set.cuts).toHaveLength(1);
});

describe("an array of indices", () => {
  test("takes its ends from numbers, lists or formulas", () => {
    const { constraints } = constraintsOf(
      "x >= sum(u) + v[1, 0] for u[i in 1..2] in [[-1, -2], 1/i], v[1..1, 0..1] in [0, 3]",
    );
    const { set } = constraints[0];
    expect(boxOf(set)).toEqual([
      ["u[1]", -1, 1],
      ["u[2]", -2, 0.5],
      ["v[1, 0]", 0, 3],
      ["v[1, 1]", 0, 3],
    ]);
    expect(set.axes[0].array).toEqual({ name: "u", ranges: [{ from: 1, count: 2 }] });
    expect(set.axes[1].array).toBe(set.axes[0].array);
  });

  test("shares no id with a maximum inside, however long it is", () => {
    const { graph, constraints } = constraintsOf(
      "max(t*sum(u) for t in [0, 1]) <= j*x for j in 1..2, u[1..20] in [0, 1]",
    );
    for (const { set, sides } of constraints) {
      const inner = graph.nodes[sides[0].node].set;
      expect(new Set([...set.axes, ...inner.axes].map(({ id }) => id)).size).toBe(21);
    }
    expect(constraints[1].set.axes.map(({ id }) => id)).toEqual(constraints[0].set.axes.map(({ id }) => id));
  });

  test("may differ in length from member to member", () => {
    const analysis = analyze(`${HEAD}x >= sum(u) for j in 1..3, u[1..4 - j] in [0, j]`);
    expect(boxOf(analysis.factsOf(analysis.syntax.statements.at(-1)))).toEqual([["u", 0, 3]]);
  });
});

test.each([
  ["x >= t for t in «[inf, inf]»", "bad-interval", "no finite point"],
  ["x >= t for t in «[-1e308, 1e308]»", "bad-interval", "write `inf`"],
  ["x >= sum(u) for u[1..2] in «[[0, 2], 1]»", "bad-interval", "of `u[2]` is reversed"],
  ["x >= sum(u) for u[1..2] in [0, «[1, 2, 3]»]", "wrong-shape", "has 3 entries, but `u` has 2"],
  ["x >= sum(u) for u[1..2] in «1..3»", "bad-interval", "runs over an interval"],
  ["x >= sum(u) for «u[1..0] in [0, 1]»", "empty-range", "no entries"],
  [`x >= sum(u) for «u[0..${LIMITS.dimensions}] in [0, 1]»`, "too-large", "continuous indices"],
  ["x >= i for i in 1..2 where «y <= i»", "not-constant", "cannot depend on a variable"],
  ["x >= t for t in [0, «max(s*y for s in [0, 1])»]", "misplaced-extremum", "An interval cannot hold"],
])("%s is refused", (line, code, words) => expectOneProblem(HEAD + line, code, words));

describe("whole numbers", () => {
  test("have whole bounds and starts", () => {
    const { variables, lower, upper, start } = modelOf(
      "var k in [-0.5, 7.9] integer start 2.6\nvar m integer >= 0.1*30\nvar b[1..2] binary <= [0.5, 9]\nvar x\nminimize k + m + sum(b) + x",
    );
    expect(variables.map(({ isInteger }) => isInteger)).toEqual([true, true, true, false]);
    expect(lower).toEqual([0, 3, 0, 0, -Infinity]);
    expect(upper).toEqual([7, Infinity, 0, 1, Infinity]);
    expect(start).toEqual([3, 3, 0, 0, 0]);
  });

  test.each([
    ["var k in [«0.2, 0.8»] integer", "empty-bounds", "No whole number"],
    ["var k binary >= «2»", "empty-bounds", "Neither 0 nor 1"],
    ["var k integer «complex»", "unexpected", "already has"],
  ])("%s is refused", (line, code, words) => expectOneProblem(`${line}\nminimize k`, code, words));

  test("are offered for `int`", () => {
    expectOneProblem("var k «int»\nminimize k", "unexpected", "`integer`", "var k integer\nminimize k");
  });
});
