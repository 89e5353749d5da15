import { BUILTINS } from "../../expression/builtins";
import type { Graph } from "../../expression/graph";
import { NO_INDICES, type IndexSet, type NodeId } from "../../expression/node";
import type { Model } from "../../model/model";
import { divide, exactly, interval } from "../arithmetic/interval";
import { addDown, addUp } from "../arithmetic/rounding";
import { areConvex } from "../convexity";
import { Tangents } from "./tangent";

/** `node` ≤ 0 on all of `set`. */
export interface Inequality {
  readonly node: NodeId;
  readonly set: IndexSet;
  /** The place in the model's constraints of the one that it comes from. */
  readonly position: number;
}

/** A model whose functions are convex on a box that holds all its feasible points. */
export interface ConvexModel {
  readonly graph: Graph;
  readonly lower: readonly number[];
  readonly upper: readonly number[];
  /** To be minimised. */
  readonly objective: NodeId;
  readonly inequalities: readonly Inequality[];
}

/** Undefined unless the model is known to be convex. */
export function asConvex(model: Model): ConvexModel | undefined {
  const { graph, lower, upper } = model;
  const { node, sense } = model.objective;
  const objective = sense === "minimize" ? node : graph.negate(node);
  const inequalities = inequalitiesOf(model);
  const functions = [{ node: objective, set: NO_INDICES }, ...inequalities];
  const declared = { graph, lower, upper, objective, inequalities };
  if (areConvex(graph, functions, lower, upper)) return declared;
  const narrow = narrowed(declared);
  return narrow && areConvex(graph, functions, narrow.lower, narrow.upper) ? narrow : undefined;
}

function inequalitiesOf({ graph, constraints }: Model): Inequality[] {
  const inequalities: Inequality[] = [];
  constraints.forEach(({ sides, relations, set }, position) =>
    relations.forEach((relation, k) => {
      const [left, right] = [sides[k].node, sides[k + 1].node];
      if (relation !== ">=") inequalities.push({ node: graph.binary("-", left, right), set, position });
      if (relation !== "<=") inequalities.push({ node: graph.binary("-", right, left), set, position });
    }),
  );
  return inequalities;
}

/**
 * With the bounds that constraints such as x >= 1 and terms such as log(x) imply, since 1/x is convex only where x is
 * positive. Undefined where there are none.
 */
function narrowed(model: ConvexModel): ConvexModel | undefined {
  const { graph } = model;
  const [lower, upper] = [model.lower.slice(), model.upper.slice()];
  const zero = new Float64Array(lower.length);
  for (const node of affineLimits(model)) {
    const tangents = new Tangents({ graph, axes: [] }, node, new Map(), undefined);
    tangents.moveTo(zero, []);
    const tangent = tangents.columns.length === 1 ? tangents.tangent(zero) : undefined;
    if (!tangent) continue;
    const [[i], [middle], [radius]] = [tangents.columns, tangent.slopes, tangent.radii];
    const slope = interval(addDown(middle, -radius), addUp(middle, radius));
    const end = divide(exactly(tangent.slack), slope);
    if (slope.low > 0) upper[i] = Math.max(Math.min(upper[i], end.high), lower[i]);
    if (slope.high < 0) lower[i] = Math.min(Math.max(lower[i], end.low), upper[i]);
  }
  const isNarrower = lower.some((low, i) => low > model.lower[i] || upper[i] < model.upper[i]);
  return isNarrower ? { ...model, lower, upper } : undefined;
}

/** Affine functions without indices that are at most 0 at every feasible point. */
function affineLimits({ graph, objective, inequalities }: ConvexModel): NodeId[] {
  // A set with a `where` may be empty, and the branch of an `if` may never be taken.
  const binding = inequalities.filter(({ set }) => set.cuts.length === 0).map(({ node }) => node);
  const isOptional = (id: NodeId) => ["select", "supremum"].includes(graph.nodes[id].kind);
  const isPlain = (id: NodeId) => graph.degree(id) === 1 && !graph.hasIndex(id);
  const limits = binding.filter(isPlain);
  for (const id of graph.reach([objective, ...binding], (id) => graph.degree(id) <= 2 || isOptional(id))) {
    const argument = nonnegativeArgumentOf(graph, id);
    if (argument !== undefined && isPlain(argument)) limits.push(graph.negate(argument));
  }
  return limits;
}

function nonnegativeArgumentOf(graph: Graph, id: NodeId): NodeId | undefined {
  const node = graph.nodes[id];
  if (node.kind === "call") return BUILTINS[node.name].domain?.low === 0 ? node.argument : undefined;
  const isRoot =
    node.kind === "binary" && node.operator === "^" && (graph.valueOf(node.right) ?? 0) % 1 !== 0;
  return isRoot ? node.left : undefined;
}
