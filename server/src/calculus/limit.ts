import { operandsOf, type NodeId } from "../expression/node";
import { dependentsOf, functionOf } from "./dependence";
import type { Folding } from "./folding";

/** The highest order of a zero that is cancelled. */
const DEEPEST_ZERO = 6;

/**
 * The limit of a derivative of `root` at a point where quotients in it are 0/0. As in l'Hôpital's rule, each is
 * replaced by the quotient of its Taylor polynomials, without their common zero. Any other fault stays undefined.
 */
export function limitAt(
  g: Folding,
  root: NodeId,
  index: NodeId,
  point: number,
  order: number,
  derivativeOf: (root: NodeId, order: number) => NodeId,
): NodeId {
  const { graph, zero } = g;
  const coefficient = (id: NodeId, k: number) => {
    const derivative = functionOf(g, derivativeOf(id, k), index)(point);
    return g.over(derivative, g.call("gamma", g.number(k + 1)));
  };
  const offset = g.shift(index, -point);
  const dependents = dependentsOf(graph, root, index);
  const quotients = [...dependents].filter((id) => {
    const node = graph.nodes[id];
    return node.kind === "binary" && node.operator === "/" && dependents.has(node.right);
  });

  function cancelled([above, below]: NodeId[], isOutermost: boolean): NodeId | undefined {
    let common = 0;
    while (common < DEEPEST_ZERO && [above, below].every((id) => coefficient(id, common) === zero)) common++;
    if (common === 0) return undefined;
    const polynomial = (id: NodeId) => {
      let sum = zero;
      for (let k = isOutermost ? order : order + DEEPEST_ZERO; k >= 0; k--)
        sum = g.plus(g.times(sum, offset), coefficient(id, common + k));
      return sum;
    };
    return g.over(polynomial(above), polynomial(below));
  }

  const mended = new Map<NodeId, NodeId>();
  for (const id of dependents) {
    const operands = operandsOf(graph.nodes[id]).map((operand) => mended.get(operand) ?? operand);
    const quotient = quotients.includes(id) ? cancelled(operands, id === quotients.at(-1)) : undefined;
    mended.set(id, quotient ?? graph.rebuild(id, operands));
  }
  return functionOf(g, derivativeOf(mended.get(root) ?? root, order), index)(point);
}
