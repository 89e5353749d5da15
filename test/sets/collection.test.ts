import { describe, expect, test } from "vitest";
import { expectOptimum, problemsIn, solve } from "../solver/support";
import { METHODS } from "./support";

describe.each(METHODS)("%s", (method) => {
  test.each(problemsIn("index-sets"))("$name", ({ text, notes }) => {
    const result = solve(text, { method });
    if (notes.status) expect(result.status).toBe(notes.status);
    else expectOptimum(result, Number(notes.optimum), Number(notes.gap ?? 1e-8));
  });
});
