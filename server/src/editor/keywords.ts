import type { NumberKind, StatementKeyword } from "../../../grammar/tree";

export type Keyword = StatementKeyword | NumberKind | "for" | "in" | "where" | "start" | "against";

/** What each keyword is for, with lines that show it in use. */
export const KEYWORDS: Record<Keyword, { readonly help: string; readonly examples: readonly string[] }> = {
  param: {
    help: "Declares a constant: a number, a list, a formula over a range, or a column of a CSV file. A number with a range gets a slider in the report.",
    examples: [
      "param n = 6",
      "param edge = 0.16 in [0.12, 0.3]",
      "param w = [1, 2.5, 4]",
      "param h[k in 0..n] = 1/(k + 1)",
      'param y = csv("data.csv", "y")',
    ],
  },
  var: {
    help: "Declares unknowns for the solver to choose. They are free and start at 0 unless you say otherwise.",
    examples: ["var x", "var a, b in [0, inf] start 1", "var c[0..n]"],
  },
  let: {
    help: "Names an expression or a function, for use in later lines. It may be complex, or an array.",
    examples: ["let r = x^2 + y^2", "let p(t) = a + b*t", "let r(t) = [cos(t), sin(t)]"],
  },
  minimize: {
    help: "The objective, to be made as small as possible. A model has exactly one objective.",
    examples: ["minimize x^2 + y^2", "minimize max(abs(p(t) - f(t)) for t in [0, 1])"],
  },
  maximize: {
    help: "The objective, to be made as large as possible. A model has exactly one objective.",
    examples: ["maximize x + y", "maximize min(p(t) for t in [0, 1])"],
  },
  "subject to": {
    help: "Begins the constraints, one to a line. Each may have a label, and a `for`.",
    examples: ["subject to", "  x + y == 1", "  above: p(t) >= tan(t) for t in [0, 1]"],
  },
  options: {
    help: "Sets the solver's options for this model.",
    examples: ["options method = discretization, q = 20"],
  },
  plot: {
    help: "Draws expressions at the solution, in the report: curves over an interval, and lists as points or stems. Plots with one label share a figure.",
    examples: [
      "plot p(t), tan(t) for t in [0, 1]",
      "plot route: y(t) against x(t) for t in [0, 1]",
      "plot h",
    ],
  },
  against: {
    help: "Gives a plot its horizontal coordinate: for a curve in the plane, or for lists as points.",
    examples: ["plot y(t) against x(t) for t in [0, 1]", "plot volts against load"],
  },
  show: {
    help: "Reports values at the solution: numbers, arrays or complex. Here `max` and `min` over an interval may stand anywhere.",
    examples: ["show depth: 20*log10(ripple)", "show p(0), max(p'(t) for t in [0, 1])"],
  },
  for: {
    help: "Runs over every point of an interval `[a, b]`, or over each whole number of a range `a..b`. An end of an interval may be `inf`, or depend on the variables.",
    examples: [
      "p(t) >= 0 for t in [0, 1]",
      "dot(a + u, x) <= 1 for u[1..n] in [-1, 1]",
      "sum(c[i] for i in 1..n)",
    ],
  },
  in: {
    help: "Gives an index its interval `[a, b]` or its range `a..b`, a variable its bounds, or a param the range of its slider.",
    examples: ["p(t) >= 0 for t in [0, 1]", "var x in [0, inf]"],
  },
  where: {
    help: "Keeps only the points of a `for` that meet the conditions. Over intervals, they may depend on the variables.",
    examples: ["g(s, t) <= 0 for s in [0, 1], t in [0, 1] where s^2 + t^2 <= 1"],
  },
  start: {
    help: "The value from which the solver starts. It matters where a model has several local optima.",
    examples: ["var x start 1", "var c[i in 1..n] start 1/i"],
  },
  complex: {
    help: "Makes the variables complex: the solver chooses a real and an imaginary part for each entry.",
    examples: ["var w[1..n] complex", "var z complex start 1 + 2i"],
  },
  integer: {
    help: "Lets the variables take whole numbers only.",
    examples: ["var k[0..n] in [-128, 127] integer"],
  },
  binary: {
    help: "Lets the variables take only the values 0 and 1.",
    examples: ["var used[1..n] binary"],
  },
};

export function isKeyword(kind: string): kind is Keyword {
  return Object.hasOwn(KEYWORDS, kind);
}
