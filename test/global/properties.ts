// Seeded searches for a counterexample. Each gives the seed of the first that it finds.

import { Graph } from "../../server/src/expression/graph";
import { NO_INDICES, type NodeId } from "../../server/src/expression/node";
import { rangeOver } from "../../server/src/proof/arithmetic";
import { Instances } from "../../server/src/proof/global/instances";
import { Polytope } from "../../server/src/proof/global/polytope";
import { evaluateOver } from "../../server/src/wasm/evaluate";
import { Random } from "../proof/random";

function firstFailing(seeds: number, fails: (random: Random) => boolean) {
  return Array.from({ length: seeds }, (_, seed) => seed).find((seed) => fails(new Random(seed)));
}

/** What node ≤ 0 leaves of a box, and its plane at a point. Undefined if it leaves nothing. */
function relaxed(graph: Graph, node: NodeId, lower: number[], upper: number[], point: number[]) {
  const isInteger = lower.map(() => false);
  const program = { graph, lower, upper, isInteger, inequalities: [{ node, set: NO_INDICES }] };
  const [{ linearizer, givens }] = new Instances(program).finite();
  const box = { lower: [...lower], upper: [...upper] };
  linearizer.ranges.forward(box, givens);
  if (!linearizer.ranges.backward(box, isInteger)) return undefined;
  linearizer.evaluate(point);
  return { ...box, ...linearizer.plane(lower.length) };
}

/** A feasible point of a random expression, with every kind of node, that its contraction or its plane cuts off. */
export function lostPoint() {
  return firstFailing(1500, (random) => {
    const graph = new Graph();
    const axes = random.axes(2, -4);
    const [lower, upper] = [axes.map(({ low }) => low), axes.map(({ high }) => high)];
    const variables = new Map(axes.map(({ id }) => [graph.index(id), graph.variable(id)]));
    const body = graph.substitute(random.expression(graph, 2, random.pick([1, 2, 3])), variables);
    const valueAt = (x: number[]) => evaluateOver(graph, [body], [], x, new Float64Array(0))[0][0];
    const points = Array.from({ length: 12 }, () => random.point(axes));
    const level = valueAt(points[0]);
    if (!Number.isFinite(level)) return false;
    const sign = graph.constant(random.pick([1, -1]));
    const node = graph.binary("*", sign, graph.binary("-", body, graph.constant(level)));
    const relaxation = relaxed(graph, node, lower, upper, random.pick(points));
    // Doubles carry on through a division by 0, which the reals do not.
    const isDefined = (x: number[]) =>
      evaluateOver(graph, graph.reach([body]), [], x, new Float64Array(0)).every(([v]) => Number.isFinite(v));
    return points.some((x) => {
      if (!(rangeOver(graph, node, [], x, x).high <= 0) || !isDefined(x)) return false;
      if (!relaxation || x.some((value, i) => value < relaxation.lower[i] || value > relaxation.upper[i]))
        return true;
      return relaxation.constant > -Infinity && heightAt(relaxation, x) > 0n;
    });
  });
}

const BITS = 1100n;

/** A double times 2^BITS, which is a whole number. */
function exact(value: number): bigint {
  let shift = BITS;
  for (; !Number.isInteger(value); shift--) value *= 2;
  return BigInt(value) << shift;
}

/** Times 2^(2·BITS). */
function heightAt({ slopes, constant }, x: number[]): bigint {
  return x.reduce((sum, value, i) => sum + exact(slopes[i]) * exact(value), exact(constant) << BITS);
}

/** A corner at which a plane touches a product in any units, and is above it in exact arithmetic. */
export function falsePlane() {
  return firstFailing(300, (random) => {
    const graph = new Graph();
    const units = [0, 1].map(() => 10 ** random.between(-9, 9));
    const lower = units.map((unit) => unit * random.pick([0, random.between(1, 2)]));
    const upper = units.map((unit) => unit * random.between(2, 3));
    const factor = -random.between(1, 2);
    const [x, y] = [graph.variable(0), graph.variable(1)];
    const node = graph.binary("*", graph.constant(factor), graph.binary("*", x, y));
    const corner = lower.map((low, i) => random.pick([low, upper[i]]));
    const plane = relaxed(graph, node, lower, upper, corner)!;
    return heightAt(plane, corner) << BITS > exact(factor) * exact(corner[0]) * exact(corner[1]);
  });
}

/** A bound from a linear program that cuts off its vertex, which is known exactly. */
export function falseVertex() {
  return firstFailing(300, (random) => {
    const unit = 2 ** Math.round(random.between(-40, 40));
    const whole = (most: number) => Math.round(random.between(1, most));
    const vertex = [whole(1e6), whole(1e6)];
    const cuts = [1, -1].map((side) => {
      const [a, b] = [side * whole(1e6), -whole(1e6)];
      return { slopes: [a, b / unit], constant: -a * vertex[0] - b * vertex[1] };
    });
    const box = { lower: [0, 0], upper: [2e6, 2e6 * unit] };
    new Polytope(box, [false, false], cuts).raiseLevel();
    const error = vertex[1] - box.lower[1] / unit;
    return !(error >= 0 && error < 1e-6);
  });
}
