// Usage: node scripts/build.mjs [TARGET...] [--out FOLDER] [--debug]
import { mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { parseArgs } from "node:util";
import * as esbuild from "esbuild";
import { pageBundle } from "./lib/page-bundle.mjs";
import { makeCodeCache } from "./lib/code-cache.mjs";
import { HIGHS_RUNTIME } from "./lib/highs.mjs";
import { ensureKernel } from "./lib/kernel.mjs";
import { thirdPartyNotices } from "./lib/notices.mjs";
import { ROOT, runAsScript } from "./lib/project.mjs";

/** The programs for Node, each by its entry. Each becomes NAME.js. */
const PROGRAMS = {
  extension: "client/extension.ts",
  server: "server/src/lsp/main.ts",
  worker: "server/src/lsp/solving/worker.ts",
  expander: "server/src/lsp/expander.ts",
  index: "server/src/index.ts",
  cli: "server/src/cli/main.ts",
  "cli-loader": "server/src/cli/loader.ts",
  "cli-worker": "server/src/cli/worker.ts",
  "cli-report": "server/src/cli/report-page.ts",
};

/**
 * `import` and `require` get one and the same copy, by static paths that a user's bundler can follow. Node scans
 * what is imported for its names, so a small module stands in front of the bundle.
 */
const LIBRARY_ENTRIES = {
  "index.mjs": `import { library } from "./index.cjs";
export const { check, exportCode, format, solve, sweep, vary } = library;
export default library;
`,
  "index.cjs": `exports.library = require("./index.js");\n`,
};

/** A user's bundler that makes an ES module of the library leaves it no `require` for Node's own modules. */
const builtinsWithoutRequire = {
  name: "builtins-without-require",
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^node:/ }, ({ path, namespace }) =>
      namespace === "builtin" ? { path, external: true } : { path, namespace: "builtin" },
    );
    onLoad({ filter: /./, namespace: "builtin" }, ({ path }) => ({
      contents: `try { module.exports = process.getBuiltinModule?.("${path}") ?? require("${path}"); } catch {}`,
    }));
  },
};

export const BUNDLE_NAMES = [...Object.keys(PROGRAMS), "page"];

/** `cli` brings every `cli-` bundle with it. `notices` covers the bundles that are built along with it. */
const TARGETS = [...BUNDLE_NAMES, "notices", "types"];

/** Leaves HiGHS, and `import()` of another bundle's entry, as the load of a file, which costs nothing until used. */
const lazyBundles = {
  name: "lazy-bundles",
  setup({ onResolve }) {
    onResolve({ filter: /^\./ }, ({ kind, path, resolveDir }) => {
      if (resolve(resolveDir, path) === HIGHS_RUNTIME) return { path: "./highs.js", external: true };
      if (kind !== "dynamic-import") return undefined;
      const file = resolve(resolveDir, `${path}.ts`);
      const name = Object.keys(PROGRAMS).find((name) => resolve(ROOT, PROGRAMS[name]) === file);
      return name && { path: `./${name}.js`, external: true };
    });
  },
};

export async function build({ targets = TARGETS, out = join(ROOT, "dist"), debug = false } = {}) {
  const unknown = targets.find((name) => !TARGETS.includes(name));
  if (unknown) throw new Error(`There is no target "${unknown}". The targets are ${TARGETS.join(", ")}.`);
  await ensureKernel();
  const folder = resolve(out);
  const names = BUNDLE_NAMES.filter((name) => targets.includes(name) || targets.includes(name.split("-")[0]));
  const metafiles = await Promise.all(names.map((name) => bundle(name, folder, debug)));
  if (names.some((name) => name !== "page"))
    replaceFile(join(folder, "highs.js"), readFileSync(HIGHS_RUNTIME));
  if (targets.includes("index"))
    for (const [name, text] of Object.entries(LIBRARY_ENTRIES)) replaceFile(join(folder, name), text);
  if (targets.includes("cli")) replaceFile(join(folder, "cli-worker.cache"), await makeCodeCache(folder));
  if (targets.includes("notices"))
    replaceFile(join(folder, "THIRD-PARTY-NOTICES.txt"), thirdPartyNotices(metafiles));
  if (targets.includes("types")) await writeDeclarations(join(folder, "types"));
}

function programBundle(name) {
  return {
    entryPoints: { [name]: PROGRAMS[name] },
    bundle: true,
    platform: "node",
    format: "cjs",
    target: "node20",
    external: ["vscode"],
    // A package's ES modules, where it has them, can be pruned of what is unused.
    mainFields: ["module", "main"],
    // Starting Node's loader of ES modules would cost more than a small solve.
    supported: { "dynamic-import": false },
    // Names stay, so that a stack trace or a profile can be read.
    minifyWhitespace: true,
    minifySyntax: true,
    plugins: name === "index" ? [lazyBundles, builtinsWithoutRequire] : [lazyBundles],
  };
}

async function bundle(name, folder, debug) {
  const { outputFiles, metafile } = await esbuild.build({
    ...(name === "page" ? pageBundle : programBundle(name)),
    ...(debug && { minify: false, minifyWhitespace: false, minifySyntax: false, sourcemap: true }),
    absWorkingDir: ROOT,
    outdir: folder,
    legalComments: "none",
    metafile: true,
    write: false,
    logLevel: "warning",
  });
  for (const { path, contents, text } of outputFiles)
    replaceFile(path, contents, text.startsWith("#!") ? 0o755 : 0o644);
  return metafile;
}

/** A program that starts during a build sees the old file or the new one, never part of either. */
function replaceFile(path, contents, mode) {
  const draft = join(dirname(path), `.${basename(path)}.${process.pid}`);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(draft, contents, { mode });
  renameSync(draft, path);
}

async function writeDeclarations(folder) {
  // Loading the compiler takes longer than all the bundling, so only this target does it.
  const { declarationsOf } = await import("./lib/declarations.mjs");
  for (const [path, text] of declarationsOf(PROGRAMS.index)) replaceFile(join(folder, path), text);
}

await runAsScript(import.meta.url, () => {
  const { values, positionals } = parseArgs({
    options: { out: { type: "string" }, debug: { type: "boolean" } },
    allowPositionals: true,
  });
  return build({ ...values, targets: positionals.length > 0 ? positionals : undefined });
});
