import { afterEach, describe, expect, test, vi } from "vitest";
import * as rounding from "../../server/src/proof/arithmetic/rounding";
import { falseBall, falseBound, falseTangent } from "./properties";

const ROUNDING = "../../server/src/proof/arithmetic/rounding";

describe("in exact arithmetic and any units", () => {
  test("a ball holds its number", () => expect(falseBall()).toBeUndefined());
  test("a tangent lies below its function", () => expect(falseTangent()).toBeUndefined());
  test("the bound lies just below the optimum", () => expect(falseBound()).toBeUndefined());
});

describe("with a rounding turned inward", () => {
  afterEach(() => vi.doUnmock(ROUNDING));

  const FAULTS = {
    "upward sums go down": { addUp: rounding.addDown },
    "downward sums go up": { addDown: rounding.addUp },
    "sums go to nearest": { addUp: (a, b) => a + b, addDown: (a, b) => a + b },
    "radii leave out rounding": { UNIT: 0 },
  };

  test.each([
    ["falseBall", "upward sums go down"],
    ["falseBall", "radii leave out rounding"],
    ["falseTangent", "downward sums go up"],
    ["falseTangent", "sums go to nearest"],
    ["falseTangent", "radii leave out rounding"],
    ["falseBound", "downward sums go up"],
    ["falseBound", "sums go to nearest"],
  ])("%s finds one where %s", async (search, fault) => {
    vi.resetModules();
    vi.doMock(ROUNDING, () => ({ ...rounding, ...FAULTS[fault] }));
    const spoilt = await import("./properties");
    expect(spoilt[search]()).toBeTypeOf("number");
  });
});
