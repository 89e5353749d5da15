import { describe, expect, test } from "vitest";
import { analyze } from "../../server/src/analysis";
import { formatText } from "../../server/src/editor/format";
import { expectOneProblem, meaningOf, modelOf, valueAt } from "./helpers";

const HEAD = "var c[0..2]\nminimize sum(c)\n";
const X = [2, 3, 5];

describe("a param's range", () => {
  const text =
    "param a = 1/2 in [0, 2]\nparam n = 3 in 1..9\nparam b = 2 in [a, 3]\nvar x\nminimize (x - a*n*b)^2";

  test("makes a slider, which knows where the value is written", () => {
    expect(modelOf(text).sliders).toMatchObject([
      {
        name: "a",
        value: 0.5,
        low: 0,
        high: 2,
        isWhole: false,
        valuePlace: { line: 1, column: 11, endColumn: 14 },
      },
      { name: "n", value: 3, low: 1, high: 9, isWhole: true },
      { name: "b", low: 0.5 },
    ]);
  });

  test("does not limit what is set from outside", () => {
    const { model, diagnostics } = analyze(text, { set: { a: 7 } });
    expect(diagnostics).toEqual([]);
    expect(model.sliders.map(({ name, value }) => [name, value])).toEqual([
      ["a", 7],
      ["n", 3],
    ]);
  });

  test.each([
    ["param a = «3» in [0, 2]", "value-outside-range", "not in the range"],
    ["param a = 1 in «[2, 0]»", "empty-range", "no slider"],
    ["param a = 1 in [0, «inf»]", "infinite-value", "finite ends"],
    ["param a = 1 in 0..«2.5»", "not-integer", "whole number"],
    ["param a = [1, 2] in «[0, 2]»", "wrong-shape", "a list of 2"],
  ])("%s", (line, code, words) => expectOneProblem(`${line}\nvar x\nminimize norm(x - a)`, code, words));
});

describe("show", () => {
  test("names its values by label or by text, and lays them out like variables", () => {
    const { graph, shown } = modelOf(`${HEAD}show c, turned: 1i*c[1] + 1,\n  top: inf\nshow c`);
    const valuesOf = ({ name, ranges, isComplex, nodes }) => [
      name,
      ranges,
      isComplex,
      nodes.map((node) => valueAt(graph, node, X)),
    ];
    expect(shown.map(valuesOf)).toEqual([
      ["c", [{ from: 0, count: 3 }], false, X],
      ["turned", [], true, [1, 3]],
      ["top", [], false, [Infinity]],
    ]);
  });

  test("lets a maximum stand anywhere", () => {
    const { graph, shown } = modelOf(`${HEAD}show -log(max(c[0]*t for t in [0, 1]))`);
    expect(graph.hasSupremum(shown[0].nodes[0])).toBe(true);
  });

  test("refuses two values of one name", () => {
    expectOneProblem(`${HEAD}show a: c[0], «a»: c[1]`, "duplicate-name", "already shows");
  });

  test("offers a loop for a loose index", () => {
    expectOneProblem(
      `${HEAD}show 2*c[«k»]`,
      "unbound-index",
      "for k in 0..2",
      `${HEAD}show [2*c[k] for k in 0..2]`,
    );
  });
});

describe("plot", () => {
  test("draws a curve in the plane for each member and each horizontal coordinate", () => {
    const { graph, plots } = modelOf(
      `${HEAD}plot route: [t, k*t] against c[0..1]*t for k in 1..2, t in [0, c[2]]`,
    );
    const at = ({ node }) => valueAt(graph, node, X, [10]);
    expect(plots.map(({ label, against, curves }) => [label, at(against), ...curves.map(at)])).toEqual([
      ["route", 20, 10],
      ["route", 30, 10],
      ["route", 20, 10],
      ["route", 30, 20],
    ]);
  });

  test.each([
    ["c", [["c", 0, X]]],
    [
      "c, 1",
      [
        ["c", 0, X],
        ["1", 0, [1, 1, 1]],
      ],
    ],
    [
      "1i*c",
      [
        ["re(1i*c)", 1, [0, 0, 0]],
        ["im(1i*c)", 1, X],
      ],
    ],
    [
      "[c, 2*c]",
      [
        ["([c, 2*c])[1, 0..2]", 0, X],
        ["([c, 2*c])[2, 0..2]", 0, [4, 6, 10]],
      ],
    ],
    [
      "c against [7, 8, 9]",
      [
        ["c", 0, X],
        ["[7, 8, 9]", 1, [7, 8, 9]],
      ],
    ],
    [
      "c[0] against c[1]",
      [
        ["c[0]", 1, [2]],
        ["c[1]", 1, [3]],
      ],
    ],
    ["c[k]^2 for k in 0..1", [["c[k]^2", 0, [4, 9]]]],
  ])("%s draws lists", (written, expected) => {
    const {
      graph,
      arrayPlots: [{ lists, against }],
    } = modelOf(`${HEAD}plot ${written}`);
    const all = against ? [...lists, against] : lists;
    expect(
      all.map(({ text, from, nodes }) => [text, from, nodes.map((node) => valueAt(graph, node, X))]),
    ).toEqual(expected);
  });

  test.each([
    ["«plot c[0]»", "bad-interval", "write `show`"],
    ["plot «c against [1, 2]»", "wrong-shape", "a list of 3, and `[1, 2]` is a list of 2"],
    ["plot t against «1i*t» for t in [0, 1]", "not-real", "must be real"],
    ["plot s against t for s in [0, 1], «t in [0, 1]»", "bad-interval", "one interval"],
    ["plot sum(u) for «u[1..2] in [0, 1]»", "bad-interval", "array of indices"],
  ])("%s is refused", (line, code, words) => expectOneProblem(HEAD + line, code, words));
});

test("the formatter lays the new forms out", () => {
  const messy =
    "param n=2 in 1 .. 5\nvar k[1..n] in[0,3] INTEGER\nminimize max(dot(k,u) for u [1..n]in[0,1])\nSHOW a :k,-k\nplot p:k AGAINST -k\n";
  expect(formatText(messy)).toBe(
    "param n = 2 in 1..5\nvar k[1..n] in [0, 3] integer\nminimize max(dot(k, u) for u[1..n] in [0, 1])\nshow a: k, -k\nplot p: k against -k\n",
  );
});

describe.each(["show", "against", "integer", "binary", "complex", "norm", "gamma", "re", "integral", "diff"])(
  "%s is still a name",
  (word) => {
    test.each([
      "var @\nminimize @^2\nsubject to\n@ >= 1\n@ - 1 <= 4\n@\n  <= 7",
      "var x, @ in [0, 1]\nminimize x +\n@\nsubject to\n@: x >= @",
      "var x,\n@\nminimize x + @\nplot @, @ * t for t in [0, 1]",
      "var @[1..2]\nminimize @[1]\nsubject to\n@[1] >= @[2]",
      "var x\nlet @(t) = x*t\nminimize @(1)\nsubject to\n@(t) >= 0 for t in [0, 1]",
      "var x\nminimize x\nsubject to\n@ <= x for @ in [0, 1]",
      "var x\nminimize x\nsubject to\n@*x <= 1 for @\nin [0, 1]",
      "var x\nminimize x\nsubject to\n@ - 1 <= x for @ in 1..3\nplot\n@ for @ in [0, 1]",
      "param @ = 2\nvar x >= @ start @\nminimize (x +\n@)",
    ])("in %j", (text) => {
      const meaning = (name) => JSON.stringify(meaningOf(text.replaceAll("@", name)));
      expect(meaning(word)).toBe(meaning("plain").replaceAll("plain", word));
    });
  },
);
