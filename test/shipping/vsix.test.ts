import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join, posix } from "node:path";
import { deflateRawSync } from "node:zlib";
import { beforeAll, expect, test } from "vitest";
import { packageExtension } from "../../scripts/package.mjs";

const { readZip } = createRequire(import.meta.url)("@vscode/vsce/out/zip.js");

let bytes;
/** The contents by path, in lower case as vsce reads them. */
let files;

beforeAll(async () => {
  const folder = mkdtempSync(join(tmpdir(), "sip-vsix-"));
  const vsix = await packageExtension({ out: join(folder, "test.vsix") });
  bytes = statSync(vsix).size;
  const entries = await readZip(vsix, (name) => name.startsWith("extension/"));
  files = new Map(
    [...entries].map(([name, contents]) => [name.slice("extension/".length), String(contents)]),
  );
  rmSync(folder, { recursive: true });
}, 120_000);

test("stays under 2 MB, beside one copy of HiGHS that takes 1.8 MB", () => {
  const highs = files.get("dist/highs.js");
  const sample = highs.slice(highs.length >> 1).slice(0, 200);
  expect([...files.keys()].filter((path) => files.get(path).includes(sample))).toEqual(["dist/highs.js"]);
  const packed = deflateRawSync(highs).length;
  expect(packed).toBeLessThan(1.8e6);
  expect(bytes - packed).toBeLessThan(2e6);
});

test("holds no sources, tests, packages or command line", () => {
  const paths = [...files.keys()];
  expect(paths.filter((path) => /\.(ts|mjs|map|py)$|^(node_modules|test|docs|bench)\//.test(path))).toEqual(
    [],
  );
  expect(paths.filter((path) => path.endsWith(".js")).sort()).toEqual(
    ["expander", "extension", "highs", "page", "server", "worker"].map((name) => `dist/${name}.js`),
  );
});

test("holds every example, and every file that the manifest names", () => {
  const { main, icon, contributes } = JSON.parse(readFileSync("package.json", "utf8"));
  const named = JSON.stringify({ main, icon, contributes }).match(
    /(?<=")[\w./-]+\.(js|json|md|png|svg)(?=")/g,
  );
  const examples = readdirSync("examples").map((name) => `examples/${name}`);
  const needed = [...named, ...examples, "dist/page.css", "license.txt"];
  expect(needed.filter((path) => !files.has(posix.normalize(path).toLowerCase()))).toEqual([]);
});

test("carries the licence of each package that it bundles", () => {
  const notices = files
    .get("dist/third-party-notices.txt")
    .split(/^-{78}$/m)
    .slice(1)
    .map((text) => text.trim());
  const names = notices.map((notice) => notice.split(" ")[0]);
  const bundled = [
    "chevrotain",
    "katex",
    "@observablehq/plot",
    "@vscode/webview-ui-toolkit",
    "vscode-jsonrpc",
  ];
  expect(names).toEqual(expect.arrayContaining(bundled));
  expect(names.filter((_, i) => !/copyright|permission/i.test(notices[i]))).toEqual([]);
});
