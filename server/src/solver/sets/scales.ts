// The distances along an unbounded axis at which an expression changes its character. They follow the model's units.

import type { Graph } from "../../expression/graph";
import type { Axis, Node, NodeId } from "../../expression/node";
import { Terms } from "../../proof/sets/terms";
import { evaluateOver } from "../../wasm/evaluate";

/** From about 1e-24 to 1e36. */
export const LADDER = Array.from({ length: 101 }, (_, k) => 4 ** (k - 40));
/** Values up to this can be squared and differentiated without overflow. */
const LARGEST_VALUE = 1e100;
/** In radians: as many turns of a sine as are searched before the proof has asked for more. */
const LARGEST_PHASE = 200;
const WITHOUT_SCALE = ["abs", "sqrt", "cbrt", "log", "log2", "log10"];
const WAVES = /^(sin|cos|tan|besselj|floor|ceil|round)(?!h)/;

export interface Scales {
  /** Where two terms change places, or the argument of a function passes 1. */
  readonly distances: number[];
  /** How far out no value is near overflow, and how far out no sine has made too many turns. */
  readonly beforeOverflow: number;
  readonly beforeWaves: number;
}

/** Along the axis at `place`, which runs from 0 to infinity. A variable that is 0 at x hides its terms, as it should. */
export function scalesOf(
  graph: Graph,
  roots: readonly NodeId[],
  axes: readonly Axis[],
  place: number,
  x: ArrayLike<number>,
): Scales {
  const terms = new Terms(graph, [axes[place]]);
  for (const root of roots) terms.placeOf(root);
  const nodes = graph.reach(roots, (id) => terms.isFree(id));
  const inside = axes.map(({ low, high }) => low + 0.618 * (high - low));
  const points = Float64Array.from(LADDER.flatMap((distance) => inside.with(place, distance)));
  const values = new Map(evaluateOver(graph, nodes, axes, x, points).map((column, k) => [nodes[k], column]));
  const valueOf = (id: NodeId, rung: number) => values.get(id)?.[rung] ?? NaN;
  const firstRung = (test: (rung: number) => boolean) => LADDER.find((_, rung) => test(rung)) ?? Infinity;

  const certain: number[] = [];
  const guessed: number[] = [];
  let [beforeOverflow, beforeWaves] = [Infinity, Infinity];
  for (const id of nodes.filter((id) => !terms.isFree(id))) {
    const node = graph.nodes[id];
    const distance = firstChange(
      LADDER.map((_, rung) => balanceOf(node, (operand) => valueOf(operand, rung))),
    );
    if (distance) (node.kind === "binary" && graph.degree(id) > 0 ? guessed : certain).push(distance);
    const passes = (operand: NodeId, limit: number) =>
      firstRung(
        (rung) => Math.abs(valueOf(operand, rung)) > limit && Math.abs(valueOf(operand, rung - 1)) <= limit,
      );
    beforeOverflow = Math.min(beforeOverflow, passes(id, LARGEST_VALUE) / 4);
    if (node.kind === "call" && WAVES.test(node.name))
      beforeWaves = Math.min(beforeWaves, passes(node.argument, LARGEST_PHASE));
  }
  // A start may hold rounding noise, whose term takes over only absurdly far out.
  const median = guessed.sort((a, b) => a - b).slice((guessed.length - 1) >> 1, (guessed.length + 1) >> 1);
  return { distances: [...certain, ...median], beforeOverflow, beforeWaves };
}

/** A number whose sign says which side of its scale a node is on; NaN where it has none. */
function balanceOf(node: Node, valueOf: (operand: NodeId) => number): number {
  const size = (operand: NodeId) => Math.log(Math.abs(valueOf(operand)));
  if (node.kind === "call") return WITHOUT_SCALE.includes(node.name) ? NaN : size(node.argument);
  if (node.kind !== "binary" || node.operator === "*" || node.operator === "/") return NaN;
  return node.operator === "^" ? size(node.right) : size(node.left) - size(node.right);
}

function firstChange(balances: number[]): number | undefined {
  let side = 0;
  for (const [rung, balance] of balances.entries()) {
    if (!Number.isFinite(balance) || Math.abs(balance) < 1e-6) continue;
    if (side * balance < 0) return LADDER[rung] / 2;
    side = Math.sign(balance);
  }
  return undefined;
}
