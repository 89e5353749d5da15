import { Algebra } from "../../expression/algebra";
import type { NodeId } from "../../expression/node";
import { originOf } from "../../proof/sets/kinds";
import { evaluateOver } from "../../wasm/evaluate";
import { genericNear, type Image, type Variables } from "../sets/image";
import { Random } from "../strategy/random";

const SAMPLES = 64;
/** The first weight is this many times the ratio of the two functions' ranges, and each later one this many times more. */
const WEIGHT_STEP = 30;

/**
 * Moves the cuts v ≤ 0 into the function, as the exact penalty g − M·max(v, 0) on a fixed box. That is g on the set, so
 * the image implies the requirement. Once M exceeds the cut's multiplier μ their maxima agree, and a maximiser on the
 * kink has the gradient g_x − μ·v_x.
 */
export function withPenalty(
  variables: Variables,
  { node, set, origin }: Image,
  cuts: readonly NodeId[],
  x: ArrayLike<number>,
  penalty: number,
): Image {
  const { graph } = variables;
  const g = new Algebra(graph);
  const random = new Random(1);
  const box = set.axes.map((axis) => ({
    low: axis.low > -Infinity ? axis.low : originOf(axis) - 1,
    high: axis.high < Infinity ? axis.high : originOf(axis) + 1,
  }));
  const points = Float64Array.from({ length: SAMPLES * box.length }, (_, k) => {
    const { low, high } = box[k % box.length];
    return low + (high - low) * random.uniform();
  });
  const [own, ...others] = evaluateOver(
    graph,
    [node, ...cuts],
    set.axes,
    genericNear(variables, x),
    points,
  ).map(spreadOf);
  const excesses = cuts.map((cut, k) =>
    g.scale((WEIGHT_STEP ** penalty * own) / others[k], graph.binary("max", cut, g.number(0))),
  );
  return {
    node: g.minus(node, g.sum(excesses)),
    set: { ...set, cuts: set.cuts.filter((cut) => !cuts.includes(cut)) },
    origin: { ...origin, penalty },
  };
}

/** Between the quartiles. */
function spreadOf(values: Float64Array): number {
  const sorted = values.filter(Number.isFinite).sort();
  return sorted[(3 * sorted.length) >> 2] - sorted[sorted.length >> 2] || 1;
}
