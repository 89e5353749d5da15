// A square that couples indices is made affine in them by one more variable: −ℓ² is the least of y² − 2·y·ℓ over y.

import { Algebra } from "../../expression/algebra";
import type { NodeId } from "../../expression/node";
import { rangeOn } from "../../proof/convexity/signs";
import type { ArraySet } from "../../proof/sets/counterpart";
import { SEVERAL_AXES, type Term } from "../../proof/sets/terms";
import type { Unknowns } from "../sets/unknowns";

/** The ℓ of a term w·ℓ² in which w is never positive, and ℓ is affine in several entries. */
function baseOf({ terms, domain, rest }: ArraySet, { weight, atom }: Term): NodeId | undefined {
  const node = terms.graph.nodes[atom];
  // One variable could not follow the set's other indices.
  if (node.kind !== "binary" || terms.placeOf(atom) !== SEVERAL_AXES || rest.axes.length > 0)
    return undefined;
  const { operator, left, right } = node;
  const isSquare = operator === "*" ? left === right : operator === "^" && terms.graph.valueOf(right) === 2;
  const isAffine = isSquare && terms.of(left).terms.every((term) => terms.isIndex(term.atom));
  return isAffine && rangeOn(domain, weight).high <= 0 ? left : undefined;
}

export function isSeparableButForSquares(set: ArraySet, node: NodeId): boolean {
  const isSingle = ({ atom }: Term) => set.terms.placeOf(atom) !== SEVERAL_AXES;
  return set.terms.of(node).terms.every((term) => isSingle(term) || baseOf(set, term) !== undefined);
}

export function withoutSquares(unknowns: Unknowns, set: ArraySet, node: NodeId): NodeId {
  if (set.isSeparable(node)) return node;
  const g = new Algebra(unknowns.graph);
  const { constant, terms } = set.terms.of(node);
  const affine = terms.map((term): Term => {
    const base = baseOf(set, term);
    if (base === undefined) return term;
    const y = unknowns.graph.variable(unknowns.add(-Infinity));
    return { weight: term.weight, atom: g.minus(g.times(g.scale(2, y), base), g.power(y, 2)) };
  });
  return set.terms.sum(affine, constant);
}
