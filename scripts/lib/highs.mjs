// Writes the package `highs` as one module that holds its WebAssembly and starts synchronously. The package's own loader
// is asynchronous and reads a file beside it, so it could serve neither the library's `solve` nor a user's bundle.
import { createHash } from "node:crypto";
import { existsSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { ROOT } from "./project.mjs";

const PACKAGE = join(ROOT, "node_modules", "highs");

export const HIGHS_RUNTIME = join(ROOT, "server", "src", "highs", "runtime.cjs");

/** What is replaced in Emscripten's loader. Each must occur once, so that a new version cannot slip through unread. */
const EDITS = [
  ["return async function(moduleArg={})", "return function(moduleArg)"],
  [
    "wasmExports=await createWasm();await run();",
    'wasmExports=new WebAssembly.Instance(Module["compiled"],getWasmImports()).exports;' +
      "assignWasmExports(wasmExports);updateMemoryViews();initRuntime();",
  ],
  // With Node's modules it would read the arguments of the process, and set its exit code.
  ['globalThis.process?.versions?.node&&globalThis.process?.type!="renderer"', "false"],
  ['require("node:fs")', "null"],
  ['require("node:crypto")', "null"],
];

export function ensureHighs() {
  const hash = createHash("sha256").update(readFileSync(join(PACKAGE, "package.json")));
  const fingerprint = hash.update(readFileSync(fileURLToPath(import.meta.url))).digest("hex");
  const heading = `// Made from the package highs by scripts/lib/highs.mjs: ${fingerprint.slice(0, 16)}\n`;
  if (existsSync(HIGHS_RUNTIME) && readFileSync(HIGHS_RUNTIME, "latin1").startsWith(heading)) return;
  const loader = EDITS.reduce(replaceOnce, readFileSync(join(PACKAGE, "build", "highs.js"), "utf8"));
  const bytes = readFileSync(join(PACKAGE, "build", "highs.wasm"), "base64");
  const draft = `${HIGHS_RUNTIME}.${process.pid}`;
  writeFileSync(draft, `${heading}${loader}\nmodule.exports = { start: Module, bytes: "${bytes}" };\n`);
  renameSync(draft, HIGHS_RUNTIME);
}

function replaceOnce(text, [before, after]) {
  const parts = text.split(before);
  if (parts.length !== 2)
    throw new Error(`The loader of highs has changed: it does not hold ${before} once.`);
  return parts.join(after);
}
