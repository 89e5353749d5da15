import { execFileSync } from "node:child_process";
import { mkdirSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { expect, test } from "vitest";
import { builtPackage, folderWith } from "../cli/harness";

const { root } = builtPackage(["index"]);

const USE = `
const model = 'param y = csv("d.csv", "y")\\nvar x\\nminimize x\\nsubject to x >= y[1] * t for t in [0, 1]';
console.log(solve(model, { baseFolder: "." }).objective);`;

const SOURCES = {
  "imports.mjs": `import { solve } from "sip-studio";${USE}`,
  "requires.cjs": `const { solve } = require("sip-studio");${USE}`,
};

const cases = Object.keys(SOURCES).flatMap((source) => ["esm", "cjs"].map((format) => [source, format]));

test.each(cases)("%s works alone once esbuild has bundled it as %s", async (source, format) => {
  const folder = folderWith({ ...SOURCES, "d.csv": "y\n7\n" });
  const packages = join(folder, "node_modules");
  mkdirSync(packages);
  symlinkSync(root, join(packages, "sip-studio"), "junction");
  const outfile = join(folder, format === "esm" ? "out.mjs" : "out.cjs");
  const entryPoints = [join(folder, source)];
  const { warnings } = await build({ entryPoints, outfile, format, bundle: true, platform: "node" });
  rmSync(packages, { recursive: true });
  expect(warnings).toEqual([]);
  expect(Number(execFileSync(process.execPath, [outfile], { cwd: folder }))).toBeCloseTo(7, 7);
});
