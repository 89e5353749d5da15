import { build } from "esbuild";
import { describe, expect, test } from "vitest";
import { resolveOptions } from "../../server/src/model/options";
import { inlineResults, objectiveSummary } from "../../server/src/report/inline";
import {
  iterationHeader,
  iterationLine,
  solveText,
  sweepHeader,
  sweepLine,
} from "../../server/src/report/terminal";
import { sweepModel } from "../../server/src/solver";
import { BEST_LINE, DISC, FAMILY, NARROW_BAND, solved, sourceOf } from "./fixtures";

const UNBOUNDED = "var x\nminimize x\nsubject to\n x*t <= 1 for t in [0, 1]";

describe("the terminal", () => {
  const textOf = (text) => {
    const { model, result } = solved(text);
    return solveText(model, result);
  };

  test("gives the answer, where it binds and the proof", () => {
    const text = textOf(DISC);
    expect(text).toMatch(/^Status +optimal \(global optimum\)$/m);
    expect(text).toMatch(/^Objective +1\.41421356\d/m);
    expect(text).toMatch(/^Proof +proved \(violation ≤ \S+ everywhere\)$/m);
    expect(text).toMatch(/^ {2}x +0\.7071\d+$/m);
    expect(text).toMatch(/^ {2}roomy +slack +3\.586 +t = 2$/m);
    expect(text).toMatch(/^ {2}disc +t = 0\.7853\d+ +1\.4142\d$/m);
  });

  test("streams rows that line up under their header", () => {
    const { iterations } = solved(DISC).result;
    const widths = iterations.map((row) => iterationLine({ ...row, note: undefined }).length);
    expect(new Set(widths)).toEqual(new Set([iterationHeader().length]));
  });

  test("says what conflicts and what runs away", () => {
    expect(textOf(NARROW_BAND)).toMatch(/Conflicting points\n.*weight\n( {2}band +t = .*\n){3}/);
    expect(textOf(UNBOUNDED)).toMatch(/^Runaway +x → −∞$/m);
  });

  test("prints a sweep as one row per q", () => {
    // With 3 steps the grid misses t = 1/2, and the best error on it is 1/9.
    const rows = sweepModel(sourceOf(BEST_LINE).model, resolveOptions(), [3, 4]);
    const lines = [sweepHeader(), ...rows.map(sweepLine)].map((line) => line.trim().split(/ +/));
    const column = lines[0].indexOf("f");
    expect(lines.slice(1).map((cells) => [cells[0], Number(cells[column])])).toEqual([
      ["3", expect.closeTo(1 / 9, 7)],
      ["4", expect.closeTo(0.125, 7)],
    ]);
  });

  test("needs no library", async () => {
    const entryPoints = ["server/src/report/terminal.ts"];
    const { metafile } = await build({ entryPoints, bundle: true, write: false, metafile: true });
    expect(Object.keys(metafile.inputs).filter((path) => !path.startsWith("server/"))).toEqual([]);
  });
});

describe("inline results", () => {
  const linesOf = (text) => {
    const { model, result } = solved(text);
    return inlineResults(model, result).map(({ place, text }) => `${place.endLine}: ${text}`);
  };

  test("give each variable's value and each constraint's state", () => {
    expect(linesOf(DISC)).toEqual([
      "1: x = 0.707107, y = 0.707107",
      "4: active at t = 0.7854, multiplier 1.414",
      "5: slack 3.586 at t = 2",
    ]);
  });

  test("sum up a family and a long vector", () => {
    expect(linesOf(FAMILY)[1]).toBe("4: active at (j, t) = (40, 0.5), multiplier 1");
    expect(linesOf("var c[1..9]\nminimize sum((c[i] - i)^2 for i in 1..9)")).toEqual([
      "1: c = [1, 2, 3, 4, 5, 6, 7, 8, …]",
    ]);
  });

  test("give up digits, and then entries, to fit beside the declaration", () => {
    const sevenths = (n) => linesOf(`var c[1..${n}]\nminimize sum((c[i] - i/7)^2 for i in 1..${n})`)[0];
    expect(sevenths(2)).toBe("1: c = [0.142857, 0.285714]");
    expect(sevenths(4)).toBe("1: c = [0.1429, 0.2857, 0.4286, 0.5714]");
    expect(sevenths(6)).toBe("1: c = [0.1429, 0.2857, 0.4286, …]");
  });

  test("name a conflict and a violation", () => {
    expect(linesOf(NARROW_BAND)[1]).toBe("4: in conflict at t = 0, 0.5, 1");
    const { model, result } = solved(DISC);
    const constraints = result.constraints.with(1, {
      ...result.constraints[1],
      state: "violated",
      slack: -0.5,
    });
    expect(inlineResults(model, { ...result, constraints })[2]).toMatchObject({
      state: "violated",
      text: "violated by 0.5 at t = 2",
    });
  });

  test("the objective's summary ends in a sparkline that falls", () => {
    const { result } = solved(BEST_LINE, { method: "discretization", inner: "norm-relaxed" });
    expect(objectiveSummary(result)).toMatch(
      /^✓ Optimal · 0\.125\d* · proved · \d+ iterations · [▇█][▁-█]+[▁▂]$/,
    );
  });

  test("a summary does not pass off a meaningless objective as the answer", () => {
    expect(objectiveSummary(solved(NARROW_BAND).result)).toMatch(/^✗ Infeasible · least violation 0\.025 · /);
    expect(objectiveSummary(solved(UNBOUNDED).result)).toMatch(/^∞ Unbounded · x → −∞ · /);
  });
});
