import { expect, test } from "vitest";
import { buildReport } from "../../server/src/report/build";
import { inlineResults } from "../../server/src/report/inline";
import { noiseOf } from "../../server/src/report/noise";
import { variablesAsText } from "../../server/src/report/outline";
import { toCsv } from "../../server/src/report/tables/csv";
import { variableTable } from "../../server/src/report/tables/solution";
import { cellText } from "../../server/src/report/tables/table";
import { solveText } from "../../server/src/report/terminal";
import { solved } from "./fixtures";

/** The model, with a result that claims these values for `c`. */
function endingAt(c, text) {
  const { source, model, result } = solved(text, { certify: false });
  return { source, model, result: { ...result, variables: { c } } };
}

const fit = (end) => `var c[1..2]\nminimize max(abs(c[1]*t^6 + c[2] - t/${end}) for t in [0, ${end}])`;

test("noise is shown as 0, but copied and exported in full", () => {
  const { source, model, result } = endingAt([3.6e-38, 0.5], fit(1));
  expect(solveText(model, result)).toMatch(/^ {2}c\[1\] +0$/m);
  expect(inlineResults(model, result)[0]).toMatchObject({
    text: "c = [0, 0.5]",
    detail: "c[1] = 3.6e-38\nc[2] = 0.5",
  });
  const { outline, noise } = buildReport(source, result);
  const table = variableTable(outline, result, noise);
  expect(cellText(table.rows.slice()[0][1], table.columns[1])).toBe("0");
  expect(toCsv(table)).toContain("3.6e-38");
  expect(variablesAsText(result)).toBe("c = [3.6e-38, 0.5]\n");
});

test("noise is judged against the terms of a fit, not against its tiny error", () => {
  const { model, result } = endingAt(
    [2e-16, 1],
    "var c[1..2]\nminimize max(abs(c[1] + c[2]*t - t) for t in [0, 1])",
  );
  expect(noiseOf(model, result)).toBe(2e-16);
});

test.each([
  ["a large term carries it", [1e-24, 0.5], fit(10000)],
  ["everything is small", [2e-19, 1e-19], "var c[1..2]\nminimize (c[1] - 2e-19)^2 + (c[2] - 1e-19)^2"],
  [
    "a constraint is on its scale",
    [1e-15, 1],
    "var c[1..2]\nminimize (c[2] - 1)^2\nsubject to c[1] >= 1e-15",
  ],
  ["0 is outside its bounds", [1e-15, 1], "var c[1..2] >= 1e-15\nminimize c[1] + (c[2] - 1)^2 + 1"],
])("a tiny value is no noise where %s", (_, c, text) => {
  const { model, result } = endingAt(c, text);
  expect(noiseOf(model, result)).toBe(0);
});

test("a value that a constraint sets to 0 is noise", () => {
  const { source, result } = solved("var a, b\nminimize (a + b - 1)^2\nsubject to\n a == 0");
  expect(buildReport(source, { ...result, variables: { a: 1e-33, b: 1 } }).noise).toBe(1e-33);
});
