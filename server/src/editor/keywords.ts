import type { StatementKeyword } from "../../../grammar/tree";

export type Keyword = StatementKeyword | "for" | "in" | "where" | "start" | "complex";

/** What each keyword is for, with lines that show it in use. */
export const KEYWORDS: Record<Keyword, { readonly help: string; readonly examples: readonly string[] }> = {
  param: {
    help: "Declares a constant: a number, a list, a formula over a range, or a column of a CSV file.",
    examples: [
      "param n = 6",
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
    help: "Draws expressions at the solution, in the report.",
    examples: ["plot p(t), tan(t) for t in [0, 1]"],
  },
  for: {
    help: "Runs over every point of an interval `[a, b]`, or over each whole number of a range `a..b`.",
    examples: ["p(t) >= 0 for t in [0, 1]", "sum(c[i] for i in 1..n)"],
  },
  in: {
    help: "Gives an index its interval `[a, b]` or its range `a..b`, or a variable its bounds.",
    examples: ["p(t) >= 0 for t in [0, 1]", "var x in [0, inf]"],
  },
  where: {
    help: "Keeps only the points of a `for` that meet the conditions.",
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
};

export function isKeyword(kind: string): kind is Keyword {
  return Object.hasOwn(KEYWORDS, kind);
}
