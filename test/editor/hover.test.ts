import { describe, expect, it } from "vitest";
import { expandFully, hoverAt } from "../../server/src/editor";
import { fixture } from "./fixture";

function hover(marked, { markdown = false, files = undefined } = {}) {
  const { document, position } = fixture(marked, files);
  return hoverAt(document, position, { markdown })?.contents.value;
}

describe("a name", () => {
  it.each([
    ["param n = 2*3\nvar c[1..$0n]", "param n = 2*3\n\nParameter. Value: 6"],
    ["param $0h[k in 0..2] = 1/(k + 1)", "3 entries (0..2): [1, 0.5, 0.3333333333]"],
    ["param $0m = [[1, 2], [3, 4]]", "2 × 2 entries (1..2, 1..2): [[1, 2], [3, 4]]"],
    ["param $0w[k in 1..500] = k", "500 entries (1..500): [1, 2, 3, 4, 5, 6, 7, 8, …]"],
    ["var x$0", "Variable. A single number. Bounds: none. Start: 0."],
    ["var a, $0b in [1, inf]", "Bounds: [1, inf]. Start: 1."],
    [
      "var $0c[i in 1..2] in [0, i] start 1/i",
      "2 entries (1..2). Bounds: from 0 to [1, 2]. Start: [1, 0.5].",
    ],
    ["let f(s, t) = s *  # why\n  t\nminimize $0f(1, 2)", "let f(s, t) = s * t\n\nFunction."],
    ["let f(s) = $0s", "s is an argument of this function."],
    ["var x\nminimize max(x*$0t for t in [0, 1])", "t in [0, 1]\n\nContinuous index."],
    ["param s = sum($0i for i in 1..3)", "i in 1..3\n\nInteger index."],
    ["param a = $0ln(2)", "The natural logarithm."],
    ["param sin = 3\nparam a = $0sin", "Value: 3"],
    ["param $0n = 4\nvar x in [\nminimize (", "Value: 4"],
  ])("in %j shows %j", (marked, text) => expect(hover(marked)).toContain(text));

  it("shows the comment beside its declaration, or else the lines above", () => {
    expect(hover("# Title\nparam $0n = 1  # the degree")).toMatch(/Value: 1\n\nthe degree$/);
    expect(hover("# Title\n\n# The degree,\n% at most.\nparam $0n = 1")).toMatch(
      /Value: 1\n\nThe degree, at most.$/,
    );
    expect(hover("param m = 1  # other\nparam $0n = 1")).toMatch(/Value: 1$/);
  });

  it("covers the name", () => {
    const { document, position, mark, expected } = fixture("param size = 1\nvar x[1..«si$0ze»]");
    expect(mark([hoverAt(document, position, { markdown: true }).range])).toBe(expected);
  });
});

describe("a constraint or the objective", () => {
  const head = "var x, y\nminimize x\nsubject to\n  ";

  it.each([
    [
      `${head}$0top: x*t >= sin(t) for t in [0, pi]`,
      "Linear in the variables. Holds for every t in [0, 3.141592654].",
    ],
    [`${head}x*y $0<= 1`, "Constraint. Quadratic in the variables."],
    [`${head}exp(x*t) <= 2 $0for t in [0, 1]`, "Nonlinear in the variables."],
    [
      `${head}abs(x - t) $0<= y for t in [0, 1]`,
      "Linear in the variables once abs, max and min are rewritten.",
    ],
    [
      `${head}x $0>= t for j in 1..3, t in [0, j]`,
      "A family of 3 constraints. Together they span t in [0, 3].",
    ],
    [`${head}x $0>= s*t for s in [0, 1], t in [0, 2] where s <= t`, "s in [0, 1], t in [0, 2], as far as"],
    ["var x\n$0minimize x^2", "Objective. Quadratic in the variables."],
  ])("in %j shows %j", (marked, text) => expect(hover(marked)).toContain(text));
});

it.each([
  ["$0var x", "Declares unknowns"],
  ["var x $0start 1", "from which the solver starts"],
  ["options $0inner = sqp", "Default: sqp"],
  ["OPTIONS $0Inner = SQP", "Default: sqp"],
  ["options q = 3, method = $0reduction", "discretization: "],
])("teaches in %j", (marked, text) => expect(hover(marked)).toContain(text));

it("lists the columns of a data file", () => {
  expect(hover('param y = csv("$0a.csv", "w")', { files: { "a.csv": "t,v\n1,2\n" } })).toBe("Columns: t, v");
});

it.each(["var x # a $0comment", "minimize $0unknown", "$0", "param n = 1 $0 + 2"])(
  "shows nothing in %j",
  (marked) => expect(hover(marked)).toBeUndefined(),
);

it("keeps the user's text from being read as markdown", () => {
  const markdown = hover('param $0y = csv("```", "v")  # **a** [b](c) <img> `d` www.e.org http://f', {
    markdown: true,
  });
  expect(markdown).toContain('``````sip\nparam y = csv("```", "v")\n``````');
  expect(markdown).toContain(String.raw`\*\*a\*\* \[b\](c) \<img\> \`d\` www\.e.org http\://f`);
});

it("shows the values of a costly model once it has been expanded", () => {
  const { document, position, text } = fixture("param $0s = sum(1 for i in 1..1000, j in 1..1000)");
  const shown = (known) => hoverAt(known, position, { markdown: false }).contents.value;
  expect(shown(document)).toMatch(/Parameter\.$/);
  expect(shown({ ...document, expansion: expandFully(text) })).toContain("Value: 1000000");
});
