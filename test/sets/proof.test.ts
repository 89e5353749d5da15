// The proof alone, at a given x and with whatever guidance.

import { expect, test } from "vitest";
import { interval } from "../../server/src/proof/arithmetic/interval";
import { proveOverSets, type SetClaim } from "../../server/src/proof/sets";
import { LINEAR, rangeOf, term } from "../../server/src/proof/sets/expansion";
import { expansionsOf } from "../../server/src/proof/sets/far-values";
import { evaluateOver } from "../../server/src/wasm/evaluate";
import { modelOf, seeded } from "../solver/support";

function parsed(text: string) {
  const { graph, constraints } = modelOf(`var x\nminimize x\nsubject to\n${text}`);
  const [{ sides, set }] = constraints;
  return { graph, set, node: graph.binary("-", sides[0].node, sides[1].node) };
}

function verdictOn(text: string, x = 1, guidance: Partial<SetClaim> = {}) {
  const { graph, node, set } = parsed(text);
  return proveOverSets(graph, [x], [{ node, set, allowance: 1e-8, goal: 1e-8, ...guidance }], () => false)[0]
    .verdict;
}

test.each([
  "sqrt(1 + t^2) <= 1 + x*t for t in [0, inf]",
  "t^9*exp(-t) <= 1e5*x for t in [0, inf]",
  "log(t) <= x*t^0.5 for t in [1, inf]",
  "t^3 <= 3*x*cosh(t) for t in [-inf, inf]",
  "t*erfc(t) <= x for t in [0, inf]",
  "s*t <= x*(s^2 + t^2) for s in [-inf, inf], t in [-inf, inf]",
  "t <= 2 for t in [0, inf] where t^2 <= 4*x",
  "sin(t) + cos(t) <= 1.41422*x for t in [-inf, 0]",
  "t <= 1 for t in [0, x]",
  "1 <= 0 for t in [x + 1e-12, 1]",
])("%s is proved", (text) => expect(verdictOn(text)).toBe("proved"));

test.each([
  "1e-40*t^2 <= 1 + x*t for t in [0, inf]",
  "log(log(t)) <= 100*x for t in [3, inf]",
  "exp(t/1e30) <= x + 1 + t^5 for t in [0, inf]",
  "2*exp(-(t/1e40 - 5)^2) <= x for t in [0, inf]",
  "t*sin(t) <= 1e20*x for t in [0, inf]",
  "0/(t - 1e25) <= x for t in [0, inf]",
  "0*sqrt(1e25 - t) <= x for t in [0, inf]",
  "2.001*s*t <= x*(s^2 + t^2) + 1e9 for s in [-inf, inf], t in [-inf, inf]",
  "sin(t) + sin(1.000001*t + 3) <= 1.9*x for t in [0, inf]",
  "sin(t/64) + sin(t) <= 1.9*x for t in [0, inf]",
  "t <= 0.999 for t in [0, x]",
  "t <= 0 for t in [x, 1]",
])("%s is not proved", (text) => expect(verdictOn(text)).not.toBe("proved"));

test("an expansion holds the function's values all the way out", () => {
  const random = seeded(7);
  const number = () => random.pick(["0.5", "2", "3", "(-1)", "0.1", "(-2.5)"]);
  const expression = (depth: number): string => {
    if (depth === 0) return random.pick(["t", "t", "(1/t)", number()]);
    const [a, b] = [expression(depth - 1), expression(random.below(depth))];
    const call = random.pick(["exp", "log", "sqrt", "abs", "sin", "atan", "cosh", "erf", "tanh", "log10"]);
    const forms = [`(${a} + ${b})`, `(${a} - ${b})`, `(${a}*${b})`, `(${a}/${b})`, `(${a})^${number()}`];
    return random.pick([...forms, `max(${a}, ${b})`, `${call}(${a})`, `${call}(${a})`]);
  };
  let checked = 0;
  for (let k = 0; k < 300; k++) {
    const text = `${expression(3)} + 0*t <= x for t in [1, inf]`;
    let claim;
    try {
      claim = parsed(text);
    } catch {
      continue; // A constant in it has no value.
    }
    const { graph, node, set } = claim;
    const from = random.pick([1, 4, 64]);
    const [expansion] = expansionsOf(graph, [node], [0], () => term(interval(from, from), LINEAR));
    if (!expansion) continue;
    const { low, high } = rangeOf(expansion);
    const points = Float64Array.of(1, 1.1, 2, 5, 30).map((y) => from * y);
    for (const value of evaluateOver(graph, [node], set.axes, [0], points)[0].filter(Number.isFinite)) {
      const rounding = 1e-9 * (1 + Math.abs(value));
      expect(value >= low - rounding && value <= high + rounding, `${text}: ${value} from ${from}`).toBe(
        true,
      );
      checked += Number(low > -Infinity || high < Infinity);
    }
  }
  expect(checked).toBeGreaterThan(500);
});

test("no guidance makes a false claim over an array proved, and the right one proves a true claim", () => {
  const random = seeded(3);
  // The maximum is 12 + 11, where the multiplier is anywhere from 10 to 11.
  const claim = "sum(i*u[i] for i in 1..12) <= x for u[1..12] in [-1, 1] where norm(u, 1) <= 2";
  const guided = (multiplier?: number) => ({
    worstCase: { point: random.list(12, () => random.between(-2, 2)), multipliers: [multiplier] },
  });
  expect(verdictOn(claim, 23, guided(10.5))).toBe("proved");
  for (const multiplier of [10.5, 0, -3, 99, undefined])
    expect(verdictOn(claim, 22.9999, guided(multiplier))).not.toBe("proved");
  // Its tangent at 0 is 0, and would pass if convexity were taken for concavity.
  const zero = { worstCase: { point: Array(12).fill(0), multipliers: [] } };
  expect(verdictOn("sum(u)^2 <= x for u[1..12] in [-1, 1]", 1, zero)).toBe("unproved");
  expect(verdictOn("-sum(u)^2 <= x for u[1..12] in [-1, 1]", 0, zero)).toBe("proved");
  expect(verdictOn("log(1 + sum(u)) - dot(u, u) <= x for u[1..12] in [-1, 1]", 99, zero)).toBe("unproved");
});
