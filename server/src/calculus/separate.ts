import { operandsOf, type NodeId } from "../expression/node";
import { dependentsOf } from "./dependence";
import type { Folding } from "./folding";

/** A sum of products: by a factor that is free of the index, the other factor, which is free of the symbols. */
export type Separated = Map<NodeId, NodeId>;

/** Writes `root` as Σ aₖ(symbols)·φₖ(index), if it is linear in what holds the symbols. */
export function separate(
  g: Folding,
  root: NodeId,
  index: NodeId,
  isSymbol: (leaf: NodeId) => boolean,
): Separated | undefined {
  const { graph } = g;
  const varying = dependentsOf(graph, root, index);
  const symbolic = new Set<NodeId>();
  for (const id of graph.reach([root])) {
    const { kind } = graph.nodes[id];
    const isLeaf = id !== index && (kind === "index" || kind === "variable");
    if (isLeaf ? isSymbol(id) : operandsOf(graph.nodes[id]).some((operand) => symbolic.has(operand)))
      symbolic.add(id);
  }
  if (!symbolic.has(root)) return undefined;

  /** The operands in which a node is linear, given the others. */
  function linearOperands(id: NodeId): NodeId[] {
    const node = graph.nodes[id];
    if (!symbolic.has(id) || graph.integrals.has(id)) return [];
    if (node.kind === "select") return varying.has(id) && !symbolic.has(node.gap) ? [node.yes, node.no] : [];
    if (node.kind !== "binary") return [];
    const { operator, left, right } = node;
    if (operator === "+" || operator === "-") return [left, right];
    const isFactor = (other: NodeId) => !symbolic.has(other) || (varying.has(id) && !varying.has(other));
    if (operator === "*" && (symbolic.has(right) ? isFactor(left) : false)) return [right];
    return (operator === "*" || operator === "/") && isFactor(right) ? [left] : [];
  }

  const uses = new Map([[root, 1]]);
  const order = graph.reach([root], (id) => linearOperands(id).length === 0);
  for (const id of order.toReversed())
    if (uses.has(id)) for (const part of linearOperands(id)) uses.set(part, (uses.get(part) ?? 0) + 1);

  const forms = new Map<NodeId, Separated>();
  for (const id of order.filter((id) => uses.has(id))) {
    const parts = linearOperands(id);
    if (parts.length === 0 && symbolic.has(id) && varying.has(id)) return undefined;
    const [first, second] = parts.map((part) => forms.get(part)!);
    // A long sum takes over the form of the sum before it, unless another node needs that too.
    const own = parts.length > 0 && uses.get(parts[0]) === 1 ? first : new Map(first);
    forms.set(
      id,
      parts.length === 0
        ? own.set(...single(id))
        : second
          ? merged(id, own, second)
          : scaled(id, parts[0], own),
    );
  }
  return forms.get(root);

  function single(id: NodeId): [NodeId, NodeId] {
    return symbolic.has(id) ? [id, g.one] : [g.one, id];
  }

  function merged(id: NodeId, own: Separated, other: Separated): Separated {
    const node = graph.nodes[id];
    const isSelect = node.kind === "select";
    for (const key of isSelect ? new Set([...own.keys(), ...other.keys()]) : other.keys()) {
      const both = [own.get(key) ?? g.zero, other.get(key) ?? g.zero];
      own.set(key, g.rebuild(id, isSelect ? [node.gap, ...both] : both));
    }
    return own;
  }

  function scaled(id: NodeId, part: NodeId, form: Separated): Separated {
    const operands = operandsOf(graph.nodes[id]);
    const place = operands.indexOf(part);
    const times = (value: NodeId) => g.rebuild(id, operands.with(place, value));
    const isSymbolic = symbolic.has(operands[1 - place]);
    const products: Separated = new Map();
    for (const [key, value] of form) {
      const [newKey, newValue] = isSymbolic ? [times(key), value] : [key, times(value)];
      products.set(newKey, g.plus(products.get(newKey) ?? g.zero, newValue));
    }
    return products;
  }
}
