// An index that only shifts the variables, as u does in f(x + u), has a worst value that moves with them. A fixed
// index point misses that by the square of a box's width, but a fixed value of x + u does not miss it at all.

import { NONLINEAR, type Graph } from "../../expression/graph";
import { operandsOf, type NodeId } from "../../expression/node";
import type { Inequality } from "./program";

export interface Shift {
  /** The place of the index among the axes. */
  readonly axis: number;
  /** The one node through which the index acts. */
  readonly sum: NodeId;
  /** The old index, where the index now stands for that node. */
  readonly inverse: NodeId;
}

export function shiftsOf(graph: Graph, { node, set }: Inequality): Shift[] {
  const users = new Map<NodeId, NodeId | undefined>();
  for (const id of graph.reach([node], (id) => !graph.hasIndex(id)))
    for (const operand of operandsOf(graph.nodes[id]))
      users.set(operand, users.has(operand) ? undefined : id);
  return set.axes.flatMap(({ id }, axis) => {
    const path = [graph.index(id)];
    while (graph.degree(path[0]) === 0) {
      const user = users.get(path[0]);
      if (user === undefined) return [];
      path.unshift(user);
    }
    let inverse: NodeId | undefined = graph.index(id);
    for (let k = 1; k < path.length && inverse !== undefined; k++)
      inverse = undone(graph, path[k - 1], path[k], inverse);
    return inverse === undefined ? [] : [{ axis, sum: path[0], inverse }];
  });
}

/** The operand at which a sum, or a product with a constant, has this value. */
function undone(graph: Graph, id: NodeId, operand: NodeId, value: NodeId): NodeId | undefined {
  const node = graph.nodes[id];
  if (node.kind !== "binary") return undefined;
  const isLeft = node.left === operand;
  const other = isLeft ? node.right : node.left;
  // A polynomial has a value even where the sum is in a branch that is not taken.
  if (graph.hasIndex(other) || graph.degree(other) === NONLINEAR) return undefined;
  if (node.operator === "+") return graph.binary("-", value, other);
  if (node.operator === "-")
    return isLeft ? graph.binary("+", value, other) : graph.binary("-", other, value);
  return node.operator === "*" && graph.valueOf(other) ? graph.binary("/", value, other) : undefined;
}

/** The same inequality, with the sums as its indices. Its set then moves with the variables. */
export function shifted(graph: Graph, { node, set }: Inequality, shifts: readonly Shift[]): Inequality {
  const indexOf = ({ axis }: Shift) => graph.index(set.axes[axis].id);
  const inverses = new Map(shifts.map((shift) => [indexOf(shift), shift.inverse]));
  const ends = shifts.flatMap(({ axis, inverse }) => [
    graph.binary("-", graph.constant(set.axes[axis].low), inverse),
    graph.binary("-", inverse, graph.constant(set.axes[axis].high)),
  ]);
  return {
    node: graph.substitute(node, new Map(shifts.map((shift) => [shift.sum, indexOf(shift)]))),
    set: {
      axes: set.axes.map((axis, k) =>
        shifts.some((shift) => shift.axis === k) ? { ...axis, low: -Infinity, high: Infinity } : axis,
      ),
      cuts: [...set.cuts.map((cut) => graph.substitute(cut, inverses)), ...ends],
    },
  };
}
