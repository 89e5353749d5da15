// The cuts of a set, in the forms that show its structure.

import type { NodeId } from "../../expression/node";
import { rangeOn, type Domain } from "../convexity/signs";
import { negated, type Terms } from "./terms";

export interface Ends {
  readonly low: NodeId;
  readonly high: NodeId;
}

/** 1 or −1 where the node is certainly positive or negative, and else 0. */
export function strictSign(domain: Domain, node: NodeId): 1 | 0 | -1 {
  const { low, high } = rangeOn(domain, node);
  return low > 0 ? 1 : high < 0 ? -1 : 0;
}

/** Splits max(a, b) ≤ r and abs(a) ≤ r, and raises root(e) ≤ r to e ≤ rᵖ. No point of the set is lost. */
export function plainCuts(domain: Domain, terms: Terms, cuts: readonly NodeId[]): NodeId[] {
  const plain: NodeId[] = [];
  const pending = cuts.toReversed();
  for (let cut = pending.pop(); cut !== undefined; cut = pending.pop()) {
    const simpler = simplerCuts(domain, terms, cut);
    if (simpler) pending.push(...simpler.reverse());
    else plain.push(cut);
  }
  return plain;
}

function simplerCuts(domain: Domain, terms: Terms, cut: NodeId): NodeId[] | undefined {
  const { graph } = domain;
  const { constant, terms: parts } = terms.of(cut);
  if (parts.length !== 1 || strictSign(domain, parts[0].weight) === 0) return undefined;
  const [{ weight, atom }] = parts;
  const node = graph.nodes[atom];
  const limit = graph.binary("/", negated(graph, constant), weight);
  const atMost = (small: NodeId, large: NodeId) => graph.binary("-", small, large);
  const raised = (base: NodeId, exponent: NodeId) => [atMost(base, graph.binary("^", limit, exponent))];
  if (strictSign(domain, weight) < 0) {
    const isLeast = node.kind === "binary" && node.operator === "min";
    return isLeast ? [atMost(limit, node.left), atMost(limit, node.right)] : undefined;
  }
  if (node.kind === "call" && node.name === "abs")
    return [atMost(node.argument, limit), atMost(graph.negate(node.argument), limit)];
  if (node.kind === "binary" && node.operator === "max")
    return [atMost(node.left, limit), atMost(node.right, limit)];
  // A negative limit empties the set, which its power would hide.
  if (rangeOn(domain, limit).high < 0) return undefined;
  if (node.kind === "call" && node.name === "sqrt") return raised(node.argument, graph.constant(2));
  if (node.kind !== "binary" || node.operator !== "^") return undefined;
  const exponent = graph.valueOf(node.right) ?? 0;
  const isRoot = exponent > 0 && exponent < 1;
  return isRoot ? raised(node.left, graph.binary("/", graph.constant(1), node.right)) : undefined;
}

/** The ends of each axis, narrowed by the cuts that are affine in its index alone; and the other cuts. */
export function endsOf(
  domain: Domain,
  terms: Terms,
  cuts: readonly NodeId[],
): { ends: Ends[]; others: NodeId[] } {
  const { graph } = domain;
  const ends = terms.axes.map(({ low, high }) => ({ low: graph.constant(low), high: graph.constant(high) }));
  const others = cuts.filter((cut) => {
    const line = terms.lineOf(cut);
    const sign = line ? strictSign(domain, line.slope) : 0;
    if (!line || sign === 0) return true;
    const isUnit = graph.valueOf(line.slope) === -1;
    const end = isUnit ? line.shift : graph.binary("/", negated(graph, line.shift), line.slope);
    const own = ends[line.place];
    if (sign > 0) own.high = extreme(domain, "min", own.high, end);
    else own.low = extreme(domain, "max", own.low, end);
    return false;
  });
  return { ends, others };
}

/** The least or the largest of two nodes, without a kink where their ranges decide it. */
export function extreme(domain: Domain, operator: "min" | "max", a: NodeId, b: NodeId): NodeId {
  const { graph } = domain;
  if (graph.valueOf(a) === (operator === "min" ? Infinity : -Infinity)) return b;
  const [first, second] = [rangeOn(domain, a), rangeOn(domain, b)];
  if (first.high <= second.low) return operator === "min" ? a : b;
  if (second.high <= first.low) return operator === "min" ? b : a;
  return graph.binary(operator, a, b);
}
