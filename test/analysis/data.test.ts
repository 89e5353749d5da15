import { describe, expect, test, vi } from "vitest";
import { analyze, LIMITS } from "../../server/src/analysis";
import { bytesOf, evaluate, expectOneProblem, readerOf } from "./helpers";

function analyzeColumn(content, column) {
  const text = `param v = csv("d.csv", ${JSON.stringify(column)})\nvar x\nminimize x * v[1]`;
  return analyze(text, { readFile: readerOf({ "d.csv": content }) });
}

function columnOf(content, column = "y") {
  const analysis = analyzeColumn(content, column);
  expect(analysis.diagnostics).toEqual([]);
  return analysis.valueOf(analysis.symbols[0]).values;
}

describe("the same column", () => {
  test.each([
    ["plain", "x,y\n0,1.5\n1,-2\n2,1250\n"],
    ["no last line end", "x,y\n0,1.5\n1,-2\n2,1250"],
    ["CRLF and a mark", "\ufeffy,x\r\n1.5,0\r\n-2,1\r\n1250,2\r\n"],
    ["CR", "x,y\r0,1.5\r1,-2\r2,1250\r"],
    ["UTF-16 and tabs", Buffer.from("\ufeffx\ty\r\n0\t1,5\r\n1\t-2\r\n2\t1250\r\n", "utf16le")],
    ["semicolons and decimal commas", "x;y\n0,5;1,5\n1,5;-2,0\n2,5;1250,0\n"],
    ["labels before decimal commas", "a;b;c;y\np;q;r;1,5\np;q;r;-2,0\np;q;r;1250,0\n"],
    ["commas in the headings of a semicolon file", "x, m;y\n0,5;1,5\n1,5;-2,0\n2,5;1250,0\n"],
    ["semicolons in the text of a comma file", "y,note\n1.5,a;b\n-2,c;d\n1250,e;f\n"],
    ["quoted decimal commas", 'x,y\n0,"1,5"\n1,"-2,0"\n2,1250\n'],
    ["padded quotes", '"x", "y"\n"0", "1.5"\n"1", "-2"\n"2", "1250"\n'],
    ["bars", "x|y\n0|1.5\n1|-2\n2|1250\n"],
    ["aligned columns under a remark", "# x    y\n  0    1.5\n  1   -2\n  2    1.25e3\n"],
    ["a declared separator", "sep=;\nx;y\n0;1.5\n1;-2\n2;1250\n"],
    ["a title", "Measurements of 3 May\n\nx,y\n0,1.5\n1,-2\n2,1250\n"],
    ["a title with commas, and settings", "Run, by day, 2024\nrate,50\n\nx;y\n0;1,5\n1;-2\n2;1250\n"],
    ["a padded title", "y;;\n;;\nx;y;\n0;1,5;\n1;-2;\n2;1250;\n;;\n"],
    ["empty rows and remarks", "\n\nx,y\n\n0,1.5\n,\n# later\n1,-2\n  \n2,1250\n\n"],
    ["another case and spacing", " X , Y \n0 , 1.5\n1 , -2\n2 , 1250\n"],
    ["numbers as headings", "y,2023,2024\n1.5,0,0\n-2,0,0\n1250,0,0\n"],
    ["a line break in a quoted cell", 'note,y\n"two\nlines",1.5\nb,-2\nc,1250\n'],
    ["bad cells in other columns", "x,y\nn/a,1.5\n,-2\n?,1250\n"],
    ["typographic signs", "x;y\n0;+1,5\n1;−2\n2;1\u202f250\n"],
    ["grouped thousands", 'x,y\n0,1.5\n1,-2\n2,"1,250.0"\n'],
    ["thousands that other cells make plain", "x;y\n1.000.000;1,5\n1;-2\n2;1.250\n"],
    ["one column", "y\n1.5\n-2\n1250\n"],
    ["one column of decimal commas under a title", "Measured, in volts\ny\n1,5\n-2,0\n1250,0\n"],
    ["one column with trailing separators", "y,\n1.5,\n-2,\n1250,\n"],
  ])("with %s", (_, content) => expect(columnOf(content)).toEqual([1.5, -2, 1250]));
});

test("a heading matches in another encoding, case or spacing, but the exact one wins", () => {
  expect(columnOf(Buffer.from("t;Température °C\n0;1,5\n", "latin1"), "température °c")).toEqual([1.5]);
  expect(columnOf("t,Flow  Rate\n0,2\n", "flow_rate")).toEqual([2]);
  expect(columnOf("T,t\n1,2\n", "t")).toEqual([2]);
  expect(columnOf("__proto__,constructor\n1,2\n", "constructor")).toEqual([2]);
});

test("a column may be given by its number, with or without a header", () => {
  expect(columnOf("0,1\n2,3\n", 2)).toEqual([1, 3]);
  expect(columnOf("x,y\n0,1\n2,3\n", 1)).toEqual([0, 2]);
});

test("three decimals are decimals where nothing suggests thousands", () => {
  expect(columnOf("x,y\n0,1.250\n")).toEqual([1.25]);
  expect(columnOf("x;y\n0;1,250\n")).toEqual([1.25]);
});

test.each([
  ["x,y\n0,1\n\n1,oops\n", "bad-cell", "row 4, column `y`: `oops` is not a number"],
  ["x,y\n0,NaN\n1,2.5\n2,3.5\n", "bad-cell", "row 2, column `y`: `NaN`"],
  ["y,x\n1,0\n#N/A,1\n", "bad-cell", "row 3"],
  ["x,y\n0,1\n1,\n", "bad-cell", "row 3, column `y`: the cell is empty"],
  ["x,y\n0,1\n1\n2,3\n", "bad-cell", "row 3, column `y`: the cell is empty"],
  ["x,y\n0,5%\n", "bad-cell", "`5%` is not a number"],
  ["x,y\n0,0x10\n", "bad-cell", "`0x10` is not a number"],
  ["x,y\n0,10²\n", "bad-cell", "`10²` is not a number"],
  ["x,y\n0,1e999\n", "bad-cell", "too large"],
  ["x,y\n0,1\n1,2,5\n2,3\n", "bad-cell", "row 3, column `y`: the row has 3 cells"],
  ["x,y\n0,5,1,5\n1,5,2,5\n", "bad-cell", "the row has 4 cells"],
  ["x,y\na,1\nb,2\nTotal,3\n", "bad-cell", "row 4"],
  ["x,y\na,1\nb,2\nMean,1.5\n", "bad-cell", "row 4"],
  ["x y z\n1 2 3\n  5 6\n7 8 9\n", "bad-cell", "row 3, column `y`: the row has 2 cells"],
  ["flow rate y z\n1 2 3\n4 5 6\n", "bad-cell", "the row has 3 cells"],
  ["name,v\nx,1\ny,2\n5,3\n", "unknown-column", "Its columns are `name`, `v`"],
  ['x,y\n0,"1,250"\n', "bad-cell", "may mean 1.25 or 1250"],
  ["x;y\n0;1,5\n1;1.250\n", "bad-cell", "may mean 1.25 or 1250"],
  ["x;y\n0;1,125\n1;1.250\n", "bad-cell", "may mean"],
  ["x,z\n0,1\n", "unknown-column", "Its columns are `x`, `z`"],
  ["0,1\n2,3\n", "unknown-column", "no header"],
  ["y,y\n0,1\n", "bad-data", "2 columns called `y`"],
  ["x,y\n", "bad-data", "no numbers"],
  ["", "bad-data", "is empty"],
  ['x,y\n"0,1\n2,3\n', "bad-data", "Row 2"],
  ["PK\x03\x04", "unreadable-file", "save the sheet as CSV"],
])("%j is refused", (content, code, words) => {
  expect(analyzeColumn(content, "y").diagnostics).toMatchObject([
    { code, message: expect.stringContaining(words) },
  ]);
});

describe("no row is lost without a word", () => {
  test.each(["y\n1\n\n3\n4\n", 'y\n1\n""\n3\n4\n', "y,\n1,\n,\n3,\n4,\n"])("%j", (content) => {
    const analysis = analyzeColumn(content, "y");
    expect(analysis.diagnostics).toMatchObject([
      { code: "skipped-row", severity: "warning", message: expect.stringContaining("Row 3 ") },
    ]);
    expect(analysis.valueOf(analysis.symbols[0]).values).toEqual([1, 3, 4]);
  });

  test("but spacing is no gap", () => {
    expect(columnOf("y\r\r\n1\r\r\n2\r\r\n3\r\r\n")).toEqual([1, 2, 3]);
    expect(columnOf("\ny\n\n1\n# later\n2\n\n")).toEqual([1, 2]);
  });

  test.each([
    ["1\nNA\n2\n3\n", 1, "row 2"],
    ["1,2\n?,?\n2,3\n3,4\n", 1, "row 2"],
    ["1,\n3,4\n5,6\n", 2, "row 1"],
    ["x,y\n1,2\n3,4\n", "2", "no column `2`"],
    ["1,2\n3,4\n5,6\n", "4", "no column `4`"],
  ])("a row of %j does not pass for its header", (content, column, words) => {
    expect(analyzeColumn(content, column).diagnostics).toMatchObject([
      { severity: "error", message: expect.stringContaining(words) },
    ]);
  });

  test("two columns of one file begin at the same row", () => {
    const readFile = readerOf({ "d.csv": "t,y\nRate,100\n\n1,3\n2,4\n", "e.csv": "height\n1,5\n2,5\n" });
    const model = (file, first, second) =>
      `param a = csv("${file}", ${first})\nparam b = csv("${file}", ${second})\nvar x\nminimize x*a[1]*b[1]`;
    const errorsIn = (text) =>
      analyze(text, { readFile }).problems.filter(({ severity }) => severity === "error");
    expect(errorsIn(model("d.csv", '"y"', 1))).toMatchObject([
      { code: "bad-data", message: expect.stringContaining("row 4, but column `y` at row 2") },
    ]);
    expect(errorsIn(model("e.csv", 1, 2))).toMatchObject([
      { code: "bad-data", message: expect.stringContaining("do not share one table from row 2") },
    ]);
    expect(errorsIn(model("d.csv", 2, 1))).toEqual([]);
  });
});

test("errors point at the path or the column", () => {
  const model = (path, column) => `param v = csv(${path}, ${column})\nvar x\nminimize x * v[1]`;
  const readFile = readerOf({ "d.csv": "time,height\n0,1\n", big: new Uint8Array(LIMITS.dataBytes + 1) });
  expectOneProblem(model('«"d.csv"»', '"y"'), "unreadable-file", "no folder was given");
  expectOneProblem(model('«"e.csv"»', '"y"'), "unreadable-file", "no such file", undefined, { readFile });
  expectOneProblem(model('«"big"»', '"y"'), "unreadable-file", "larger than", undefined, { readFile });
  expectOneProblem(
    model('"d.csv"', '«"hieght"»'),
    "unknown-column",
    "`height`",
    model('"d.csv"', '"height"'),
    { readFile },
  );
  expectOneProblem(model('"d.csv"', "«height»"), "wrong-shape", "in quotes", undefined, { readFile });
});

test("a file is read once, under its path as written", () => {
  const readFile = vi.fn(() => bytesOf("x,y\n0,0\n4,8\n"));
  const declarations = 'param xs = csv(“dätä\\a #1–b.csv”, \'x\')\nparam ys = csv("dätä\\a #1–b.csv", "y")';
  expect(evaluate("interp(xs, ys, y) + length(xs)", declarations, { readFile })).toBe(8);
  expect(readFile.mock.calls).toEqual([["dätä\\a #1–b.csv"]]);
});

test("a half-typed call lists its file, which is read only when its columns are asked for", () => {
  const readFile = vi.fn(() => bytesOf("Title\nt;flow rate\n0;1\n"));
  const [file] = analyze('param v = csv("d.csv", "', { readFile }).files;
  expect([file.path, readFile.mock.calls.length]).toEqual(["d.csv", 0]);
  expect(file.columns).toEqual(["t", "flow rate"]);
});
