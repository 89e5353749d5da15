import { expect, test } from "vitest";
import { Accuracy } from "../../server/src/calculus";
import { evaluateOver } from "../../server/src/wasm/evaluate";
import { modelOf, seeded } from "../solver/support";
import { expectNear, written } from "./support";

const CASES = 30;
const STEPS = 20_000;

/** A bounded expression of s, t and x, with kinks and jumps. */
function expressionOf(random: ReturnType<typeof seeded>, depth: number): string {
  const number = () => random.between(-1.5, 1.5).toFixed(2);
  const inner = () => expressionOf(random, depth - 1);
  const line = () => `(${number()}*s + ${random.pick([number(), "t", "x"])})`;
  const leaves = [
    () => random.pick(["s", "t", "x", "s^2", `(${number()})`]),
    () => `${random.pick(["abs", "exp", "cos", "atan"])}${line()}`,
    () => `floor(2*s + ${number()})`,
    () => `bspline([1, x, -2, 0.5, t], ${random.below(4)}, s/2)`,
    () => `interp([-9, 0.3, 1.1, 9], [0, 2, -1, 3], s)`,
  ];
  const operations = [
    () => `(${inner()} ${random.pick(["+", "-", "*", "*"])} ${inner()})`,
    () => `(${inner()})^2`,
    () => `${inner()}/(2 + ${line()}^2)`,
    () => `if(${random.pick([line(), "s^2"])} < ${number()}, ${inner()}, ${inner()})`,
    () => `max(s, ${random.pick(["t", "0.4"])})*${inner()}`,
  ];
  return random.pick(depth > 0 ? operations : leaves)();
}

test.each(Array.from({ length: CASES }, (_, seed) => seed))(
  "random integral %i has the value of the midpoint rule",
  (seed) => {
    const random = seeded(seed + 1);
    const body = expressionOf(random, 2);
    const [low, high] = random.pick([
      ["0", "2"],
      ["0", "t"],
      ["t", "0.5"],
      ["-0.5", "x"],
      ["t/2", "t + x"],
    ]);
    const [x, t] = [0.8, random.between(0, 2)];
    const { model, valueAt } = written(
      `integral(${body} for s in [${low}, ${high}])`,
      "",
      "[0, 2]",
      "in [0, 1]",
    );

    const plain = modelOf(
      `var x\nminimize x\nsubject to\n${body} <= x + s + t for s in [-9, 9], t in [0, 2]`,
    );
    const [{ sides, set }] = plain.constraints;
    const [from, to] = [low, high].map((end) => written(end).valueAt(t, undefined, x));
    const points = Float64Array.from({ length: 2 * STEPS }, (_, k) =>
      k % 2 === 1 ? t : from + ((to - from) * (k / 2 + 0.5)) / STEPS,
    );
    const [values] = evaluateOver(plain.graph, [sides[0].node], set.axes, [x], points);
    const truth = (values.reduce((sum, value) => sum + value) * (to - from)) / STEPS;
    const largest = values.reduce((most, value) => Math.max(most, Math.abs(value)), 1);

    // The midpoint rule is off by about one step at each jump, and a rule with kinks that move is coarse at first.
    const isExact = Accuracy.of(model).uses.length === 0;
    expect(valueAt(t, undefined, x), body).not.toBeNaN();
    expectNear(valueAt(t, undefined, x), truth, isExact ? 4 / STEPS : 5e-3, largest);
  },
);
