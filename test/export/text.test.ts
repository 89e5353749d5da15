import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { analyze } from "../../server/src/analysis";
import { exportCode, solve } from "../../server/src/index";
import { codeOf } from "../../server/src/library/code";
import { load } from "../../server/src/library/parametric";
import { RUNNERS } from "./runners";

const FIT = `param n = 3
var c[0..n]
let p(t) = sum(c[k] * t^k for k in 0..n)
minimize max(abs(p(t) - exp(t)) for t in [0, 1])
subject to
  rising: c[1] + c[2]*t >= 0 for t in [0, 2]`;

const prose = (code) => code.replace(/\n(\/\/|#|%) */g, " ");

test("a polynomial is a loop by Horner's rule, under what has been proved of it", () => {
  const { code, certificate } = exportCode(FIT, { to: "c" });
  expect(code).toContain("for (int k = n; k >= 0; k--)\n        total = total * t + c[k];");
  expect(code).not.toContain("pow(");
  for (const part of [
    "for t in [0, 1]",
    "with n = 3",
    `at most ${certificate.objectiveBound}`,
    "rounding errors",
  ])
    expect(prose(code)).toContain(part);
});

test("claims no proof that it lacks, and gives no code where there is no answer", () => {
  const { code } = exportCode(FIT, { to: "python", certify: false });
  expect([code.includes("NOT proved"), code.includes("Proved:")]).toEqual([true, false]);
  const infeasible = exportCode(`${FIT}\n  c[1] <= -1`, { to: "python" });
  expect(infeasible).toMatchObject({ status: "infeasible", code: null });
  expect(() => exportCode(FIT, { to: "rust" })).toThrow("to must be one of c, python, matlab");
});

test("says which functions it leaves out, and why", () => {
  const lets = "let worst(s) = max(p(t) for t in [0, s])\nlet twice(s) = 2*worst(s)\nlet head(v) = v[1]";
  const { code, diagnostics } = exportCode(`${FIT}\n${lets}`, { to: "c" });
  expect(diagnostics.filter(({ code }) => code === "not-exported")).toMatchObject([
    { line: 7, message: expect.stringContaining("over an interval") },
    { line: 8, message: expect.stringContaining("over an interval") },
    { line: 9, message: expect.stringContaining("never calls it") },
  ]);
  expect(code).toContain("double p(double t)");
  expect(prose(code)).toContain("The function `worst` is left out");
});

describe.each(Object.entries(RUNNERS))("%s", (to, { isInstalled, run }) => {
  test.skipIf(!isInstalled)(
    "keeps every digit and every name that it can, and the user's text stays text",
    () => {
      const names = [
        "lambda",
        "end",
        "double",
        "double_",
        "y0",
        "I",
        "math",
        "range",
        "α",
        "alpha",
        "_u",
        "total",
        "ж",
      ];
      const text = `var ${names.join(", ")}
      let f(k, result) = sum(result * sin(j) for j in 1..2) + ${names.map((name, k) => `${k} * ${name}`).join(" + ")}
      let round(total) = f(1, total) + total
      minimize ${names.map((name, k) => `(${name} - ${k + 1}/7)^2`).join(" + ")}
      show y: round(2)`;
      const result = solve(text);
      const { code } = codeOf(load(text, {}), result, to, "coding: x */ \n boom(); %{ \u2028 ??/ \\");
      const kept = {
        c: ["alpha", "double_", "lambda"],
        python: ["α", "double", "y0"],
        matlab: ["alpha", "y0", "I"],
      }[to];
      const uses = [
        ...kept.map((name) => ({ name })),
        { name: to === "matlab" ? "round2" : "round_", given: [2] },
      ];
      const values = run(code, uses).map(([value]) => value);
      expect(values).toEqual([
        ...kept.map((name) => result.variables[name]),
        expect.closeTo(result.values.y, 12),
      ]);
    },
  );
});

test("no function of an example is left out", () => {
  const readFile = (name) => readFileSync(`examples/${name}`);
  for (const name of readdirSync("examples").filter((name) => name.endsWith(".sip"))) {
    const text = String(readFile(name));
    const { model } = analyze(text, { readFile });
    const variables = Object.fromEntries(
      model.variables.map(({ name, first }, k) => [
        name,
        model.start.slice(first, model.variables[k + 1]?.first),
      ]),
    );
    const result = { status: "optimal", objective: 0, variables, certificate: { verdict: "skipped" } };
    expect(codeOf(load(text, { readFile }), result, "c").omissions, name).toEqual([]);
  }
});
