import { afterEach, describe, expect, test, vi } from "vitest";
import * as rounding from "../../server/src/proof/arithmetic/rounding";
import { falsePlane, falseVertex, lostPoint } from "./properties";

const ROUNDING = "../../server/src/proof/arithmetic/rounding";

describe("in exact arithmetic", () => {
  test("neither contraction nor a plane cuts off a feasible point", () =>
    expect(lostPoint()).toBeUndefined());
  test("a plane stays below a product where it touches", () => expect(falsePlane()).toBeUndefined());
  test("the bound of a linear program lies just below its vertex", () =>
    expect(falseVertex()).toBeUndefined());
});

describe("with a rounding turned inward", () => {
  afterEach(() => vi.doUnmock(ROUNDING));

  const FAULTS = {
    "downward products go up": { multiplyDown: rounding.multiplyUp },
    "errors are left out": { UNIT: 0 },
  };

  test.each([
    ["falsePlane", "downward products go up"],
    ["falsePlane", "errors are left out"],
    ["falseVertex", "errors are left out"],
  ])("%s finds one where %s", async (search, fault) => {
    vi.resetModules();
    vi.doMock(ROUNDING, () => ({ ...rounding, ...FAULTS[fault] }));
    const spoilt = await import("./properties");
    expect(spoilt[search]()).toBeTypeOf("number");
  });
});
