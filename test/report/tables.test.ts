import Papa from "papaparse";
import { describe, expect, test } from "vitest";
import { buildComparison } from "../../server/src/report/build";
import { variablesAsText } from "../../server/src/report/outline";
import { comparedVariableTable, comparisonVerdict } from "../../server/src/report/tables/comparison";
import { toCsv } from "../../server/src/report/tables/csv";
import { iterationTable } from "../../server/src/report/tables/iterations";
import { toLatex } from "../../server/src/report/tables/latex";
import { variableTable } from "../../server/src/report/tables/solution";
import { DISC, solved } from "./fixtures";

const tableOf = (rows) => ({
  name: "table",
  caption: "50% of A & B",
  columns: [
    { title: "Σ|Ω|", help: "", format: "text" },
    { title: "f", tex: "f", help: "", format: "value" },
  ],
  rows,
});
const readCsv = (table) => Papa.parse(toCsv(table), { skipEmptyLines: true }).data;

describe("CSV", () => {
  test("keeps every digit, the sign of a number, and awkward text", () => {
    const rows = [
      ["a[0, 1]", -0.1 - 0.2],
      ['say "two"\nlines', 1e-300],
      ["empty", null],
    ];
    expect(readCsv(tableOf(rows))).toEqual([
      ["Σ|Ω|", "f"],
      ["a[0, 1]", "-0.30000000000000004"],
      ['say "two"\nlines', "1e-300"],
      ["empty", ""],
    ]);
  });

  test.each(["=1+1", "+1", "-x", "@SUM(A1)", "\t=1", " =1", "=1\n+1"])(
    "gives a spreadsheet %j as text",
    (text) => {
      expect(readCsv(tableOf([[text, 1]]))[1][0]).toBe(`'${text}`);
    },
  );
});

describe("LaTeX", () => {
  test("sets numbers as mathematics", () => {
    const latex = toLatex(
      tableOf([
        ["x", -2.5e-11],
        ["y", null],
      ]),
      "fit.sip",
    );
    expect(latex).toContain("\\begin{tabular}{lr}");
    expect(latex).toContain("x & $-2.5 \\times 10^{-11}$ \\\\\n    y & -- \\\\");
  });

  test("scales a wide table to the page", () => {
    expect(toLatex(iterationTable([]), "fit.sip")).toMatch(/graphicx[^]*\\resizebox[^]*\\end\{tabular\}\}/);
  });

  test("keeps text as text", () => {
    const latex = toLatex(tableOf([["[a]_1 \\input{x}\n\n$ω^2 ~ #", 1]]), "my_%}.sip");
    expect(latex).toContain("\\caption{50\\% of A \\& B (\\texttt{my\\_\\%\\}.sip})}");
    expect(latex).toContain(
      "{}[a]\\_1 \\textbackslash{}input\\{x\\} \\$$\\omega$\\textasciicircum{}2 \\textasciitilde{} \\# &",
    );
  });
});

test("variables carry their subscripts and the bound that holds them", () => {
  const { report, result } = solved(
    "var a[0..1, 2..3] in [0, 4]\nminimize sum((a[i, j] - 2*i - j + 0.5)^2 for i in 0..1, j in 2..3)",
  );
  expect(variableTable(report.outline, result).rows.slice()).toEqual([
    ["a[0, 2]", expect.closeTo(1.5, 6), ""],
    ["a[0, 3]", expect.closeTo(2.5, 6), ""],
    ["a[1, 2]", expect.closeTo(3.5, 6), ""],
    ["a[1, 3]", expect.closeTo(4, 9), "upper bound"],
  ]);
  expect(JSON.parse(variablesAsText(result).replace("a = ", ""))).toEqual(result.variables.a);
});

test("the iteration table has the paper's columns, each explained", () => {
  const { iterations } = solved(DISC).result;
  const { columns, rows } = iterationTable(iterations);
  const titles = columns.map(({ title }) => title);
  expect(titles.slice(0, 11)).toEqual([
    "i",
    "stage",
    "q",
    "Ni",
    "Nf",
    "Ng",
    "Σ|Ω|",
    "mean",
    "last",
    "z",
    "f",
  ]);
  expect(columns.filter(({ help }) => help.length < 10)).toEqual([]);
  expect(rows.slice().map((row) => row[titles.indexOf("Ng")])).toEqual(
    iterations.map((row) => row.constraintEvaluations),
  );
});

test("a comparison says where the frameworks differ", () => {
  const { source, result } = solved(DISC);
  const other = {
    ...result,
    method: "discretization",
    objective: result.objective + 0.25,
    variables: { ...result.variables, y: 0 },
  };
  const comparison = buildComparison(source, [result, other]);
  expect(comparisonVerdict(comparison)).toBe("The two optima differ by 0.25.");
  expect(
    comparedVariableTable(comparison)
      .rows.slice()
      .map((row) => row.at(-1)),
  ).toEqual([0, result.variables.y]);
  expect(comparisonVerdict(buildComparison(source, [result, { ...other, status: "limit" }]))).toContain(
    "optimal and limit",
  );
});
