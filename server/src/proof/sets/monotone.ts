import { BUILTINS } from "../../expression/builtins";
import type { NodeId } from "../../expression/node";
import type { ArraySet } from "./counterpart";
import { strictSign } from "./cuts";
import { SEVERAL_AXES } from "./terms";

/** A node as a rising function of `inner`. */
export interface Peeled {
  readonly inner: NodeId;
  /** From a bound on `inner`, one on the node. */
  outer(bound: NodeId): NodeId;
  /** Whether the node is defined wherever `inner` is, provided that it is so at the bound. */
  readonly isTotal: boolean;
}

/** Takes a monotone function, such as the root of a norm, off a sum that is separable. */
export function peeled(set: ArraySet, root: NodeId): Peeled {
  const { terms, domain } = set;
  const { graph } = domain;
  const whole = { inner: root, outer: (bound: NodeId) => bound, isTotal: true };
  const sum = terms.of(root);
  if (sum.terms.length !== 1 || terms.placeOf(sum.terms[0].atom) !== SEVERAL_AXES) return whole;
  const [{ weight, atom }] = sum.terms;
  const node = graph.nodes[atom];
  if (node.kind !== "call" || !set.isSeparable(node.argument)) return whole;
  const { increasing, decreasing, domain: limits } = BUILTINS[node.name];
  const sign = strictSign(domain, weight) * (increasing ? 1 : decreasing ? -1 : 0);
  if (sign === 0) return whole;
  const signed = (id: NodeId) => (sign > 0 ? id : graph.negate(id));
  return {
    inner: signed(node.argument),
    outer: (bound) => terms.sum([{ weight, atom: graph.call(node.name, signed(bound)) }], sum.constant),
    isTotal: !limits || (sign < 0 && limits.high === Infinity),
  };
}
