import { describe, expect, test } from "vitest";
import { analyze } from "../../server/src/analysis";
import { MAX_INDICES } from "../../server/src/model/model";
import { evaluate, expectOneProblem, modelOf, readerOf, valueAt } from "./helpers";

const constrained = (lines) => modelOf(`var x, y\nminimize x + y\nsubject to\n${lines}`);
const supremaOf = ({ graph }) => graph.nodes.filter(({ kind }) => kind === "supremum");

describe("at x = 2 and y = 3", () => {
  test.each([
    ["-x^2", -4],
    ["2^-1", 0.5],
    ["x^y^2", 512],
    ["0^0", 1],
    ["x - y - 1", -2],
    ["12 / x / y", 2],
    ["1 + x * y^2", 19],
    ["x * -y", -6],
    ["+x - -y", 5],
    ["min(x, y, 1) + max(x, y)", 4],
    ["min(x, inf) + max(y, -inf)", 5],
    ["sinc(0) + log2(8) + log10(100)", 6],
    ["sum(i * j for i in 1..3, j in 0..i where i + j <= 4)", 1 + 2 + 4 + 3],
    ["sum(i * j for i in 1..2 for j in 1..2)", 9],
    ["sum(x for i in 1..0) + prod(y for i in 1..0)", 1],
    ["prod(x + i for i in -1..1)", 6],
    ["max(i * x for i in 1..4 where i < 4)", 6],
    ["sum(sum(i for i in 1..i) for i in 1..3)", 10],
    ["if(x <= y, 1, 2) + if(x > y, 10, 20) + if(x == 2, 100, 200)", 121],
    ["if(1 <= x <= 1.5, 1, 2) + if(1 <= x < y, 10, 20)", 12],
    ["sum(if(i == 0, 1, 1 / i) for i in 0..2)", 2.5],
    ["if(x < 0, sqrt(-1), y)", 3],
    ["if(x < inf, 1, 2)", 1],
    ["x + 1 / (1 + exp(1000))", 2],
    ["interp([0, 1, 3], [0, 10, 30], x) + interp([0, 1], [1, 2], 0.5)", 21.5],
    ["interp([3, 1, 0], [30, 10, 0], x)", 20],
    ["interp([0, 4, 8], [x, y, 9], 1)", 2.25],
    ["interp([0, 1, 4, 8], [0, 1, y + 1, 0], x)", 2],
  ])("%s is %d", (expression, value) => expect(evaluate(expression)).toBeCloseTo(value, 14));

  test.each([
    ["w[2] + length(w)", "param w = [1, 2.5, 4,]", 5.5],
    ["sum(w) + prod(w) + min(w) + max(w)", "param w = [1, 2, 4]", 20],
    ["a[2, 1] + length(a)", "param a = [[1, 2, 3], [4, 5, 6]]", 6],
    ["h[0] + h[3]", "param h[k in 0..3] = 1 / (k + 1)", 1.25],
    ["h[-1]", "param h[-1..0] = [7, 8]", 7],
    ["a[1, 0]", "param a[0..1, 0..1] = [1, 2, 3, 4]", 3],
    ["w[0.1 * 3 * 10]", "param w = [1, 2, 4]", 4],
    ["r", "let r = x^2 + y^2", 13],
    ["f(y, x)", "let f(x, y) = x - y", 1],
    ["f(f(x))", "let f(t) = t^2 + t", 42],
    ["total(2) + total(3)", "param w = [1, 2, 4]; let total(k) = w[k] + sum(w[i] for i in 1..k)", 16],
    ["sin(0)", "let sin(t) = sin(t) + 1", 1],
    ["pi", "param pi = 3", 3],
    ["if(a == 0, 5, inverse)", "param a = 0; let inverse = 1 / a", 5],
  ])("%s, after %s, is %d", (expression, declarations, value) =>
    expect(evaluate(expression, declarations)).toBe(value),
  );
});

test("variables are laid out in order, with their bounds and starts", () => {
  const model = modelOf(`param lo = [1, 2]
    var free
    var a, b in [0, inf] start 1
    var capped <= -1
    var c[0..1] start [5, 6]
    var d[i in 1..2], e[i in 4..4] start 1 / i
    var m[i in 0..1, j in 1..2] start 10 * i + j
    var f[1..2] >= lo, <= 9
    minimize m[1, 1]`);
  const I = Infinity;
  expect(model.start).toEqual([0, 1, 1, -1, 5, 6, 1, 0.5, 0.25, 1, 2, 11, 12, 1, 2]);
  expect(model.lower).toEqual([-I, 0, 0, ...Array(10).fill(-I), 1, 2]);
  expect(model.upper).toEqual([I, I, I, -1, ...Array(9).fill(I), 9, 9]);
  expect(model.variables[7]).toMatchObject({
    name: "m",
    first: 9,
    ranges: [
      { from: 0, count: 2 },
      { from: 1, count: 2 },
    ],
  });
  expect(model.graph.nodes[model.objective.node]).toEqual({ kind: "variable", id: 11 });
});

describe("constraints", () => {
  test("a family has one member for each value of its loops", () => {
    const { constraints } = constrained(
      "  gap: -1 <= x * t <= j for j in 1..3, t in [0, j] where j > 1\n  x == y",
    );
    expect(constraints).toMatchObject([
      {
        name: "gap",
        member: { j: 2 },
        relations: ["<=", "<="],
        set: { axes: [{ id: 0, name: "t", low: 0, high: 2 }], cuts: [] },
      },
      { name: "gap", member: { j: 3 }, set: { axes: [{ id: 0, high: 3 }] }, place: { line: 4, column: 3 } },
      { name: "line 5", member: {}, relations: ["=="], set: { axes: [] } },
    ]);
  });

  test("sides keep the user's words, without comments", () => {
    const [{ sides }] = constrained("x  + # first\n   y² ≤ 1").constraints;
    expect(sides.map(({ text }) => text)).toEqual(["x + y²", "1"]);
  });

  test("an infinite side that always holds is dropped", () => {
    const { constraints } = constrained("x <= inf\n-inf <= y <= 2\ninf >= x >= 1");
    expect(constraints.map(({ sides }) => sides.map(({ text }) => text))).toEqual([
      ["y", "2"],
      ["x", "1"],
    ]);
  });

  test.each([
    ["s in [-1, 1], t in [-1, 1] where s^2 + t^2 < 1, s >= t", (s, t) => s * s + t * t <= 1 && s >= t],
    ["s in [-1, 1], t in [-1, 1] where s == t", (s, t) => s === t],
    ["s in [-1, 1], t in [-1, 1] where 0 <= s + t <= 1", (s, t) => s + t >= 0 && s + t <= 1],
    ["s in [0, 1], t in [0, s]", (s, t) => s >= 0 && t >= 0 && t <= s],
    ["s in [-1, 1], t in [-sqrt(1 - s^2), sqrt(1 - s^2)]", (s, t) => s * s + t * t <= 1],
  ])("the set of %s", (loop, contains) => {
    const { graph, constraints } = constrained(`x >= s + t for ${loop}`);
    const { axes, cuts } = constraints[0].set;
    const grid = Array.from({ length: 9 }, (_, i) => i / 4 - 1);
    for (const point of grid.flatMap((s) => grid.map((t) => [s, t]))) {
      const isInBox = axes.every(({ low, high }, i) => point[i] >= low && point[i] <= high);
      expect(isInBox && cuts.every((cut) => valueAt(graph, cut, [], point) <= 0), `${point}`).toBe(
        contains(...point),
      );
    }
  });

  test("the `where` of a sum or product may depend on the constraint's index", () => {
    const { graph, constraints } = constrained(
      "sum((t - k)^0.5 * x for k in 0..2 where k < t) <= prod(y for k in 0..2 where k <= t) for t in [0, 2]",
    );
    const sidesAt = (t) => constraints[0].sides.map(({ node }) => valueAt(graph, node, [2, 3], [t]));
    expect([sidesAt(0), sidesAt(1)]).toEqual([
      [0, 3],
      [2, 9],
    ]);
  });

  test("a plot has its curves and its set", () => {
    const { graph, plots } = constrained("plot x * t, k for k in 1..2, t in [0, 4]");
    expect(plots.map(({ member }) => member)).toEqual([{ k: 1 }, { k: 2 }]);
    expect(plots[1].curves.map(({ node, text }) => [text, valueAt(graph, node, [2], [3])])).toEqual([
      ["x * t", 6],
      ["k", 2],
    ]);
  });

  test("a node that can be undefined knows where it was written", () => {
    const model = constrained("let f(t) = 1 + 2 * x / t\nf(t) <= log(t) for t in [0, 1]");
    const origins = model.graph.nodes.map((_, id) => model.originOf(id)).filter(Boolean);
    expect(origins).toMatchObject([
      { text: "2 * x / t", place: { line: 4, column: 16 } },
      { text: "log(t)", place: { line: 5 } },
    ]);
  });
});

describe("max and min over an interval", () => {
  test.each([
    "2 * max(x * t for t in [0, 1]) + y <= 1",
    "1 >= max(x * t for t in [0, 1]) / 2",
    "-max(x * t for t in [0, 1]) >= 1",
    "y - min(x * t for t in [0, 1]) <= 1",
    "-3 * min(x * t for t in [0, 1]) <= 1",
    "max(x * t for t in [0, 1]) <= min(y + t for t in [0, 1]) ",
    "max(y, max(x * t for t in [0, 1])) <= 1",
    "max(s + max(x * t for t in [0, s]) for s in [0, 1]) <= 1",
    "max(x * s * t for t in [0, 1]) <= s for s in [0, 1]",
  ])("may stand in %s", (line) => expect(supremaOf(constrained(line)).length).toBeGreaterThan(0));

  test("a minimum is the negative of a supremum", () => {
    const model = modelOf("var x\nmaximize min(x + t for t in [0, 1])");
    const { graph, objective } = model;
    const [supremum] = supremaOf(model);
    expect(objective.node).toBe(graph.negate(graph.nodes.indexOf(supremum)));
    expect(valueAt(graph, supremum.body, [2], { [MAX_INDICES]: 1 })).toBe(-3);
  });

  test("no two share an axis, whatever the order of the loops", () => {
    const model = constrained(
      "let f(k) = max(k * x * t for t in [0, 1])\nmax(x * t + j for t in [0, 1], j in 1..2) + f(2) + f(3) <= 1",
    );
    expect(supremaOf(model).map(({ set }) => set.axes.map(({ id }) => id - MAX_INDICES))).toEqual([
      [0],
      [1],
      [2],
      [3],
    ]);
  });

  test("a box that follows an outer index is made afresh for each constraint", () => {
    const model = constrained(
      "let f(s) = max(x * t for t in [0, s])\nf(s) <= 1 for s in [0, 1]\nf(s) <= 2 for s in [0, 5]",
    );
    expect(supremaOf(model).map(({ set }) => set.axes[0].high)).toEqual([1, 5]);
  });

  test("a weight of 0 removes it", () => expect(evaluate("y + 0 * max(x * t for t in [0, 1])")).toBe(3));
});

test("options are read, and numbers may be computed", () => {
  const { options } = modelOf(
    "param n = 4\nvar x\nminimize x\noptions method = discretization, q = 2 * n,\n  tolerance = 1e-6\noptions certify = false",
  );
  expect(options).toEqual({ method: "discretization", q: 8, tolerance: 1e-6, certify: false });
});

describe("set", () => {
  const text =
    'param n = 2\nparam m = n + 1\nparam w = csv("absent.csv", "w")\nparam h[0..1] = 1\nvar x[1..m]\nminimize sum(w) * h[1] * x[1]';

  test("replaces params, and what depends on them follows", () => {
    const { graph, objective, start } = modelOf(text, { set: { n: 5, w: [1, 2, 3], h: [0, 10] } });
    expect([start.length, valueAt(graph, objective.node, [1])]).toEqual([6, 60]);
  });

  test.each([
    [{ N: 1 }, "Did you mean `n`?"],
    [{ constructor: 1 }, "no such `param`"],
    [{ x: 1 }, "it is a variable"],
    [{ n: [1] }, "it is a single number, not a list"],
    [{ w: 1 }, "it is a list, not a single number"],
    [{ h: [1, 2, 3] }, "has 3 entries, but `h` has 2"],
    [{ n: NaN }, "must be a number"],
    [{ n: "3" }, "must be a number"],
    [{ w: [[1], [1, 2]] }, "equally long"],
  ])("refuses %j", (set, words) => {
    const { diagnostics } = analyze(text, { set: { w: [1], ...set } });
    expect(diagnostics).toMatchObject([{ code: "bad-override", message: expect.stringContaining(words) }]);
  });
});

test("a comparison whose sides cancel is decided at once", () => {
  expect(evaluate("if(x <= x, 1, 2) + if(x*y < x*y, 10, 20) + if(y == y, 100, 200)")).toBe(121);
});

test("a doubt about a data file is a warning on its column", () => {
  const readFile = readerOf({ d: "x\ty\n1\t1.250\n2\t900\n3\t800\n" });
  const text = 'var a\nminimize (a - sum(csv("d", «"y"»)))^2';
  expectOneProblem(text, "bad-data", "may mean 1250", undefined, { readFile });
});
