// Usage: npm test [-- STEP...]. Every step runs even after a failure, so that one run shows all that is wrong.
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { ensureInstalled } from "./install.mjs";
import { ensureKernel } from "./lib/kernel.mjs";
import { runAsScript } from "./lib/project.mjs";
import { commandOf, runNode } from "./lib/run.mjs";

const SOURCE_FOLDERS = ["client", "grammar", "media", "server"];

/** Each gives its counts. A step without tests of its own counts as one. */
const STEPS = {
  lint: () => check(commandOf("eslint"), ".", "--max-warnings", "0"),
  format: () => check(commandOf("prettier"), "--check", "."),
  types: () => check(commandOf("typescript", "tsc")),
  "kernel-types": () => check(commandOf("typescript", "tsc"), "--project", "server/kernel"),
  layers: () => check(commandOf("dependency-cruiser", "depcruise"), ...SOURCE_FOLDERS),
  unit: () => runTests("unit"),
  e2e: () => {
    const isPackaged = ["build.mjs", "package.mjs"].every((name) => runNode([join("scripts", name)]) === 0);
    return isPackaged ? runTests("e2e") : { failed: 1 };
  },
  windows: () => runTests("windows"),
};

/** These run only when they are named, because they install much. */
const OPTIONAL = ["windows"];

function check(...args) {
  return runNode(args) === 0 ? { passed: 1 } : { failed: 1 };
}

function runTests(project) {
  const folder = mkdtempSync(join(tmpdir(), "sip-test-"));
  const file = join(folder, "counts.json");
  const reporters = ["--reporter=default", "--reporter=json", `--outputFile.json=${file}`];
  const status = runNode([commandOf("vitest"), "run", "--project", project, ...reporters]);
  const counts = existsSync(file) ? JSON.parse(readFileSync(file, "utf8")) : {};
  rmSync(folder, { recursive: true });
  return {
    passed: counts.numPassedTests,
    // A file that cannot load or a hook that throws fails the run without failing a test.
    failed: counts.numFailedTests || Number(status !== 0),
    skipped: counts.numPendingTests,
  };
}

function summarize(outcomes) {
  const total = (kind) => outcomes.reduce((sum, outcome) => sum + (outcome[kind] ?? 0), 0);
  const failures = outcomes.filter(({ failed }) => failed).map(({ name }) => name);
  if (failures.length > 0) console.log(`\nTo repeat what failed: npm test -- ${failures.join(" ")}`);
  const skipped = total("skipped") > 0 ? `, ${total("skipped")} skipped` : "";
  console.log(`\n${total("passed")} passed, ${total("failed")} failed${skipped}`);
  process.exitCode = failures.length > 0 ? 1 : 0;
}

await runAsScript(import.meta.url, async () => {
  const known = Object.keys(STEPS);
  const names =
    process.argv.length > 2 ? process.argv.slice(2) : known.filter((name) => !OPTIONAL.includes(name));
  const unknown = names.find((name) => !known.includes(name));
  if (unknown) throw new Error(`There is no step "${unknown}". The steps are ${known.join(", ")}.`);
  ensureInstalled();
  await ensureKernel();
  const outcomes = names.map((name) => {
    console.log(`\n== ${name}`);
    return { name, ...STEPS[name]() };
  });
  summarize(outcomes);
});
