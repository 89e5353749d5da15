// Smooth stand-ins for a problem's rough spots.

import type { Graph } from "../../expression/graph";
import { keyOfSet, NO_INDICES, slopeOf, type NodeId, type Table } from "../../expression/node";
import { reassemble } from "./assemble";
import { domainLimits, domainOf, unguardedNodes } from "./domain";
import { functionsOf, type Problem, type Requirement } from "../problem";
import { exponentOf, type RoughSpot, type RoughSpots } from "./rough-spots";

/**
 * The problem with each rough spot rounded off over this `share` of its size. The conditions keep their places, and
 * after them come those that keep each argument within its domain.
 */
export function smoothed(problem: Problem, spots: RoughSpots, share: number): Problem {
  const { graph, objective, conditions } = problem;
  const functions = functionsOf(problem);
  const smoother = graph.rewrite(
    functions.map(({ node }) => node),
    (id, operands) => {
      const spot = spots.get(id);
      return spot && standIn(graph, id, operands, spot, share);
    },
  );
  const requirements = conditions.map((condition): Requirement => ({
    ...condition,
    node: smoother(condition.node),
  }));
  const known = new Set<string>();
  for (const { node: root, set, position } of functions) {
    for (const id of unguardedNodes(graph, [root])) {
      if (!spots.get(id)?.canLeave) continue;
      for (const node of domainLimits(graph, id, smoother)) {
        const limitSet = graph.hasIndex(node) ? set : NO_INDICES;
        const key = `${node} ${keyOfSet(limitSet)}`;
        if (!known.has(key)) requirements.push({ node, set: limitSet, position, equalitySide: 0 });
        known.add(key);
      }
    }
  }
  return reassemble(problem, smoother(objective), requirements);
}

// A narrower chord of a root would be so steep that it swamped the slopes along the edge.
const NARROWEST_CHORD = 1e-6;
// In widths. The gap of an `if` is seldom in proportion to the difference of its branches.
const GAP_REACH = 100;

function standIn(
  graph: Graph,
  id: NodeId,
  operands: NodeId[],
  { kind, size, gapSize }: RoughSpot,
  share: number,
): NodeId {
  const node = graph.nodes[id];
  const width = size * share;
  if (kind === "edge") return withChords(graph, id, operands, size * Math.max(share, NARROWEST_CHORD));
  if (node.kind === "interp") return roundedTable(graph, node.table, operands[0], width);
  if (kind === "abs") return roundedAbs(graph, operands[0], width);
  if (kind === "tip") {
    const exponent = exponentOf(graph, id);
    const shift = size * share ** (1 / exponent);
    return plus(
      graph,
      graph.rebuild(id, operands.with(0, plus(graph, operands[0], shift))),
      -(shift ** exponent),
    );
  }
  const [a, b] = operands.slice(-2);
  const difference = graph.binary("-", a, b);
  const extreme = (spread: NodeId) =>
    times(graph, 0.5, graph.binary(kind === "max" ? "+" : "-", graph.binary("+", a, b), spread));
  if (node.kind !== "select") return extreme(roundedAbs(graph, difference, width));

  // An `if` may yet have a jump, or branches that cross elsewhere. So it stays exact except where they meet at its test.
  const exact = graph.rebuild(id, operands);
  const within = (operand: NodeId, reach: number, inner: NodeId) =>
    graph.select("<", plus(graph, graph.call("abs", operand), -reach), inner, exact);
  const parabola = plus(graph, times(graph, 0.5 / width, squareOf(graph, difference)), width / 2);
  return within(operands[0], GAP_REACH * share * gapSize, within(difference, width, extreme(parabola)));
}

/** The first segment, and at each knot after it a rounded hinge that changes the slope. It has a value everywhere. */
function roundedTable(graph: Graph, table: Table, argument: NodeId, width: number): NodeId {
  const { xs, ys } = table;
  let sum = plus(graph, times(graph, slopeOf(table, xs[0]), plus(graph, argument, -xs[0])), ys[0]);
  for (let k = 1; k < xs.length - 1; k++) {
    const beyond = plus(graph, argument, -xs[k]);
    const bend = slopeOf(table, xs[k]) - slopeOf(table, xs[k - 1]);
    const hinge = graph.binary("+", beyond, roundedAbs(graph, beyond, width));
    sum = graph.binary("+", sum, times(graph, bend / 2, hinge));
  }
  return sum;
}

/** √(a² + width²) − width. */
function roundedAbs(graph: Graph, a: NodeId, width: number): NodeId {
  return plus(graph, graph.call("sqrt", plus(graph, squareOf(graph, a), width ** 2)), -width);
}

/** Within `reach` of each edge, and on beyond it, the function is replaced by its chord. On the edge it stays exact. */
function withChords(graph: Graph, id: NodeId, [argument, other]: NodeId[], reach: number): NodeId {
  const { low = -Infinity, high = Infinity } = domainOf(graph, id) ?? {};
  const valueAt = (at: number) => graph.rebuild(id, [graph.constant(at), other]);
  const withChord = (inside: NodeId, edge: number, inward: number) => {
    if (!Number.isFinite(edge)) return inside;
    const width = inward * Math.min(reach, (high - low) / 4);
    const depth = graph.binary("/", plus(graph, argument, -edge), graph.constant(width));
    const rise = graph.binary("-", valueAt(edge + width), valueAt(edge));
    const chord = graph.binary("+", valueAt(edge), graph.binary("*", rise, depth));
    return graph.select("<", plus(graph, depth, -1), chord, inside);
  };
  return withChord(withChord(graph.rebuild(id, [argument, other]), low, 1), high, -1);
}

function squareOf(graph: Graph, id: NodeId): NodeId {
  return graph.binary("^", id, graph.constant(2));
}

function plus(graph: Graph, id: NodeId, amount: number): NodeId {
  return graph.binary("+", id, graph.constant(amount));
}

function times(graph: Graph, factor: number, id: NodeId): NodeId {
  return graph.binary("*", graph.constant(factor), id);
}
