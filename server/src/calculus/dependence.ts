import type { Graph } from "../expression/graph";
import { operandsOf, type NodeId } from "../expression/node";
import type { Folding } from "./folding";

/** Whether a node is plainly free of an index or a variable. */
export function cannotDepend(graph: Graph, id: NodeId, leaf: NodeId): boolean {
  return id < leaf || (graph.hasIndex(leaf) ? !graph.hasIndex(id) : graph.degree(id) === 0);
}

/** The nodes of `root` that change with an index or a variable, operands first. */
export function dependentsOf(graph: Graph, root: NodeId, leaf: NodeId): Set<NodeId> {
  const found = new Set<NodeId>();
  for (const id of graph.reach([root], (id) => cannotDepend(graph, id, leaf)))
    if (id === leaf || operandsOf(graph.nodes[id]).some((operand) => found.has(operand))) found.add(id);
  return found;
}

/** The indices and variables that occur in `root`. */
export function leavesOf(graph: Graph, root: NodeId): NodeId[] {
  return graph.reach([root]).filter((id) => ["index", "variable"].includes(graph.nodes[id].kind));
}

/** Whether a node holds neither an index nor a variable. */
export function isClosed(graph: Graph, id: NodeId): boolean {
  return graph.degree(id) === 0 && !graph.hasIndex(id);
}

/** `root` as a function of one index. A rule that changes with it becomes a plain sum. */
export function functionOf(
  g: Folding,
  root: NodeId,
  index: NodeId,
  onCopy?: (copy: NodeId, original: NodeId) => void,
): (at: number) => NodeId {
  const { graph } = g;
  const dependents = [...dependentsOf(graph, root, index)].slice(1);
  return (at) => {
    const copies = new Map([[index, g.number(at)]]);
    for (const id of dependents) {
      const operands = operandsOf(graph.nodes[id]).map((operand) => copies.get(operand) ?? operand);
      const copy = graph.integrals.has(id) ? operands[0] : g.rebuild(id, operands);
      copies.set(id, copy);
      onCopy?.(copy, id);
    }
    return copies.get(root) ?? root;
  };
}

/** The coefficients of `root`, lowest first, where it is a polynomial of at most the second degree in the index. */
export function coefficientsIn(g: Folding, root: NodeId, index: NodeId): NodeId[] | undefined {
  const { graph, zero } = g;
  const known = new Map([[index, [zero, g.one]]]);
  for (const id of dependentsOf(graph, root, index)) {
    const node = graph.nodes[id];
    if (id === index) continue;
    if (node.kind !== "binary" || graph.integrals.has(id)) return undefined;
    const isSquare = node.operator === "^" && graph.valueOf(node.right) === 2;
    const [a, b] = [node.left, isSquare ? node.left : node.right].map((side) => known.get(side) ?? [side]);
    const termsUpTo = (length: number, term: (k: number) => NodeId) =>
      known.set(
        id,
        Array.from({ length }, (_, k) => term(k)),
      );
    if (node.operator === "+" || node.operator === "-") {
      const combine = node.operator === "+" ? "plus" : "minus";
      termsUpTo(Math.max(a.length, b.length), (k) => g[combine](a[k] ?? zero, b[k] ?? zero));
    } else if ((node.operator === "*" || isSquare) && a.length + b.length <= 4)
      termsUpTo(a.length + b.length - 1, (k) => g.sum(a.map((c, j) => g.times(c, b[k - j] ?? zero))));
    else if (node.operator === "/" && b.length === 1) termsUpTo(a.length, (k) => g.over(a[k], b[0]));
    else return undefined;
  }
  return known.get(root) ?? [root];
}
