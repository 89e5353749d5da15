// A condition on a long broken line or spline has all its coefficients, but at each point only a few of them count.

import { BSpline } from "../../expression/builtins/bases";
import type { Graph } from "../../expression/graph";
import type { Axis, NodeId } from "../../expression/node";
import { groupBy } from "../../model/group-by";
import { rangeOver } from "../../proof/arithmetic";
import type { Requirement } from "../problem";
import { FEWEST_SPARSE, type Draft } from "./assemble";

/** With fewer basis functions than this, a condition is left whole. */
const FEWEST_TERMS = 32;

/** A function that is 0 unless its argument lies strictly between `low` and `high`, and has no value outside its `domain`. */
interface Bump {
  readonly argument: NodeId;
  readonly low: number;
  readonly high: number;
  readonly domain: readonly [number, number];
}

interface Term {
  readonly node: NodeId;
  readonly bump: Bump;
}

/** A sum of multiples of bumps with one argument. Both ends of the bumps rise from term to term. */
interface LocalSum {
  readonly node: NodeId;
  readonly terms: readonly Term[];
  /** What the terms are added to. */
  readonly rest: NodeId;
}

/** In a large problem, splits each such condition at the knots, into conditions with the few terms that do not vanish. */
export function withLocalPieces(draft: Draft): Draft {
  if (draft.size < FEWEST_SPARSE || draft.requirements.length > draft.size) return draft;
  return { ...draft, requirements: draft.requirements.flatMap((each) => piecesOf(draft.graph, each)) };
}

function piecesOf(graph: Graph, requirement: Requirement): Requirement[] {
  const { node, set, equalitySide } = requirement;
  if (equalitySide !== 0 || set.axes.length !== 1 || set.cuts.length > 0 || set.origin) return [requirement];
  const [axis] = set.axes;
  const sums = localSums(graph, node).filter((sum) => isDefinedAlong(graph, sum, axis));
  const knots = sums
    .flatMap((sum) => knotsAlong(graph, sum, axis))
    .filter((t) => t > axis.low && t < axis.high);
  if (knots.length === 0) return [requirement];
  const ends = [...new Set([axis.low, ...knots.sort((a, b) => a - b), axis.high])];
  return ends.slice(1).map((high, k) => {
    const axes = [{ ...axis, low: ends[k], high }];
    const shortened = new Map(sums.map((sum) => [sum.node, sumOver(graph, sum, axes)]));
    return { ...requirement, node: graph.substitute(node, shortened), set: { axes, cuts: [] } };
  });
}

function localSums(graph: Graph, root: NodeId): LocalSum[] {
  const sums: LocalSum[] = [];
  const isInside = new Set<NodeId>();
  for (const node of graph.reach([root], (id) => !graph.hasIndex(id) || graph.degree(id) === 0).reverse()) {
    if (isInside.has(node)) continue;
    const terms: Term[] = [];
    let rest: NodeId | undefined = node;
    while (rest !== undefined) {
      const link: Graph["nodes"][number] = graph.nodes[rest];
      const isSum: boolean = link.kind === "binary" && link.operator === "+";
      const term: NodeId = isSum && link.kind === "binary" ? link.right : rest;
      const bump = bumpIn(graph, term);
      if (!bump || (terms.length > 0 && !precedes(bump, terms[terms.length - 1].bump))) break;
      terms.push({ node: term, bump });
      isInside.add(rest);
      rest = isSum && link.kind === "binary" ? link.left : undefined;
    }
    if (terms.length >= FEWEST_TERMS)
      sums.push({ node, terms: terms.reverse(), rest: rest ?? graph.constant(0) });
  }
  return sums;
}

function precedes(a: Bump, b: Bump): boolean {
  const isAlike = a.argument === b.argument && a.domain[0] === b.domain[0] && a.domain[1] === b.domain[1];
  return isAlike && a.low <= b.low && a.high <= b.high;
}

/** The bump of which a term is a multiple, by something that always has a value. */
function bumpIn(graph: Graph, id: NodeId): Bump | undefined {
  const node = graph.nodes[id];
  if (node.kind === "binary" && node.operator === "*") {
    const [factor, other] = graph.hasIndex(node.left) ? [node.right, node.left] : [node.left, node.right];
    return !graph.hasIndex(factor) && graph.degree(factor) <= 2 ? bumpIn(graph, other) : undefined;
  }
  if (graph.degree(id) > 0) return undefined;
  if (node.kind === "interp") {
    const { xs, ys } = node.table;
    const low = xs[ys.findIndex((y) => y !== 0) - 1] ?? -Infinity;
    const high = xs[ys.findLastIndex((y) => y !== 0) + 1] ?? Infinity;
    return { argument: node.argument, low, high, domain: [xs[0], xs[xs.length - 1]] };
  }
  if (node.kind !== "call" || !node.name.startsWith("bspline ")) return undefined;
  const [degree, spans, place] = node.name.split(" ").slice(1).map(Number);
  const spline = new BSpline(degree, spans, place);
  const [first, last] = [spline.knot(0), spline.knot(degree + 1)];
  // The pieces at the ends carry on beyond them.
  const [low, high] = [first > 0 ? first : -Infinity, last < spans ? last : Infinity];
  return { argument: node.argument, low, high, domain: [-Infinity, Infinity] };
}

function isDefinedAlong(graph: Graph, { terms: [{ bump }] }: LocalSum, axis: Axis): boolean {
  const { low, high } = rangeOver(graph, bump.argument, [axis]);
  return low >= bump.domain[0] && high <= bump.domain[1];
}

/** Where the argument passes the ends of the bumps, if it is affine. Any other points would do too, but leave more terms. */
function knotsAlong(graph: Graph, { terms }: LocalSum, axis: Axis): number[] {
  const { argument } = terms[0].bump;
  const knots = [
    ...groupBy(
      terms.flatMap(({ bump }) => [bump.low, bump.high]),
      (knot) => knot,
    ).keys(),
  ];
  if (graph.nodes[argument].kind === "index") return knots;
  const [first, last] = [axis.low, axis.high].map(
    (t) => rangeOver(graph, argument, [{ ...axis, low: t, high: t }]).low,
  );
  return knots.map((knot) => axis.low + ((knot - first) / (last - first)) * (axis.high - axis.low));
}

/** The sum without the terms that are exactly 0 all along the axes. */
function sumOver(graph: Graph, { terms, rest }: LocalSum, axes: readonly Axis[]): NodeId {
  const { low, high } = rangeOver(graph, terms[0].bump.argument, axes);
  let first = 0;
  for (let last = terms.length; first < last;) {
    const middle = (first + last) >> 1;
    if (terms[middle].bump.high <= low) first = middle + 1;
    else last = middle;
  }
  let sum = rest;
  for (let k = first; k < terms.length && terms[k].bump.low < high; k++)
    sum = graph.binary("+", sum, terms[k].node);
  return sum;
}
