import { expect, test } from "vitest";
import { solve } from "../../server/src/index";

const TEXT = "var x[1..30000] start 2\nminimize sum(abs(x[i] - i) for i in 1..30000)";

test.each([
  ["cancelled", { isCancelled: () => true }],
  ["limit", { timeout: 0.001 }],
])("a solve ends %s while its model is being written out", (status, options) => {
  const result = solve(TEXT, options);
  expect(result).toMatchObject({ status, objective: null, variables: {}, diagnostics: [] });
  expect(result.message).toContain("still being written out");
});

test("a stop between two steps of the sparse solver keeps the best point", () => {
  const text = `var x[1..200]\nminimize sum((x[i] - 2)^2 for i in 1..200)
subject to\n  x[i]*sin(t) <= 1 for i in 1..200, t in [0, 2]`;
  let rows = 0;
  const result = solve(text, { onRow: () => rows++, isCancelled: () => rows > 0 });
  expect(result.status).toBe("cancelled");
  expect(result.objective).toBeCloseTo(200, -1);
});
