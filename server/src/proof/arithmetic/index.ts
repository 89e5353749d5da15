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
  const ranges =
    order.length > LONG && root < SPARSE * order.length ? new FlatRanges(root) : new Map<NodeId, Interval>();
  const known = (id: NodeId) => ranges.get(id) ?? ENTIRE;

  function rangeOf(node: Node): Interval {
    if (node.kind === "variable")
      return interval(lower?.[node.id] ?? -Infinity, upper?.[node.id] ?? Infinity);
    if (node.kind !== "index") return nodeRange(node, known);
    const { low, high } = allAxes.find((axis) => axis.id === node.id) ?? ENTIRE;
    return interval(low, high);
  }

  for (const id of order) {
    graph.spend(1);
    ranges.set(id, rangeOf(graph.nodes[id]));
  }
  return known(root);
}

// An expression with this many nodes, and no fewer than one in so many of those before it, keeps their ranges in an array.
const LONG = 10_000;
const SPARSE = 16;

/** A Map of millions of intervals is slow. Only what has been set may be asked for. */
class FlatRanges {
  private readonly ends: Float64Array;

  constructor(last: NodeId) {
    this.ends = new Float64Array(2 * (last + 1));
  }

  get(id: NodeId): Interval {
    return interval(this.ends[2 * id], this.ends[2 * id + 1]);
  }

  set(id: NodeId, { low, high }: Interval): void {
    this.ends[2 * id] = low;
    this.ends[2 * id + 1] = high;
  }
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
