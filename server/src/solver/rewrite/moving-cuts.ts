// Cuts v ≤ 0 of any form move into the function, over a fixed box. The maximum of either form below lies on a kink that
// moves with x, where its gradient is a multiple of that of the inner Lagrangian, g_x − μ·v_x.

import { Algebra } from "../../expression/algebra";
import type { NodeId } from "../../expression/node";
import { originOf } from "../../proof/sets/kinds";
import { evaluateOver } from "../../wasm/evaluate";
import { genericNear, type Image, type Variables } from "../sets/image";
import { Random } from "../strategy/random";

const SAMPLES = 64;
/** Each level multiplies the penalty, or the margin, by this. */
const STEP = 30;
/** From the second level on, the set is widened by this share of its cuts' sizes. */
const FIRST_MARGIN = 3e-9;

/** `level` counts from 1, and rises where the image has not matched the set. */
export function withoutMovingCuts(
  variables: Variables,
  image: Image,
  cuts: readonly NodeId[],
  x: ArrayLike<number>,
  level: number,
): Image {
  const { graph } = variables;
  const g = new Algebra(graph);
  const { node, origin } = image;
  const [size, ...sizes] = sizesOf(variables, image, [node, ...cuts], x);
  const excesses = cuts.map((cut, k) => g.scale(size / sizes[k], cut));
  const set = { ...image.set, cuts: image.set.cuts.filter((cut) => !cuts.includes(cut)) };
  const hasNoInterior = cuts.some((cut) => cuts.includes(graph.negate(cut)));
  if (origin.written.epigraph !== undefined || hasNoInterior) {
    // An exact penalty: g on the set, and no higher off it once the weight exceeds μ. It keeps the form body − z.
    const penalty = g.sum(excesses.map((excess) => graph.binary("max", excess, g.number(0))));
    return {
      node: g.minus(node, g.scale(STEP ** level, penalty)),
      set,
      origin: { ...origin, level, form: "penalty" },
    };
  }
  // Each point has g ≤ 0 or lies outside: min(g, −v) ≤ 0, as in Stein's Bi-level Strategies in Semi-infinite Programming.
  const margin = level > 1 ? size * FIRST_MARGIN * STEP ** (level - 2) : 0;
  const depth = excesses
    .map((excess) => g.minus(g.number(margin), excess))
    .reduce((a, b) => graph.binary("min", a, b));
  // The factor shows a grid point that fails both ways how either could be mended.
  const factor = g.call(
    "sqrt",
    g.shift(g.scale(1 / size ** 2, g.plus(g.power(node, 2), g.power(depth, 2))), 1),
  );
  return {
    node: g.times(graph.binary("min", node, depth), factor),
    set,
    origin: { ...origin, level, form: "disjunction" },
  };
}

/** How much each function varies over the box: the distance between its quartiles. */
function sizesOf(variables: Variables, { set }: Image, roots: NodeId[], x: ArrayLike<number>): number[] {
  const random = new Random(1);
  const box = set.axes.map((axis) => ({
    low: axis.low > -Infinity ? axis.low : originOf(axis) - 1,
    high: axis.high < Infinity ? axis.high : originOf(axis) + 1,
  }));
  const points = Float64Array.from({ length: SAMPLES * box.length }, (_, k) => {
    const { low, high } = box[k % box.length];
    return low + (high - low) * random.uniform();
  });
  return evaluateOver(variables.graph, roots, set.axes, genericNear(variables, x), points).map((values) => {
    const sorted = values.filter(Number.isFinite).sort();
    return sorted[(3 * sorted.length) >> 2] - sorted[sorted.length >> 2] || Math.abs(sorted[0]) || 1;
  });
}
