// Size alone cannot tell rounding noise from an answer: 1e-20 is a fair coefficient of t^6 where t reaches 10,000.
import { evaluateOver } from "../wasm/evaluate";
import type { Graph } from "../expression/graph";
import { operandsOf, type Axis, type NodeId } from "../expression/node";
import type { Model } from "../model/model";
import { pointOf } from "../model/point";
import type { Result } from "../model/result";
import { scatter } from "./charts/scales";
import { extentOf } from "./charts/thin";

/** A share of a value that a solve's rounding errors can reach, and that is past the last digit shown. */
const UNSEEN = 1e-12;

const SAMPLES = 32;

/** Trying more would hold up the report. */
const MOST_TRIED = 2000;

/** An expression without a supremum, and the indices that it may use. */
interface Piece {
  node: NodeId;
  axes: readonly Axis[];
  /** Set for a side that is compared with 0, which it may as well equal. */
  mayVanish?: boolean;
}

/**
 * The size up to which a result's variables may be shown as 0, because the model's expressions do not notice the
 * difference. It is 0 where one of the tiny values matters.
 */
export function noiseOf(model: Model, result: Result): number {
  const { graph, objective, constraints, lower, upper } = model;
  const x = pointOf(result);
  const tiny = UNSEEN * Math.max(1, largest(x));
  const noise = largest(x.filter((value) => Math.abs(value) <= tiny));
  if (noise === 0 || Math.max(constraints.length, x.length) > MOST_TRIED) return 0;
  const cleared = x.map((value) => (Math.abs(value) <= noise ? 0 : value));
  if (cleared.some((value, i) => value === 0 && (lower[i] > 0 || upper[i] < 0))) return 0;
  const pieces = [
    ...piecesOf(graph, objective.node, []),
    ...constraints.flatMap(({ sides, set }) => {
      const mayVanish = sides.some(({ node }) => graph.valueOf(node) === 0);
      return sides.flatMap(({ node }) =>
        piecesOf(graph, node, set.axes).map((piece) => ({
          ...piece,
          mayVanish: mayVanish && piece.node === node,
        })),
      );
    }),
  ];
  return pieces.every((piece) => looksTheSame(graph, piece, x, cleared)) ? noise : 0;
}

function piecesOf(graph: Graph, root: NodeId, axes: readonly Axis[]): Piece[] {
  const pieces = [{ node: root, axes }];
  const seen = new Set([root]);
  for (const piece of pieces) {
    if (!graph.hasSupremum(piece.node)) continue;
    const node = graph.nodes[piece.node];
    const inner = node.kind === "supremum" ? [...piece.axes, ...node.set.axes] : piece.axes;
    for (const operand of operandsOf(node)) {
      if (!seen.has(operand)) pieces.push({ node: operand, axes: inner });
      seen.add(operand);
    }
  }
  return pieces.filter(({ node }) => !graph.hasSupremum(node) && graph.degree(node) > 0);
}

function looksTheSame(
  graph: Graph,
  { node, axes, mayVanish }: Piece,
  x: number[],
  cleared: number[],
): boolean {
  // Far enough out, any coefficient matters.
  if (axes.some(({ low, high }) => !Number.isFinite(high - low))) return false;
  const points = Float64Array.from({ length: SAMPLES * axes.length }, (_, i) => {
    const { low, high } = axes[i % axes.length];
    return low + (high - low) * scatter(i * i);
  });
  const valuesAt = (at: number[]) => evaluateOver(graph, [node], axes, at, points)[0];
  const [before, after, nudged] = [x, cleared, x.map((value) => value * (1 + UNSEEN))].map(valuesAt);
  if (mayVanish && after.every((value) => value === 0)) return true;
  // Where terms cancel, as in the error of a fit, the variables' last digits count for more than the value's.
  const unseen = Math.max(UNSEEN * largest(before), largest(nudged.map((value, i) => value - before[i])));
  return before.every((value, i) => Object.is(value, after[i]) || Math.abs(value - after[i]) <= unseen);
}

function largest(values: ArrayLike<number>): number {
  const [low, high] = extentOf(values);
  return Math.max(0, -low, high);
}
