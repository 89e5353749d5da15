import { BUILTINS } from "../../expression/builtins";
import type { Graph } from "../../expression/graph";
import { NO_INDICES, type IndexSet, type NodeId } from "../../expression/node";
import { assembleAuxiliary } from "./assemble";
import { functionsOf, type Problem, type Requirement } from "../problem";

// How far inside its domain an argument is asked to lie, if it can.
const MARGIN = 0.5;

/** A term that was undefined at a point of this set. */
export interface DomainFault {
  readonly node: NodeId;
  readonly set: IndexSet;
}

/**
 * The problem of moving x into the domains of the `faults`, and of every other function whose argument is defined
 * everywhere. Undefined where the last fault is no function of that kind.
 */
export function domainProblem(problem: Problem, faults: DomainFault[], x: Float64Array): Problem | undefined {
  const { graph, size } = problem;
  const limits = faults.map(({ node }) => limitsAtFault(graph, node));
  if (limits[limits.length - 1].length === 0) return undefined;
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
      .filter((id) => isRestricted(id) && graph.reach([id]).filter(isRestricted).length === 1)
      .filter(
        (id) => signedPart(graph, domainOf(graph, id)?.argument ?? id) === domainOf(graph, id)?.argument,
      )
      .flatMap((id) => domainLimits(graph, id).map((limit) => atMostShortfall(limit, set))),
  );
  faults.forEach(({ set }, k) => requirements.push(...limits[k].map((limit) => atMostShortfall(limit, set))));
  requirements.push(atMostShortfall(graph.constant(-MARGIN)));
  const auxiliary = assembleAuxiliary(problem, x, requirements);
  // Curved variables move in units of their own sizes, so that of all the points that will do a near one is found.
  return { ...auxiliary, curved: auxiliary.curved.fill(1, 0, problem.modelSize) };
}

/** What must not vanish on a connected set has one sign there, and the positive one is as good as the other. */
function limitsAtFault(graph: Graph, id: NodeId): NodeId[] {
  const node = graph.nodes[id];
  if (node.kind === "binary" && node.operator === "/") return [graph.negate(signedPart(graph, node.right))];
  return domainLimits(graph, id, (argument) => signedPart(graph, argument));
}

/** The e in abs(e), e^2 and the like, also under a constant factor. */
function signedPart(graph: Graph, id: NodeId): NodeId {
  const node = graph.nodes[id];
  if (node.kind === "call" && node.name === "abs") return node.argument;
  if (node.kind !== "binary") return id;
  const { operator, left, right } = node;
  if (operator === "^") return (graph.valueOf(right) ?? 1) % 2 === 0 ? signedPart(graph, left) : id;
  if (operator !== "*" && operator !== "/") return id;
  const signed = (operand: NodeId) => (graph.degree(operand) > 0 ? signedPart(graph, operand) : operand);
  return graph.binary(operator, signed(left), signed(right));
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
