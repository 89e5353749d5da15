import { describe, expect, test } from "vitest";
import { evaluateOver } from "../../server/src/wasm/evaluate";
import { Graph } from "../../server/src/expression/graph";
import type { IndexSet, NodeId } from "../../server/src/expression/node";
import { proveClaims } from "../../server/src/proof/feasibility";
import { Budget } from "../../server/src/proof/feasibility/budget";
import { Random } from "./random";

const X = [0.7];
const TOLERANCE = 1e-8;

function prove(graph: Graph, node: NodeId, set: IndexSet, work = 5e6) {
  const claim = { node, set, allowance: TOLERANCE, goal: TOLERANCE };
  return proveClaims(graph, X, [claim], () => false, new Budget(work))[0];
}

/** The values at those of the points that are in the set. */
function valuesAt(graph: Graph, node: NodeId, { axes, cuts }: IndexSet, points: readonly number[][]) {
  const [values, ...cutValues] = evaluateOver(
    graph,
    [node, ...cuts],
    axes,
    X,
    new Float64Array(points.flat()),
  );
  return [...values].filter((_, k) => cutValues.every((cut) => cut[k] <= 0));
}

function squaredDistance(graph: Graph, point: number[]) {
  const square = (at: number, axis: number) =>
    graph.binary("^", graph.binary("-", graph.index(axis), graph.constant(at)), graph.constant(2));
  return point.map(square).reduce((sum, term) => graph.binary("+", sum, term));
}

describe.each([1, 2, 3, 5])("with %i indices", (count) => {
  test("the bound is never below a sampled value, and witnesses are true", () => {
    const random = new Random(count);
    const verdicts = { proved: 0, violated: 0, undefined: 0, unproved: 0 };
    for (let k = 0; k < 250; k++) {
      const graph = new Graph();
      const cuts = Array.from({ length: k % 3 }, () => random.expression(graph, count, 2));
      const set = { axes: random.axes(count, -2), cuts };
      const body = random.expression(graph, count, 1 + (k % 4));
      const points = Array.from({ length: 400 }, () => random.point(set.axes));
      const top = Math.max(...valuesAt(graph, body, set, points).filter(Number.isFinite));
      if (!(Math.abs(top) < 1e4)) continue;
      const node = graph.binary("-", body, graph.constant(top + random.pick([-1e-3, -1e-6, 0, 1e-3, 0.1])));
      const values = valuesAt(graph, node, set, points);
      const outcome = prove(graph, node, set);
      verdicts[outcome.verdict]++;
      // The samples have rounding errors too, far below the tolerance.
      const slack = TOLERANCE / 100;
      expect(outcome.bound, `case ${k}`).toBeGreaterThanOrEqual(
        Math.max(...values.filter(Number.isFinite)) - slack,
      );
      if (outcome.verdict === "proved")
        expect(
          values.every((value) => value <= TOLERANCE + slack),
          `case ${k}`,
        ).toBe(true);
      if (outcome.verdict === "violated") {
        const heights = valuesAt(graph, node, set, outcome.witnesses);
        expect(
          heights.filter((height) => height > TOLERANCE),
          `case ${k}`,
        ).toHaveLength(outcome.witnesses.length);
      }
    }
    expect(verdicts.proved).toBeGreaterThan(30);
    expect(verdicts.violated).toBeGreaterThan(30);
    expect(verdicts.unproved).toBeLessThan(15);
  });

  /** A smooth claim that holds with room to spare, a point of its set, and the squared distance from that point. */
  function plant(random: Random, k: number) {
    const graph = new Graph();
    const axes = Array.from({ length: count }, (_, id) => ({ id, name: `t${id}`, low: -1, high: 1 }));
    const at = axes.map(() => random.between(-0.4, 0.4));
    const ball = graph.binary(
      "-",
      squaredDistance(
        graph,
        at.map(() => 0),
      ),
      graph.constant(1),
    );
    const wave = graph.call("sin", graph.binary("*", graph.constant(random.between(1, 9)), graph.index(0)));
    const base = graph.binary("-", wave, graph.constant(1.5));
    return {
      graph,
      set: { axes, cuts: k % 2 ? [ball] : [] },
      at,
      base,
      distance: squaredDistance(graph, at),
    };
  }

  test("a planted narrow violation is found", () => {
    const random = new Random(10 + count);
    for (let k = 0; k < 20; k++) {
      const { graph, set, at, base, distance } = plant(random, k);
      const width = 10 ** random.between(-12, -3);
      const bump = graph.call("exp", graph.binary("/", distance, graph.constant(-(width ** 2))));
      const outcome = prove(
        graph,
        graph.binary("+", base, graph.binary("*", graph.constant(3), bump)),
        set,
        1e8,
      );
      if (outcome.verdict !== "violated") expect.fail(`case ${k} is ${outcome.verdict}`);
      expect(Math.hypot(...outcome.witnesses[0].map((t, axis) => t - at[axis]))).toBeLessThan(2 * width);
    }
  });

  test("a planted pole or undefined speck is found, even on the satisfied side", () => {
    const random = new Random(20 + count);
    for (let k = 0; k < 20; k++) {
      const { graph, set, at, base, distance } = plant(random, k);
      const fault =
        k % 4 < 2
          ? graph.binary("/", graph.constant(1e-30), distance)
          : graph.call("sqrt", graph.binary("-", distance, graph.constant(1e-20)));
      const outcome = prove(graph, graph.binary("-", base, fault), set, 1e8);
      if (outcome.verdict !== "undefined") expect.fail(`case ${k} is ${outcome.verdict}`);
      expect(outcome.node).toBe(fault);
      expect(Math.hypot(...outcome.at.map((t, axis) => t - at[axis]))).toBeLessThan(1e-9);
    }
  });
});
