import { describe, expect, it } from "vitest";
import { completionsAt, diagnosticsOf } from "../../server/src/editor";
import { CONSTANTS, FUNCTIONS } from "../../server/src/analysis";
import { OPTION_SPECS } from "../../server/src/model/options";
import { fixture } from "./fixture";

const RICH = { markdown: true, snippets: true };
const PLAIN = { markdown: false, snippets: false };

function items(marked, { files = undefined, client = RICH } = {}) {
  const { document, position } = fixture(marked, files);
  return completionsAt(document, position, client);
}

const labels = (marked, options = {}) => items(marked, options).map(({ label }) => label);
const ownNames = (marked) => labels(marked).filter((label) => !FUNCTIONS.has(label) && !CONSTANTS.has(label));

/** The text left by accepting the item and every placeholder in it. */
function accept(marked, label, options = {}) {
  const { range, newText } = items(marked, options).find((item) => item.label === label).textEdit;
  const filled = newText.replace(/\$\{\d\|([^,]*).*?\|\}|\$\{\d:(.*?)\}|\$\d/g, "$1$2");
  return fixture(marked).apply([{ range, newText: filled }]);
}

describe("at the start of a line", () => {
  it("offers every statement in an empty file, and no name", () => {
    const offered = labels("$0");
    for (const keyword of ["param", "var", "let", "minimize", "maximize", "subject to", "plot", "options"])
      expect(offered).toContain(keyword);
    expect(offered).not.toContain("sin");
  });

  it.each([
    ["pa$0", "param", "param n = 1"],
    ["var x\nv$0\nminimize x", "var x in [a, b]", "var x\nvar x in [0, inf]\nminimize x"],
    ["var x; mini$0", "minimize", "var x; minimize "],
    ["var x\nminimize$0", "minimize", "var x\nminimize "],
    ["var x\nminimize x\nsub$0", "subject to", "var x\nminimize x\nsubject to\n  "],
    ["var x\nminimize x\nsubject t$0", "subject to", "var x\nminimize x\nsubject to\n  "],
    ["subject to\n  con$0", "constraint for t in [a, b]", "subject to\n  label:  <=  for t in [0, 1]"],
  ])("completes %j", (marked, label, result) => expect(accept(marked, label)).toBe(result));

  it("offers whole models only in an empty one", () => {
    const completed = accept("# My fit\nmi$0", "Minimax fit");
    expect(fixture(completed).document.analysis.model).toBeDefined();
    expect(labels("var x\nmi$0")).not.toContain("Minimax fit");
  });

  it("filters a template by its first word, so that it goes away once that is typed", () => {
    const templates = items("subject to\n  $0").filter(({ label }) => /^(var|constraint) /.test(label));
    expect(templates.map(({ filterText }) => filterText)).toEqual(["constraint", "var", "var"]);
  });

  it("offers no second objective or `subject to`, but the names for a constraint", () => {
    const offered = labels("var x\nminimize x\nsubject to\n  $0");
    expect(offered).toEqual(expect.arrayContaining(["x", "sin", "plot"]));
    for (const label of ["minimize", "maximize", "subject to"]) expect(offered).not.toContain(label);
  });

  it("offers names on the line of `subject to`", () => {
    expect(labels("var x\nminimize x\nsubject to $0")).toContain("x");
    expect(labels("var x\nminimize x\nsubject to:$0")).not.toContain("subject to");
  });

  it("offers to go on with the constraint above", () => {
    const above = "var x\nminimize x\nsubject to\n  x >= s";
    expect(accept(`${above}\n    f$0`, "for s in [a, b]")).toBe(`${above}\n    for s in [0, 1]`);
    expect(labels(`${above} for s in [0, 1]\n    wh$0`)).toContain("where");
  });
});

describe("in an expression", () => {
  it.each([
    ["param n = 2\nvar x\nminimize $0\nparam later = 1", ["x", "n"]],
    ["var x\nlet f(a, b) = a + $0", ["a", "b", "x"]],
    ["var x\nlet f(a) = a\nminimize $0", ["f", "x"]],
    ["var c[1..3]\nminimize sum($0 for i in 1..3)", ["c", "i"]],
    ["var c[1..3]\nminimize sum(c[i] for i in 1..3) + $0", ["c"]],
    ["var x\nminimize x\nsubject to\n  x >= ta$0 for t in [0, 1]\n  x >= s for s in [0, 1]", ["t", "x"]],
    ["var x\nminimize x\nsubject to\n  top: $0", ["x"]],
    ["var x\nminimize sin(x * (1 + $0", ["x"]],
    ["var x\nlet f(s) = s *\n  $0\nminimize x", ["s", "x"]],
    ["var x\nminimize sum(\n  $0", ["x"]],
    ["var x\nminimize max(x for t in $0", ["[a, b]", "1..n"]],
    ["param n = 2\nvar x in $0", ["[a, b]", "n"]],
    ["var x\nparam oops = = 2\nminimize $0", ["oops", "x"]],
  ])("offers only what is in scope: %j", (marked, names) =>
    expect(ownNames(marked).sort()).toEqual(names.sort()),
  );

  it.each([
    "param n = 2\nvar x\nparam m = $0",
    "param n = 2\nvar x\nvar y in [0, $0]",
    "param n = 2\nvar x\nvar y[1..$0]",
    "param n = 2\nvar x[1..2]\nminimize x[$0]",
    "param n = 2\nvar x\nminimize max(x for i in 1..$0)",
  ])("offers no variable where a constant is needed: %j", (marked) =>
    expect(ownNames(marked)).toEqual(["n"]),
  );

  it("offers a variable to `length`", () => {
    expect(ownNames("var x[1..2]\nparam n = length($0)")).toEqual(["x"]);
  });

  it("puts an index before the outer names, and those before the built-ins", () => {
    const sorted = items("var x\nminimize max($0 for t in [0, 1])").sort((a, b) =>
      a.sortText < b.sortText ? -1 : 1,
    );
    expect(sorted.slice(0, 3).map(({ label }) => label)).toEqual(["t", "x", "pi"]);
  });

  it("offers every built-in with its help, unless a name hides it", () => {
    const offered = items("var sin\nminimize $0");
    expect(offered.filter(({ label }) => label === "sin")).toMatchObject([{ detail: "Variable" }]);
    for (const name of FUNCTIONS.keys()) expect(offered.map(({ label }) => label)).toContain(name);
    expect(offered.find(({ label }) => label === "cos").documentation.value).toContain("cosine");
  });

  it.each([
    ["var x\nminimize sq$0", "sqrt", "var x\nminimize sqrt()"],
    ["var x\nminimize sq$0(x)", "sqrt", "var x\nminimize sqrt(x)"],
    ["var x\nminimize su$0", "sum", "var x\nminimize sum( for i in 1..n)"],
    ["var ωmax\nminimize 2*ω$0 + 1", "ωmax", "var ωmax\nminimize 2*ωmax + 1"],
    ["let f(t) = t\nminimize 1 + $0", "f", "let f(t) = t\nminimize 1 + f()"],
  ])("completes %j", (marked, label, result) => expect(accept(marked, label)).toBe(result));
});

it.each(["minimize max(x for t in [0, $0])", "minimize max(t for t in [0, 1] where t <= $0)"])(
  "offers variables where a set may move: %j",
  (line) => expect(labels(`var x\n${line}`)).toContain("x"),
);

describe("clauses", () => {
  const head = "var x\nminimize x\nsubject to\n  ";

  it.each([
    [`${head}x >= w $0`, ["for w in [a, b]", "for w in 1..n"]],
    [`${head}x >= 1 f$0`, ["for t in [a, b]", "for i in 1..n"]],
    [`${head}x >= sin(w) for$0`, ["for w in [a, b]", "for w in 1..n"]],
    [`${head}x $0`, []],
    [`${head}x >= t $0 for t in [0, 1]`, []],
    [`${head}x >= s*t for $0`, ["s", "t"]],
    [`${head}x >= s*t for s in [0, 1], $0`, ["t"]],
    [`${head}x >= t for t $0`, ["in [a, b]", "in 1..n"]],
    [`${head}x >= t for t in [0, 1] $0`, ["where"]],
    [`${head}x >= t for t in [0, 1] where t <= 1 $0`, []],
    ["var c[1..3]\nminimize sum(c[k] $0)", ["for k in 1..n"]],
    ["var c[1..3]\nminimize sum(c[k] for k $0)", ["in 1..n"]],
    ["var x\nminimize max(x*t $0", ["for t in [a, b]", "for t in 1..n"]],
    ["var x\nminimize sin(x $0)", []],
    ["var x\nplot x*t $0", ["for t in [a, b]", "for t in 1..n", "against"]],
    ["var x\nplot x against t $0", ["for t in [a, b]", "for t in 1..n"]],
    [`${head}x >= sum(u) for u[1..3] $0`, ["in [a, b]"]],
    ["param a = 1 $0", ["in [a, b]", "in 1..n"]],
    ["var x binary $0", ["start"]],
    ["var x $0", ["in [a, b]", "start", "integer", "binary", "complex"]],
    ["var x in [0, 1] s$0", ["start", "integer"]],
    ["var x $0 start 1", ["in [a, b]", "integer", "binary", "complex"]],
    ["var c[i $0]", ["in 1..n"]],
  ])("in %j offers %j", (marked, expected) => expect(labels(marked)).toEqual(expected));

  it("leaves a model without errors", () => {
    const completed = accept(`${head}x >= sin(w) fo$0`, "for w in [a, b]");
    expect(completed).toBe(`${head}x >= sin(w) for w in [0, 1]`);
    expect(diagnosticsOf(fixture(completed).document)).toEqual([]);
  });
});

describe("options", () => {
  it("offers the names that are not yet set", () => {
    expect(labels("options $0")).toEqual(Object.keys(OPTION_SPECS));
    expect(labels("options q = 5, $0")).toEqual(Object.keys(OPTION_SPECS).filter((name) => name !== "q"));
  });

  it.each([
    ["options method = $0", ["reduction", "discretization"]],
    ["options q = 5, certify = t$0", ["true", "false"]],
    ["options tolerance = $0", ["1e-8"]],
    ["options constructor = $0", []],
  ])("in %j offers %j", (marked, expected) => expect(labels(marked)).toEqual(expected));

  it.each([
    ["options me$0", "method", "options method = reduction"],
    ["options me$0 = reduction", "method", "options method = reduction"],
    ["options inner = norm-rel$0", "norm-relaxed", "options inner = norm-relaxed"],
    ["options inner = norm-$0", "norm-relaxed", "options inner = norm-relaxed"],
  ])("completes %j", (marked, label, result) => expect(accept(marked, label)).toBe(result));
});

describe("data files", () => {
  const files = { "a.csv": "Time (s);volts\n0;1,5\n1;2,5\n", "runs/b.tsv": "u\tv\n1\t2\n", "notes.md": "" };

  it.each([
    ['param y = csv("a.csv", "$0")', ["Time (s)", "volts"]],
    ['param y = csv("a.csv", "vo$0', ["Time (s)", "volts"]],
    ['param y = csv("a.csv", "$0', ["Time (s)", "volts"]],
    ['param y = csv("$0', ["a.csv", "runs/"]],
    ['param y = csv("runs/b.tsv", "$0")', ["u", "v"]],
    ['param y = csv("absent.csv", "$0")', []],
    ['param y = csv("$0", "")', ["a.csv", "runs/"]],
    ['param y = csv("runs/$0")', ["runs/b.tsv"]],
    ['param y = sin("$0")', []],
  ])("in %j offers %j", (marked, expected) => expect(labels(marked, { files })).toEqual(expected));

  it.each([
    ['param y = csv("a.csv", "Ti$0x")', "Time (s)"],
    ['param y = csv("a.csv", $0)', '"Time (s)"'],
  ])("completes %j", (marked, label) =>
    expect(accept(marked, label, { files })).toBe('param y = csv("a.csv", "Time (s)")'),
  );

  it("offers no second string before one that is there", () => {
    expect(labels('param y = csv("a.csv", $0"volts")', { files })).not.toContain('"volts"');
  });

  it("offers nothing where no file may be read", () => {
    expect(labels('param y = csv("$0")')).toEqual([]);
    expect(labels('param y = csv("a.csv", "$0")')).toEqual([]);
  });
});

it.each([
  "# va$0",
  "var x # a $0",
  "param n = 1$0",
  "param n = 1.$0",
  "options inner = norm-\n  rel$0axed",
  "var $0",
  "var x, y$0",
  "param n$0",
  "let f(a, $0) = 1",
])("offers nothing in %j", (marked) => expect(labels(marked)).toEqual([]));

it("gives a plain client each keyword once, with no snippet and no markup", () => {
  const offered = items("$0", { client: PLAIN });
  expect(offered.map(({ textEdit }) => textEdit.newText)).toEqual([
    "var",
    "param",
    "let",
    "minimize",
    "maximize",
    "subject to",
    "plot",
    "show",
    "options",
  ]);
  expect(offered.every(({ documentation }) => typeof documentation === "string")).toBe(true);
  expect(labels("var x in $0", { client: PLAIN })).not.toContain("[a, b]");
  expect(accept("var x\nminimize sq$0", "sqrt", { client: PLAIN })).toBe("var x\nminimize sqrt");
});
