import { describe, expect, test } from "vitest";
import { analyze, TYPING_STEPS } from "../../server/src/analysis";
import { expectOneProblem } from "./helpers";

const HEAD = `param A = [[1, 2, 3], [4, 5, 6]]
var x[1..3], y
var z complex
let p(t) = y*t
let g(s, t) = s*t
minimize sum(A*x) + abs(z) + p(1) + g(1, y)
subject to
`;

/** Each row is a constraint with its one problem marked, the code, words of the message, and the mended line. */
function constraints(rows) {
  test.each(rows)("%s", (...[line, code, words, mended]) =>
    expectOneProblem(HEAD + line, code, words, mended && HEAD + mended),
  );
}

describe("a complex value where a real one is needed", () => {
  constraints([
    ["«z + 1» <= 1", "not-real", "`z + 1` is complex", "abs(z + 1) <= 1"],
    ["max(«z*t» for t in [0, 1]) <= 1", "not-real", "What `max` compares"],
    ["erf(«z») <= 1", "not-real", "An argument of `erf`"],
    ["x[«1i»] <= 1", "not-real", "A subscript"],
    ["y >= t for t in [0, «1i»]", "not-real", "The end of an interval"],
    ["y >= abs(«1/(0*1i)»)", "undefined-value", "divides by 0"],
    ["y >= «sqrt(-1)»", "undefined-value", "not negative"],
  ]);
  test.each([
    ["var z complex\nminimize «z^2»", "The objective must be real"],
    ["var x in [0, «1i»]\nminimize x", "A bound must be real"],
    ["var x start «1i»\nminimize x", "A start must be real"],
    ["var z complex >= «0»\nminimize abs(z)", "no bounds"],
  ])("%j", (text, words) => expectOneProblem(text, "not-real", words));
});

describe("shapes that do not match are both given", () => {
  constraints([
    ["«x + [1, 2]» <= 1", "wrong-shape", "`x` is a list of 3, and `[1, 2]` is a list of 2"],
    ["«A*x <= x»", "wrong-shape", "`A*x` is a list of 2, and `x` is a list of 3"],
    ["«A*A» <= y", "wrong-shape", "`A` is a matrix of 2 by 3, and `A` is a matrix of 2 by 3"],
    ["dot(«x, A») <= 1", "wrong-shape", "two lists of the same length"],
    ["[y, «x»] <= 1", "wrong-shape", "a list of 3, but the first is a single number"],
    ["«p(1)[1]» <= 1", "wrong-shape", "takes no subscript"],
    ["x[2..«4»] <= 1", "subscript-out-of-range", "outside `x[1..3]`"],
    ["if(«x» > 0, y, 0) <= 1", "wrong-shape", "compares single numbers"],
    ["[t*y for t in «[0, 1]»] <= 1", "bad-interval", "range of integers"],
    ["norm(x, «0.5») <= 1", "bad-argument", "at least 1"],
    ["«norm(x, 1, 2)» <= 1", "wrong-arity", "1 or 2 arguments"],
    ["y >= chebyshev(«1.5», t) for t in [0, 1]", "bad-argument", "whole"],
  ]);
});

describe("what is ambiguous has a quick fix", () => {
  constraints([
    ["«x*x» <= 1", "wrong-shape", "`dot(u, v)`", "dot(x, x) <= 1"],
    ["«x/x» <= 1", "wrong-shape", "`./`", "x ./ x <= 1"],
    ["«A^2» <= y", "wrong-shape", "two things", "A.^2 <= y"],
    ["«norm(A)» <= y", "wrong-shape", "Frobenius", "sqrt(sum(abs(A).^2)) <= y"],
    [
      "max(«x*t» for t in [0, 1]) <= 1",
      "wrong-shape",
      "all its entries",
      "max(max(x*t) for t in [0, 1]) <= 1",
    ],
    ["«x'»*x <= 1", "bad-derivative", "transpose", "transpose(x)*x <= 1"],
    ["x[1«:»2] <= 1", "colon-range", "`1..2`", "x[1..2] <= 1"],
    ["«√y²» <= 1", "ambiguous-root", "`sqrt(y)^2`", "sqrt(y^2) <= 1"],
    ["«2√y» <= 1", "missing-operator", "`2*√y`", "2*√y <= 1"],
    ["«2‖x‖» <= 1", "missing-operator", "`2*‖x‖`", "2*‖x‖ <= 1"],
    ["«||x - 1||» <= 1", "absolute-bars", "norm", "norm(x - 1) <= 1"],
    [
      "abs(x[i] + «2i») <= 1 for i in 1..3",
      "ambiguous-imaginary",
      "`2*1i`",
      "abs(x[i] + 2*i) <= 1 for i in 1..3",
    ],
    ["abs(y + exp(«i»*pi)) <= 1", "unknown-name", "`1i`", "abs(y + exp(1i*pi)) <= 1"],
    ["re(exp(«jy»)) <= 1", "unknown-name", "`1j*y`", "re(exp(1j*y)) <= 1"],
    ["«real»(z) <= 1", "unknown-name", "`re`", "re(z) <= 1"],
    ["«Aᵀ»*[y, 1] <= 1", "unknown-name", "`transpose(A)`", "transpose(A)*[y, 1] <= 1"],
  ]);
  test("`1i` is not, whatever `i` is", () => {
    expect(analyze(`${HEAD}abs(x[i] + 1i*i) <= 1 for i in 1..3`).problems).toEqual([]);
  });
});

describe("derivatives and integrals", () => {
  constraints([
    ["«integral(t for t in [inf, inf])» <= y", "bad-integral", "same infinity"],
    [
      "«g'(y, t)» <= 1 for t in [0, 1]",
      "bad-derivative",
      "takes 2 arguments",
      "diff(g(y, t), t) <= 1 for t in [0, 1]",
    ],
    [
      "«sin''(t)» <= y for t in [0, 1]",
      "bad-derivative",
      "built in",
      "diff(sin(t), t, 2) <= y for t in [0, 1]",
    ],
    ["«p(1)'» <= 1", "bad-derivative", "`p'(1)`", "p'(1) <= 1"],
    ["«p'» <= t for t in [0, 1]", "bad-derivative", "`p'(t)`", "p'(t) <= t for t in [0, 1]"],
    ['p«"»(1) <= y', "wrong-symbol", "`''`", "p''(1) <= y"],
    ["diff(y^2, «y») <= 1", "bad-derivative", "neither"],
    ["diff(p(t), t, «-1») <= 1 for t in [0, 1]", "bad-derivative", "at least 0"],
    ["let f(t) = sqrt(t)\n«f'(0)» <= y", "undefined-value", "no such derivative"],
    ["«integral(1/t for t in [0, 1])» <= y", "divergent-integral", "diverge"],
    ["«integral(sin(y*sum(u)) for u[1..30] in [0, 1])» <= 1", "too-many-indices", "at most 8"],
    ["integral(y for k in «1..3») <= 1", "bad-interval", "`sum`"],
    ["sum(y*t for t in «[0, 1]») <= 1", "bad-interval", "`integral`"],
    ["«integral(y, 0, 1)» <= 1", "wrong-arity", "`integral(e for t in [a, b])`"],
    ["«integral(max(y*s*t for s in [0, 1]) for t in [0, 1])» <= 1", "misplaced-extremum", "An integral"],
    ["integral(«t»*y) <= 1", "unbound-index", "`integral(... for t in [0, 1])`"],
  ]);
});

test("a name that is declared too late does not mean the built-in", () => {
  const text = "var x\nminimize «gamma»*x\nparam gamma = 2";
  expectOneProblem(text, "used-before-declaration", "line 3");
});

test.each([
  ["sum([k for k in 1..1e7])", "4,000,000 entries"],
  ["sum([[j for j in 1..1e9] for k in 1..2])", "4,000,000 entries"],
  ["diff(p(t), t, 1e9)", "at most 20"],
  [`p${"'".repeat(21)}(t)`, "at most 20"],
  ["chebyshev(1e9, t)", "from 0 to"],
])("%s is refused at once", (expression, words) => {
  const { problems } = analyze(`${HEAD}${expression} <= t*y for t in [0, 1]`, { maxSteps: TYPING_STEPS });
  expect(problems.map(({ message }) => message)).toEqual([expect.stringContaining(words)]);
});

test.each([
  ["abs(«e»^(1i*t) - y) <= 1 for t in [0, 1]", "unknown-name", "abs(exp(1i*t) - y) <= 1 for t in [0, 1]"],
  ["«e»^y <= 2", "unknown-name", "exp(y) <= 2"],
  ["«e»⁻ᵗ <= y for t in [0, 1]", "unknown-name", "exp(-t) <= y for t in [0, 1]"],
  ["2^«{»y + 1} <= 1", "unknown-character", "2^(y + 1) <= 1"],
  ["«⌊»t⌋ <= y for t in [0, 1]", "unknown-character", "floor(t) <= y for t in [0, 1]"],
  ["«⟨»x, x⟩ <= 1", "unknown-character", "dot(x, x) <= 1"],
  ["x^«T»*x <= 1", "unknown-name", "transpose(x)*x <= 1"],
  ["«Γ»(y) <= 1", "unknown-name", "gamma(y) <= 1"],
  ["integral(y*t «dt» for t in [0, 1]) <= 1", "unexpected", "integral(y*t for t in [0, 1]) <= 1"],
  ["y >= exp(-t) for «t >= 0»", "bad-domain", "y >= exp(-t) for t in [0, inf]"],
  ["y >= sin(t) for t in «ℝ»", "bad-domain", "y >= sin(t) for t in [-inf, inf]"],
  ["y >= sum(u) for u in «[-1, 1]^3»", "bad-domain", "y >= sum(u) for u[1..3] in [-1, 1]"],
  ["var _k «in {0, 1}»", "bad-domain", "var _k binary"],
  ["var _k in [0, 5]«,» integer", "unexpected", "var _k in [0, 5] integer"],
  ["show twice «=» 2*y", "unexpected", "show twice: 2*y"],
  ["plot x «vs» x", "wrong-symbol", "plot x against x"],
  ["y «mod» 2 <= 1", "missing-parentheses"],
  ["x[«:»] <= 1", "colon-range"],
  ["x[2..«end»] <= 1", "unknown-name"],
  ["param _a «in» [0, 2] = 1", "unexpected"],
])("the habit in %s is recognised", (marked, code, mended?) => {
  expectOneProblem(HEAD + marked, code, "", mended && HEAD + mended);
});
