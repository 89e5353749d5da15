import { describe, expect, test } from "vitest";
import { buildReport } from "../../server/src/report/build";
import { inlineResults, inlineSummary } from "../../server/src/report/inline";
import { formatPoint } from "../../server/src/report/numbers";
import { listsOf, wholeResult } from "../../server/src/report/packing";
import { toCsv } from "../../server/src/report/tables/csv";
import { rankedParams } from "../../server/src/report/tables/sensitivities";
import { variableTable } from "../../server/src/report/tables/solution";
import { solveText, varyText } from "../../server/src/report/terminal";
import { optimalityText } from "../../server/src/report/wording";
import { BEST_LINE, DISC, NARROW_BAND, solved } from "./fixtures";

const WELLS = "var x in [-2, 2] start 1\nminimize (x^2 - 1)^2 + x/4";

describe("the claim of optimality", () => {
  const claimed = (sense, optimality) => {
    const { result } = solved(DISC);
    return optimalityText(
      { ...result, objective: 1, certificate: { ...result.certificate, optimality } },
      sense,
    );
  };

  test("is rounded so that it stays true", () => {
    const optimality = { verdict: "proved", bound: 0.12345678906, gap: 0 };
    expect(claimed("minimize", optimality)).toBe("No feasible point is better than 0.123456789.");
    expect(claimed("maximize", { ...optimality, bound: 0.12345678901 })).toContain("0.1234567891.");
  });

  test("gives both bounds and the cause where the gap stays open", () => {
    expect(claimed("minimize", { verdict: "unproved", bound: 0.5, gap: 0.5, reason: "It is hard." })).toBe(
      "No feasible point is better than 0.5. The optimum lies between that and 1. It is hard.",
    );
  });

  test.each([
    [
      BEST_LINE,
      /^Gap +\S+ \(closed, with proof\)$[^]*No feasible point is better than 0\.12(5|4999)/m,
      false,
    ],
    [
      NARROW_BAND,
      /^Proof +proved \(that no point is feasible\)$[^]*No point can meet all the constraints\./m,
      false,
    ],
    [WELLS, /A better point may exist elsewhere\. Add --global/, true],
  ])("is in the terminal and the editor", (text, words, canSearch) => {
    const { model, result } = solved(text);
    expect(solveText(model, result)).toMatch(words);
    const { claim, canSearchGlobally } = inlineSummary(model, result);
    expect([claim.place.line, canSearchGlobally]).toEqual([2, canSearch]);
  });
});

test("a complex variable has a column for each part, so that a spreadsheet gets numbers", () => {
  const { report, model, result } = solved("var z complex\nvar x\nminimize abs(z - 3 + 4i)^2 + x^2");
  const exact = { ...result, variables: { z: { re: 3, im: -4 }, x: 0.5 } };
  expect(toCsv(variableTable(report.outline, exact)).split("\r\n").slice(1, 3)).toEqual([
    `z,3,-4,5,${Math.atan2(-4, 3)}`,
    "x,0.5,,,",
  ]);
  expect(inlineResults(model, exact)[0].text).toBe("z = 3 - 4i");
});

test("a whole number keeps every digit", () => {
  const { model, result } = solved("var k\nminimize k^2");
  const exact = { ...result, variables: { k: 123456789012 } };
  expect([inlineResults(model, exact)[0].text, solveText(model, exact)]).toEqual([
    "k = 123456789012",
    expect.stringMatching(/k +123456789012$/m),
  ]);
});

test("shown values reach the terminal and the end of their line", () => {
  const { model, result } = solved(`${BEST_LINE}\nshow ends: [a, a + b]`);
  expect(solveText(model, result)).toMatch(/^Values\n.*\n {2}ends\[1\] +-0\.125\n {2}ends\[2\] +0\.875$/m);
  expect(inlineResults(model, result).at(-1)).toMatchObject({
    place: { line: 3 },
    text: "= [-0.125, 0.875]",
  });
});

test("a trade-off says why a value failed", () => {
  const row = {
    value: 0,
    status: "failed",
    message: "Line 2: 1/0.",
    objective: null,
    values: {},
    verdict: "skipped",
  };
  expect(varyText("n", [row])).toMatch(/^ +0 +failed +– +Line 2: 1\/0\.$/m);
});

test("a constraint that holds for want of points says so", () => {
  const { model, result } = solved("var x in [2, 3]\nminimize x\nsubject to\n t <= 0 for t in [x, 1]");
  expect(inlineResults(model, result)[1].text).toBe("empty set");
});

test("a point names infinity, and cuts a long array short", () => {
  expect(formatPoint({ t: "-inf", u: [1, -0.5, 0, 1 / 3, 9] })).toBe("t = −∞, u = [1, -0.5, 0, 0.3333, …]");
});

test("params rank by the effect of a relative change, whatever their units", () => {
  const param = (name, value, reason = undefined) => ({ name, line: 1, value, reason });
  const params = [
    param("n", 9, "It sets a size."),
    param("data", null),
    param("tiny", 1e-6),
    param("big", 500),
  ];
  const ranked = rankedParams({ params, sensitivities: { data: [1, -7, null], tiny: 1000, big: -0.02 } });
  expect(ranked.map(({ name, derivative, note }) => [name, derivative, note])).toEqual([
    ["big", -0.02, ""],
    ["tiny", 1000, ""],
    ["data", -7, "The largest of 2 derivatives."],
    ["n", null, "It sets a size."],
  ]);
});

describe("a large result", () => {
  const count = 6000;
  const {
    source,
    model,
    result: bare,
  } = solved(`var x\nminimize x\nsubject to\n x >= j for j in 1..${count}`);
  const result = JSON.parse(JSON.stringify(bare));
  result.constraints[7] = { ...result.constraints[7], slack: null, at: { j: 8, t: "inf", u: [1, 2] } };

  test("reaches the page whole, in a fraction of the bytes", () => {
    const text = JSON.stringify(buildReport(source, result));
    const report = JSON.parse(text);
    expect(wholeResult(report)).toEqual(result);
    expect(listsOf(report).constraints.slice(4998, 5001)).toEqual(result.constraints.slice(4998, 5001));
    expect(text.length).toBeLessThan(JSON.stringify(result).length / 2);
  });

  test("takes one screen of the terminal, the tightest constraints first", () => {
    const lines = solveText(model, result).split("\n");
    expect(lines.length).toBeLessThan(50);
    expect(lines[2]).toMatch(/\(j = 6000\) +active/);
    expect(lines).toContain("  … and 5,980 more; --json or --report gives them all");
  });
});
