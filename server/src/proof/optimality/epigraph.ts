// The epigraph form: the objective, each supremum and each kink that is tied at the answer get a column of their own,
// which lies above the functions that define it. Every feasible point extends to these columns by their true values.

import type { Graph } from "../../expression/graph";
import { NO_INDICES, type IndexSet, type NodeId } from "../../expression/node";
import { rangesOver } from "../arithmetic";
import { middleOf } from "../arithmetic/interval";
import { piecesOf } from "../convexity/curvature";
import type { ConvexModel } from "./convex-model";
import type { Lift } from "./tangent";

/** On all of `set`, `node` is at most the column `ceiling`, or without one at most 0. */
export interface Requirement {
  readonly node: NodeId;
  readonly set: IndexSet;
  readonly ceiling?: number;
  /** The place of its constraint in the model. */
  readonly position?: number;
}

/** Minimise the last column. The first columns are the model's variables. */
export interface Epigraph {
  readonly size: number;
  readonly lifts: ReadonlyMap<NodeId, Lift>;
  /** Those that define a column come before any that use it. */
  readonly requirements: readonly Requirement[];
}

/** What is minimised: the objective, or the largest violation of a constraint. */
export type Goal = "objective" | "violation";

// The pieces of a kink count as tied within this share of the largest piece of any.
const TIE = 1e-4;

export function epigraphOf(model: ConvexModel, goal: Goal, x: Float64Array): Epigraph {
  const { graph, objective, inequalities } = model;
  const roots = inequalities.map(({ node }) => node);
  if (goal === "objective") roots.push(objective);
  const kinks = kinksOf(graph, roots);
  const lifted = [
    ...kinks.filter(({ id }) => graph.hasSupremum(id)),
    ...tiedKinks(
      graph,
      kinks.filter(({ id }) => !graph.hasSupremum(id)),
      x,
    ),
  ].sort((a, b) => a.id - b.id);

  const lifts = new Map<NodeId, Lift>();
  const requirements: Requirement[] = [];
  for (const { id, sign, pieces, set } of lifted) {
    const ceiling = x.length + lifts.size;
    lifts.set(id, { column: ceiling, sign });
    for (const piece of pieces)
      requirements.push({ node: sign > 0 ? piece : graph.negate(piece), set, ceiling });
  }
  const last = x.length + lifts.size;
  for (const inequality of inequalities)
    requirements.push(goal === "violation" ? { ...inequality, ceiling: last } : inequality);
  if (goal === "objective") requirements.push({ node: objective, set: NO_INDICES, ceiling: last });
  return { size: last + 1, lifts, requirements };
}

/** A node that is the largest (1) or the least (−1) of its pieces over a set, and has no other index. */
interface Kink {
  readonly id: NodeId;
  readonly sign: number;
  readonly pieces: readonly NodeId[];
  readonly set: IndexSet;
}

function kinksOf(graph: Graph, roots: readonly NodeId[]): Kink[] {
  const kinks: Kink[] = [];
  /** A `max` among the operands of a `max` is part of the same kink. */
  const links = new Set<NodeId>();
  for (const id of graph.reach(roots, (id) => graph.degree(id) <= 2 || graph.integrals.has(id)).reverse()) {
    const node = graph.nodes[id];
    if (graph.degree(id) <= 2 || (graph.hasIndex(id) && !graph.hasSupremum(id))) continue;
    if (node.kind === "supremum" && isClosed(graph, id))
      kinks.push({ id, sign: 1, pieces: [node.body], set: node.set });
    if (node.kind === "call" && node.name === "abs" && graph.degree(node.argument) === 1)
      kinks.push({ id, sign: 1, pieces: [node.argument, graph.negate(node.argument)], set: NO_INDICES });
    if (node.kind !== "binary" || (node.operator !== "max" && node.operator !== "min")) continue;
    if (!links.has(id) && !isClosed(graph, id)) continue;
    if (!links.has(id))
      kinks.push({
        id,
        sign: node.operator === "max" ? 1 : -1,
        pieces: piecesOf(graph, id),
        set: NO_INDICES,
      });
    for (const operand of [node.left, node.right]) {
      const other = graph.nodes[operand];
      if (other.kind === "binary" && other.operator === node.operator) links.add(operand);
    }
  }
  return kinks;
}

/** Whether each index below the node belongs to a supremum there. */
function isClosed(graph: Graph, root: NodeId): boolean {
  if (!graph.hasSupremum(root)) return !graph.hasIndex(root);
  const below = (roots: NodeId[]) =>
    graph.reach(roots, (id) => !graph.hasIndex(id) && !graph.hasSupremum(id));
  const sets = setsOf(graph, below([root]));
  const bound = sets.flatMap(({ axes }) => axes.map(({ id }) => id));
  return below([root, ...sets.flatMap(({ cuts }) => cuts)]).every((id) => {
    const node = graph.nodes[id];
    return node.kind !== "index" || bound.includes(node.id);
  });
}

/** The sets of the suprema among some nodes. */
export function setsOf(graph: Graph, ids: readonly NodeId[]): IndexSet[] {
  const sets: IndexSet[] = [];
  for (const id of ids) {
    const node = graph.nodes[id];
    if (node.kind === "supremum") sets.push(node.set);
  }
  return sets;
}

/** One tangent serves for a kink that is not tied, and about as many can be tied as there are variables. */
function tiedKinks(graph: Graph, kinks: Kink[], x: Float64Array): Kink[] {
  if (kinks.length === 0) return [];
  const pieces = kinks.flatMap(({ pieces }) => pieces);
  const rangeOf = rangesOver(graph, graph.reach(pieces), [], x, x);
  const values = pieces.map((piece) => middleOf(rangeOf(piece)));
  const largest = values.reduce((most, value) => Math.max(most, Math.abs(value) || 0), 0);
  let next = 0;
  return kinks
    .map((kink) => {
      const own = values.slice(next, (next += kink.pieces.length));
      const [first, second] = own.sort((a, b) => kink.sign * (b - a));
      return { kink, lead: Math.abs(first - second) };
    })
    .filter(({ lead }) => lead <= TIE * largest)
    .sort((a, b) => a.lead - b.lead)
    .slice(0, 3 * x.length + 16)
    .map(({ kink }) => kink);
}
