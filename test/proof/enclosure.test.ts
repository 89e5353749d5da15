import { describe, expect, test } from "vitest";
import { rangeOver } from "../../server/src/proof/arithmetic";
import { MAX_AXES } from "../../server/src/proof/arithmetic/basis";
import * as intervals from "../../server/src/proof/arithmetic/interval";
import type { Interval } from "../../server/src/proof/arithmetic/interval";
import { radiusOf, type TaylorModel } from "../../server/src/proof/arithmetic/taylor";
import { evaluateOver } from "../../server/src/wasm/evaluate";
import { Graph } from "../../server/src/expression/graph";
import type { Axis, NodeId } from "../../server/src/expression/node";
import { Enclosure } from "../../server/src/proof/feasibility/enclosure";
import { Tape } from "../../server/src/proof/feasibility/tape";
import { BUILTIN_NAMES, Random } from "./random";

const { add, divide, exactly, integerPower, intersect, interval, middleOf, multiply, subtract } = intervals;
const X = [0.7];

/** What a model says of the function at a point, worked out in intervals. */
function modelAt({ basis, coefficients, error }: TaylorModel, box: readonly Interval[], point: number[]) {
  if (!(error < Infinity)) return intervals.ENTIRE;
  const coordinates = box.map((side, axis) =>
    divide(subtract(exactly(point[axis]), exactly(middleOf(side))), exactly(radiusOf(side))),
  );
  const termOf = (k: number) =>
    coordinates.reduce(
      (term, u, axis) => multiply(term, integerPower(u, basis.exponents[k * MAX_AXES + axis])),
      exactly(coefficients[k]),
    );
  return coefficients.reduceRight((sum, _, k) => add(sum, termOf(k)), interval(-error, error));
}

/** Checks the enclosures at random points where the expression is defined, and returns their number. */
function check(graph: Graph, root: NodeId, axes: Axis[], random: Random) {
  const tape = new Tape(graph, X, [root], { axes, cuts: [] });
  const { ranges, models } = Enclosure.ofFixedSteps(tape).over(axes)!;
  const plain = rangeOver(graph, root, axes, [-1], [1]);
  let checked = 0;
  for (let k = 0; k < 12; k++) {
    const point = random.point(axes);
    const values = evaluateOver(graph, graph.reach([root]), axes, X, new Float64Array(point));
    if (!values.every(([value]) => Number.isFinite(value))) continue;
    const [value] = values.at(-1)!;
    // The computed value has rounding errors of its own, so the tight enclosures are held to the point's interval.
    const atPoint = axes.map((axis, k) => ({ ...axis, low: point[k], high: point[k] }));
    const truth = rangeOver(graph, root, atPoint, X, X);
    const slack = 4 * Number.EPSILON * Math.abs(value) + (truth.high - truth.low);
    const holds = [
      intersect(truth, interval(value - slack, value + slack)),
      intersect(truth, plain),
      intersect(truth, ranges[tape.roots[0]]),
      intersect(truth, modelAt(models[tape.roots[0]], axes, point)),
    ];
    if (holds.includes(undefined))
      expect.fail(JSON.stringify({ holds, point, value, axes, nodes: graph.nodes.slice(0, root + 1) }));
    checked++;
  }
  return checked;
}

describe("enclosures contain sampled values", () => {
  test.each(BUILTIN_NAMES)("of %s", (name) => {
    const random = new Random(2);
    let checked = 0;
    for (let k = 0; k < 150; k++) {
      const graph = new Graph();
      const [s, t] = [graph.index(0), graph.index(1)];
      const stretched = graph.binary("*", graph.constant(10 ** random.between(-3, 2)), s);
      const argument = random.pick([s, stretched, graph.binary("*", s, t), graph.call("sin", s)]);
      checked += check(graph, graph.call(name, argument), random.axes(2), random);
    }
    expect(checked).toBeGreaterThan(500);
  });

  test.each([1, 2, 3, 8])("of random expressions in %i indices", (count) => {
    const random = new Random(count);
    let checked = 0;
    for (let k = 0; k < 500; k++) {
      const graph = new Graph();
      checked += check(graph, random.expression(graph, count, 1 + (k % 4)), random.axes(count), random);
    }
    expect(checked).toBeGreaterThan(2000);
  });
});

test.each(BUILTIN_NAMES)("the model of %s is accurate to rounding on a moderate box", (name) => {
  const graph = new Graph();
  const axes = [{ id: 0, name: "t", low: 0.4, high: 0.5 }];
  const tape = new Tape(graph, X, [graph.call(name, graph.index(0))], { axes, cuts: [] });
  expect(Enclosure.ofFixedSteps(tape).over(axes)!.models[tape.roots[0]].error).toBeLessThan(1e-14);
});

describe("rangeOver", () => {
  const graph = new Graph();
  const [x, t] = [graph.variable(0), graph.index(0)];
  const axes = [{ id: 0, name: "t", low: -1, high: 1 }];

  test("keeps squares from being negative, and exact ends exact", () => {
    const rest = graph.binary("-", graph.constant(1), graph.binary("*", t, t));
    expect(rangeOver(graph, graph.call("sqrt", rest), axes)).toEqual({ low: 0, high: 1 });
  });

  test("takes the variables within their bounds, and is infinite without them", () => {
    const sum = graph.binary("+", x, t);
    expect(rangeOver(graph, sum, axes, [2], [3])).toEqual({ low: 1, high: 4 });
    expect(rangeOver(graph, sum, axes, [2], [Infinity])).toEqual({ low: 1, high: Infinity });
    expect(rangeOver(graph, sum, axes)).toEqual({ low: -Infinity, high: Infinity });
  });

  test("has no bound across a pole", () => {
    const quotient = graph.binary("/", graph.constant(1), t);
    expect(rangeOver(graph, quotient, axes)).toEqual({ low: -Infinity, high: Infinity });
  });

  test("knows the axes of a supremum", () => {
    const set = { axes: [{ id: 8, name: "s", low: 2, high: 5 }], cuts: [] };
    expect(rangeOver(graph, graph.supremum(set, graph.index(8)), [])).toEqual({ low: 2, high: 5 });
  });
});
