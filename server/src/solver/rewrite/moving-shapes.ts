// A disc, an ellipse, a norm's ball or a polygon that moves and grows is the image of a fixed one.

import { Algebra } from "../../expression/algebra";
import type { Graph } from "../../expression/graph";
import { operandsOf, type Axis, type NodeId } from "../../expression/node";
import { groupBy } from "../../model/group-by";
import { rangeOn } from "../../proof/convexity/signs";
import { substituted } from "../../proof/sets/substitution";
import { Terms, negated } from "../../proof/sets/terms";
import { evaluateOver } from "../../wasm/evaluate";
import { changed, genericNear, type Change, type Variables } from "../sets/image";
import type { Image } from "../sets/image";
import { Random } from "../strategy/random";
import type { FixedEnds } from "./moving-ends";

const DIRECTIONS = 256;
/** A function that hardly changes would pass for homogeneous of a degree near 0. */
const LEAST_DEGREE = 0.25;
/** The box of the fixed shape is this much wider than the directions show it to be. */
const BOX_MARGIN = 1.3;
/** Keeps the ratio of two gauges defined at the centre, where both vanish. */
const AT_CENTRE = 1e-12;

/**
 * For cuts φ(x, t − c) ≤ R, with φ positively homogeneous of degree k in t − c. The image runs over φ(x̄, s) ≤ 1, with
 * t = c + s·(R·φ(x̄, s)/φ(x, s))^(1/k). It leaves out the box and the other cuts, so it may hold more than the set.
 */
export function asFixedShape(
  variables: Variables,
  image: Image,
  reference: ArrayLike<number>,
): FixedEnds | undefined {
  const { graph } = variables;
  const g = new Algebra(graph);
  const { axes } = image.set;
  const moving = image.set.cuts.filter((cut) => graph.degree(cut) > 0);
  const nodes = graph.reach(moving);
  const places = [...axes.keys()].filter((place) => nodes.includes(graph.index(axes[place].id)));
  const own = places.map((place) => axes[place]);
  const terms = new Terms(graph, axes);
  const offsets = own.map((axis) => offsetOf(terms, nodes, moving, graph.index(axis.id)));
  const centred = substituted(graph, moving, new Map(offsets.map(({ node, image }) => [node, image])));
  const sums = centred.map((cut) => terms.of(cut));
  const limits = sums.map(({ constant }) => negated(graph, constant));
  const isShared = limits.every((limit) => limit === limits[0]);
  const sides = sums.map((sum, k) =>
    isShared ? terms.sum(sum.terms) : g.over(terms.sum(sum.terms), limits[k]),
  );
  const limit = isShared ? limits[0] : g.number(1);
  const gauge = sides.reduce((a, b) => graph.binary("max", a, b));
  if (graph.reach([gauge]).some((id) => terms.isIndex(id) && !places.includes(terms.placeOf(id))))
    return undefined;

  const x = genericNear(variables, reference);
  const frozen = frozenAt(graph, [gauge, ...sides], x);
  // Where the centre is on a face of the box, that face stays one.
  const cone = own.map((axis, k) => {
    const centre = graph.valueOf(offsets[k].centre);
    return { ...axis, low: centre === axis.low ? 0 : -1, high: centre === axis.high ? 0 : 1 };
  });
  const shape = shapeOf(graph, frozen[0], cone);
  if (!shape) return undefined;

  const { degree, box } = shape;
  const power = graph.nodes[limit];
  const isPower = power.kind === "binary" && power.operator === "^" && graph.valueOf(power.right) === degree;
  const radius = isPower ? power.left : g.power(limit, 1 / degree);
  const stretch = (a: NodeId, b: NodeId) =>
    a === b ? g.number(1) : g.power(g.over(g.shift(a, AT_CENTRE), g.shift(b, AT_CENTRE)), 1 / degree);
  const scale = g.times(radius, stretch(frozen[0], gauge));
  const fromCentre = new Map(
    own.map(({ id }, k) => [graph.index(id), g.minus(graph.index(id), offsets[k].centre)]),
  );
  const inverse = graph.substitute(g.over(stretch(gauge, frozen[0]), radius), fromCentre);
  const changes = new Map(
    places.map((place, k): [number, Change] => {
      const [index, { centre }] = [graph.index(own[k].id), offsets[k]];
      const backward = g.times(inverse, g.minus(index, centre));
      return [place, { ...box[k], forward: g.plus(centre, g.times(scale, index)), backward }];
    }),
  );
  const isKept = (cut: NodeId) => graph.reach([cut]).every((id) => !terms.isIndex(id) || !nodes.includes(id));
  const mapped = changed(graph, { ...image, set: { axes, cuts: image.set.cuts.filter(isKept) } }, changes);
  const cuts = [...mapped.set.cuts, ...frozen.slice(1).map((side) => g.shift(side, -1))];
  const widths = rangeOn({ ...variables, axes: [] }, limit).low < 0 ? [limit] : [];
  return { image: { ...mapped, set: { ...mapped.set, cuts } }, widths };
}

/** The outermost ±(t − centre) through which alone an index occurs, and what it is in terms of the offset. */
function offsetOf(
  terms: Terms,
  nodes: readonly NodeId[],
  roots: readonly NodeId[],
  index: NodeId,
): { node: NodeId; centre: NodeId; image: NodeId } {
  const { graph } = terms;
  const uses = nodes.flatMap((user) => operandsOf(graph.nodes[user]).map((operand) => ({ user, operand })));
  const users = groupBy(uses, ({ operand }) => operand);
  let node = index;
  for (let own = users.get(node); own?.length === 1 && !roots.includes(own[0].user); own = users.get(node)) {
    if (!terms.lineOf(own[0].user)) break;
    node = own[0].user;
  }
  const { slope, shift } = terms.lineOf(node) ?? { slope: graph.constant(1), shift: graph.constant(0) };
  const centre = centreOf(terms, node) ?? graph.binary("/", negated(graph, shift), slope);
  return { node, centre, image: graph.binary("*", slope, index) };
}

/** A factor around t − c does not move its zero, and is best kept out of the formula for it. */
function centreOf(terms: Terms, id: NodeId): NodeId | undefined {
  const node = terms.graph.nodes[id];
  if (node.kind !== "binary") return terms.graph.constant(0);
  const [inner, other] = terms.isFree(node.left) ? [node.right, node.left] : [node.left, node.right];
  if (node.operator === "*" || node.operator === "/") return centreOf(terms, inner);
  return node.operator === "-" && terms.isIndex(inner) ? other : undefined;
}

export function frozenAt(graph: Graph, roots: readonly NodeId[], x: ArrayLike<number>): NodeId[] {
  const constants = new Map<NodeId, NodeId>();
  for (const id of graph.reach(roots)) {
    const node = graph.nodes[id];
    if (node.kind === "variable") constants.set(id, graph.constant(x[node.id]));
  }
  return substituted(graph, roots, constants);
}

/** The gauge's degree, and a box around the points at which it is at most 1. Undefined unless it is positive and homogeneous. */
function shapeOf(
  graph: Graph,
  gauge: NodeId,
  cone: readonly Axis[],
): { degree: number; box: { low: number; high: number }[] } | undefined {
  const random = new Random(1);
  const d = cone.length;
  const valuesAt = (points: number[][]) =>
    evaluateOver(graph, [gauge], cone, [], Float64Array.from(points.flat()))[0];
  const units = cone.map(({ high }, k) => cone.map((_, j) => (j === k ? high || -1 : 0)));
  const [first, second] = valuesAt([units[0], units[0].map((entry) => 2 * entry)]);
  const degree = Math.round(1e6 * Math.log2(second / first)) / 1e6;
  if (!(degree >= LEAST_DEGREE && degree < Infinity)) return undefined;
  const radii = valuesAt(units).map((value) => value ** (-1 / degree));
  const directions = Array.from({ length: DIRECTIONS * d }, () =>
    cone.map(({ low, high }, k) => {
      const share = random.normal() ** 3;
      return radii[k] * (low === 0 ? Math.abs(share) : high === 0 ? -Math.abs(share) : share);
    }),
  );
  const heights = valuesAt(directions);
  const edge = directions.map((direction, j) =>
    direction.map((entry) => entry * heights[j] ** (-1 / degree)),
  );
  const isOnEdge = (value: number, j: number) => heights[j] > 0 && Math.abs(value - 1) < 1e-5;
  if (!valuesAt(edge).every(isOnEdge)) return undefined;
  const extent = (k: number, sign: number) =>
    BOX_MARGIN * edge.reduce((most, point) => Math.max(most, sign * point[k]), 0);
  return { degree, box: cone.map((_, k) => ({ low: 0 - extent(k, -1), high: extent(k, 1) })) };
}
