import type { Graph } from "../../expression/graph";
import { keyOfSet, type NodeId } from "../../expression/node";
import { groupBy } from "../../model/group-by";
import { Budget } from "./budget";
import type { Claim, ClaimOutcome } from "./claim";
import { Enclosure } from "./enclosure";
import { search } from "./search";
import { Tape } from "./tape";
import { Trial } from "./trial";

export type { Claim, ClaimOutcome };

/** Bounds each claim's function over its whole index set at `x`. The claims share one budget. */
export function proveClaims(
  graph: Graph,
  x: ArrayLike<number>,
  claims: readonly Claim[],
  shouldStop: () => boolean,
  budget = new Budget(),
): ClaimOutcome[] {
  const outcomes = new Array<ClaimOutcome>(claims.length);
  for (const group of groupsOf(graph, claims)) {
    const roots = group.map((k) => claims[k].node);
    const tape = new Tape(graph, x, roots, claims[group[0]].set);
    const fixed = Enclosure.ofFixedSteps(tape);
    const trials = group.map((k, place) => new Trial(claims[k], tape.roots[place], fixed, budget));
    search(fixed, trials, budget, shouldStop);
    group.forEach((k, place) => (outcomes[k] = trials[place].outcome()));
  }
  return outcomes;
}

/** The places of claims that can share their boxes, such as the two sides of abs(e) <= z. */
function groupsOf(graph: Graph, claims: readonly Claim[]): Iterable<number[]> {
  const keyOf = ({ node, set }: Claim) => `${coreOf(graph, node)}; ${keyOfSet(set)}`;
  return groupBy(claims.keys(), (k) => keyOf(claims[k])).values();
}

/** What is left of an expression without the outer terms and factors that hold no index. */
function coreOf(graph: Graph, root: NodeId): NodeId | undefined {
  if (!graph.hasIndex(root)) return undefined;
  for (let id = root; ;) {
    const node = graph.nodes[id];
    if (node.kind !== "binary" || graph.hasIndex(node.left) === graph.hasIndex(node.right)) return id;
    id = graph.hasIndex(node.left) ? node.left : node.right;
  }
}
