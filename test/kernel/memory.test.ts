import { fileURLToPath } from "node:url";
import { describe, expect, test, vi } from "vitest";
import { compileAssembly } from "../../scripts/lib/kernel.mjs";
import { plantedModel } from "../solver/planted";
import { problemsIn, solve } from "../solver/support";

// The shipped kernel checks no access. This one traps at a wrong index or a null.
vi.mock("../../server/src/wasm/bytes", async () => {
  const entry = fileURLToPath(new URL("../../server/kernel/index.ts", import.meta.url));
  return { KERNEL_BYTES: Buffer.from(await compileAssembly(entry, { isChecked: true })).toString("base64") };
});

const texts = [
  ...["collection", "applications", "traps"].flatMap(problemsIn).map(({ text }) => text),
  ...Array.from({ length: 20 }, (_, seed) => plantedModel(seed, { mostIndices: 8 }).text),
];

function resultOf(text, options) {
  const result = solve(text, { certify: false, starts: 1, ...options });
  expect(
    result.findings.map(({ code }) => code),
    text,
  ).not.toContain("out-of-memory");
  return JSON.stringify({ ...result, seconds: 0 });
}

describe("with every access checked", () => {
  test("no result depends on what the solve before left in memory", () => {
    const forward = texts.map((text) => resultOf(text));
    const backward = texts.toReversed().map((text) => resultOf(text));
    expect(backward.toReversed()).toEqual(forward);
  });

  test.each([{ method: "discretization" }, { inner: "norm-relaxed", tolerance: 1e-3, timeout: 0.5 }])(
    "the other solvers stay within their arrays (%o)",
    (options) => {
      for (const text of texts) resultOf(text, options);
    },
  );
});

test("a callback may solve another model in the middle of a solve", () => {
  const [outer, inner] = [
    plantedModel(1).text,
    "param xs = [0, 1, 2]\nvar x\nminimize max(abs(x - interp(xs, xs, t)) for t in [0, 2])",
  ];
  const objectives = new Set();
  const isCancelled = () => !objectives.add(solve(inner, { certify: false }).objective);
  const interrupted = solve(outer, { certify: false, starts: 1 }, { isCancelled });
  expect(JSON.stringify({ ...interrupted, seconds: 0 })).toBe(resultOf(outer));
  expect(objectives.size).toBe(1);
  expect([...objectives][0]).toBeCloseTo(1, 12);
});
