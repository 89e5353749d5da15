import { spawnSync } from "node:child_process";
import { symlinkSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect, test } from "vitest";
import { commandOf } from "../../scripts/lib/run.mjs";
import { folderWith } from "../cli/harness";

const importing = (...paths) =>
  `${paths.map((path, i) => `import { value as v${i} } from "${path}";`).join("\n")}
export const value = [${paths.map((_, i) => `v${i}`)}];`;

test("the check of the layers refuses each kind of wrong import, and only those", () => {
  const folder = folderWith({
    "grammar/tree.ts": importing(),
    "server/src/analysis/fine.ts": importing("../../../grammar/tree"),
    "server/src/io/fine.ts": importing("node:fs"),
    "server/src/solver/syntax.ts": importing("../../../grammar/tree"),
    "server/src/solver/files.ts": importing("node:fs"),
    "server/src/editor/connection.ts": importing("vscode-languageserver/node"),
    "server/src/report/editor.ts": importing("vscode"),
    "server/src/model/egg.ts": importing("./hen"),
    "server/src/model/hen.ts": importing("./egg"),
    "server/src/model/left.ts": 'import type { Right } from "./right";\nexport type Left = Right[];',
    "server/src/model/right.ts": 'import type { Left } from "./left";\nexport type Right = { left: Left };',
    "server/src/stray.ts": importing("./model/egg"),
    "client/mathematics.ts": importing("../server/src/solver/files"),
    "media/node.ts": importing("node:path"),
  });
  symlinkSync(resolve("node_modules"), join(folder, "node_modules"), "junction");
  const args = ["--config", resolve(".dependency-cruiser.cjs"), "client", "grammar", "media", "server"];
  const run = spawnSync(process.execPath, [commandOf("dependency-cruiser", "depcruise"), ...args], {
    cwd: folder,
    encoding: "utf8",
    env: { ...process.env, NO_COLOR: "1" },
  });

  expect(run.status).not.toBe(0);
  expect([...run.stdout.matchAll(/error (\S+: \S+)/g)].map(([, violation]) => violation).sort()).toEqual([
    "layer-client: client/mathematics.ts",
    "layer-editor: server/src/editor/connection.ts",
    "layer-media: media/node.ts",
    "layer-report: server/src/report/editor.ts",
    "layer-solver: server/src/solver/files.ts",
    "layer-solver: server/src/solver/syntax.ts",
    "no-cycles: server/src/model/egg.ts",
    "no-cycles: server/src/model/left.ts",
    "outside-every-layer: server/src/stray.ts",
  ]);
});
