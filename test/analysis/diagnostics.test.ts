import { describe, expect, test } from "vitest";
import { analyze } from "../../server/src/analysis";
import { expectOneProblem } from "./helpers";

const HEAD = "param n = 3\nvar x[1..n]\nvar y\nminimize y + x[n]\nsubject to\n";

/** Each row is a constraint with its one problem marked, the code, words of the message, and the mended line. */
function constraints(rows) {
  test.each(rows)("%s", (...[line, code, words, mended]) =>
    expectOneProblem(HEAD + line, code, words, mended && HEAD + mended),
  );
}

/** The same for whole models. */
function models(rows) {
  test.each(rows)("%j", (...[text, code, words, mended]) => expectOneProblem(text, code, words, mended));
}

describe("what is ambiguous shows the right spelling", () => {
  constraints([
    ["«2y» <= 1", "missing-operator", "`2*y`", "2*y <= 1"],
    ["«2 y^2» <= 1", "missing-operator", "`2*y^2`", "2 * y^2 <= 1"],
    ["«2(y + 1)» <= 1", "missing-operator", "`2*(y + 1)`", "2*(y + 1) <= 1"],
    ["«(y + 1)(y - 1)» <= 1", "missing-operator", "`(y + 1)*(y - 1)`", "(y + 1)*(y - 1) <= 1"],
    ["«n(y + 1)» <= 1", "missing-operator", "`n*(y + 1)`", "n*(y + 1) <= 1"],
    ["y <= «2π»", "missing-operator", "`2*π`", "y <= 2*π"],
    ["y <= «1 000»", "missing-operator", "without gaps"],
    ["y <= «1_000»", "missing-operator", "without gaps"],
    ["«sin y» <= 1", "missing-parentheses", "`sin(y)`", "sin(y) <= 1"],
    ["-«sin 2y» <= 1", "missing-parentheses", "`sin(2*y)`", "-sin(2*y) <= 1"],
    ["«sin²(y)» <= 1", "missing-parentheses", "`sin(y)^2`", "sin(y)^2 <= 1"],
    ["«sin^-1(y)» <= 1", "missing-parentheses", "`asin`"],
    ["y <= «sin»", "missing-parentheses", "needs arguments"],
    ["«x(1)» <= 2", "wrong-brackets", "`x[1]`", "x[1] <= 2"],
    ["«sin[y]» <= 2", "wrong-brackets", "`sin(y)`", "sin(y) <= 2"],
    ["«|y - 1|» <= 2", "absolute-bars", "`abs(y - 1)`", "abs(y - 1) <= 2"],
    ["x[i] >= 0 for i in 1«:»n", "colon-range", "`1..n`", "x[i] >= 0 for i in 1..n"],
    ["y <= «0,5»", "decimal-comma", "`0.5`", "y <= 0.5"],
    ["y <= («1,5»*n)", "decimal-comma", "`1.5`", "y <= (1.5*n)"],
    ["y <= «1,000»", "decimal-comma", "`1000` if the comma marks thousands"],
    ["y <= t for t in [0, «0,5»]", "decimal-comma", "`0.5`", "y <= t for t in [0, 0.5]"],
    ["y <= t for t in [0,«0,5»]", "decimal-comma", "`0.5`", "y <= t for t in [0,0.5]"],
    ["y <= t for t in [0, 1] where t <= «0,5»", "decimal-comma", "`0.5`"],
    ["max(y, «0,5») <= 1", "decimal-comma", "`0.5`", "max(y, 0.5) <= 1"],
    ["y <= «sin(0,5)»", "wrong-arity", "`0.5`", "y <= sin(0.5)"],
    ["y <= n «//» 2", "ambiguous-comment", "starts a comment"],
    ["y <= 5«%»", "ambiguous-comment", "`/100`"],
    ["y <= 1\n    «-» x[1] <= 2", "ambiguous-line", "new constraint", "y <= 1\n- x[1] <= 2"],
  ]);
  models([
    [
      "param w = [«0,5», 1,5]\nvar x\nminimize x * w[1]",
      "decimal-comma",
      "`0.5`",
      "param w = [0.5, 1.5]\nvar x\nminimize x * w[1]",
    ],
    [
      "param w = «[1 -2]»\nvar x\nminimize x * w[1]",
      "unexpected",
      "commas",
      "param w = [1, -2]\nvar x\nminimize x * w[1]",
    ],
  ]);
});

describe("a habit from a paper or another tool is one error", () => {
  constraints([
    ["y >= t for «0 ≤ t ≤ pi/2»", "bad-domain", "`t in [0, pi/2]`", "y >= t for t in [0, pi/2]"],
    ["y >= t for «n <= t <= n + 1»", "bad-domain", "`t in [n, n + 1]`", "y >= t for t in [n, n + 1]"],
    ["max(y*t for «-1 <= t <= 1») <= 2", "bad-domain", "interval", "max(y*t for t in [-1, 1]) <= 2"],
    ["y >= s*t for «s, t in [0, 1]»", "bad-domain", "own `in`", "y >= s*t for s in [0, 1], t in [0, 1]"],
    ["y >= 1 + «...»\n 2", "unknown-character", "a long line goes on"],
    ["y >= 1 «\\»\n * 2", "unknown-character", "A long line goes on"],
    ["y >= i for i in 1«...»n", "unknown-character", "`1..n`"],
    ["y >= 1 «/* so */»", "unknown-character", "`#`"],
    ["y >= «cot»(2)", "unknown-name", "`cos(x)/sin(x)`"],
    ["sum(«y^2») <= 1", "wrong-shape", "or a list"],
    ["y >= «arctg»(2)", "unknown-name", "`atan`", "y >= atan(2)"],
  ]);
  models([
    [
      "var «0 <= x <= 1» start 1\nminimize x",
      "bad-domain",
      "`x in [0, 1]`",
      "var x in [0, 1] start 1\nminimize x",
    ],
    ["var x ∈ «ℝ²»\nminimize x[1]", "bad-domain", "is free"],
    ["param a «:=» 1\nvar x\nminimize a*x", "wrong-symbol", "`=`", "param a = 1\nvar x\nminimize a*x"],
    ["var x\nminimize «f(x) =»x^2", "unexpected", "no label or name", "var x\nminimize x^2"],
    [
      "var x\nminimize x\n«st» x >= 1",
      "misspelt-keyword",
      "`subject to`",
      "var x\nminimize x\nsubject to x >= 1",
    ],
    ["var x\nminimize x\n«such that» 1 <= x", "misspelt-keyword", "`subject to`"],
    ["«```sip»\nvar x\nminimize x", "unknown-character", "Markdown fence"],
  ]);
});

describe("syntax", () => {
  constraints([
    ["y «=» 1", "single-equals", "`==`", "y == 1"],
    ["y «=<» 1", "wrong-symbol", "`<=`", "y <= 1"],
    ["x[i] >= 0 for i «=» 1..n", "wrong-symbol", "`in`", "x[i] >= 0 for i in 1..n"],
    ["y <= t for t in [0, 2] where t > 0 «and» t < 1", "wrong-symbol", "`,`"],
    ["y «!=» 1", "unknown-character", "inequality"],
    ["y <= «∫»2", "unknown-character", "`integral(e for"],
    ["y <= 2^«{»n}", "unknown-character", "`( )`"],
    ["y <= «\0»", "unknown-character", "U+0000"],
    ["y <= «1e999»", "bad-number", "too large", "y <= inf"],
    [
      "y <= sin«(»t for t in [0, 1]\ny >= 0",
      "unclosed-bracket",
      "never closed",
      "y <= sin(t) for t in [0, 1]\ny >= 0",
    ],
    ["x«[»1 <= 2\ny >= 0", "unclosed-bracket", "`]`", "x[1] <= 2\ny >= 0"],
    [
      "max(abs«(»y - t for t in [0, 1]) <= 1",
      "unclosed-bracket",
      "`)`",
      "max(abs(y - t) for t in [0, 1]) <= 1",
    ],
    ["y <= sin(1)«)»", "mismatched-bracket", "closes no bracket", "y <= sin(1)"],
    ["y <= t for t in [0, 1«)»", "mismatched-bracket", "`[a, b]`", "y <= t for t in [0, 1]"],
    ["y <= t for t in «(0, 1)»", "bad-domain", "`[a, b]`", "y <= t for t in [0, 1]"],
    ["y <= t for t in «[0..1]»", "bad-domain", "without brackets", "y <= t for t in [0, 1]"],
    ["y <= i for i in «[1,2,3]»", "bad-domain", "two ends"],
    ["y <= i for i in «1 to n»", "bad-domain", "`1..n`", "y <= i for i in 1..n"],
    ["y «<=»", "incomplete", "Expected an expression after `<=`"],
    ["y <= t for «t»", "incomplete", "Expected `in`"],
    ["y <= 1«,» y >= 0", "unexpected", "`;`", "y <= 1; y >= 0"],
    ["y <= t«,» t ∈ [0, 1]", "unexpected", "`for`", "y <= t for t ∈ [0, 1]"],
    ["y «in» [0, 1]", "unexpected", "`low <= e <= high`"],
    ["y <= [1«..»2]", "unexpected", "only in a `for`"],
    ["«y + 1»", "bad-comparison", "Expected a constraint"],
    ["«this is my model»", "bad-comparison", "Expected a constraint"],
    ["0 <= y «>=» 1", "bad-comparison", "runs one way"],
    ["y <= («1 <= 2»)", "bad-comparison", "`if("],
    ["y <= if(«n», 1, 2)", "bad-comparison", "Expected a comparison"],
    ["y «<» 1", "strict-inequality", "read as `<=`", "y <= 1"],
  ]);
  models([
    ["var x\n«minimze» x^2", "misspelt-keyword", "`minimize`", "var x\nminimize x^2"],
    ["var x\n«min» (x - 1)^2", "misspelt-keyword", "`minimize`", "var x\nminimize (x - 1)^2"],
    ["«variable» x start 1\nminimize x", "misspelt-keyword", "`var`", "var x start 1\nminimize x"],
    [
      "var x\nminimize x\n«such that»\nx >= 1",
      "misspelt-keyword",
      "`subject to`",
      "var x\nminimize x\nsubject to\nx >= 1",
    ],
    ["«n» = 3\nvar x\nminimize n * x", "missing-keyword", "`param`", "param n = 3\nvar x\nminimize n * x"],
    ["var x\n«f»(t) = t\nminimize f(x)", "missing-keyword", "`let`", "var x\nlet f(t) = t\nminimize f(x)"],
    ["param«:» m = 2\nvar x\nminimize m * x", "incomplete", "Expected a name"],
    ["var x[«3»]\nminimize x[1]", "bad-domain", "`1..3`", "var x[1..3]\nminimize x[1]"],
    ["var x in «0..1»\nminimize x", "bad-domain", "are an interval", "var x in [0, 1]\nminimize x"],
    ["var x «y»\nminimize x + y", "unexpected", "commas", "var x, y\nminimize x + y"],
    ["var x «=» 1\nminimize x", "unexpected", "`start`", "var x start 1\nminimize x"],
    ["var x >= 0«,» y >= 1\nminimize x + y", "unexpected", "`;`", "var x >= 0; var y >= 1\nminimize x + y"],
    ["var x >= 0 «>= 1»\nminimize x", "unexpected", "already has a lower bound"],
    ["var x «>» 0\nminimize x", "strict-inequality", "`>=`", "var x >= 0\nminimize x"],
    [
      "param n «==» 1\nvar x\nminimize n * x",
      "wrong-symbol",
      "single `=`",
      "param n = 1\nvar x\nminimize n * x",
    ],
    ["var x\nparam f«(»t) = t\nminimize f(x)", "unexpected", "`let`", "var x\nlet f(t) = t\nminimize f(x)"],
    ["var x«(»1..2)\nminimize x[1]", "unexpected", "square", "var x[1..2]\nminimize x[1]"],
    ["var x\nminimize «cost:» x", "unexpected", "no label"],
    ["var «in»\nminimize 1", "reserved-word", "keyword"],
    ["var x\nminimize x * t «for» t in [0, 1]", "unexpected", "`max(e for ...)`"],
    [
      "var a[1..2, 1..2]\nminimize a[1«][»2]",
      "unexpected",
      "`a[i, j]`",
      "var a[1..2, 1..2]\nminimize a[1, 2]",
    ],
    ['param y = csv(«"data.csv)»\nvar x\nminimize x * y[1]', "unclosed-string", "closing"],
  ]);
});

describe("names", () => {
  constraints([
    ["y <= «sine»(1)", "unknown-name", "Did you mean `sin`?", "y <= sin(1)"],
    ["y <= «PI»", "unknown-name", "`pi`", "y <= pi"],
    ["«Y» + Y <= 1", "unknown-name", "`y`", "y + y <= 1"],
    ["«x1» <= 1", "unknown-name", "`x[1]`", "x[1] <= 1"],
    ["«x₂» <= 1", "unknown-name", "`x[2]`", "x[2] <= 1"],
    ["«ny» <= 1", "unknown-name", "`n*y`", "n*y <= 1"],
    ["y <= «e»^2", "unknown-name", "`exp(1)`"],
    ["«pow»(y, 2) <= 1", "unknown-name", "`a^b`"],
    ["y <= sin(«tt») for t in [0, 1]", "unknown-name", "`t`", "y <= sin(t) for t in [0, 1]"],
    ["y <= «constructor»", "unknown-name", "not declared"],
    ["y <= «t» + t", "unbound-index", "`for t in [0, 1]`", "y <= t + t for t in [0, 1]"],
    ["x[«i»] <= 1", "unbound-index", "`for i in 1..n`", "x[i] <= 1 for i in 1..n"],
    ["x[i] <= «t» for i in 1..n", "unbound-index", "Add", "x[i] <= t for i in 1..n, t in [0, 1]"],
    ["sum(x[«i»]) <= 1", "unbound-index", "`sum(... for i in 1..n)`", "sum(x[i] for i in 1..n) <= 1"],
    ["sum(x[i] for i in 1..n) <= «i»", "unbound-index", "covers only"],
    [
      "y <= u for u in [2, 3]\ny >= «u»",
      "unbound-index",
      "[2, 3]",
      "y <= u for u in [2, 3]\ny >= u for u in [2, 3]",
    ],
    ["y <= «z»\nvar z\n", "used-before-declaration", "line 7", "var z\ny <= z\n"],
    ["y <= 1 for «t» in [0, 1]", "ignored-index", "`t`", "y <= 1"],
    ["y <= t for t in [0, 1], «t» in [0, 2] where t >= 0", "duplicate-name", "already declared"],
    ["a: y <= 1\n«a»: y >= 0", "duplicate-label", "line 6"],
    ["«n <= 4»", "constant-constraint", "no variable"],
  ]);
  models([
    ["minimize «x»^2 + x", "unknown-name", "Declare it", "var x\nminimize x^2 + x"],
    ["var \u03bc\nminimize «\u00b5»", "unknown-name", "Did you mean", "var \u03bc\nminimize \u03bc"],
    ["var ripple\nminimize «riple»", "unknown-name", "`ripple`", "var ripple\nminimize ripple"],
    ["var x\nlet r = «nope»\nminimize x", "unknown-name", "not declared"],
    ["var x\nminimize x * «t»", "unbound-index", "`max(", "var x\nminimize max(x * t for t in [0, 1])"],
    ["var x\nlet f(t) = «f»(t - 1)\nminimize f(x)", "recursive-definition", "its own declaration"],
    ["var x\nvar «x»\nminimize x", "duplicate-name", "line 1"],
    ["var a[i in 1..3, j in 1..«i»]\nminimize a[1, 1]", "unbound-index", "rectangular"],
    ["param «m» = 1\nvar x\nminimize x", "unused-name", "never used", "var x\nminimize x"],
    ["var x, «y» >= 0\nminimize x", "unused-name", "stays at its start", "var x >= 0\nminimize x"],
    ["var x\nlet f(«t») = x\nminimize f(1)", "unused-name", "`t`"],
    ["var x, sum\nminimize «sum»(x for i in 1..2) + sum", "wrong-brackets", "hides the built-in"],
  ]);
});

describe("shapes and values", () => {
  constraints([
    ["y <= «sin(1, 2)»", "wrong-arity", "takes 1 argument, not 2"],
    ["y <= «max()»", "wrong-arity", "not 0"],
    ["y <= abs(i «for i in 1..n»)", "wrong-arity", "takes no `for`"],
    ["y <= x[«x»]", "wrong-shape", "`x[i]`"],
    ["«y[1]» <= 1", "wrong-shape", "no subscript"],
    ["«x[1, 2]» <= 1", "wrong-shape", "1 subscript, not 2"],
    ["y <= length(«n»)", "wrong-shape", "takes a list"],
    ["x[«i + 1»] <= 1 for i in 1..n", "subscript-out-of-range", "4 is outside `x[1..3]`, when i = 3"],
    ["x[«n / 2»] <= 1", "not-integer", "is 1.5"],
    ["x[«y»] <= 1", "not-constant", "a variable"],
    ["x[«t»] <= 1 for t in [1, 2]", "not-constant", "a continuous index"],
    ["y <= i for t in [0, 1], i in «1..t»", "not-constant", "a continuous index"],
    ["y <= «log(-1)»", "undefined-value", "a positive argument"],
    ["y <= «log(0)»", "undefined-value", "a positive argument"],
    ["y <= 1 + «1 / (i - 2)» for i in 1..n", "undefined-value", "divides by 0, when i = 2"],
    ["«y / 0» <= 1", "undefined-value", "divides by 0"],
    ["y <= «(-8)^(1/3)»", "undefined-value", "raises -8"],
    ["y <= «max(i for i in 1..0)»", "undefined-value", "over nothing"],
    ["y >= «inf»", "infinite-value", "infinite"],
    ["«y + inf» <= 1", "infinite-value", "infinite"],
    ["y <= i «for i in 3..1»", "empty-range", "no effect"],
    ["y <= interp(«[0, 2, 1]», [1, 2, 3], t) for t in [0, 1]", "bad-table", "entry 3 is 1, after 2"],
    ["y <= «interp([0, 1], [1, 2, 3], 0)»", "bad-table", "2 points and 3 values"],
    ["y <= «interp([0, 1], [1, 2], 2)»", "undefined-value", "outside"],
  ]);
  models([
    ["var x in [«1, 0»]\nminimize x", "empty-bounds", "[1, 0]", "var x in [0, 1]\nminimize x"],
    ["var x[i in 1..3] in [«i, 2»]\nminimize x[1]", "empty-bounds", "`x[3]`"],
    [
      "var x in [0, 1] start «2»\nminimize x",
      "start-outside-bounds",
      "starts at 1",
      "var x in [0, 1] start 1\nminimize x",
    ],
    ["var x start «inf»\nminimize x", "infinite-value", "finite"],
    ["var x[1..2] start «[1, 2, 3]»\nminimize x[1]", "wrong-shape", "3 entries, but `x` has 2"],
    ["var a, b start «[1, 2]»\nminimize a + b", "wrong-shape", "applies to each"],
    ["var x[«3..1»]\nminimize x[1]", "empty-range", "runs upwards"],
    ["param a = [[1, 2], «[3]»]\nvar x\nminimize x * a[1, 1]", "wrong-shape", "rectangular"],
    ["var x\nparam p = «x»\nminimize p", "not-constant", "a variable"],
    ["var x\nlet v = [x, 1]\nminimize «v»", "wrong-shape", "single number"],
    [
      "var c[1..2]\nlet f(k) = c[«k»]\nminimize sum(f(2 * i) for i in 1..2)",
      "subscript-out-of-range",
      "when i = 2, k = 4",
    ],
  ]);
});

describe("index sets", () => {
  const nine = [..."abcdefghi"];
  const over = (names) => names.map((name) => `${name} in [0, 1]`).join(", ");
  constraints([
    ["y «==» t for t in [0, 1]", "equality-over-interval", "infinitely many equations"],
    ["y <= t for t in «[1, 0]»", "bad-interval", "reversed", "y <= t for t in [0, 1]"],
    ["y <= sum(t for t in «[0, 1]»)", "bad-interval", "range of integers"],
    ["«plot y»", "bad-interval", "A plot runs over an interval"],
    ["y <= max(i «for i in 1..n where i <= t») for t in [0, 1]", "not-constant", "`if(...)`"],
    [
      `y <= ${nine.join(" + ")} for ${over(nine.slice(0, 8))}, «i in [0, 1]»`,
      "too-many-indices",
      "At most 8",
    ],
    [
      `let m = max(y * h * i for ${over(nine.slice(7))})\n«m» <= ${nine.slice(0, 7).join(" + ")} for ${over(nine.slice(0, 7))}`,
      "too-many-indices",
      "At most 8",
    ],
    ["y <= «max(t * y for t in [0, 1])»", "misplaced-extremum", "only where a smaller value is better"],
    ["«min(t * y for t in [0, 1])» <= 1", "misplaced-extremum", "only where a larger value is better"],
    ["-2 * «max(t * y for t in [0, 1])» <= 1", "misplaced-extremum", "smaller value"],
    ["«max(t * y for t in [0, 1])»^2 <= 1", "misplaced-extremum", "weighted by constants"],
    ["y * «max(t * y for t in [0, 1])» <= 1", "misplaced-extremum", "weighted by constants"],
    ["0 <= «max(t * y for t in [0, 1])» <= 1", "misplaced-extremum", "both"],
    ["«max(t * y for t in [0, 1])» == 1", "misplaced-extremum", "`==`"],
    ["max(«min(s * t * y for s in [0, 1])» for t in [0, 1]) <= 1", "misplaced-extremum", "larger value"],
    ["let m = max(t * y for t in [0, 1])\nm <= 1\n«m» >= 0", "misplaced-extremum", "on line 6"],
    ["param _m = «max(sin(t) for t in [0, 1])»", "misplaced-extremum", "A `param` cannot"],
    ["plot «max(s * t * y for s in [0, 1])» for t in [0, 1]", "misplaced-extremum", "plotted"],
  ]);
});

describe("the outline and options", () => {
  constraints([
    ["«maximize» y", "duplicate-objective", "line 4"],
    ["options «tol» = 1e-6", "bad-option", "`tolerance`", "options tolerance = 1e-6"],
    ["options method = «reductoin»", "bad-option", "`discretization`", "options method = reduction"],
    ["options inner = «norm-relax»", "bad-option", "`sqp`", "options inner = norm-relaxed"],
    ["options certify = «1»", "bad-option", "`true` or `false`", "options certify = true"],
    ["options q = «0.5»", "bad-option", "whole number"],
    ["options q = 2, «q» = 3", "bad-option", "twice"],
    ["options «constructor» = 1", "bad-option", "no option"],
  ]);
  models([
    ["«»", "missing-objective", "`minimize e`"],
    ["var x\n«subject to»\nx >= 1", "missing-objective", "`minimize e`"],
    ["«minimize» 1", "no-variables", "`var x`"],
    [
      "var x\nminimize x\n«x >= 1»\nx <= 2",
      "missing-subject-to",
      "after `subject to`",
      "var x\nminimize x\nsubject to\nx >= 1\nx <= 2",
    ],
  ]);
});

test("each mistake is one error, and the rest of the file is still analysed", () => {
  const text =
    "param n = 2 +\nvar x[1..3]\nvar y[1..n]\nminimize sin(x[1] + y[1]\nsubject to\n  2x[1] <= 1\n  x[4] >= 0\n  x[2] = oops";
  expect(analyze(text).diagnostics.map(({ line, code }) => `${line} ${code}`)).toEqual([
    "1 incomplete",
    "4 unclosed-bracket",
    "6 missing-operator",
    "7 subscript-out-of-range",
    "8 single-equals",
    "8 unknown-name",
  ]);
});

test.each(["\n", "\r\n", "\r"])(
  "places count from 1 with the line end %j, and after a byte-order mark",
  (end) => {
    const { diagnostics } = analyze(["\ufeffvar x start nope", "", "minimize\u200b x ≤ 1"].join(end));
    expect(diagnostics).toMatchObject([
      { line: 1, column: 13, endLine: 1, endColumn: 17 },
      { line: 3, column: 13, endLine: 3, endColumn: 14 },
    ]);
  },
);
