// Minima at which no gradient exists: on kinks that cannot be rewritten, and on the edges of domains.
import { describe, expect, test } from "vitest";
import { evaluateTape } from "../../server/src/wasm/evaluate";
import { resolveOptions } from "../../server/src/model/options";
import { Context } from "../../server/src/solver/context";
import { judge } from "../../server/src/solver/frameworks/optimality";
import { Naming } from "../../server/src/solver/outcome/naming";
import { reformulate } from "../../server/src/solver/rewrite";
import { roughSpotsOf } from "../../server/src/solver/rewrite/rough-spots";
import { smoothed } from "../../server/src/solver/rewrite/smoothing";
import { Run } from "../../server/src/solver/run";
import { smoothIfStuck } from "../../server/src/solver/strategy/continuation";
import { expectOptimum, modelOf, seeded, solve } from "./support";

const XY = "var x start 1\nvar y start 2\n";
const METHODS = ["reduction", "discretization"];

const KINKS = [
  ["the tip of a cone", "minimize sqrt(x^2 + 2*y^2) + 0.3*x", 0],
  [
    "a heavy point of Weber's problem",
    "minimize 3*sqrt(x^2 + y^2) + sqrt((x - 1)^2 + y^2) + sqrt(x^2 + (y - 1)^2)",
    2,
  ],
  [
    "a cone in a constraint",
    "var r\nminimize r + 0.3*x + 1\nsubject to\n sqrt((x*cos(t))^2 + (y*(1 + t))^2) <= r for t in [0, 1]",
    1,
  ],
  ["an exact complex fit", "minimize max(sqrt((x*t - 3*t)^2 + (y - 5)^2) for t in [0, 1])", 0],
  [
    "a portfolio without risk",
    "maximize 0.02*(1 - x - y) + 0.05*x + 0.06*y - 2*sqrt(0.04*x*x + 0.02*x*y + 0.09*y*y)",
    0.02,
  ],
  ["a 3-norm", "minimize (abs(x)^3 + abs(y)^3)^(1/3) + 0.2*x + 1", 1],
  [
    "a sum of too many absolute values to split",
    "var z[1..12]\nmaximize sum(z[i]/i for i in 1..12) - x^2 - y^2\nsubject to\n sum(abs(z[i]*(1 + t*i/12)) for i in 1..12) <= 1 for t in [0, 1]",
    12 / 13,
  ],
  ["a knot of a table", "minimize interp([0, 1, 2, 4], [3, 1, 2, 5], x + y) + 0.1*(x^2 + y^2)", 1.05],
  [
    "a tariff",
    "minimize interp([0, 4, 7, 10], [0, 4, 10, 22], x) + 1.5*y\nsubject to\n x + y >= 6 + 2*sin(t) for t in [0, pi]",
    10,
  ],
  ["a hinge written with if", "minimize if(x + y >= 1, 3*(x + y - 1), 0) + (x - 1)^2 + (y - 1)^2", 0.5],
];

const EDGES = [
  ["a straight edge", "minimize sqrt(x + y - 1) + x^2 + y^2", 0.5],
  ["a diagonal", "minimize sqrt(y - x) + (x - 1)^2 + y^2", 0.5],
  ["a curved edge", "minimize sqrt(2 + x*y) + 0.1*x^2 + 0.1*y^2", 0.4],
  [
    "an edge that is a constraint too",
    "minimize sqrt(2 + x*y) + 0.1*x^2 + 0.1*y^2\nsubject to\n x*y >= -2",
    0.4,
  ],
  ["an edge in one variable", "minimize sqrt(x - 1) + x^2 + y^2", 1],
  ["two edges", "minimize sqrt(x - 1) + sqrt(y - 2) + x^2 + y^2", 5],
  ["an edge of finite slope", "minimize (x + y - 1)^1.5 + x^2 + y^2", 0.5],
  ["an upper edge", "minimize x^2 + y^2 - asin(x + y)", 0.5 - Math.PI / 2],
  ["the end of a table", "minimize interp([0, 1, 4], [3, 2, -4], x + y) + 0.1*(x^2 + y^2)", -3.2],
  [
    "an edge inside a constraint",
    "var r\nminimize r + x^2 + y^2\nsubject to\n t*sqrt(x + y - 1) <= r for t in [0, 1]",
    0.5,
  ],
  [
    "an edge at one index point",
    "minimize x + y^2\nsubject to\n (x - 1 + (t - 0.3)^2)^1.5 <= 100 for t in [0, 1]",
    1,
  ],
];

describe.each(METHODS)("%s", (method) => {
  test.each([...KINKS, ...EDGES])("finds the minimum on %s", (_, text, optimum) => {
    expectOptimum(solve(XY + text, { method }), optimum);
  });
});

test.each([
  ["sqrt(2 + x*y) + 0.1*x^2 + 0.1*y^2", 0.4],
  ["sqrt(2 + x*y) + 0.1*x^2 + 0.1*y^2\nsubject to\n x*y >= -2", 0.4],
  ["sqrt(x + y - 1) + x^2 + y^2", 0.5],
  ["sqrt(x + y - 1) + x^2 + y^2\nsubject to\n x + y >= 1", 0.5],
  ["sqrt(y - x) + (x - 1)^2 + y^2", 0.5],
])("the edge of %j is followed down from wherever it is met", (objective, least) => {
  for (let k = 0; k < 4; k++) {
    const result = solve(`var x start ${0.3 + k / 10}\nvar y start ${0.9 + k / 7}\nminimize ${objective}`);
    expect(result.status).toBe("optimal");
    expect(result.objective).toBeCloseTo(least, 6);
  }
});

/** A sum of norms, some of them at their tips at a chosen point. A linear term cancels a subgradient there. */
function sumOfNorms(seed) {
  const { normal, below, between, list } = seeded(seed);
  const n = 2 + below(6);
  const best = list(n, normal);
  const affine = (row, value) =>
    `(${row.map((a, i) => `(${a})*(x[${i + 1}] - (${best[i]}))`).join(" + ")} + (${value}))`;
  const subgradient = list(n, () => 0);
  let optimum = 1;
  const norms = list(2 + below(4), () => {
    const rows = list(2 + below(3), () => list(n, normal));
    const direction = rows.map(normal);
    const length = Math.hypot(...direction);
    const isTip = below(5) < 2;
    const share = isTip ? between(0, 0.95) : 1;
    rows.forEach((row, j) => row.forEach((a, i) => (subgradient[i] += (a * share * direction[j]) / length)));
    if (!isTip) optimum += length;
    return `sqrt(${rows.map((row, j) => `${affine(row, isTip ? 0 : direction[j])}^2`).join(" + ")})`;
  });
  const bowl = best.map((value, i) => `0.1*(x[${i + 1}] - (${value}))^2`);
  const objective = `${[...norms, ...bowl].join(" + ")} - ${affine(subgradient, -1)}`;
  return { text: `var x[1..${n}] start [${list(n, normal)}]\nminimize ${objective}`, optimum };
}

test("sums of norms reach their planted minima, and none stops at a tip on the way", () => {
  for (let seed = 0; seed < 120; seed++) {
    const { text, optimum } = sumOfNorms(seed);
    expectOptimum(solve(text), optimum);
  }
});

test("a conflict at the tip of a cone is found, with its least violation", () => {
  const result = solve(
    `${XY}minimize x\nsubject to\n sqrt((x - 3)^2 + (y - 5)^2) - 0.2*x*t <= -1 for t in [0, 1]`,
  );
  expect(result.status).toBe("infeasible");
  expect(result.violation).toBeCloseTo(1, 7);
});

test("the rows say why they are there, and the edges stay out of the active points", () => {
  const { iterations, active } = solve(`${XY}minimize sqrt(x + y - 1) + x^2 + y^2`);
  expect(iterations.map(({ note }) => note)).toContain("with kinks and the edges of domains rounded off");
  expect(active).toEqual([]);
});

test("a solve that is cancelled while it softens hands back a point of the model itself", () => {
  let softRows = 0;
  const { status, objective, variables } = solve(
    XY + KINKS[1][1],
    {},
    {
      onRow: ({ note }) => (softRows += Number(note?.includes("rounded off") ?? false)),
      isCancelled: () => softRows >= 2,
    },
  );
  const { x, y } = variables;
  expect(status).toBe("cancelled");
  expect(objective).toBeCloseTo(3 * Math.hypot(x, y) + Math.hypot(x - 1, y) + Math.hypot(x, y - 1), 12);
});

function contextOf(text) {
  const model = modelOf(text);
  return new Context(reformulate(model), new Run(resolveOptions(), new Naming(model), {}));
}

test.each([
  ["the tip of a cone that leads down", "sqrt((x - 1)^2 + (y - 1)^2) - x + 1.7*y", [1 + Number.EPSILON, 1]],
  ["the floor of a steep valley", "1e16*(x - y)^2 + (x + y - 2)^2", [1.5, 1.5]],
  ["an edge that leads down", "sqrt(x + y - 1) + x^2 + y^2", [0.75, 0.25 + Number.EPSILON]],
])("steep curvature excuses no slope at %s", (_, objective, x) => {
  const context = contextOf(`var x, y\nminimize ${objective}`);
  expect(judge(context, context.separate(Float64Array.from(x)), []).residuals.isAcceptable).toBe(false);
});

test.each([
  ["just inside an edge", "3000*(x + y) - sqrt(x + y) + (x - 1)^2", -1 / 12000],
  ["just beside a peak", "1e4*(x^2 + y^2) - sqrt(x^2 + y^2)", -1 / 4e4],
  [
    "beyond a crossing of an if's branches",
    "if(x > -5000, x + 1000, -x - 1000) + (x + 5)^2/2090 + y^2",
    472.5,
  ],
])("a minimum that lies %s is not mistaken for one of the rounding", (_, objective, optimum) => {
  const context = contextOf(`${XY}minimize ${objective}`);
  const stuck = { end: "stalled", separation: context.separate(context.problem.start), support: [] };
  const { end, separation } = smoothIfStuck(context, stuck);
  expect(separation.objective).toBeLessThan(stuck.separation.objective);
  expect(
    end === "stalled" || Math.abs(separation.objective - optimum) < 1e-8,
    `${end} at ${separation.objective}`,
  ).toBe(true);
});

test("an if stays exact where its branches cross away from its test", () => {
  const { problem } = contextOf("var x\nminimize if(x > -5000, x + 1000, -x - 1000)");
  const spots = roughSpotsOf(problem, [Float64Array.of(1), Float64Array.of(-2)], () => {});
  const { f } = smoothed(problem, spots, 1e-3);
  expect([...spots.values()].map(({ kind }) => kind)).toEqual(["max"]);
  expect(evaluateTape(f, [-1000], new Float64Array(0))[0][0]).toBe(0);
});
