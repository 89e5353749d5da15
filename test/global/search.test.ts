import { describe, expect, test } from "vitest";
import type { BoundStep } from "../../server/src/model/result";
import { expectOptimum, problemText, problemsIn, seeded, solve } from "../solver/support";

const search = (text, options = {}, hooks = {}) =>
  solve(text, { global: true, timeout: 1000, ...options }, hooks);

/** Proved from both sides, with a bound that does not pass the optimum, which is known to ten digits. */
function expectGlobal(result, optimum, sign = 1, gap = 1e-8) {
  expectOptimum(result, optimum, gap);
  const { verdict, bound, reason } = result.certificate.optimality;
  expect(verdict, reason).toBe("proved");
  expect(result.optimality).toBe("global");
  expect(sign * (bound - optimum)).toBeLessThanOrEqual(1e-9 * Math.abs(optimum) + gap / 1e3);
  expect(Math.abs(result.objective - bound)).toBeLessThanOrEqual(1e-6 * Math.abs(optimum) + gap);
}

function expectEmpty({ status, optimality, certificate }) {
  expect([status, optimality]).toEqual(["infeasible", "global"]);
  expect(certificate.optimality).toEqual({ verdict: "proved", bound: null, gap: null });
}

describe.each(["reduction", "discretization"])("%s", (method) => {
  test.each(problemsIn("global"))("$name", ({ text, notes }) => {
    const result = search(text, { method });
    expect(JSON.parse(JSON.stringify(result))).toEqual(result);
    if (notes.status) expectEmpty(result);
    else expectGlobal(result, Number(notes.optimum), /^maximize/m.test(text) ? -1 : 1);
  });
});

test.each([
  "circle-under-cubic",
  "hypertelescope",
  "mitsos-d101",
  "mitsos-dp",
  "mwp3",
  "scaled-units",
  "watson2",
])("%s", (name) => {
  const { text, notes } = problemsIn("collection").find((problem) => problem.name === name)!;
  expectGlobal(search(text), Number(notes.optimum), /^maximize/m.test(text) ? -1 : 1);
});

test("no point of a scan beats the bound of a random model, in any units", () => {
  for (let seed = 0; seed < 25; seed++) {
    const random = seeded(seed);
    const [a, b, c, d, e, f] = random.list(6, () => random.between(1, 4));
    const [xUnit, yUnit, fUnit] = random.list(3, () => 10 ** random.between(-9, 9));
    const result = search(`
      var p in [-2*${xUnit}, 2*${xUnit}]
      var q in [-2*${yUnit}, 2*${yUnit}]
      let x = p/${xUnit}
      let y = q/${yUnit}
      minimize ${fUnit}*(3 + sin(${a}*x + ${b})*cos(${c}*y) + x*y/${4 * d})
      subject to
        sin(${e}*x)*cos(t) + cos(${f}*y)*sin(t) <= 0.8 for t in [0, 2*pi]`);
    let least = Infinity;
    for (let x = -2; x <= 2; x += 1 / 64)
      for (let y = -2; y <= 2; y += 1 / 64)
        if (Math.hypot(Math.sin(e * x), Math.cos(f * y)) <= 0.8)
          least = Math.min(least, 3 + Math.sin(a * x + b) * Math.cos(c * y) + (x * y) / (4 * d));
    const { verdict, bound } = result.certificate.optimality!;
    expect([seed, result.status, verdict]).toEqual([seed, "optimal", "proved"]);
    expect(bound! / fUnit, `seed ${seed}`).toBeLessThanOrEqual(least);
    expect(result.objective! / fUnit, `seed ${seed}`).toBeLessThanOrEqual(least * (1 + 1e-6));
    expect(result.objective! / fUnit, `seed ${seed}`).toBeGreaterThan(least - 0.1);
  }
});

describe("variables without bounds", () => {
  test.each([
    ["by contraction", "var x start 9\nminimize x^2 + 10 - 10*cos(2*pi*x) + 1", 1],
    ["by the leading term", "var x start -2\nminimize 3*x^4 - 4*x^3 - 12*x^2", -32],
    [
      "by leading terms of different degrees",
      "var x start 2\nvar y start 1\nminimize (4 - 2.1*x^2 + x^4/3)*x^2 + x*y + (4*y^2 - 4)*y^2",
      -1.03162845349,
    ],
    ["by decay", "var x start -3\nminimize -2/(1 + (x - 5)^2) - 1e-30/(1 + (x + 3)^2)", -2],
    [
      "as coefficients of a fit",
      "var a, c\nvar w in [1, 20] start 1\nminimize 1 + max(abs(a*sin(w*t) + c - 30*sin(7*t) - 400) for t in [0, 3])",
      1,
    ],
    [
      "as the level of a constraint",
      "var z\nvar w in [1, 20] start 1\nminimize z\nsubject to\nabs(sin(w*t) - sin(7*t)) + 2 <= z for t in [0, 3]",
      2,
    ],
  ])("are confined %s", (_, text, optimum) => expectGlobal(search(text), optimum));

  test("are named where nothing confines them", () => {
    const result = search("var x in [0, 1]\nvar phase\nminimize x + sin(phase) + sin(2*phase)");
    expect([result.status, result.optimality]).toEqual(["optimal", "local"]);
    expect(result.certificate.optimality).toMatchObject({ verdict: "unproved" });
    expect(result.certificate.optimality!.reason).toMatch(/needs bounds on phase,/);
    expect(result.findings).toMatchObject([{ code: "needs-bounds", severity: "warning", line: 2 }]);
  });

  test("are not confined by bounds whose distance overflows", () => {
    const result = search("var x in [-1.7e308, 1.7e308]\nminimize -exp(-x^2) - 2*exp(-(x/1e12 - 1)^2*1e6)");
    expect(result.certificate.optimality!.bound ?? -Infinity).toBeLessThanOrEqual(-2);
  });

  test("are not confined where a better point lies far away", () => {
    const result = search("var x\nminimize -exp(-x^2) - 2*exp(-(x/1e12 - 1)^2*1e6)");
    const { bound } = result.certificate.optimality!;
    expect(bound ?? -Infinity).toBeLessThanOrEqual(-2);
    expect(result.optimality === "local" || result.objective! < -1.99).toBe(true);
  });
});

test("a plateau of worst cases is closed without covering it in boxes", () => {
  const result = search(
    "var x, y in [-1.5, 1.5]\nminimize max(cos(x + u)*cos(y - 2*v) for u in [-2, 2], v in [-1, 1])",
  );
  expectGlobal(result, 1);
  expect(result.boundHistory!.at(-1)!.boxes).toBeLessThan(2000);
});

test("a pole is never called an optimum", () => {
  const result = search("var x in [-1, 3] start 2\nminimize (x - 2)^2 + 0.01/x");
  expect(result.status).not.toBe("optimal");
  expect(result.certificate.optimality!.bound).toBeNull();
});

test("a model that is undefined at its start is searched all the same", () => {
  expectGlobal(
    search("var x in [-50, 50] start -40\nminimize 1 + sqrt(1e-4 - (x - 31)^2) + sin(x)^2*0"),
    1,
    1,
    1e-6,
  );
});

test("the bounds are streamed as they close, and the minimum that was beaten is kept", () => {
  const steps: BoundStep[] = [];
  const result = search(problemText("global/frequency"), {}, { onBound: (step) => steps.push(step) });
  expect(steps).toEqual(result.boundHistory);
  expect(steps.length).toBeGreaterThan(5);
  steps.slice(1).forEach(({ objective, bound }, k) => {
    expect(objective).toBeLessThanOrEqual(steps[k].objective!);
    expect(bound).toBeGreaterThanOrEqual(steps[k].bound ?? -Infinity);
  });
  expect(steps.at(-1)).toMatchObject({
    objective: result.objective,
    bound: result.certificate.optimality!.bound,
  });
  expect(result.minima.at(-1)!.objective).toBe(solve(problemText("global/frequency")).objective);
});

test("a search that is cancelled at any moment keeps a true bound and its best point", () => {
  for (const polls of [0, 5, 20, 60, 100, 150]) {
    let count = 0;
    const result = search(problemText("global/frequency"), {}, { isCancelled: () => count++ >= polls });
    expect([result.status, result.optimality]).toEqual(["cancelled", "local"]);
    expect(result.certificate.optimality!.bound ?? 0).toBeLessThanOrEqual(0.5538804001);
    expect(result.objective).toBeGreaterThanOrEqual(0.5538804);
    expect(count - polls, "polls after the stop").toBeLessThan(20);
  }
});

test("a search that runs out of time ends with limit", () => {
  const wells = "var x[1..30] in [-5, 5]\nminimize sum(sin(3*x[i]*x[j] + i) for i in 1..29, j in i+1..30)";
  const result = search(wells, { timeout: 0.5 });
  expect(result.status).toBe("limit");
  expect(result.certificate.optimality).toMatchObject({
    verdict: "unproved",
    reason: expect.stringMatching(/stopped/),
  });
});

test("a wider gap takes fewer boxes", () => {
  const [wide, narrow] = [0.1, 1e-9].map((gap) => search(problemText("global/outside-diamond"), { gap }));
  expect(wide.boundHistory!.at(-1)!.boxes).toBeLessThan(narrow.boundHistory!.at(-1)!.boxes);
  expect(wide.certificate.optimality!.gap).toBeLessThanOrEqual(0.1 * wide.objective!);
  expect(narrow.certificate.optimality!.gap).toBeLessThanOrEqual(1e-8);
});

describe("index sets", () => {
  test("with ends that move", () => {
    // The longest stretch on which the sine stays below t/40 is the last one, from near 3π to near 4π.
    const root = (t) =>
      Array.from({ length: 50 }).reduce<number>(
        (u) => u - (Math.sin(u) - u / 40) / (Math.cos(u) - 1 / 40),
        t,
      );
    const text =
      "var a in [3, 12] start 4\nvar w in [0.1, 5]\nmaximize w\nsubject to\nsin(t) <= t/40 for t in [a, a + w]";
    expect(solve(text).objective).toBeLessThan(3.5);
    expectGlobal(search(text), root(4 * Math.PI) - root(3 * Math.PI), -1);
  });

  test("that are empty at the optimum, though not at the start", () => {
    const text =
      "var x in [0, 3] start 0.2\nminimize cos(2*x) - x/1e9\nsubject to\nt <= 2 - 9*x for t in [x, 1]";
    expectGlobal(search(text), -1 - Math.PI / 2e9);
  });

  test("with a where that moves", () => {
    const result = search(`
      var cx in [-3, 3] start -2
      var cy in [-1, 1]
      var r in [0.01, 2] start 0.1
      maximize r
      subject to
        min((s + 2)^2 + t^2 - 0.25, (s - 1.5)^2 + (t - 0.1)^2 - 0.81) <= 0
          for s in [-6, 6], t in [-6, 6] where (s - cx)^2 + (t - cy)^2 <= r^2`);
    expectGlobal(result, 0.9, -1);
  });

  test("without an end", () => {
    // (t + 1)·exp(−a·t) is highest at t = 1/a − 1, where it is exp(a − 1)/a. So a ≥ 1/2, which rules out the lowest wells.
    const text = `var a in [0.01, 1] start 0.9\nminimize a + 0.3*cos(12*(a - 0.25))^2\nsubject to\n(t + 1)*exp(-a*t) <= 2*exp(-0.5) for t in [0, inf]`;
    const best = 0.25 + (3 * Math.PI - Math.asin(1 / 3.6)) / 24;
    expectGlobal(search(text), best + 0.3 * Math.cos(12 * (best - 0.25)) ** 2);
  });

  test("with an array of indices, and whole numbers", () => {
    // Of equal assets, as many are held as may be, in equal shares.
    const result = solve(`
      var x[1..5] in [0, 1]
      var held[1..5] binary
      maximize min(sum((1 + u[i]) * x[i] for i in 1..5) for u[1..5] in [-1, 1] where norm(u) <= 0.5)
      subject to
        sum(x) == 1
        x <= held
        sum(held) <= 3`);
    expectGlobal(result, 1 - 0.5 / Math.sqrt(3), -1);
  });
});

describe("nonlinear models with whole numbers", () => {
  test("agree with the enumeration of all points", () => {
    for (let seed = 0; seed < 24; seed++) {
      const random = seeded(seed);
      const [a, b, c, d] = random.list(4, () => random.between(-4, 4));
      const radius = random.between(0.5, 6);
      const wave = seed % 2 === 0 ? 0 : 5;
      const result = solve(`
        var x, y, z in [-6, 6] integer
        minimize 9 + (x + 0.7*y - ${a})^2 + (y - 0.4*z - ${b})^2 + 0.1*(z - ${c})^2 ${wave ? "+ 5*sin(x*y + z)" : ""}
        subject to
          (x - ${d})*cos(t) + (z - 0.5)*sin(t) <= ${radius} for t in [0, 2*pi]`);
      const all = random.list(13, (i) => i - 6);
      const values = all.flatMap((x) =>
        all.flatMap((y) =>
          all
            .filter((z) => Math.hypot(x - d, z - 0.5) <= radius)
            .map(
              (z) =>
                9 +
                (x + 0.7 * y - a) ** 2 +
                (y - 0.4 * z - b) ** 2 +
                0.1 * (z - c) ** 2 +
                wave * Math.sin(x * y + z),
            ),
        ),
      );
      if (values.length === 0) expectEmpty(result);
      else expectGlobal(result, Math.min(...values));
      expect(Object.values(result.variables).every(Number.isInteger)).toBe(true);
    }
  });

  test("may have real variables too", () => {
    const text =
      "var n in [1, 30] integer\nvar a, c\nminimize 1 + max(abs(a*sin(n*t) + c - 3*sin(11*t) - 0.3) for t in [0, 2])";
    const result = solve(text);
    expectGlobal(result, 1);
    expect(result.variables.n).toBe(11);
  });

  test("need no bounds where the objective confines them", () => {
    expectGlobal(solve("var x, y integer\nminimize (x + y - 1000.4)^2 + (x - y - 0.9)^2"), 0.37);
  });

  test("keep to whole numbers where a table ends between two", () => {
    const result = solve("var n in [0, 9] integer\nminimize interp([0.5, 2, 4.5], [1, 3, -2], n)");
    expectGlobal(result, -1);
  });

  test("leave out a point at which they divide by 0", () => {
    expectGlobal(solve("var n in [-2, 20] integer\nminimize 30/n + n^2/4"), -29.75);
  });

  test("are unbounded where whole numbers follow the real ones without limit", () => {
    const { status, variables } = solve("var x integer start 1\nminimize 5*sin(x) - x^2");
    expect([status, Number.isInteger(variables.x)]).toEqual(["unbounded", true]);
  });

  test("are proved infeasible where only real numbers would do", () => {
    const result = solve(
      "var x, y in [-9, 9] integer\nminimize x\nsubject to\n6.2 <= x^2 + y^2 + t <= 7.9 for t in [0, 0.5]",
    );
    expectEmpty(result);
    expect(Object.values(result.variables).every(Number.isInteger)).toBe(true);
  });

  test("keep a point that only the rounding of a decimal would rule out", () => {
    expectGlobal(solve("var x in [0, 9] integer\nminimize -x^2\nsubject to\n0.1*x <= 0.3"), -9);
  });

  test("are whole when the search is cancelled at once", () => {
    const result = solve(problemText("global/lattice"), {}, { isCancelled: () => true });
    expect(result.status).toBe("cancelled");
    expect(Object.values(result.variables).every(Number.isInteger)).toBe(true);
  });
});

test("global proves what HiGHS finds in a linear model", () => {
  expectGlobal(search(problemText("integer/fixed-point-log")), 6.474129423e-5, 1, 1e-12);
  expectEmpty(search(problemText("integer/between")));
});
