import { defineConfig } from "vitest/config";
import { ensureKernel } from "./scripts/lib/kernel.mjs";

await ensureKernel();

export default defineConfig({
  test: {
    // By default one core is left idle, which on a machine with two is half of them.
    maxWorkers: "100%",
    projects: [
      {
        test: {
          name: "unit",
          include: ["test/**/*.test.ts"],
          exclude: ["test/e2e/**", "test/windows/**"],
          testTimeout: 120_000,
        },
      },
      {
        test: {
          name: "windows",
          include: ["test/windows/*.test.ts"],
          testTimeout: 240_000,
          hookTimeout: 900_000,
        },
      },
      {
        test: {
          name: "e2e",
          include: ["test/e2e/**/*.test.ts"],
          fileParallelism: false,
          testTimeout: 240_000,
          hookTimeout: 900_000,
        },
      },
    ],
  },
});
