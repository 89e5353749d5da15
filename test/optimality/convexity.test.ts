import { describe, expect, test } from "vitest";
import type { BuiltinName } from "../../server/src/expression/builtins";
import { NO_INDICES } from "../../server/src/expression/node";
import { ENCLOSURES } from "../../server/src/proof/arithmetic/builtins";
import { exactly, middleOf } from "../../server/src/proof/arithmetic/interval";
import { areConvex } from "../../server/src/proof/convexity";
import { CURVES, curveOf } from "../../server/src/proof/convexity/curves";
import { evaluateOver } from "../../server/src/wasm/evaluate";
import { modelOf, seeded } from "../solver/support";

/** x and y are free, p and q positive, n negative, and t runs over [0, 1]. */
function functionOf(expression) {
  const model = modelOf(
    `var x, y\nvar p, q in [0, 3] start 1\nvar n in [-3, 0] start -1\nminimize x\nsubject to\n ${expression} <= x + t for t in [0, 1]`,
  );
  const [{ sides, set }] = model.constraints;
  const isKnownConvex = (node) => areConvex(model.graph, [{ node, set }], model.lower, model.upper);
  return { model, node: sides[0].node, set, isKnownConvex };
}

function isKnownConvex(expression) {
  const { node, isKnownConvex } = functionOf(expression);
  return isKnownConvex(node);
}

describe("the rules", () => {
  test.each([
    "abs(x - t) + max(x, y, t*x)^1 - min(x, 2*y)",
    "max(x, 0)^2 + min(y, 0)^2",
    "sqrt(t*x^2 + (y - t)^2/3 + cos(t)^2 + 1)",
    "sqrt(abs(x)^2 + max(y, 0)^2) / sqrt(1 + t^2)",
    "(x^2 + y^2)^1.5 + (x^4 + y^4)^0.25",
    "sqrt(2*x^2 + 2*x*y + y^2 + 2*x + 1)",
    "x^2 - 2*x*y + y^2 + exp(x)",
    "(1e-9*x)^2 - 2*(1e-9*x)*(1e7*y) + (1e7*y)^2",
    "x^2/3 + x*y + 0.75*y^2",
    "x^2 + t*x*y + y^2",
    "x*(x + 1)",
    "log(exp(x) + 2*exp(t*y) + 1)",
    "-log(p*q) - log(1 - x^2)",
    "p*log(p) + 2*q*log(q/(1 + t)) + p*log(p/q)",
    "(x^2 + y^2)/p + x^2/(1 + q)",
    "-sqrt(p*q) - p^0.25*q^0.75 - sqrt(1 - x^2)",
    "1/(p*q) + 1/sqrt(p) - 1/n",
    "p^3 - n^3 + p*sqrt(p) + (x - 1)^1.5",
    "2^x + (1 + t)^y + p^(1 + t)",
    "cosh(abs(x) + 1) - tanh(p) - sin(p) + sinh(q)",
    "interp([-1, 0, 1, 2], [1, 0, 0.5, 1], x)",
    "if(t < 0.5, x^2, abs(y))",
  ])("know that %s is convex", (expression) => expect(isKnownConvex(expression)).toBe(true));

  test.each([
    "x*y",
    "x^3",
    "1/x",
    "p*q",
    "(t - 0.5)*x^2",
    "x^2 - 2.0000000000000004*x*y + y^2",
    "1e12*x^2 - 1e-12*y^2",
    "x^2 + 1e-9*x*y",
    "x^2 + 2.01*t*x*y + y^2",
    "sqrt(x^2 - 1)",
    "sqrt(x^2 + y)",
    "sqrt(x^2 + p)",
    "sqrt(abs(x))",
    "(x^2 - 1)^2",
    "abs(x^2 - 1)",
    "(x^4 + y^4)^0.2",
    "log(x^2 + 1)",
    "log(exp(x) - 1)",
    "log(exp(x) + p)",
    "-log(x*y)",
    "-log(x^2)",
    "-sqrt(x*y)",
    "-p^0.5*q^0.6",
    "x^2/y",
    "x^2/(p*q)",
    "p*log(q)",
    "n*log(-n)",
    "p^t",
    "sin(x)",
    "-sin(2*p)",
    "exp(-x^2)",
    "0.5^(x^2)",
    "interp([-1, 0, 1, 2], [1, 0, 0.5, 0.9], x)",
    "if(x < 0, 1, 0)",
  ])("do not take %s for convex", (expression) => expect(isKnownConvex(expression)).toBe(false));

  test("never contradict a chord, on random expressions", () => {
    const random = seeded(15);
    const leaves = ["x", "y", "p", "q", "n", "p", "q", "t", "2", "(x - t)", "(p + q)", "(1 - p)"];
    const exponents = ["2", "2", "3", "4", "0.5", "1.5", "0.25", "(-1)", "(-2)", "(-0.5)", "t"];
    const expression = (depth) => {
      if (depth === 0) return random.pick(leaves);
      const operand = () => expression(random.below(depth));
      return random.pick([
        () => `(${operand()} ${random.pick(["+", "+", "-", "*", "*", "/"])} ${operand()})`,
        () => `(${operand()} ${random.pick(["+", "*"])} ${operand()})`,
        () => `(${operand()})^${random.pick(exponents)}`,
        () => `${random.pick(["max", "min"])}(${operand()}, ${operand()})`,
        () => `${random.pick(["exp", "log", "sqrt", "abs"])}(${operand()})`,
        () => `${random.pick(Object.keys(CURVES))}(${operand()})`,
      ])();
    };
    let chords = 0;
    for (let trial = 0; trial < 2500; trial++) {
      const text = `${random.pick(["", "-"])}(${expression(4)})`;
      let subject;
      try {
        subject = functionOf(text);
      } catch {
        continue;
      }
      const { model, node, set, isKnownConvex } = subject;
      if (model.graph.degree(node) <= 1 || !isKnownConvex(node)) continue;
      const point = () =>
        model.lower.map((low, i) => random.between(Math.max(low, -3), Math.min(model.upper[i], 3)));
      for (let k = 0; k < 20; k++) {
        const [a, b, t] = [point(), point(), Float64Array.of(random.between(0, 1))];
        const [first, middle, last] = [a, a.map((_, i) => (a[i] + b[i]) / 2), b].map(
          (x) => evaluateOver(model.graph, [node], set.axes, x, t)[0][0],
        );
        if (!Number.isFinite(first + last)) continue;
        chords++;
        const rounding = 1e-9 * (1 + Math.abs(first) + Math.abs(last));
        expect(middle, text).toBeLessThanOrEqual((first + last) / 2 + rounding);
      }
    }
    expect(chords).toBeGreaterThan(4000);
  });
});

describe("a quadratic form", () => {
  const isFormConvex = (matrix, units) => {
    const terms = matrix.flatMap((row, i) =>
      row.map((entry, j) => `(${entry})*(${units[i]}*x[${i}])*(${units[j]}*x[${j}])`),
    );
    const { graph, objective, lower, upper } = modelOf(
      `var x[0..${matrix.length - 1}]\nminimize ${terms.join(" + ")}`,
    );
    return areConvex(graph, [{ node: objective.node, set: NO_INDICES }], lower, upper);
  };

  test.each([3, 8, 20])("in %i variables is told from an indefinite one in any units", (n) => {
    const random = seeded(n);
    const units = random.list(n, () => 10 ** (random.below(25) - 12));
    // Whole entries keep the singular Gram matrix exact.
    const vectors = random.list(n, () => random.list(n - 1, () => random.below(9) - 4));
    const gram = (shift) =>
      vectors.map((a, i) =>
        vectors.map((b, j) => a.reduce((sum, _, k) => sum + a[k] * b[k], i === j ? shift : 0)),
      );
    expect([1e-6, 0, -(2 ** -44)].map((shift) => isFormConvex(gram(shift), units))).toEqual([
      true,
      true,
      false,
    ]);
  });

  test("may be of any order where it is banded", () => {
    const isChainConvex = (coupling) => {
      const { graph, objective, lower, upper } = modelOf(
        `var x[1..2000]\nminimize sum(x[i]^2 for i in 1..2000) - ${coupling}*sum(x[i]*x[i + 1] for i in 1..1999)`,
      );
      return areConvex(graph, [{ node: objective.node, set: NO_INDICES }], lower, upper);
    };
    // The least eigenvalue is 1 − coupling·cos(π/2001).
    expect([1.000001, 1.0000015].map(isChainConvex)).toEqual([true, false]);
  });
});

test.each([...Object.keys(CURVES), "besseli 0", "besseli 3"] as BuiltinName[])(
  "the slope of %s agrees with differences",
  (name) => {
    const value = (a) => middleOf(ENCLOSURES[name].range(exactly(a)));
    const at = name === "acosh" ? 1.4 : 0.4;
    const { low, high } = curveOf(name)!.slope(exactly(at));
    expect(low).toBeCloseTo((value(at + 1e-5) - value(at - 1e-5)) / 2e-5, 8);
    expect((high - low) / Math.max(1, Math.abs(low))).toBeLessThan(1e-13);
  },
);
