import { BUILTINS } from "../../expression/builtins";
import type { Graph } from "../../expression/graph";
import { NO_INDICES, type NodeId } from "../../expression/node";
import type { Model } from "../../model/model";
import { clamp } from "../vectors";
import { assembleAuxiliary } from "./assemble";
import { functionsOf, type Problem, type Requirement } from "./problem";

// How far inside its domain an argument is asked to lie, if it can.
const MARGIN = 0.5;

/**
 * The problem of moving x into the domain of `node` and of every other function whose argument is defined
 * everywhere. Undefined where `node` is no function of that kind.
 */
export function domainProblem(problem: Problem, node: NodeId, x: Float64Array): Problem | undefined {
  const { graph, size } = problem;
  if (domainLimits(graph, node).length === 0) return undefined;
  const shortfall = graph.variable(size);
  const atMostShortfall = (limit: NodeId, set = NO_INDICES): Requirement => {
    return {
      node: graph.binary("-", limit, shortfall),
      set,
      position: null,
      equalitySide: 0,
      epigraph: size,
    };
  };
  const isRestricted = (id: NodeId) => domainLimits(graph, id).length > 0;
  const requirements = functionsOf(problem).flatMap(({ node: root, set }) =>
    graph
      .reach([root], (id) => graph.degree(id) === 0)
      .filter(
        (id) => id === node || (isRestricted(id) && graph.reach([id]).filter(isRestricted).length === 1),
      )
      .flatMap((id) => domainLimits(graph, id).map((limit) => atMostShortfall(limit, set))),
  );
  requirements.push(atMostShortfall(graph.constant(-MARGIN)));
  return assembleAuxiliary(problem, x, requirements);
}

export type Bounds = Pick<Model, "lower" | "upper" | "start">;

/** The model's bounds and start, narrowed where a variable is itself the argument of a function like sqrt. */
export function impliedBounds(model: Model): Bounds {
  const { graph, objective, constraints } = model;
  const lower = model.lower.slice();
  const upper = model.upper.slice();
  const start = model.start.slice();
  const roots = [objective.node];
  for (const { sides } of constraints) for (const { node } of sides) roots.push(node);
  for (const id of unguardedNodes(graph, roots)) {
    const domain = domainOf(graph, id);
    const argument = domain && graph.nodes[domain.argument];
    if (!domain || argument?.kind !== "variable") continue;
    const i = argument.id;
    if (domain.low > upper[i] || domain.high < lower[i]) continue;
    lower[i] = Math.max(lower[i], domain.low);
    upper[i] = Math.min(upper[i], domain.high);
    start[i] = clamp(start[i], lower[i], upper[i]);
  }
  return { lower, upper, start };
}

/** The nonlinear nodes that must have a value if the roots are to. What lies in a branch of an `if` need not. */
export function unguardedNodes(graph: Graph, roots: readonly NodeId[]): NodeId[] {
  return graph.reach(roots, (id) => graph.degree(id) <= 2 || graph.nodes[id].kind === "select");
}

/** Functions that are at most 0 where the node's argument, or what it is `renamed` to, is in its domain. */
export function domainLimits(graph: Graph, id: NodeId, renamed = (argument: NodeId) => argument): NodeId[] {
  const domain = domainOf(graph, id);
  if (!domain) return [];
  const { low, high } = domain;
  const argument = renamed(domain.argument);
  const limits = low > -Infinity ? [graph.binary("-", graph.constant(low), argument)] : [];
  return high < Infinity ? [...limits, graph.binary("-", argument, graph.constant(high))] : limits;
}

/** The interval in which an argument that depends on the variables has to lie. */
export function domainOf(
  graph: Graph,
  id: NodeId,
): { argument: NodeId; low: number; high: number } | undefined {
  const node = graph.nodes[id];
  if (graph.degree(id) === 0) return undefined;
  if (node.kind === "interp") {
    const { xs } = node.table;
    return { argument: node.argument, low: xs[0], high: xs[xs.length - 1] };
  }
  if (node.kind === "call") {
    const { domain } = BUILTINS[node.name];
    return domain && { argument: node.argument, low: domain.low, high: domain.high };
  }
  if (node.kind !== "binary" || node.operator !== "^" || graph.degree(node.left) === 0) return undefined;
  return Number.isInteger(graph.valueOf(node.right))
    ? undefined
    : { argument: node.left, low: 0, high: Infinity };
}
