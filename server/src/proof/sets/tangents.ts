// Terms that couple several indices are bounded by their tangent plane, where they are concave.

import { Algebra } from "../../expression/algebra";
import { BUILTINS } from "../../expression/builtins";
import { Graph } from "../../expression/graph";
import type { Axis, NodeId } from "../../expression/node";
import { Curvature } from "../convexity/curvature";
import { rangeOn } from "../convexity/signs";
import type { ArraySet } from "./counterpart";
import { atPoint, copied, substituted } from "./substitution";
import { SEVERAL_AXES, type Terms } from "./terms";

/** Whether the node is convex (1) or concave (−1) in the entries, between their ends and on all of the set's domain. */
export function hasShape(
  { domain, axes, ends, terms }: Pick<ArraySet, "domain" | "axes" | "ends" | "terms">,
  root: NodeId,
  sign: 1 | -1,
): boolean {
  if (terms.of(root).terms.every(({ atom }) => terms.isIndex(atom))) return true;
  // The rules of convexity speak of variables, so the entries become variables, and all else indices.
  const graph = new Graph();
  const places = new Map(axes.map(({ id }, place) => [id, place]));
  const others: Axis[] = [];
  const [node] = copied(domain.graph, graph, [root], (kind, id) => {
    const place = kind === "index" ? places.get(id) : undefined;
    if (place !== undefined) return graph.variable(place);
    const { low, high } = rangeOn(domain, domain.graph[kind](id));
    return graph.index(others.push({ id: others.length, name: "", low, high }) - 1);
  });
  const lower = ends.map(({ low }) => rangeOn(domain, low).low);
  const upper = ends.map(({ high }) => rangeOn(domain, high).high);
  return new Curvature({ graph, axes: others, lower, upper }).is(node, sign);
}

/**
 * A separable function that touches the node at the point, and lies above it (−1) or below it (1). Undefined where the
 * node's terms lack that shape.
 */
export function separableBound(
  set: ArraySet,
  node: NodeId,
  sign: 1 | -1,
  point: ArrayLike<number>,
): NodeId | undefined {
  const { terms } = set;
  const sum = terms.of(node);
  const isCoupled = (atom: NodeId) => terms.placeOf(atom) === SEVERAL_AXES;
  if (!sum.terms.some(({ atom }) => isCoupled(atom))) return node;
  // The cross terms of a quadratic form have their shape only together with its squares.
  for (const isReplaced of [isCoupled, (atom: NodeId) => !terms.isIndex(atom)]) {
    const curved = terms.sum(sum.terms.filter(({ atom }) => isReplaced(atom)));
    if (!hasShape(set, curved, sign)) continue;
    const tangent = tangentOf(terms, curved, point);
    const kept = sum.terms.filter(({ atom }) => !isReplaced(atom));
    return tangent === undefined
      ? undefined
      : terms.graph.binary("+", terms.sum(kept, sum.constant), tangent);
  }
  return undefined;
}

function tangentOf(terms: Terms, root: NodeId, point: ArrayLike<number>): NodeId | undefined {
  const { graph, axes } = terms;
  const g = new Algebra(graph);
  const gradient = gradientOf(terms, root);
  if (!gradient) return undefined;
  const [value, ...slopes] = substituted(graph, [root, ...gradient], atPoint(graph, axes, point));
  return g.sum([value, ...axes.map(({ id }, k) => g.times(slopes[k], g.shift(graph.index(id), -point[k])))]);
}

/** The formulas of the other derivatives may hold rounded constants. */
const EXACT_DERIVATIVES =
  "abs sqrt exp expm1 log log1p sin cos tan sinh cosh tanh atan asin acos asinh".split(" ");

/** By reverse accumulation. At a kink it gives the slopes of one side. */
export function gradientOf(terms: Terms, root: NodeId): NodeId[] | undefined {
  const { graph } = terms;
  const g = new Algebra(graph);
  const zero = g.number(0);
  const adjoints = new Map([[root, g.number(1)]]);
  terms.placeOf(root);
  for (const id of graph.reach([root], (id) => terms.isFree(id)).reverse()) {
    const [node, adjoint] = [graph.nodes[id], adjoints.get(id)];
    if (adjoint === undefined || node.kind === "index") continue;
    const give = (operand: NodeId, share: () => NodeId) => {
      if (!terms.isFree(operand)) adjoints.set(operand, g.plus(adjoints.get(operand) ?? zero, share()));
    };
    const times = (partial: () => NodeId) => () => g.times(adjoint, partial());
    if (node.kind === "call" && EXACT_DERIVATIVES.includes(node.name)) {
      give(
        node.argument,
        times(() => BUILTINS[node.name].derivative(g, node.argument, id)),
      );
      continue;
    }
    if (node.kind !== "binary") return undefined;
    const { operator, left, right } = node;
    const pick = (yes: number, no: number) => g.ifNegative(g.minus(left, right), g.number(yes), g.number(no));
    const partials: Record<typeof operator, [() => NodeId, () => NodeId]> = {
      "+": [() => g.number(1), () => g.number(1)],
      "-": [() => g.number(1), () => g.number(-1)],
      "*": [() => right, () => left],
      "/": [() => g.reciprocal(right), () => g.scale(-1, g.over(id, right))],
      "^": [
        () => g.times(right, graph.binary("^", left, g.shift(right, -1))),
        () => g.times(id, g.call("log", left)),
      ],
      min: [() => pick(1, 0), () => pick(0, 1)],
      max: [() => pick(0, 1), () => pick(1, 0)],
    };
    give(left, times(partials[operator][0]));
    give(right, times(partials[operator][1]));
  }
  return terms.axes.map(({ id }) => adjoints.get(graph.index(id)) ?? zero);
}
