import { Op } from "../../kernel/codes";
import { vectorOf } from "../expression/buffers";
import { BUILTINS, NUMBERED_BUILTINS } from "../expression/builtins";
import { evaluateOver } from "../wasm/evaluate";
import type { Graph } from "../expression/graph";
import { operandsOf, passes, type Axis, type NodeId } from "../expression/node";
import type { Tape } from "../expression/tape";

// A denominator that would reach 0 within this share of an axis is taken to vanish.
const POLE_REACH = 1e-11;

/** Whether the tape has an operation in which `singularNode` could find a pole. */
export function mayHavePole({ instructions }: Tape): boolean {
  return instructions.some(({ op, variant, constant }) => {
    if (op === Op.Call) return NUMBERED_BUILTINS[variant].hasPole !== undefined;
    return op === Op.Divide || op === Op.Power || (op === Op.FixedPower && constant < 0);
  });
}

/** The innermost subexpression of `root` that is undefined at the point or has a pole within rounding of it. */
export function singularNode(
  graph: Graph,
  root: NodeId,
  axes: readonly Axis[],
  x: ArrayLike<number>,
  at: ArrayLike<number>,
): NodeId | undefined {
  const nodes = graph.reach([root]);
  const columns = evaluateOver(graph, nodes, axes, x, pointAndNeighbours(axes, at));
  const values = new Map(nodes.map((id, k) => [id, columns[k]]));
  const valuesOf = (id: NodeId) => values.get(id) ?? columns[0];
  const counted = nodesThatCount(graph, nodes, (id) => valuesOf(id)[0]);
  const isFinite = (id: NodeId) => Number.isFinite(valuesOf(id)[0]);
  if (isFinite(root)) return counted.find((id) => isPole(graph, id, valuesOf));

  // Follow the fault down from the root: an overflow elsewhere may be harmless, as in 1 / (1 + exp(1000)).
  const faulty = new Set(counted.filter((id) => !isFinite(id)));
  for (let id = root; ;) {
    const cause = operandsOf(graph.nodes[id]).find((operand) => faulty.has(operand));
    if (cause === undefined) return id;
    id = cause;
  }
}

function pointAndNeighbours(axes: readonly Axis[], at: ArrayLike<number>): Float64Array {
  const points = Array.from(at);
  axes.forEach(({ low, high }, k) => {
    const reach = Math.max(POLE_REACH * (high - low), 4 * Number.EPSILON * Math.abs(at[k]));
    for (const step of [-reach, reach]) {
      points.push(...Array.from(at, (t, j) => (j === k ? Math.min(high, Math.max(low, t + step)) : t)));
    }
  });
  return vectorOf(points);
}

/** Leaves out the branches of `if` that are not chosen. */
function nodesThatCount(graph: Graph, nodes: NodeId[], valueOf: (id: NodeId) => number): NodeId[] {
  const counted = new Set(nodes.slice(-1));
  for (const id of counted) {
    const node = graph.nodes[id];
    const operands =
      node.kind === "select"
        ? [node.gap, passes(node.test, valueOf(node.gap)) ? node.yes : node.no]
        : operandsOf(node);
    for (const operand of operands) counted.add(operand);
  }
  return nodes.filter((id) => counted.has(id));
}

function isPole(graph: Graph, id: NodeId, valuesOf: (id: NodeId) => Float64Array): boolean {
  const node = graph.nodes[id];
  if (node.kind === "call") {
    const { poleGap } = BUILTINS[node.name];
    return poleGap !== undefined && vanishes(valuesOf(node.argument).map(poleGap));
  }
  if (node.kind !== "binary") return false;
  if (node.operator === "^") return valuesOf(node.right)[0] < 0 && vanishes(valuesOf(node.left));
  return node.operator === "/" && vanishes(valuesOf(node.right));
}

/** Whether, along some axis, the values change sign or dip steeply to the first one. */
function vanishes(values: Float64Array): boolean {
  const here = values[0];
  for (let k = 1; k < values.length; k += 2) {
    if (values[k] * values[k + 1] <= 0) return true;
    if (Math.min(Math.abs(values[k]), Math.abs(values[k + 1])) > 4 * Math.abs(here)) return true;
  }
  return false;
}
