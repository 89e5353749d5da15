import { expect, test } from "vitest";
import { hoverAt } from "../../server/src/editor";
import { fixture } from "./fixture";

const measurements = (from, to) =>
  Array.from({ length: to - from + 1 }, (_, i) => `${from + i};${from + i},5\n`).join("");

const files = {
  "a.csv": `Run 3\n\nt;Height [m]\ns;m\n${measurements(1, 4)}# pause\n${measurements(5, 8)}Mean;5\nEND\n`,
  "b.csv": "*x* <b>,y\n1,2\n",
  "spaced.csv": `y\n${"1\n\n".repeat(50)}`,
};

function hover(marked, markdown = false) {
  const { document, position } = fixture(marked, files);
  return hoverAt(document, position, { markdown })?.contents.value;
}

test.each([
  'param $0h = csv("a.csv", "height")',
  'param h = c$0sv("a.csv", "height")',
  'param h = csv("a.$0csv", "height")',
  'param h = csv("a.csv", "hei$0ght")',
  'param h = csv("a.csv", $02)',
  'param k = 2\nparam h = csv("a.csv", k)\nvar x\nminimize x * $0h[1]',
])("%j shows what was read", (marked) => {
  expect(hover(marked)).toContain(
    [
      "Column 2 (Height [m]) of a.csv, separated by semicolons.",
      "Read: rows 5–8, 10–13. 8 values: 1.5, 2.5, 3.5, …, 6.5, 7.5, 8.5",
      "Skipped: row 1 (above the table); row 2 (empty); row 3 (header); row 4 (units); row 9 (remark); row 14 (summary); row 15 (below the table).",
    ].join("\n\n"),
  );
});

test("a call shows its own column, and a param those of all its calls", () => {
  const columnsIn = (marked) => hover(marked).match(/Column \d/g);
  expect(columnsIn('param n = length(csv("b.csv", 1)) + length($0csv("b.csv", 2))')).toEqual(["Column 2"]);
  expect(columnsIn('param $0n = length(csv("b.csv", 1)) + length(csv("b.csv", 2))')).toHaveLength(2);
});

test("a long list of rows keeps its ends", () => {
  expect(hover('param $0y = csv("spaced.csv", 1)')).toContain("Read: rows 2, 4, 6, 8, …, 100. 50 values");
});

test("a heading stays text", () => {
  expect(hover('param $0x = csv("b.csv", 1)', true)).toContain(String.raw`(\*x\* \<b\>)`);
});

test.each(['csv("none.csv", 1)', 'csv("b.csv", 0)', 'csv("b.csv", 1.5)', 'csv("b.csv"', "csv("])(
  "%s has read nothing",
  (call) => expect(hover(`param $0x = ${call}`)).not.toContain("Read:"),
);
