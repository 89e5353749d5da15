import { expect, test } from "vitest";
import { analyze } from "../../server/src/analysis";
import { exactly, intersect, interval } from "../../server/src/proof/arithmetic/interval";
import { Enclosure } from "../../server/src/proof/feasibility/enclosure";
import { Tape } from "../../server/src/proof/feasibility/tape";
import { Random } from "./random";
import { TOLERANCE, prove } from "./support";

function fixedStepsOf(body: string, domain: string) {
  const { model } = analyze(`var x\nminimize x\nsubject to\n${body} - 1 <= 0 for ${domain}`);
  const [{ sides, set }] = model!.constraints;
  return Enclosure.ofFixedSteps(new Tape(model!.graph, [0.7], [sides[0].node], set));
}

const SUMS = [
  "sum(x/k * cos(k*t) for k in 1..40)",
  "sum(sin(k^2) * sin((k - 0.5)*pi*t/3) for k in 1..300)",
  "sum(2 - x*cos(k - k*t/7)/k for k in 1..50)",
  "sum(cos(k*acos(t/4)) * (-1)^k / 3 for k in 0..60)",
  "im(sum(x^k * exp(-1i*k*t) for k in 0..64))",
  "1e-20*sum(1e20*cos(1e6*k + k*t) for k in 1..40)",
];

test.each(SUMS)("%s is enclosed whole, and agrees with its terms in double-double", (sum) => {
  const fixed = fixedStepsOf(sum, "t in [-3, 3]");
  expect(fixed.route.harmonics.size).toBe(1);
  const [root] = fixed.tape.roots;
  const random = new Random(5);
  for (let k = 0; k < 10; k++) {
    const low = random.between(-3, 2);
    const high = low + 10 ** random.between(-6, 0);
    const { models, ranges } = fixed.over([interval(low, high)])!;
    const { coefficients, error } = models[root];
    if (high - low < 1e-3) expect(error).toBeLessThan(1e-6);
    for (const [at, u] of [
      [low, -1],
      [high, 1],
    ]) {
      const exact = fixed.precise.over([exactly(at)])!.ranges[root];
      const value = coefficients.reduceRight((sum, term) => sum * u + term, 0);
      // The box's ends are at ±1 only to the rounding of its middle.
      const reach = error + 1e-15 * (Math.abs(value) + (30 * models[root].spread) / (high - low));
      expect(intersect(exact, interval(value - reach, value + reach))).toBeDefined();
      expect(intersect(exact, ranges[root])).toBeDefined();
      expect(intersect(exact, fixed.over([exactly(at)])!.ranges[root])).toBeDefined();
    }
  }
});

test.each(["sum(cos(k*t) for k in 1..20)", "sum(cos(k*t)*t for k in 1..40)", "sum(cos(t^k) for k in 1..40)"])(
  "%s is enclosed term by term",
  (sum) => {
    expect(fixedStepsOf(sum, "t in [0, 1]").route.harmonics.size).toBe(0);
  },
);

test.each([
  ["sum((1 - k/1000) * cos(k*(t - 1)) for k in 1..999) for t in [0, pi]", 499.5],
  ["-sum((1 - k/200) * cos(k*t) for k in 1..199) for t in [0, pi]", 0.5],
  ["sum(cos(k*(s - t)) for k in 1..32)/32 - (t - 0.1)^2 for s in [0, 0.2], t in [0, 0.2]", 1],
])("Fejér's and Dirichlet's kernels: %s", (text, maximum) => {
  expect(prove(text, maximum + TOLERANCE / 4).verdict).toBe("proved");
  expect(prove(text, maximum - 10 * TOLERANCE).verdict).toBe("violated");
});

test("an undefined weight or argument is not lost in the sum", () => {
  expect(prove("sum(cos(k*acos(t)) for k in 1..40) for t in [0, 1.001]", 50).verdict).toBe("undefined");
  expect(prove("sum(atan(sqrt(k - 2*x))*cos(k*t) for k in 1..40) for t in [0, 1]", 99).verdict).toBe(
    "undefined",
  );
});
