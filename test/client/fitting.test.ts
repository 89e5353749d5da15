import { expect, test } from "vitest";
import { columnsIn, fitAsLenses, fittingNote, groupWidths } from "../../client/inline/fitting";

test("each group has the width of its column, where the layout tells it", () => {
  const stacked = { size: 400, groups: [{ size: 300 }, { size: 350 }] };
  expect(groupWidths({ orientation: 0, groups: [{ size: 600 }, stacked] })).toEqual([600, 400, 400]);
  expect(groupWidths({ orientation: 1, groups: [{ size: 600 }, stacked] })).toEqual([Infinity, 300, 350]);
  expect(columnsIn(509, 14, false)).toBe(52);
});

test("a note is the fullest that fits after its line, wrapped or not", () => {
  const texts = ["active at t = 0.5, multiplier 1", "active at t = 0.5", "active"];
  const lines = ["  x >= t", "  a + b*t >= t for t in [0, 1]", "x".repeat(50), `${"x".repeat(50)} <= 100`];
  expect(lines.map((line) => texts.indexOf(fittingNote(texts, line, 52)))).toEqual([0, 1, 2, 0]);
});

test("the usual lenses fit beside the report, but for the history of the solve", () => {
  const titles = (summary) => ["$(play) Run Solver", summary, "Use as Start"];
  expect(fitAsLenses(titles("✓ Optimal · 0.0020302422 · proved"), 52)).toBe(true);
  expect(fitAsLenses(titles("✓ Optimal · 0.0020302422 · proved · 4 iterations"), 52)).toBe(false);
});
