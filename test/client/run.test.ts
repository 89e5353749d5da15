import { resolve } from "node:path";
import { expect, test } from "vitest";
import { readerOf } from "../../server/src/lsp/data-access";
import { paramEdits } from "../../server/src/lsp/solving/exploring";
import { performRun } from "../../server/src/lsp/solving/run";
import { applyEdits } from "../../server/src/lsp/solving/start-edits";

/** The tangent to the curve at 1/2 is the answer, so the optimum is sin(3/2). */
const LINE = "var a, b\nminimize a + b/2\nsubject to\n  a + b*t >= sin(3*t) for t in [0, 1]\n";

function run(params, context = {}) {
  const updates = [];
  const outcome = performRun(
    { kind: "solve", file: "m.sip", text: LINE, settings: {}, choice: {}, ...params },
    {
      send: (update) => updates.push(update),
      isCancelled: () => false,
      isAbandoned: () => false,
      ...context,
    },
  );
  return { ...outcome, rows: updates.flatMap(({ rows }) => rows ?? []) };
}

test("a solve streams the rows that its report holds", () => {
  const { report, solution, rows } = run();
  expect(report.result.objective).toBeCloseTo(Math.sin(1.5), 7);
  expect(rows).toEqual(report.result.iterations.map((row) => ({ ...row, inner: [] })));
  expect(solution.notes.map(({ kind }) => kind)).toEqual(["variable", "constraint"]);
});

test("a choice for one run beats the file, and the file beats the setting", () => {
  const { report } = run({
    settings: { q: 11, seed: 11, timeout: 1111 },
    text: `${LINE}options q = 22, seed = 22`,
    choice: { q: 33 },
  });
  expect(report.result.options).toMatchObject({ q: 33, seed: 22, timeout: 1111 });
});

test("a comparison runs both frameworks, whatever the file says", () => {
  const { report } = run({ kind: "compare", text: `${LINE}options method = reduction` });
  expect(report.results.map(({ method }) => method)).toEqual(["discretization", "reduction"]);
});

test("a sweep measures its grids against the continuum, even at a loose tolerance", () => {
  const { report, rows } = run({ kind: "sweep", settings: { inner: "norm-relaxed", tolerance: 1e-2 } });
  expect(rows.map(({ q }) => q)).toEqual([10, 20, 50, 100, 200, 500, 1000, 2000, 5000, 10000]);
  expect(report.optimum).toBeCloseTo(Math.sin(1.5), 7);
});

test.each(["solve", "compare", "sweep"])(
  "a cancelled %s still reports, and an abandoned one does not",
  (kind) => {
    const isCancelled = () => true;
    expect(run({ kind }, { isCancelled }).report.kind).toBe(kind);
    expect(run({ kind }, { isCancelled, isAbandoned: () => true }).type).toBe("stopped");
  },
);

test("a bad model gives its diagnostics", () => {
  expect(run({ text: "var x\nminimize y" })).toMatchObject({
    type: "invalid",
    diagnostics: expect.arrayContaining([
      expect.objectContaining({ line: 2, column: 10, severity: "error" }),
    ]),
  });
});

test("a run that may read no data says why, as the editor's underline does", () => {
  const { diagnostics } = run(
    { text: 'param y = csv("data.csv", "y")\nvar x\nminimize (x - y[1])^2' },
    { readFile: readerOf({ refusal: "the workspace is not trusted" }) },
  );
  expect(diagnostics).toMatchObject([{ message: expect.stringContaining("not trusted") }]);
});

test("the data files that a run read are named, so that they can be watched", () => {
  const text = 'param y = csv("data.csv", "y")\nvar x\nminimize (x - y[1])^2';
  const { dataFiles } = run(
    { text, dataFolder: resolve("models") },
    { readFile: () => Buffer.from("y\n3\n") },
  );
  expect(dataFiles).toEqual([{ path: resolve("models", "data.csv"), stamp: "absent" }]);
});

const WELLS = "param tilt = 0.1 in [-1, 1]  # kept\nvar x start 1\nminimize (x^2 - 1)^2 + tilt*x\n";

test("a draft has the slider's value, stays by the last answer, and skips the proofs", () => {
  const { report, solution, rows } = run({
    text: WELLS,
    set: { tilt: 0 },
    start: { x: -0.9 },
    isDraft: true,
  });
  expect(report).toMatchObject({
    isDraft: true,
    set: { tilt: 0 },
    result: { certificate: { verdict: "skipped" } },
  });
  expect(report.result.variables.x).toBeCloseTo(-1, 6);
  expect([solution, rows]).toEqual([undefined, []]);
});

test("a last answer that leads nowhere gives way to the model's own start", () => {
  const text = "var x start 3\nminimize x^2\nsubject to (x^2 - 4)^2 - 4*x <= -7";
  expect(run({ text, start: { x: -2 } }).report.result.status).toBe("optimal");
});

test("a slider's value replaces just the param's value in the text", () => {
  const { edits } = paramEdits({ text: WELLS, set: { tilt: -2.5e-7 } });
  expect(applyEdits(WELLS, edits)).toBe(WELLS.replace("0.1", "-2.5e-7"));
  expect(paramEdits({ text: WELLS.replace(" in [-1, 1]", ""), set: { tilt: 1 } }).type).toBe("refused");
});
