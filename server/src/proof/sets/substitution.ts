import type { Graph } from "../../expression/graph";
import { operandsOf, type Axis, type NodeId } from "../../expression/node";

/** `Graph.substitute` for many roots at once. */
export function substituted(
  graph: Graph,
  roots: readonly NodeId[],
  replacements: ReadonlyMap<NodeId, NodeId>,
): NodeId[] {
  const renamed = graph.rewrite(roots, (id, operands) => {
    const isUnchanged = operandsOf(graph.nodes[id]).every((operand, k) => operand === operands[k]);
    return replacements.get(id) ?? (isUnchanged ? id : undefined);
  });
  return roots.map(renamed);
}

export function atPoint(graph: Graph, axes: readonly Axis[], point: ArrayLike<number>): Map<NodeId, NodeId> {
  return new Map(axes.map(({ id }, k) => [graph.index(id), graph.constant(point[k])]));
}

/** Builds the roots in another graph. `leaf` gives what a variable or an index becomes there. */
export function copied(
  from: Graph,
  to: Graph,
  roots: readonly NodeId[],
  leaf = (kind: "variable" | "index", id: number) => to[kind](id),
): NodeId[] {
  const copies = new Map<NodeId, NodeId>();
  const copyOf = (id: NodeId) => copies.get(id) ?? -1;
  const build = (id: NodeId): NodeId => {
    const node = from.nodes[id];
    const [a, b, c] = operandsOf(node).map(copyOf);
    switch (node.kind) {
      case "constant":
        return to.constant(node.value);
      case "binary":
        return to.binary(node.operator, a, b);
      case "call":
        return to.call(node.name, a);
      case "interp":
        return to.interp(node.table, a);
      case "select":
        return to.select(node.test, a, b, c);
      case "supremum":
        throw new Error("A claim cannot hold a supremum.");
      default:
        return leaf(node.kind, node.id);
    }
  };
  for (const id of from.reach(roots)) copies.set(id, build(id));
  return roots.map(copyOf);
}
