import type { Graph } from "../../expression/graph";
import { keyOfSet, type NodeId } from "../../expression/node";
import { groupBy } from "../../model/group-by";
import { Budget } from "./budget";
import type { Claim, ClaimOutcome } from "./claim";
import { Enclosure } from "./enclosure";
import { plainBounds } from "./finite";
import { Stop, search } from "./search";
import { Tape } from "./tape";
import { STOPPED, Verification } from "./verification";

export type { Claim, ClaimOutcome };

/** Trying a point for one claim takes a pass over the whole group's tape, so groups are kept to this size. */
const LARGEST_GROUP = 128;

/** Bounds each claim's function over its whole index set at `x`. The claims share one budget. */
export function proveClaims(
  graph: Graph,
  x: ArrayLike<number>,
  claims: readonly Claim[],
  shouldStop: () => boolean,
  budget = new Budget(),
): ClaimOutcome[] {
  const stopped: ClaimOutcome = { verdict: "unproved", bound: Infinity, boxes: 0, reason: STOPPED };
  const outcomes = claims.map((): ClaimOutcome => stopped);
  const checkpoint = (budget.checkpoint = () => {
    if (shouldStop()) throw new Stop();
  });
  const finite = [...claims.keys()].filter(
    (k) => claims[k].set.axes.length + claims[k].set.cuts.length === 0,
  );
  const roots = finite.map((k) => claims[k].node);
  plainBounds(graph, x, shouldStop() ? [] : roots).forEach((bound, place) => {
    const { goal, tolerance = goal } = claims[finite[place]];
    if (bound <= Math.min(goal, tolerance)) outcomes[finite[place]] = { verdict: "proved", bound, boxes: 1 };
  });
  const open = [...claims.keys()].filter((k) => outcomes[k] === stopped);
  for (const group of groupsOf(graph, claims, open)) {
    if (shouldStop()) break;
    const roots = group.map((k) => claims[k].node);
    const tape = new Tape(graph, x, roots, claims[group[0]].set, checkpoint);
    const fixed = Enclosure.ofFixedSteps(tape);
    const verifications = group.map(
      (k, place) => new Verification(claims[k], tape.roots[place], fixed, budget),
    );
    search(fixed, verifications, budget);
    group.forEach((k, place) => (outcomes[k] = verifications[place].outcome()));
  }
  return outcomes;
}

/** The places of claims that can share their boxes, such as the two sides of abs(e) <= z. */
function* groupsOf(graph: Graph, claims: readonly Claim[], places: number[]): Iterable<number[]> {
  const keyOf = ({ node, set }: Claim) => `${coreOf(graph, node)}; ${keyOfSet(set)}`;
  for (const group of groupBy(places, (k) => keyOf(claims[k])).values())
    for (let first = 0; first < group.length; first += LARGEST_GROUP)
      yield group.slice(first, first + LARGEST_GROUP);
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
