import { expect, test } from "vitest";
import { ENCLOSURES } from "../../server/src/proof/arithmetic/builtins";
import { exactly } from "../../server/src/proof/arithmetic/interval";
import { BUILTIN_NAMES } from "./random";
// Rows of an argument, the nearest double to the true value, and the remainder: from mpmath at 200 bits.
import references from "./references.json";

test.each(BUILTIN_NAMES)("the range of %s at a point holds the true value, and little more", (name) => {
  expect(references[name].length).toBeGreaterThan(3);
  for (const [argument, nearest, remainder] of references[name]) {
    const { low, high } = ENCLOSURES[name].range(exactly(argument));
    expect(low - nearest).toBeLessThanOrEqual(remainder);
    expect(high - nearest).toBeGreaterThanOrEqual(remainder);
    expect(high - low).toBeLessThanOrEqual(1e-14 * Math.abs(nearest));
  }
});
