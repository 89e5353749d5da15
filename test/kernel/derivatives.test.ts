import { describe, expect, test } from "vitest";
import { BUILTINS } from "../../server/src/expression/builtins";
import { evaluateOver } from "../../server/src/wasm/evaluate";
import { Graph } from "../../server/src/expression/graph";
import { BUILTIN_NAMES } from "../proof/random";
import { seeded } from "../solver/support";
import { differentiable } from "./support";

const AXES = [0, 1].map((id) => ({ id, name: `t${id}`, low: 0, high: 1 }));
const VARIABLES = 3;
const vector = (entries) => Float64Array.from(entries);

/** A random expression twice over: as a node, and as a plain function of z = (x, t) that shares no code with the tape. */
function randomExpression(graph, random, depth, pool = []) {
  const inner = () => randomExpression(graph, random, depth - 1, pool);
  const constant = (value) => ({ node: graph.constant(value), at: () => value });
  const binary = (operator, a, b, apply) => ({
    node: graph.binary(operator, a.node, b.node),
    at: (z) => apply(a.at(z), b.at(z)),
  });
  const call = (name, a) => ({ node: graph.call(name, a.node), at: (z) => BUILTINS[name].value(a.at(z)) });
  const times = (a, b) => binary("*", a, b, (p, q) => p * q);
  const plus = (a, b) => binary("+", a, b, (p, q) => p + q);
  // Within (0.1, 0.9), where every function is defined and tame.
  const tame = () => plus(times(constant(0.4), call("sin", inner())), constant(0.5));
  if (depth === 0) {
    const k = random.below(VARIABLES + 3);
    if (k === VARIABLES + 2)
      return pool.length > 0 && random.below(2) ? random.pick(pool) : constant(random.normal());
    return { node: k < VARIABLES ? graph.variable(k) : graph.index(k - VARIABLES), at: (z) => z[k] };
  }
  const made = random.pick([
    () => random.list(6, () => times(inner(), randomExpression(graph, random, 0, pool))).reduce(plus),
    () => binary("-", inner(), inner(), (p, q) => p - q),
    () => times(inner(), inner()),
    () => binary("/", inner(), tame(), (p, q) => p / q),
    () => binary("^", tame(), tame(), Math.pow),
    () => binary("^", tame(), constant(random.pick([2, 3, 7, -1, -2, 0.5, 1.5])), Math.pow),
    () => binary("min", inner(), inner(), Math.min),
    () => binary("max", inner(), inner(), Math.max),
    () => call(random.pick(BUILTIN_NAMES), tame()),
    () => call(random.pick(["sin", "cos", "atan", "sinc", "erf"]), times(constant(random.normal()), inner())),
    () => {
      const [gap, yes, no] = [inner(), inner(), inner()];
      return {
        node: graph.select("<", gap.node, yes.node, no.node),
        at: (z) => (gap.at(z) < 0 ? yes : no).at(z),
      };
    },
    () => {
      const a = tame();
      const at = (z) => (a.at(z) < 0.5 ? 1 + 4 * a.at(z) : 3 - 6 * (a.at(z) - 0.5));
      return { node: graph.interp({ xs: [0, 0.5, 1], ys: [1, 3, 0] }, a.node), at };
    },
  ])();
  pool.push(made);
  return made;
}

const STEP = 1e-4;
const moved = (z, i, step) => z.map((value, k) => (k === i ? value + step : value));
const slopeBy = (f, i) => (z) => (f(moved(z, i, STEP)) - f(moved(z, i, -STEP))) / (2 * STEP);

function expectNear(actual, expected, scale) {
  expect(Math.abs(actual - expected), `${actual} against ${expected}`).toBeLessThanOrEqual(2e-4 * scale);
}

describe.each(Array.from({ length: 120 }, (_, seed) => seed))("random expression %i", (seed) => {
  const random = seeded(seed);
  const graph = new Graph();
  const { node, at } = randomExpression(graph, random, 1 + (seed % 3));
  const x = random.list(VARIABLES, () => random.between(-1, 1));
  // More points than one batch holds.
  const points = random.list(601, () => [random.between(0, 1), random.between(0, 1)]);
  const packed = vector(points.flat());

  test("has the values of the plain function, also from the sampler's cache", () => {
    const g = differentiable(graph, node, AXES);
    const elsewhere = x.map((value) => value + 1);
    const cached = [0, 5000, 1e6].map((room) => g.resampled(x, packed, elsewhere, [room]));
    for (const values of [...cached, evaluateOver(graph, [node], AXES, x, packed)[0]]) {
      points.forEach((t, j) => expectNear(values[j], at([...x, ...t]), 1e-7 * (1 + Math.abs(values[j]))));
    }
  });

  test("has the first and second derivatives of finite differences", () => {
    const g = differentiable(graph, node, AXES);
    const [rows, jets, mixed] = [
      g.linearise(vector(x), packed),
      g.indexJets(vector(x), packed),
      g.mixedDerivatives(vector(x), packed),
    ];
    for (const j of [0, 600]) {
      const z = [...x, ...points[j]];
      const weights = points.map((_, k) => (k === j ? 1 : 0));
      // Among many points the lanes go to the points, and for one to the variables.
      const hessian = j === 0 ? g.hessian(x, points[j], [1]) : g.hessian(x, packed, weights);
      const first = [...rows[j].gradient, ...jets[j].slope];
      const second = (a, b) => {
        if (b < VARIABLES) return hessian[a * VARIABLES + b];
        return a < VARIABLES
          ? mixed[j][b - VARIABLES][a]
          : jets[j].curvature[2 * (a - VARIABLES) + b - VARIABLES];
      };
      const scale = 1 + Math.max(...[...first, ...hessian, ...jets[j].curvature].map(Math.abs));
      for (let a = 0; a < z.length; a++) {
        expectNear(first[a], slopeBy(at, a)(z), scale);
        for (let b = a; b < z.length; b++) expectNear(second(a, b), slopeBy(slopeBy(at, a), b)(z), scale);
      }
    }
  });
});

test.each(BUILTIN_NAMES)("%s has the slope and curvature of finite differences", (name) => {
  const { value, slope, curvature } = BUILTINS[name];
  for (const a of [0.05, 0.3, 0.7]) {
    const plain = ([z]) => value(z);
    const first = slope(a, value(a));
    const second = curvature(a, value(a), first);
    expectNear(first, slopeBy(plain, 0)([a]), 0.1 * (1 + Math.abs(first)));
    expectNear(second, slopeBy(slopeBy(plain, 0), 0)([a]), 0.1 * (1 + Math.abs(second)));
  }
});

test("a branch that is not taken spoils no derivative", () => {
  const graph = new Graph();
  const [x, t] = [graph.variable(0), graph.index(0)];
  const undefinedBranch = graph.binary("*", x, graph.call("sqrt", graph.binary("*", x, t)));
  const node = graph.select("<", t, graph.binary("*", graph.binary("*", x, x), t), undefinedBranch);
  const g = differentiable(graph, node, AXES.slice(0, 1));
  expect([...g.linearise(vector([3]), vector([-2]))[0].gradient]).toEqual([-12]);
  expect([...g.indexJets(vector([3]), vector([-2]))[0].slope]).toEqual([9]);
  expect([...g.mixedDerivatives(vector([3]), vector([-2]))[0][0]]).toEqual([6]);
});

test("a sum of 100,000 terms needs no deep stack", () => {
  const graph = new Graph();
  let node = graph.constant(0);
  for (let k = 1; k <= 100_000; k++)
    node = graph.binary("+", node, graph.binary("*", graph.constant(k), graph.variable(0)));
  expect(differentiable(graph, node, []).linearise(vector([1]), vector([]))[0].gradient[0]).toBe(
    5_000_050_000,
  );
});

test.each([
  ["cos", (k) => k + 2, true],
  ["sin", (k) => 2 * Math.PI * (k - 0.5), true],
  ["cos", (k) => -0.3 * k - 0.1, true],
  ["sin", (k) => k + 2 + 1e-9 * k * k, false],
])("a long sum of %s has the values and derivatives of its terms (%#)", (name, rate, isEven) => {
  const graph = new Graph();
  const rates = Array.from({ length: 75 }, (_, k) => rate(k));
  const terms = rates.map((r, k) =>
    graph.binary(
      "*",
      graph.variable(k),
      graph.call(name, graph.binary("*", graph.constant(r), graph.index(0))),
    ),
  );
  const g = differentiable(
    graph,
    terms.reduce((a, b) => graph.binary("+", a, b)),
    AXES.slice(0, 1),
  );
  expect(g.tape.instructions.some(({ harmonics }) => harmonics > 0)).toBe(isEven);
  const random = seeded(3);
  const x = vector(rates.map(() => random.normal()));
  const points = vector([0, 1e-9, 0.37, 1, Math.PI]);
  const { value, slope } = BUILTINS[name];
  g.indexJets(x, points).forEach((jet, j) => {
    const sum = (term) => rates.reduce((total, r, k) => total + x[k] * term(r, r * points[j]), 0);
    const top = Math.max(...rates.map(Math.abs));
    expect(Math.abs(jet.value - sum((_, a) => value(a)))).toBeLessThan(2e-14 * top);
    expect(Math.abs(jet.slope[0] - sum((r, a) => r * slope(a)))).toBeLessThan(2e-14 * top ** 2);
    expect(Math.abs(jet.curvature[0] + sum((r, a) => r * r * value(a)))).toBeLessThan(2e-14 * top ** 3);
  });
});
