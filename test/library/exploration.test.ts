import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { solve, vary } from "../../server/src/index";
import { valuesAlong } from "../../server/src/library/vary";
import { CHORD } from "../cli/harness";

describe("sensitivities", () => {
  const measure = (model, options) => solve(model, { sensitivities: true, ...options });
  const reasonOf = ({ params }, wanted) => params.find(({ name }) => name === wanted).reason;
  const near = (value) => expect.closeTo(value, 6 - Math.log10(Math.abs(value)));

  test("are absent unless they are asked for", () =>
    expect(solve(CHORD)).not.toHaveProperty("sensitivities"));

  test("follow a param into the objective, an interval, a bound and other params", () => {
    expect(measure(CHORD, { set: { n: 3 } }).sensitivities).toEqual({ n: near(3) });
    const model = `param r = 2\nparam cap = r^2\nparam spare = 9\nparam shift = 0
      var x in [0, cap]\nvar y in [0, spare]\nmaximize 5*x - (y - 1)^2 + 3*shift`;
    expect(measure(model).sensitivities).toEqual({ r: near(20), cap: near(5), spare: 0, shift: near(3) });
  });

  test("hold in any units", () => {
    for (const unit of [1e-12, 1e9]) {
      const model = `param w = ${2 * unit}\nvar a, b\nminimize max(abs(a + b*t - (t*w/${unit})^2) for t in [0, 1])`;
      expect(measure(model).sensitivities.w).toEqual(near(0.5 / unit));
    }
  });

  test("agree with the multipliers, and with differences of whole solves", () => {
    const model = `param n = 10\nparam edge = 0.2\nparam ripple = 0.02\nvar h[0..n]
      let gain(f) = sum(h[k] * cos(2*pi*k*f) for k in 0..n)
      minimize max(abs(gain(f)) for f in [edge, 0.5])
      subject to flat: abs(gain(f) - 1) <= ripple for f in [0, 0.1]`;
    const result = measure(model);
    const at = (edge) => solve(model, { set: { edge } }).objective;
    const price = result.active.reduce(
      (sum, point) => sum + (point.constraint === "flat" ? point.multiplier : 0),
      0,
    );
    expect(result.sensitivities.edge / ((at(0.20001) - at(0.19999)) / 2e-5)).toBeCloseTo(1, 4);
    expect(result.sensitivities.ripple / -price).toBeCloseTo(1, 4);
    expect(result.sensitivities).not.toHaveProperty("n");
    expect(reasonOf(result, "n")).toContain("size");
  });

  test("have the shape of an array or a complex number", () => {
    const model = "param w = [[1, 2], [3, 0]]\nparam z = 3 + 4i\nvar x\nminimize x^2 + sum(w.^2) + abs(z)";
    expect(measure(model).sensitivities).toEqual({
      w: [
        [near(2), near(4)],
        [near(6), 0],
      ],
      z: { re: near(0.6), im: near(0.8) },
    });
  });

  test("are not given at a kink, at the edge of feasibility, or without an optimum", () => {
    const kink = measure("param p = 1\nvar x\nminimize x\nsubject to\n x >= 1\n x >= 2*p - 1");
    expect([kink.sensitivities, reasonOf(kink, "p")]).toEqual([
      {},
      expect.stringContaining("0 below and 2 above"),
    ]);
    const edge = "param p = 1\nvar x in [0, 1]\nminimize x\nsubject to x >= p*t for t in [0, 1]";
    expect(reasonOf(measure(edge), "p")).toContain("no optimum just above");
    expect(reasonOf(measure(edge, { set: { p: 2 } }), "p")).toContain("did not end at an optimum");
  });

  test("hold the whole-number variables at their values", () => {
    const model = "param p = 2.5\nvar k in [0, 9] integer\nminimize (k - p + 0.25)^2";
    expect(measure(model).sensitivities.p).toBeCloseTo(0.5, 6);
  });

  test("are found for a model with equalities and an integral", () => {
    const model = readFileSync("examples/least-jerk.sip");
    const result = measure(model);
    const price = result.active.reduce(
      (sum, { constraint, multiplier }) => sum + (constraint === "speed" ? multiplier : 0),
      0,
    );
    expect(result.sensitivities.top_speed / -price).toBeCloseTo(1, 4);
  });

  test("see past a kink that is near", () => {
    const model = "param p = 1.0001\nvar x\nminimize x\nsubject to\n x >= 1\n x >= 2*p - 1";
    expect(measure(model).sensitivities.p).toBeCloseTo(2, 5);
  });
});

describe("vary", () => {
  const CAPPED = `${CHORD}  b <= 3\n  a <= 0\nshow slope: b`;

  test("gives a row per value, as streamed, and goes on past one that is infeasible or spoils the model", () => {
    const streamed = [];
    const rows = vary(CAPPED, { over: "n", values: [1, 4, -1, 2], onRow: (row) => streamed.push(row) });
    expect(rows).toMatchObject([
      { value: 1, status: "optimal", objective: expect.closeTo(0.5, 7), verdict: "proved" },
      { value: 4, status: "infeasible" },
      { value: -1, status: "failed", objective: null, message: expect.stringContaining("Line 5") },
      { variables: { b: expect.closeTo(2, 7) }, values: { slope: expect.closeTo(2, 7) } },
    ]);
    expect(streamed).toEqual(rows);
  });

  test("stops when cancelled", () => {
    let rows = 0;
    expect(
      vary(CHORD, { over: "n", values: [1, 2, 3], onRow: () => rows++, isCancelled: () => rows > 0 }),
    ).toHaveLength(1);
  });

  test("refuses what is no param, and a call without values", () => {
    expect(vary(CHORD, { over: "a", values: [1] })).toMatchObject({
      status: "invalid",
      diagnostics: [{ line: 2 }],
    });
    expect(() => vary(CHORD, { over: "n" })).toThrow("values must be a list");
    expect(() => vary(CHORD, { over: "n", values: [NaN] })).toThrow(TypeError);
  });

  test("spreads tidy values along a range", () => {
    expect(valuesAlong({ low: -0.3, high: 0.3, isWhole: false }, 6)).toEqual([
      -0.3, -0.2, -0.1, 0, 0.1, 0.2, 0.3,
    ]);
    expect(valuesAlong({ low: 5, high: 2, isWhole: true })).toEqual([5, 4, 3, 2]);
    expect(valuesAlong({ low: 1, high: 3, isWhole: true }, 10)).toEqual([1, 2, 3]);
    expect(valuesAlong({ low: 0, high: 1000, isWhole: true })).toHaveLength(21);
  });
});
