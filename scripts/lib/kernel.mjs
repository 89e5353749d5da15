// Compiles server/kernel/ to WebAssembly, and writes it as a module that every bundle and test can import.
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { ensureHighs } from "./highs.mjs";
import { ROOT } from "./project.mjs";
import { ensureRecords } from "./records.mjs";

const SOURCE = join(ROOT, "server", "kernel");
const TARGET = join(ROOT, "server", "src", "wasm", "bytes.ts");

const FLAGS = [
  ...["--use", "abort="],
  // The stub runtime is a bump allocator, which arena.ts turns into a stack.
  ...["--runtime", "stub", "--initialMemory", "256", "--enable", "simd,threads"],
  // Unshared memory detaches its buffer as it grows, after which V8 checks every access to any typed array for that.
  ...["--sharedMemory", "--maximumMemory", "65536"],
  // This keeps the names of functions, so that a stack trace or a profile can be read.
  "--debug",
];

const FAST = ["-O3", "--noAssert", "--uncheckedBehavior", "always"];
/** For tests: a wrong index or a null then ends in a trap. */
const CHECKED = ["-O1", "--uncheckedBehavior", "never"];

/**
 * Writes both modules of WebAssembly, the kernel and HiGHS. Compiling takes seconds, so it is skipped while the output's
 * first line shows that nothing has changed.
 */
export async function ensureKernel() {
  ensureHighs();
  ensureRecords();
  const heading = `// Compiled from server/kernel/ by scripts/lib/kernel.mjs: ${fingerprint()}\n`;
  if (existsSync(TARGET) && readFileSync(TARGET, "utf8").startsWith(heading)) return;
  const bytes = Buffer.from(await compileAssembly(join(SOURCE, "index.ts"))).toString("base64");
  const draft = `${TARGET}.${process.pid}`;
  writeFileSync(draft, `${heading}export const KERNEL_BYTES: string =\n  "${bytes}";\n`);
  renameSync(draft, TARGET);
}

function fingerprint() {
  const { devDependencies } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  const hash = createHash("sha256").update([devDependencies.assemblyscript, ...FLAGS, ...FAST].join(" "));
  const files = readdirSync(SOURCE, { recursive: true }).filter((file) => file.endsWith(".ts"));
  for (const file of files.sort()) hash.update(readFileSync(join(SOURCE, file)));
  return hash.digest("hex").slice(0, 16);
}

export async function compileAssembly(entry, { isChecked = false } = {}) {
  const { main } = await import("assemblyscript/asc");
  let bytes;
  const { error, stderr } = await main(
    [
      relative(ROOT, entry),
      "--baseDir",
      ROOT,
      "--outFile",
      "kernel.wasm",
      ...FLAGS,
      ...(isChecked ? CHECKED : FAST),
    ],
    {
      writeFile: (_, contents) => void (bytes = contents),
    },
  );
  if (error) throw new Error(`The kernel does not compile.\n${stderr}`);
  return bytes;
}
