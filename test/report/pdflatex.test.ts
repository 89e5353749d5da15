import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { findOnPath } from "../../scripts/system-tools.mjs";
import { analyze } from "../../server/src/analysis";
import { toLatex } from "../../server/src/report/tables/latex";
import { modelToLatex } from "../../server/src/report/typeset/latex";
import { typeset } from "../../server/src/report/typeset/statements";
import { folderWith } from "../cli/harness";

const NAMES = [
  "ϑ",
  "ℓ",
  "ϱ_1",
  "Α",
  "ζώνη",
  "скорость",
  "Їжак",
  "ґә",
  "größe",
  "ką",
  "þorn",
  "việt",
  "速度",
  "𝑥",
];

const text = `var ${NAMES.join(", ")}\nminimize ${NAMES.join(" + ")}\nsubject to\n  предел: ℓ >= τ for τ in [0, 1]`;
const model = modelToLatex(typeset({ tree: analyze(text).syntax }));
const columns = [{ title: "name", format: "text" }];
const table = toLatex({ caption: "Variables", columns, rows: NAMES.map((name) => [name]) }, "модель ×2.sip");

test("letters become TeX's symbols, accents or Cyrillic, and others their codes", () => {
  for (const tex of [model, table]) {
    expect(tex.replace(/[\p{ASCII}ß]/gu, "")).toBe("");
    for (const part of [
      "\\vartheta",
      "\\ell",
      'gr\\"{o}ße',
      "{wncy}{m}{n}\\symbol{115}{}\\symbol{107}",
      "U+901F",
    ])
      expect(tex).toContain(part);
  }
});

test.skipIf(!findOnPath("pdflatex"))("pdflatex takes them, with just the packages that are asked for", () => {
  const packages = (model + table).match(/\\usepackage\{.*\}/g).join("");
  const document = `\\documentclass{article}${packages}\\begin{document}\n${model}${table}\\end{document}`;
  const cwd = folderWith({ "a.tex": document });
  const { status, stdout } = spawnSync("pdflatex", ["-halt-on-error", "a.tex"], { cwd, encoding: "utf8" });
  expect(status, stdout).toBe(0);
});
