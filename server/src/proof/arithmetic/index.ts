import { ENCLOSURES } from "./builtins";
import type { Graph } from "../../expression/graph";
import type { Axis, Node, NodeId } from "../../expression/node";
import { tableRange } from "./function-ranges";
import { ENTIRE, exactly, hull, interval, type Interval } from "./interval";
import { decide, operatorRange } from "./operator-ranges";

export type { Interval };

/**
 * An interval that holds every value of `root` while the indices run along `axes` and the variables stay within
 * their bounds. Points at which `root` is undefined are left out. An end is infinite where no bound is known.
 */
export function rangeOver(
  graph: Graph,
  root: NodeId,
  axes: readonly Axis[],
  lower?: ArrayLike<number>,
  upper?: ArrayLike<number>,
): Interval {
  const order = graph.reach([root]);
  const allAxes = graph.hasSupremum(root)
    ? [...axes, ...order.flatMap((id) => boundAxes(graph.nodes[id]))]
    : axes;
  return rangesOver(graph, order, allAxes, lower, upper)(root);
}

/** The same for all the nodes of a `reach`. What it returns holds until the next call of either. */
export function rangesOver(
  graph: Graph,
  order: readonly NodeId[],
  axes: readonly Axis[],
  lower?: ArrayLike<number>,
  upper?: ArrayLike<number>,
): (id: NodeId) => Interval {
  if (ends.length < 2 * graph.nodes.length) ends = new Float64Array(3 * graph.nodes.length + 1024);
  for (let k = 0; k < order.length; k++) {
    const id = order[k];
    const node = graph.nodes[id];
    const { low, high } =
      node.kind === "variable"
        ? interval(lower?.[node.id] ?? -Infinity, upper?.[node.id] ?? Infinity)
        : node.kind === "index"
          ? rangeAlong(axes, node.id)
          : nodeRange(node, knownRange);
    ends[2 * id] = low;
    ends[2 * id + 1] = high;
  }
  return knownRange;
}

// By node id, and valid for the nodes of the expression in hand. A Map of millions of intervals would be slow.
let ends = new Float64Array(0);

function knownRange(id: NodeId): Interval {
  return interval(ends[2 * id], ends[2 * id + 1]);
}

function rangeAlong(axes: readonly Axis[], id: number): Interval {
  const axis = axes.find((axis) => axis.id === id);
  return axis ? interval(axis.low, axis.high) : ENTIRE;
}

/** The range of a node, from those of its operands. Of a variable or an index they say nothing. */
export function nodeRange(node: Node, known: (id: NodeId) => Interval): Interval {
  switch (node.kind) {
    case "constant":
      return exactly(node.value);
    case "variable":
    case "index":
      return ENTIRE;
    case "binary":
      return operatorRange(node.operator, known(node.left), known(node.right), node.left === node.right);
    case "call":
      return ENCLOSURES[node.name].range(known(node.argument));
    case "interp":
      return tableRange(node.table, known(node.argument));
    case "select": {
      const passed = decide(node.test, known(node.gap));
      return passed === undefined
        ? hull(known(node.yes), known(node.no))
        : known(passed ? node.yes : node.no);
    }
    case "supremum":
      return known(node.body);
  }
}

function boundAxes(node: Node): readonly Axis[] {
  return node.kind === "supremum" ? node.set.axes : [];
}
