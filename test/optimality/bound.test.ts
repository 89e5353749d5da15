import { describe, expect, test } from "vitest";
import { evaluateOver } from "../../server/src/wasm/evaluate";
import { modelOf, problemText, seeded, solve } from "../solver/support";

function expectBound(result, optimum, sign = 1) {
  const { verdict, bound, gap, reason } = result.certificate.optimality;
  expect([result.status, result.optimality, verdict], reason).toEqual(["optimal", "global", "proved"]);
  // The optimum as typed is itself rounded.
  expect(sign * (bound - optimum)).toBeLessThanOrEqual(4e-16 * Math.abs(optimum));
  expect(gap).toBe(Math.abs(result.objective - bound));
  expect(gap).toBeLessThanOrEqual(1e-6 * Math.abs(optimum) + 1e-8);
}

const DISC = "x*cos(t) + y*sin(t) <= 1 for t in [0, 2*pi]";

describe.each(["reduction", "discretization"])("with %s, the bound closes on", (method) => {
  test.each([
    ["a linear model in free variables", `var x, y\nminimize x + y\nsubject to\n ${DISC}`, -Math.SQRT2],
    ["a quadratic", `var x, y\nminimize (x - 3)^2 + (y - 4)^2\nsubject to\n ${DISC}`, 16],
    ["a norm", `var x, y\nminimize sqrt((x - 3)^2 + (y - 4)^2)\nsubject to\n ${DISC}`, 4],
    ["a fit", "var c[0..3]\nminimize max(abs(sum(c[k]*t^k for k in 0..3) - t^4) for t in [-1, 1])", 1 / 8],
    ["a sum of kinks", "var x\nminimize sum(abs(x - k^2) for k in 1..5)", 36],
    ["an equality", `var x, y\nminimize x\nsubject to\n y == 0.6\n ${DISC}`, -0.8],
    ["a variable that plays no part", `var x, y, z\nminimize x + 0*z\nsubject to\n ${DISC}`, -1],
    [
      "a set with a where",
      "var z\nminimize z\nsubject to\n z >= s + t for s in [-1, 1], t in [-1, 1] where s^2 + t^2 <= 1",
      Math.SQRT2,
    ],
  ])("%s", (_, text, optimum) => expectBound(solve(text, { method }), optimum));

  test("a maximum, from above", () => {
    const text = `var x, y start 0.1\nmaximize log(x) + log(y)\nsubject to\n ${DISC}`;
    expectBound(solve(text, { method }), -Math.LN2, -1);
  });

  test("an infeasible model", () => {
    const { status, certificate } = solve(`var x, y\nminimize x\nsubject to\n x + y >= 1.5\n ${DISC}`, {
      method,
    });
    expect([status, certificate.optimality.verdict]).toEqual(["infeasible", "proved"]);
  });
});

describe("where doubles cannot close the gap", () => {
  test("the optimum lies between the bounds, and rounding gets the blame", () => {
    const { status, certificate } = solve(
      "var c[0..11]\nminimize max(abs(sum(c[k]*t^k for k in 0..11)/exp(t) - 1) for t in [-0.3466, 0.3466])",
    );
    const { verdict, bound, reason } = certificate.optimality;
    expect([status, verdict]).toEqual(["optimal", "unproved"]);
    expect(reason).toContain("Rounding errors");
    expect(bound).toBeGreaterThanOrEqual(0);
    expect(bound).toBeLessThan(3.06e-18);
    expect(certificate.objectiveBound).toBeGreaterThan(3.06e-18);
  });

  test.each(["", " where t^2 <= 8"])("an exact fit is not started again%s", (where) => {
    const { status, iterations, certificate } = solve(
      `var c[0..20]\nminimize max(abs(sum(c[k]*t^k for k in 0..20) - t - 0.3) for t in [1, 3]${where})`,
    );
    expect([status, certificate.optimality.bound]).toEqual(["optimal", 0]);
    expect(iterations.filter(({ note }) => note?.includes("bound on the optimum"))).toEqual([]);
  });
});

describe("the bound is skipped", () => {
  test.each([
    ["without proofs", "collection/paper-p2", { certify: false }, "turned off"],
    ["without convexity", "collection/watson2", {}, "not known to be convex"],
    ["without an answer", "collection/unbounded", {}, "no answer"],
  ])("%s", (_, path, options, words) => {
    const { verdict, bound, reason } = solve(problemText(path), options).certificate.optimality;
    expect([verdict, bound]).toEqual(["skipped", null]);
    expect(reason).toContain(words);
  });
});

test("the bound closes on a spline, whose multipliers fall by orders of magnitude", () => {
  const result = solve("var c[1..40]\nminimize max(abs(bspline(c, 3, t) - sqrt(t)) for t in [0, 1])");
  expect(result.certificate.optimality.verdict).toBe("proved");
});

test("the bound closes on a flat minimum", () => {
  const text = "var x, y\nminimize (x - 1)^4 + (y - x)^4 + 1e-3\nsubject to\n x + y*t >= -5 for t in [0, 1]";
  expectBound(solve(text), 1e-3);
});

test("on random convex models in any units, no feasible point that is sampled beats the bound", () => {
  let proved = 0;
  for (let seed = 0; seed < 30; seed++) {
    const { between, pick, list } = seeded(seed);
    const units = list(2, () => 10 ** between(-6, 6));
    const [u, v] = ["x", "y"].map((name, i) => `(${name}/${units[i]})`);
    const affine = () => `(${between(-2, 2)}*${u} + ${between(-2, 2)}*${v} + ${between(-3, 3)})`;
    const term = () => pick([affine(), `abs${affine()}`, `${affine()}^2`, `exp${affine()}`]);
    const text = `var x, y\nminimize ${10 ** between(-6, 6)}*(${term()} + ${term()})
subject to\n ${10 ** between(-3, 6)}*(${u}*cos(t) + ${v}*sin(t) - 1) <= 0 for t in [0, 7]`;
    const { variables, certificate } = solve(text);
    const { graph, objective } = modelOf(text);
    const { verdict, bound } = certificate.optimality;
    if (verdict === "proved") proved++;
    for (let k = 0; k < 60; k++) {
      const near = [variables.x, variables.y].map((at, i) => at / units[i] + between(-1, 1) * 0.7 ** k);
      const shrink = Math.max(1, Math.hypot(...near) * (1 + 1e-14));
      const x = Float64Array.from(near, (at, i) => (at / shrink) * units[i]);
      const [[value]] = evaluateOver(graph, [objective.node], [], x, new Float64Array(0));
      expect(value + 1e-14 * Math.abs(value), `seed ${seed}`).toBeGreaterThanOrEqual(bound ?? -Infinity);
    }
  }
  expect(proved).toBeGreaterThanOrEqual(28);
});
