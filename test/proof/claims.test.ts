import { describe, expect, test } from "vitest";
import { analyze } from "../../server/src/analysis";
import { proveClaims } from "../../server/src/proof/feasibility";
import { Budget } from "../../server/src/proof/feasibility/budget";
import { Random } from "./random";
import { TOLERANCE, prove } from "./support";

const cube = (names: string, side = "[-1, 1]") =>
  `for ${[...names].map((name) => `${name} in ${side}`).join(", ")}`;
const squares = (names: string) => [...names].map((name) => `${name}^2`).join(" + ");
const ball = (names: string) => `${cube(names)} where ${squares(names)} <= 1`;

/** Each maximum is known in closed form. */
const MAXIMA: Record<string, [string, number][]> = {
  "smooth functions": [
    ["t * exp(-t) for t in [0, 50]", 1 / Math.E],
    ["sum(cos(k * (t - 0.7)) for k in 1..100) for t in [0, pi]", 100],
    ["sinc(10*t) + sinc(3*t) - t^2 for t in [-3, 4]", 2],
    ["t / (1 + t^2) for t in [1e-6, 1e9]", 0.5],
    ["1 / (1 + exp(4000 * (t - 0.5))) - t for t in [0, 1]", 1],
    ["t^-2 - t^-3 for t in [0.5, 4]", 4 / 27],
    ["t * 2^-t for t in [0, 4]", 1 / (Math.E * Math.LN2)],
    ["t^3 - 3*t for t in [-2, 1.5]", 2],
    ["x * t for t in [2, 2]", 2],
    ["x * sin(1)", Math.sin(1)],
  ],
  "the edges of domains": [
    ["3*t - sqrt(t) for t in [0, 0.1]", 0],
    ["t^0.5 - t for t in [0, 1]", 0.25],
    ["t - t^0.1 for t in [0, 0.9]", 0],
    ["sqrt(t + 1) - t for t in [-1, 1]", 1.25],
    ["sqrt((1 - y^2) / 0.3) + y for y in [-1, 1]", Math.sqrt(13 / 3)],
    ["acos(t) + t for t in [-1, 1]", Math.PI - 1],
    ["asin(t) - t for t in [-1, 1]", Math.PI / 2 - 1],
    ["sqrt(t - t^2) for t in [0, 1]", 0.5],
    ["sqrt(0.7^2 - t^2) + t for t in [-0.7, 0.7]", 0.7 * Math.SQRT2],
    ["t^t - t for t in [0, 1]", 1],
    ["-(t^t) for t in [0, 1]", -Math.exp(-1 / Math.E)],
    [`s + t + sqrt(1 - s^2 - t^2) ${ball("st")}`, Math.sqrt(3)],
    [`s / 2 - sqrt((s - 0.3)^2 + (t - 0.2)^2) ${cube("st")}`, 0.15],
    ["20 * log10(abs(2 * x * cos(5*t))) for t in [0.1, 3]", 20 * Math.log10(2)],
  ],
  "kinks and jumps": [
    ["t / 2 - abs(t - 0.3) for t in [0, 1]", 0.15],
    ["if(t < 0.3, t, -t) for t in [0, 1]", 0.3],
    ["if(t >= 0.3, -sqrt(t - 0.3), t - 0.3) for t in [0, 1]", 0],
    ["if(abs(t) <= 1, sqrt(1 - t^2), -1) + t for t in [-1.3, 2]", Math.SQRT2],
    ["if(t > 0, t * log(t), 0) - t for t in [0, 1]", 0],
    ["if(t > 1, 100, t) for t in [0, 1]", 1],
    ["t / if(t < 0.3, -1, 2) for t in [0, 1]", 0.5],
    ["if(t == 0, 5, t) for t in [-1, 2]", 5],
    ["interp([0, 0.3, 0.7, 1], [0, 2, 1, 1.5], t) - t for t in [0, 1]", 1.7],
    ["-sum(abs(t - k/50) for k in 1..49) for t in [0, 1]", -12],
    [`min(s, t, 1 - s - t) ${cube("st")}`, 1 / 3],
    [`0.3 * sin(s - t^2) - abs(s - t^2) ${cube("st")}`, 0],
  ],
  "holes that an if fills": [
    ["if(t == 0, 1, sin(t) / t) for t in [-1, 2]", 1],
    ["if(t == 0, 0, sin(t) / t) for t in [0, 9]", 1],
    ["if(t == 0, 1, log(1 + t) / t) + t / 2 - t^2 for t in [-0.25, 0.25]", 1],
    ["if(t > 0, t / (exp(t) - 1), 1) for t in [-1, 30]", 1],
    ["if(t == 0, 0.5, (1 - cos(t)) / t^2) for t in [-3, 3]", 0.5],
    ["if(t == 0, 0, (t - sin(t)) / t^3) for t in [-3, 3]", 1 / 6],
    ["if(t == 0, 0, (cos(t) - 1 + t^2 / 2) * t^-4) for t in [-3, 3]", 1 / 24],
    ["if(t == 0, 0, 1 / tanh(t) - 1 / t) - t / 3 for t in [0, 5]", 0],
    ["if(t == 0, 2, (1 + t)^(1 / t)) for t in [0, 1]", Math.E],
    ["if(t == 1, 1, log(t) / (t - 1)) for t in [1, 4]", 1],
    ["if(t == 1, 0, (t^3 - 1) / (t - 1)) - 3 * t - 2 * (t - 1)^2 for t in [0, 2]", 0],
    ["if(t == 0.3, 1, sin(t - 0.3) / (t - 0.3)) for t in [0, 1]", 1],
    ["if(t == x, 1, sin(t - x) / (t - x)) for t in [0, 3]", 1],
    ["if(t == 0, 1, sin(1e9 * t) / (1e9 * t)) for t in [-1e-8, 2e-8]", 1],
    ["if(abs(t) == 0, 0, erf(t) / t) for t in [-1, 2]", 2 / Math.sqrt(Math.PI)],
    ["if(t == 1, 0, sin(pi * t) / (1 - t)) for t in [0, 2]", Math.PI],
    ["if(abs(t) == 1, 0, cos(pi * t / 2) / (1 - t^2)) for t in [-3, 3]", 1],
    ["if(cos(t) == 0, 1, sin(8 * cos(t)) / (8 * sin(cos(t)))) for t in [0, pi]", 1],
    [`if(s * t == 0, 1, sin(s * t) / (s * t)) + s ${cube("st")}`, 2],
    ["if(t > 0, -t * log(t), 0) - 30 * t for t in [0, 1]", Math.exp(-31)],
    ["if(t == 0, 0, -t * log2(t / 2)) for t in [0, 1]", 2 / (Math.E * Math.LN2)],
    ["if(t == 0, 0, -log(t) * sqrt(t)) for t in [0, 1]", 2 / Math.E],
  ],
  "sets with cuts": [
    [`a + 2*b - c + d + e + f - g + h ${ball("abcdefgh")}`, Math.sqrt(11)],
    [`a + 2*b - c + d + e ${cube("abcde")} where sqrt(${squares("abcde")}) <= 1`, Math.sqrt(8)],
    [`sqrt((a + b + 1)^2 + c^2 + d^2 + e^2) ${ball("abcde")}`, 1 + Math.SQRT2],
    [`a + 2*b - 3*c + d/2 ${cube("abcd")} where abs(a) + abs(b) + abs(c) + abs(d) <= 2.5`, 5.5],
    [`s * t * u ${cube("stu", "[0, 1]")} where s + t + u <= 1`, 1 / 27],
    [`s * t / (s^2 + t^2) ${ball("st")}, s^2 + t^2 >= 0.25`, 0.5],
    ["-1 / t^2 for t in [-1, 2] where abs(t) >= 0.1", -0.25],
  ],
  "claims that are tight on a curve, a surface or everywhere": [
    [`-(s^2 - t^2)^2 + s*t - t*s ${cube("st")}`, 0],
    [`(s^2 + t^2) * exp(-2 * (s^2 + t^2)) ${cube("st")}`, 0.5 / Math.E],
    [`1.5 * (a + b + c) / 3 - exp((a + b + c) / 3) ${cube("abc", "[0, 1]")}`, 1.5 * Math.log(1.5) - 1.5],
    [`exp(s^2 + t^2) - s^2 - t^2 ${ball("st")}`, Math.E - 1],
    [`sin(s + t) - sin(s) * cos(t) - cos(s) * sin(t) ${cube("st", "[0, 3]")}`, 0],
  ],
};

describe.each(Object.entries(MAXIMA))("%s", (_, cases) => {
  test.each(cases)("%s", (text, maximum) => {
    const below = prove(text, maximum + TOLERANCE / 4);
    expect(below.verdict).toBe("proved");
    expect(below.bound).toBeLessThanOrEqual(TOLERANCE);
    expect(below.bound).toBeGreaterThan(-TOLERANCE / 4 - 1e-13);
    const above = prove(text, maximum - 10 * TOLERANCE);
    expect(above.verdict).toBe("violated");
    expect(above.bound).toBeGreaterThan(10 * TOLERANCE - 1e-13);
  });
});

test.each([
  ["-1e-20 / (t - 0.31371)^2 for t in [0, 1]", "-1e-20 / (t - 0.31371)^2", 0.31371],
  ["-abs(tan(t)) for t in [0, 2]", "tan(t)", Math.PI / 2],
  ["sin(t) / t - 2 for t in [-1, 2.1]", "sin(t) / t", 0],
  ["log(abs(t - 0.3)) for t in [0, 1]", "log(abs(t - 0.3))", 0.3],
  ["0 * sqrt(abs(t - 0.6) - 1e-12) for t in [0, 1]", "sqrt(abs(t - 0.6) - 1e-12)", 0.6],
  ["-(t - 1e-10)^1.5 for t in [0, 1]", "(t - 1e-10)^1.5", 0],
  ["if(sqrt(t) <= 0.5, -1, -2) for t in [-1e-10, 1]", "sqrt(t)", 0],
  ["-acos(t) for t in [0, 1 + 1e-10]", "acos(t)", 1],
  ["if(t <= 0.5, -1 / (t - 0.4)^2, 0) for t in [0, 1]", "-1 / (t - 0.4)^2", 0.4],
  ["if(t >= 0, sin(t) / t, 1) - 2 for t in [-1, 2]", "sin(t) / t", 0],
  ["if(t == 1e-30, 1, sin(t) / t) - 2 for t in [-1, 2]", "sin(t) / t", 0],
  ["if(t == 0, 1, sin(t) / t) - sin(t) / t for t in [-1, 2]", "sin(t) / t", 0],
])("%s is undefined", (text, culprit, at) => {
  expect(prove(text)).toMatchObject({ verdict: "undefined", culprit, at: [expect.closeTo(at, 9)] });
});

test.each(["atan(sqrt(x - 2))", "0 * log(x - 2)", "atan(1 / (x - 1))", "min(0, (-x)^0.5)"])(
  "%s is undefined, though it has no index and its range is bounded",
  (text) => expect(prove(text, 5).verdict).toBe("undefined"),
);

test("an undefined stretch is found where it is in the set, however little of the box that is", () => {
  const outcome = prove(`-sqrt(u) ${cube("stu")} where (s - 0.7)^2 + (t + 0.6)^2 <= 0.001`);
  expect(outcome).toMatchObject({ verdict: "undefined", culprit: "sqrt(u)" });
});

test.each([
  "if(t == 0, 1, (sin(t) + 1e-20) / t) for t in [-1, 2]",
  "if(t == 0, 1, (cos(t) - 1 + 1e-13) / t) for t in [-1, 2]",
  "if(t == 0, 1, 1e-30 * sin(t) / t^2) for t in [-1, 2]",
  "if(t == 0, 1, -1e-3 * log(t) * t^1e-9) * 100 for t in [0, 2]",
])("%s grows large where it seems to have a hole", (text) => {
  expect(["violated", "undefined"]).toContain(prove(text, 5).verdict);
});

test("the units of the index and of the function, and an offset in the index, do not matter", () => {
  const random = new Random(3);
  for (let k = 0; k < 40; k++) {
    const [unit, size] = [0, 1].map(() => 10 ** Math.round(random.between(-12, 24)));
    const offset = random.pick([0, 0, 2000, 1e6]);
    const s = `(t / ${unit} - ${offset})`;
    const [body, maximum] = random.pick([
      [`${s} * exp(-${s})`, 1 / Math.E],
      [`sqrt(max(0, ${s})) - ${s}`, 0.25],
      [`if(${s} == 0, 0, (1 - cos(${s})) / ${s}^2)`, 0.5],
    ] as const);
    const text = `${size} * (${body}) for t in [${(offset - 1e-9 * offset) * unit}, ${(offset + 3) * unit}]`;
    const allowance = TOLERANCE * size;
    expect(prove(text, size * maximum + allowance / 4, { allowance }).verdict, text).toBe("proved");
    expect(prove(text, size * maximum - 10 * allowance, { allowance }).verdict, text).toBe("violated");
  }
});

describe("rounding", () => {
  test.each([
    ["(1 - cos(t)) / t^2 for t in [1e-9, 1e-8]", 0.5],
    ["(sqrt(1 + t) - 1) / t for t in [1e-14, 1]", 0.5],
    ["(t - sin(t)) / t^3 for t in [1e-8, 1]", 1 / 6],
    ["(t + 1e12) - 1e12 - t^2 for t in [0, 1]", 0.25],
    ["t^2 - 2e8 * t + 1e16 for t in [1e8 - 1, 1e8 + 2]", 4],
    ["cosh(t)^2 - sinh(t)^2 for t in [15, 16]", 1],
  ])("in %s excuses no more than a millionth of the sides", (text, maximum) => {
    const below = prove(text, maximum);
    expect(below.verdict).toBe("proved");
    expect(below.bound).toBeLessThan(1e-6 * maximum);
    expect(prove(text, maximum * (1 - 2e-6)).verdict).toBe("violated");
  });

  test("in terms that cancel does not hide a violation", () => {
    const outcome = prove("(1 - cos(t)) / t^2 for t in [1e-9, 1e-8]", 0.2);
    expect(outcome).toMatchObject({ verdict: "violated", violation: expect.closeTo(0.3, 9) });
  });

  test("that more precision cannot overcome is named as the cause", () => {
    const outcome = prove("(1 - cos(t)) / t^2 for t in [1e-19, 1e-18]", 0.2);
    expect(outcome).toMatchObject({
      verdict: "unproved",
      isRounding: true,
      reason: expect.stringMatching(/cancel near t = /),
    });
  });

  test("widens the allowance where the terms are large", () => {
    const { verdict, bound } = prove("1e12 * (sin(t)^2 + cos(t)^2) for t in [0, 3]", 1e12);
    expect(verdict).toBe("proved");
    expect(bound).toBeLessThan(0.05);
  });

  test("of large terms does not excuse a violation where they are small", () => {
    const text = "exp(t) * (sin(t)^2 + cos(t)^2) - exp(t) + 1e-6 * exp(-t^2) for t in [0, 40]";
    expect(prove(text).verdict).toBe("violated");
  });

  test("of an argument does not excuse the whole function", () => {
    expect(prove("sin(1e17 * t) for t in [1, 2]", 0.5, { budget: new Budget(1e6) }).verdict).not.toBe(
      "proved",
    );
  });

  test("at a jump does not excuse the jump", () => {
    expect(prove("if(3 * t == 1, 5, 0) for t in [0, 1]").verdict).toBe("unproved");
  });

  test("is all that keeps a bound from a tiny goal", () => {
    const { verdict, bound } = prove("t * exp(-t) for t in [0, 5]", 1 / Math.E, { goal: 1e-19 });
    expect(verdict).toBe("proved");
    expect(bound).toBeLessThan(1e-14);
  });
});

test("a value between the goal and the allowance goes back to the solver", () => {
  const outcome = prove("t * exp(-t) for t in [0, 5]", 1 / Math.E - 1e-11, { goal: 1e-13 });
  expect(outcome).toMatchObject({ verdict: "violated" });
});

test("witnesses come worst first, one near each high peak", () => {
  const spikes = "exp(-((t - 0.2) / 1e-6)^2) + 1.2 * exp(-((t - 0.7) / 1e-6)^2) for t in [0, 1]";
  const outcome = prove(spikes, 0.1);
  if (outcome.verdict !== "violated") expect.fail(outcome.verdict);
  expect(outcome.witnesses[0][0]).toBeCloseTo(0.7, 7);
  expect(outcome.witnesses.some(([t]) => Math.abs(t - 0.2) < 1e-7)).toBe(true);
});

test("an empty set has nothing to violate", () => {
  expect(prove(`5 + s ${ball("st")}, s + t >= 1.5`).verdict).toBe("proved");
});

describe("a proof that ends early", () => {
  const hard = "sin(3000 * t) * cos(2999 * t) - sin(5999 * t) / 2 - sin(t) / 2 for t in [0, 3]";

  test("gives the bound that it reached, the same each time", () => {
    const [first, second] = [1, 2].map(() => prove(hard, 0, { budget: new Budget(1e5) }));
    expect(first).toMatchObject({ verdict: "unproved", reason: "The proof used up its budget of boxes." });
    expect(first.bound).toBeGreaterThan(TOLERANCE);
    expect(first.bound).toBeLessThan(2);
    expect(second).toEqual(first);
    expect(prove(hard).verdict).toBe("proved");
  });

  test("says that it was stopped", () => {
    const stopped = { verdict: "unproved", bound: Infinity, reason: "The proof was stopped early." };
    expect(prove(hard, 0, { stops: true })).toMatchObject(stopped);
  });
});

test("claims that share an expression keep their own verdicts and their order", () => {
  const text = "var x\nminimize x\nsubject to\n-0.5 <= x * sin(t) <= 2 for t in [0, 5]";
  const { graph, constraints } = analyze(text).model!;
  const [{ sides, set }] = constraints;
  const claims = [1, 2].map((k) => graph.binary("-", sides[k - 1].node, sides[k].node));
  const outcomes = proveClaims(
    graph,
    [1],
    claims.map((node) => ({ node, set, allowance: TOLERANCE, goal: TOLERANCE })),
    () => false,
  );
  expect(outcomes).toMatchObject([
    { verdict: "violated", bound: expect.closeTo(0.5, 2) },
    { verdict: "proved" },
  ]);
});
