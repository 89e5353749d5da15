import { describe, expect, test } from "vitest";
import { reformulate } from "../../server/src/solver/rewrite";
import { expectOptimum, modelOf, solve } from "../solver/support";

const METHODS = ["reduction", "discretization"];
const upTo = (n) => Array.from({ length: n }, (_, k) => k + 1);
const sum = (values) => values.reduce((a, b) => a + b, 0);

function solveSparse(text, options = {}) {
  expect(reformulate(modelOf(text)).isSparse).toBe(true);
  return solve(text, { certify: false, ...options });
}

/** Each of 80 points is projected onto a disc. The factors are units of x, the index, the constraint and the objective. */
function beads([x, t, g, f] = [1, 1, 1, 1]) {
  const text = `var x[1..80], y[1..80]
minimize ${f}*sum((x[i]/${x} - 2*cos(i))^2 + (y[i] - 1.5*sin(2*i))^2 for i in 1..80)
subject to
  ${g}*exp(x[i]/${x}*cos(t/${t}) + y[i]*sin(t/${t})) <= ${g}*exp(1) for i in 1..80, t in [0, ${t}*2*pi]`;
  const distances = upTo(80).map((i) => Math.max(0, Math.hypot(2 * Math.cos(i), 1.5 * Math.sin(2 * i)) - 1));
  return { text, optimum: f * sum(distances.map((distance) => distance ** 2)) };
}

describe.each(METHODS)("by %s", (method) => {
  test("a linear model: each step of a stair rises by the most of t·(1 − t)", () => {
    const text = `var x[1..1000] in [0, inf]\nminimize sum(x[i] for i in 1..1000)
subject to\n  x[i + 1] - x[i] >= t*(1 - t) for i in 1..999, t in [0, 0.9]`;
    const result = solveSparse(text, { method, certify: true });
    expectOptimum(result, (999 * 1000) / 8);
    expect(result.variables.x[0]).toBe(0);
    expect(result.active).toHaveLength(999);
    expect(result.active[0].at.t).toBeCloseTo(0.5, 6);
    expect(result.active[0].multiplier).toBeCloseTo(999, 3);
  });

  test("a quadratic one: the nearest rising sequence, by pooling adjacent violators", () => {
    const data = upTo(200).map((i) => i / 200 + 0.2 * Math.sin(i * i));
    const pools = [];
    const meanOf = (pool) => sum(pool) / pool.length;
    for (const value of data) {
      let pool = [value];
      while (pools.length > 0 && meanOf(pools.at(-1)) > meanOf(pool)) pool = [...pools.pop(), ...pool];
      pools.push(pool);
    }
    const text = `var x[1..200]\nminimize sum((x[i] - i/200 - 0.2*sin(i^2))^2 for i in 1..200)
subject to\n  (x[i + 1] - x[i]) * (1 + t^2) >= 0 for i in 1..199, t in [0, 1]`;
    const errors = pools.flatMap((pool) => pool.map((value) => (value - meanOf(pool)) ** 2));
    expectOptimum(solveSparse(text, { method }), sum(errors));
  });

  test("a nonlinear one: points onto discs", () => {
    const { text, optimum } = beads();
    expectOptimum(solveSparse(text, { method }), optimum);
  });
});

test("Newton's steps bring the variables themselves to the tolerance", () => {
  const { variables, iterations } = solveSparse(beads().text);
  expect(iterations.slice(1).every(({ step }) => step === "newton")).toBe(true);
  expect(variables.x[0]).toBeCloseTo((2 * Math.cos(1)) / Math.hypot(2 * Math.cos(1), 1.5 * Math.sin(2)), 7);
});

test.each([[[1e-9, 1e-8, 1e-12, 1e15]], [[1e12, 1e6, 1e20, 1e-12]]])(
  "the units %j do not matter",
  (units) => {
    const { text, optimum } = beads(units);
    expectOptimum(solveSparse(text), optimum, 0);
  },
);

test("nor do those of the single entries of an array", () => {
  const text = "var x[1..160]\nminimize sum((x[i]*10^(12*sin(i)) - 1)^2 + 1 for i in 1..160)";
  expectOptimum(solveSparse(text), 160);
});

const chain = (relation) => `var x[0..100], y[0..100]
minimize sum(y[i] + y[i - 1] for i in 1..100) / 2
subject to
  (x[i] - x[i - 1])^2 + (y[i] - y[i - 1])^2 ${relation} 1 for i in 1..100
  x[0] == 0; y[0] == 0; y[100] == 0
  x[100] == ${sum(upTo(100).map((i) => 20 / Math.hypot(20, i - 50.5)))}`;
// Under a pull of 20 link weights, link i has the slope (i − 50.5)/20.
const CHAIN_ENERGY = -sum(upTo(100).map((i) => (i - 50.5) ** 2 / Math.hypot(20, i - 50.5)));

test.each([
  ["a hanging rope", chain("<="), CHAIN_ENERGY],
  ["a hanging chain, from a start at which no link has a direction", chain("=="), CHAIN_ENERGY],
  [
    "the most entropy, from a start on the edge of the logarithm's domain",
    "var p[1..200] in [0, 1]\nmaximize -sum(p[i]*log(p[i]) for i in 1..200)\nsubject to\n  sum(p[i] for i in 1..200) == 1",
    Math.log(200),
  ],
  [
    "a norm of all the variables",
    "var x[1..200]\nmaximize sum(i*x[i] for i in 1..200)\nsubject to\n  norm(x) <= 1",
    Math.hypot(...upTo(200)),
  ],
  [
    "a mean that every term shares",
    "var x[1..200]\nlet m = sum(x)/200\nminimize sum((x[i] - m)^2 for i in 1..200)\nsubject to\n  x[1] - x[200] >= 1",
    0.5,
  ],
  [
    "norms of which many are 0",
    "var x[1..80], y[1..80]\nminimize sum(((x[i] - 2*sin(i))^2 + y[i]^2)/2 + hypot(x[i], y[i]) for i in 1..80)",
    sum(
      upTo(80)
        .map((i) => Math.abs(2 * Math.sin(i)))
        .map((r) => (r > 1 ? r - 0.5 : (r * r) / 2)),
    ),
  ],
  [
    "the least effort that moves a mass, in a thousand steps",
    `var x[0..1000], v[0..1000], a[1..1000]\nminimize sum(a[k]^2 for k in 1..1000)/1000\nsubject to
  x[k] == x[k - 1] + v[k - 1]/1000 + a[k]/2e6 for k in 1..1000\n  v[k] == v[k - 1] + a[k]/1000 for k in 1..1000
  x[0] == 0; v[0] == 0; x[1000] == 1; v[1000] == 0`,
    12 / (1 - 1e-6),
  ],
  ["a median of many rows", "var m\nminimize sum(abs(m - i) for i in 1..301)", 150 * 151],
  [
    "an assignment, whose equalities depend on each other",
    `var f[1..20, 1..20] in [0, 1]\nminimize sum(i*j*f[i, j] for i in 1..20, j in 1..20)\nsubject to
  sum(f[i, j] for j in 1..20) == 1 for i in 1..20\n  sum(f[i, j] for i in 1..20) == 1 for j in 1..20`,
    sum(upTo(20).map((i) => i * (21 - i))),
  ],
  [
    "families over a disc",
    `var x[1..150]\nmaximize sum(x)\nsubject to\n  x[i]*(s + i/150*t) <= 1 for i in 1..150, s in [-1, 1], t in [-1, 1] where s^2 + t^2 <= 1`,
    sum(upTo(150).map((i) => 1 / Math.hypot(1, i / 150))),
  ],
  ["a saddle at the start", "var x[1..200]\nminimize sum((x[i]^2 - 1)^2 + 1 for i in 1..200)", 200],
])("%s", (_, text, optimum) => expectOptimum(solveSparse(text), optimum));

describe.each(METHODS)("a constraint on all the variables that needs few points, by %s", (method) => {
  const cover = (need) => `var p[1..400] in [0, 1]\nminimize sum(i*p[i] for i in 1..400)\nsubject to
  sum(p[i]*(1 + i*(t - 0.3)^2/400) for i in 1..400) >= ${need} for t in [0, 1]`;

  test("a linear model takes the cheapest first", () => {
    const result = solveSparse(cover(100.5), { method, certify: true });
    expectOptimum(result, 5050 + 101 / 2);
    expect(Math.max(...result.iterations.map(({ points }) => points))).toBeLessThan(400);
  });

  test("and is infeasible by what all of them leave", () => {
    const result = solveSparse(cover(402), { method });
    expect(result.status).toBe("infeasible");
    expect(result.violation).toBeCloseTo(2, 6);
  });

  test("the least energy that covers an arc is a cosine", () => {
    const text = `var x[1..1000]\nminimize sum(x[i]^2 for i in 1..1000)\nsubject to
  sum(x[i]*cos(t - 2*pi*i/1000) for i in 1..1000) >= 100 for t in [-0.5, 0.5]`;
    expectOptimum(solveSparse(text, { method, certify: true }), 20 / Math.cos(0.5) ** 2);
  });
});

test("a fit with bounded coefficients has many active points, and goes on with dense matrices", () => {
  // The objective is the mean of the polynomial under Poisson's kernel, so the least one is the function itself.
  const result = solveSparse(`var c[0..159] in [-2, 2]\nminimize sum(0.9^k*c[k] for k in 0..159)\nsubject to
  sum(c[k]*cos(k*w) for k in 0..159) >= sum(cos(k*w)/(k + 1)^2 for k in 0..159) for w in [0, pi]`);
  expectOptimum(result, sum(upTo(160).map((k) => 0.9 ** (k - 1) / k ** 2)));
  expect(result.iterations.at(-1).note).toContain("with dense matrices");
});

test("Algorithm A solves a model that looks wide, though it has a turn for each variable", () => {
  const text = `var p[1..150] in [0, 1]\nminimize sum(p)\nsubject to
  sum(p[i]*exp(-4*(t - i)^2) for i in 1..150) >= 0.2 for t in [1, 150]`;
  expectOptimum(solveSparse(text, { inner: "norm-relaxed" }), solveSparse(text).objective);
});

describe("a limit far below the terms at the start is held to its own size", () => {
  test.each([1e-12, 1e-30])("a decay to %d", (limit) => {
    const text = `var x[1..200]\nmaximize sum(x)\nsubject to
  exp(-x[i]) >= ${limit}*(1 + t*(1 - t)) for i in 1..200, t in [0, 1]\n  x[i + 1] - x[i] <= 1 for i in 1..199`;
    expectOptimum(solveSparse(text), -200 * Math.log(1.25 * limit));
  });

  test("products of neighbours, which end alternately large and small", () => {
    const text = `var p[1..200] in [0, 1]\nmaximize sum(p)\nsubject to
  p[i]*p[i + 1]*t*(1.3 - t) <= 1e-20 for i in 1..199, t in [0, 1]
  p[i] <= 2*p[i + 1] for i in 1..199\n  p[i + 1] <= 2*p[i] for i in 1..199`;
    expectOptimum(solveSparse(text), (100 * (Math.SQRT2 + Math.SQRT1_2) * 1e-10) / 0.65, 0);
  });
});

describe("the steps do not grow with the size", () => {
  const stepsOf = ({ iterations }) => sum(iterations.map(({ iterations }) => iterations));

  test("along a chain whose multipliers add up", () => {
    const result = solveSparse(`param y[i in 1..20000] = (i/10000 - 1)^2 + 0.1*sin(i^2)
var x[1..20000]\nminimize sum((x[i] - y[i])^2 for i in 1..20000)
subject to\n  x[i + 1] - 2*x[i] + x[i - 1] >= 0 for i in 2..19999`);
    expect(result.status).toBe("optimal");
    expect(stepsOf(result)).toBeLessThan(32);
  });

  test("for the length of a path", () => {
    const result = solveSparse(`param n = 4000\nvar y[0..n]
minimize sum(sqrt(1/n^2 + (y[i] - y[i - 1])^2) for i in 1..n)\nsubject to\n  y[0] == 0; y[n] == 0
  y[i] >= 0.2*sin(20*i/n)*sin(pi*i/n) for i in 1..n - 1`);
    expect(result.status).toBe("optimal");
    expect(stepsOf(result)).toBeLessThan(60);
  });

  test("where a large index makes the slope at a maximiser hard to take", () => {
    const result = solveSparse(`param n = 3000\nvar x[0..n], v[0..n]\nvar a[0..n - 1] in [-0.8, 0.8]
let lane(t) = sin(t/3) + 0.5*sin(t/1.3)\nminimize sum(a[k]^2 for k in 0..n - 1)\nsubject to
  x[k + 1] == x[k] + v[k] + a[k]/2 for k in 0..n - 1\n  v[k + 1] == v[k] + a[k] for k in 0..n - 1
  abs(x[k] + v[k]*s + a[k]*s^2/2 - lane(k + s)) <= 0.25 for k in 0..n - 1, s in [0, 1]`);
    expect(result.status).toBe("optimal");
    expect(result.iterations.length).toBeLessThan(9);
  });
});

describe("a long broken line or spline", () => {
  const lengthOf = (text) =>
    Math.max(...reformulate(modelOf(text)).conditions.map(({ tape }) => tape.variables.length));

  test("is split at its knots, and the answer is proved on the whole interval", () => {
    const text = `param knots[i in 0..1000] = i/1000\nvar y[0..1000]
minimize max(abs(interp(knots, y, t) - 1e6*t^2) for t in [0, 1])`;
    expect(lengthOf(text)).toBe(3);
    expectOptimum(solveSparse(text, { certify: true }), 1 / 8);
  });

  test("keeps every term that counts", () => {
    const text = `var c[1..162]\nminimize max(abs(bspline(c, 2, t) - (160*t)^3) for t in [0, 1])`;
    expect(lengthOf(text)).toBeLessThan(8);
    // The error of the best quadratic spline to a cubic is Bernoulli's polynomial, whose extremes are ±√3/36.
    expect(solveSparse(text).objective).toBeCloseTo(Math.sqrt(3) / 36, 5);
  });

  test("is still undefined beyond its points", () => {
    const text = `param knots[i in 0..200] = i/200\nvar y[0..200]\nminimize sum(y)\nsubject to\n  interp(knots, y, t) >= t for t in [0, 1.1]`;
    expect(solve(text).findings).toMatchObject([{ code: "undefined-point" }]);
  });
});

describe("the status of a large model", () => {
  const stair = (bounds) => `var x[1..200]${bounds}\nminimize sum(x)
subject to\n  x[i + 1] - x[i] >= t*(1 - t) for i in 1..199, t in [0, 1]`;

  test("is infeasible, with the least violation and the bounds in the conflict", () => {
    const { status, violation, message } = solveSparse(stair(" in [0, 40]"));
    expect(status).toBe("infeasible");
    expect(violation).toBeCloseTo(0.25 - 40 / 199, 7);
    expect(message).toContain("the bounds of x[1] and x[200]");
  });

  test("is optimal where the bounds only just suffice", () => {
    expectOptimum(solveSparse(stair(" in [0, 49.75]")), (199 * 200) / 8);
  });

  test("is unbounded", () => {
    expect(solveSparse(stair("")).status).toBe("unbounded");
  });

  test("is not unbounded where the answer is only large", () => {
    expectOptimum(solveSparse(stair(" in [-1e14, inf]")), -200e14);
  });
});

describe("a large model is refused", () => {
  test("by Algorithm A, whose matrices are dense", () => {
    const { findings } = solve("var x[1..5001] in [0, 1]\nminimize sum(x)", { inner: "norm-relaxed" });
    expect(findings).toMatchObject([{ code: "too-large-for-norm-relaxed" }]);
  });

  test("where every member of a family holds a long sum", () => {
    const text = `var x[1..20000]\nlet total = sum(x)\nminimize total\nsubject to\n  x[i]*t <= total for i in 1..20000, t in [0, 1]`;
    expect(solve(text).findings).toMatchObject([{ code: "too-large", line: 5 }]);
  });

  test("where its factor would not fit", () => {
    const { status, findings } = solve(`${interlinked(40_009)}\n  sum(x[i]^2 for i in 1..9) <= 1`);
    expect([status, findings[0].code]).toEqual(["failed", "too-dense"]);
  });
});

/** Pairs that share one unit each, under slack constraints that tie every variable to far ones. */
function interlinked(prime) {
  return `var x[0..${prime}] in [0, inf]\nmaximize sum(x)\nsubject to
  x[2*k] + x[2*k + 1] <= 1 + (t - 0.3)^2 for k in 0..${(prime - 1) / 2}, t in [0, 1]
  x[i] + x[mod(i^2, ${prime})] + x[mod(i^3 + 5, ${prime})] + x[mod(77*i, ${prime})] <= 5 for i in 0..${prime}`;
}

test("a linear model whose factor would be dear goes to the simplex method, which ends at a corner", () => {
  const result = solveSparse(interlinked(5003), { certify: true });
  expectOptimum(result, 2502);
  expect(result.variables.x.filter((value) => value === 0)).toHaveLength(2502);
});

test("a stop is heeded while a large model is being rewritten", () => {
  let polls = 0;
  const text = "var x[1..30000] start 2\nminimize sum(abs(x[i] - i) for i in 1..30000)";
  const result = solve(text, {}, { isCancelled: () => ++polls > 0 });
  expect(result).toMatchObject({ status: "cancelled", objective: null, iterations: [] });
  expect(result.variables.x[29999]).toBe(2);
});
