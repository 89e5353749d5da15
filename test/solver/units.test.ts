import { describe, expect, test } from "vitest";
import { expectOptimum, problemsIn, seeded, solve } from "./support";

const METHODS = ["reduction", "discretization"];

describe.each(METHODS)("%s", (method) => {
  describe.each(["engineering", "faults"])("%s", (folder) => {
    // The filter of 401 taps takes seconds, so it is solved once.
    const problems = problemsIn(folder).filter(({ name }) => name !== "lax-filter" || method === "reduction");
    test.each(problems)("$name", ({ text, notes }) => {
      const result = solve(text, { method, starts: Number(notes.starts ?? 1), timeout: 1000 });
      if (notes.allowed?.includes(result.status)) return expect(result.message).toMatch(/; (try|write) /);
      if (notes.status) expect(result.status, result.message).toBe(notes.status);
      else expectOptimum(result, Number(notes.optimum), Number(notes.gap ?? (+notes.optimum ? 0 : 1e-8)));
    });
  });
});

// In each, x, y and t stand for quantities in other units, and F and G for the units of the objective and a constraint.
const TEMPLATES = [
  ["a linear program", "F*(x + 2*y)", "G*(x*t + y*(1 - t)) >= G*t*(1 - t)", 2 / 3],
  ["a projection", "F*((x - 3)^2 + (y - 4)^2)", "G*(x*cos(2*t) + y*sin(2*t)) <= G", 16],
  ["a minimax line", "F*max(abs(x + y*t - t^2) for SET)", undefined, 1 / 8],
  ["an exponential", "F*(exp(x) + exp(y))", "G*(x + y) >= G*2*sin(pi*t)", 2 * Math.E],
  ["a quartic bound", "F*(-x - y)", "G*(x^4 + y^4) <= G*(2 + (t - 0.3)^2)", -2],
  ["a nonconvex fit", "F*max(abs(x*exp(y*t) - 2*exp(-t)) for SET) + F", undefined, 1],
  ["a conflict", "F*(x + y^2)", "G*sin(pi*t) <= G*x <= G*(0.9 + t^2/4)", "infeasible"],
  ["a runaway", "F*(x - y)", "G*x >= G*sin(pi*t) - G*y", "unbounded"],
];

function inUnits(random, objective, constraint) {
  const [X, Y, T, F, G] = random.list(5, () => 10 ** (random.below(37) - 12));
  const offset = random.pick([0, 0, 1e4 / T]);
  const set = `s in [${offset}, ${offset + 1 / T}]`;
  const words = { x: `(${X}*u)`, y: `(${Y}*v)`, t: `(${T}*(s - ${offset}))`, F, G, SET: set };
  const lines = ["var u, v", `minimize ${objective}`, constraint ? `subject to\n ${constraint} for SET` : ""];
  return { text: lines.join("\n").replace(/\b([xytFG]|SET)\b/g, (word) => words[word]), F };
}

describe.each(METHODS)("units from 1e-12 to 1e24 change no answer of %s", (method) => {
  test.each(TEMPLATES)("%s", (name, objective, constraint, answer) => {
    const random = seeded(name.length + method.length);
    for (let k = 0; k < 20; k++) {
      const { text, F } = inUnits(random, objective, constraint);
      const result = solve(text, { method });
      expect(result.status, text).toBe(typeof answer === "string" ? answer : "optimal");
      if (typeof answer === "string") continue;
      expect(Math.abs(result.objective / (F * answer) - 1), text).toBeLessThan(1e-6);
      expect(result.certificate.verdict, text).toBe("proved");
    }
  });
});

describe.each(METHODS)("a start in the wrong units does not hold %s", (method) => {
  test.each([
    [
      "on the plateau of an exponential",
      "max(abs(a*exp(-b*t) - 4*exp(-t/2.6e9)) for t in [1e8, 1e10])",
      1e-7,
    ],
    ["in a sum of squares", "sum((a*exp(-b*1e7*i) - 4*exp(-i/3))^2 for i in 1..10)", 1e-12],
    ["on a saturated tanh", "max(abs(a*tanh(b*t) - tanh(t/3e8)) for t in [1e8, 1e9])", 1e-7],
    ["in a power law", "max(abs(a*t^b - 3e-8*t^1.5) for t in [1e6, 1e8])", 1e-4],
  ])("%s", (_, objective, gap) => {
    expectOptimum(solve(`var a, b start 1\nminimize ${objective}`, { method }), 0, gap);
  });
});

test("a variable that ends far below its assumed size is measured again", () => {
  const text = "var r, h in [0, inf]\nminimize 2e17*pi*(r^2 + r*h)\nsubject to\n 1e34*pi*r^2*h >= 5e-20";
  expectOptimum(solve(text), 3e-9 * Math.cbrt(2 * Math.PI * 25e-30), 0);
});

test("a violation that cancellation hides is refuted, with the cause", () => {
  const [{ text }] = problemsIn("faults").filter(({ name }) => name === "cancellation");
  const result = solve(text);
  expect(result).toMatchObject({ status: "inaccurate", certificate: { verdict: "refuted" } });
  expect(result.violation).toBeCloseTo(0.3, 6);
  expect(result.message).toContain("Rounding errors hide");
});

test.each(["beam-depth", "planck-peak", "orbit-cover", "star-mass", "bohr-radius", "grid-storage"])(
  "Algorithm A solves %s in SI units",
  (model) => {
    const [{ text, notes }] = problemsIn("engineering").filter(({ name }) => name === model);
    expectOptimum(solve(text, { inner: "norm-relaxed" }), Number(notes.optimum), 0);
  },
);

describe.each(METHODS)("a constraint whose terms fade or have a pole holds %s", (method) => {
  test.each([
    ["log10(c) <= -20 + t", 1e-20],
    ["log10(c) <= -7 + t", 1e-7],
    ["log10(c) <= 24 + t", 1e24],
    ["1/c >= 1e-24/(1 + t)", 1e24],
    ["1/c^2 >= 1e-20*cos(t/3)", 1e10],
  ])("%s", (constraint, optimum) => {
    expectOptimum(
      solve(`var c >= 0\nmaximize c\nsubject to\n ${constraint} for t in [0, 3]`, { method }),
      optimum,
      0,
    );
  });

  test("so that it is never called unbounded", () => {
    const result = solve("var c\nmaximize c\nsubject to\n exp(-c) >= 1e-30", { method });
    expect(result.status).not.toBe("unbounded");
    expect(result.objective).toBeLessThanOrEqual(30 * Math.LN10 + 1e-6);
  });
});

describe("a filter whose error is rounding alone is optimal", () => {
  const filter = (M) => `var h[0..${M}]\nlet A(f) = h[0] + 2*sum(h[k]*cos(2*pi*k*f) for k in 1..${M})\n`;

  test("after a step to huge coefficients", () => {
    const errors = "max(abs(A(f) - 1) for f in [0, 0.1]), max(abs(A(f)) for f in [0.3, 0.5])";
    expectOptimum(solve(`${filter(80)}minimize max(${errors})`), 0, 1e-11);
  });

  test.each([(e) => `abs(${e}) <= d`, (e) => `-d <= ${e} <= d`])(
    "with a variable for the error (%#)",
    (within) => {
      const bands = ` ${within("A(f) - 1")} for f in [0, 0.05]\n ${within("A(f)")} for f in [0.4, 0.5]`;
      expectOptimum(solve(`${filter(70)}var d\nminimize d\nsubject to\n${bands}`), 0, 1e-11);
    },
  );
});

test("a start that is 0 but for rounding gives its variable no size", () => {
  const variables = "var a start -1e-33\nvar b start 1e-33\nvar c start 1";
  const text = `${variables}\nminimize (a - 1)^2 + (b - c)^2 + (c - 2)^2\nsubject to\n a == 0\n b - a == 0`;
  expectOptimum(solve(text, { certify: false }), 3);
});

test.each(["cos(a)/100", "(a*(1 + t) - b*(1 + t))"])("the huge terms of %s excuse no violation", (term) => {
  const variables = "var a, b in [1e22, 1e22]\nvar k in [0, 0.5]";
  const result = solve(`${variables}\nminimize k\nsubject to\n k >= sin(t) + ${term} for t in [0, 7]`);
  expect(result).toMatchObject({ status: "inaccurate", certificate: { verdict: "refuted" } });
  expect(result.certificate.optimality.verdict).not.toBe("proved");
});

test("a variable that ends at 0 costs no second solve", () => {
  const result = solve(
    `var x start 0.8\nvar y start 0.5\nminimize y\nsubject to\n  x*cos(t) + y*sin(t) >= -1 for t in [0, 2*pi]`,
  );
  expect(result.iterations).toHaveLength(2);
  expect(result.variables.x).toBeCloseTo(0, 12);
});
