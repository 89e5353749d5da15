import { BUILTINS } from "../../expression/builtins";
import type { Graph } from "../../expression/graph";
import { NO_INDICES, type IndexSet, type NodeId } from "../../expression/node";
import { signOver } from "../../proof/convexity/signs";
import type { Draft } from "./assemble";

/** A sum of k absolute values that depend on an index splits into 2ᵏ pieces. Past this many it stays as written. */
export const MOST_PIECES = 256;

export type Variables = Pick<Draft, "graph" | "size" | "lower" | "upper">;

/** An `abs`, `max`, `min` or supremum, at a place where it can be replaced by its smooth pieces. */
export interface Kink {
  readonly node: NodeId;
  /** The node is the largest (1) or the least (−1) of its pieces. */
  readonly sign: 1 | -1;
  readonly pieces: readonly NodeId[];
  /** What the pieces run over, besides the indices around them. */
  readonly set: IndexSet;
  /** Whether it lies under a function such as `log`, which a piece that is not the largest might leave undefined. */
  readonly isGuarded: boolean;
}

interface KinkSearch {
  readonly graph: Graph;
  /** Whether a node can hold a kink of interest at all. */
  readonly matters: (id: NodeId) => boolean;
  /** 1 or −1 where a node never takes the other sign, else 0. */
  readonly signOf: (id: NodeId) => number;
}

// How the root depends on a node, as bits. A node that is used in several ways has the union.
const RISES = 1;
const FALLS = 2;
const EITHER = RISES | FALLS;
const GUARDED = 4;

/** The outermost kinks of `root` in which it rises with a maximum, or falls with a minimum. */
export function convexKinks(
  { graph, lower, upper }: Variables,
  root: NodeId,
  { axes }: IndexSet,
  matters = (id: NodeId) => graph.degree(id) > 2,
): Kink[] {
  if (!matters(root)) return [];
  const signOf = (id: NodeId) => signOver({ graph, axes, lower, upper }, id);
  const search = { graph, matters, signOf };
  const nodes = graph.reach([root], (id) => !matters(id));
  const holders = kinkHolders(search, nodes);
  if (!holders.has(root)) return [];
  const effects = new Map<NodeId, number>().set(root, RISES);
  const kinks: Kink[] = [];
  for (const id of nodes.reverse()) {
    const effect = effects.get(id);
    if (effect === undefined || !holders.has(id)) continue;
    const sign = kinkSign(graph, id);
    // The analysis has checked each use of a supremum, even where another use hides that from this walk.
    if (
      graph.nodes[id].kind === "supremum" ||
      (sign !== 0 && (effect & EITHER) === (sign > 0 ? RISES : FALLS))
    ) {
      const { pieces, set } = piecesOf(graph, id);
      kinks.push({ node: id, sign: sign || 1, pieces, set, isGuarded: (effect & GUARDED) !== 0 });
      continue;
    }
    passDown(search, id, effect, holders, (operand, bits) =>
      effects.set(operand, (effects.get(operand) ?? 0) | bits),
    );
  }
  return kinks.reverse();
}

function kinkHolders({ graph, matters }: KinkSearch, nodes: NodeId[]): Set<NodeId> {
  const holders = new Set<NodeId>();
  for (const id of nodes) {
    const node = graph.nodes[id];
    const inherits =
      (node.kind === "binary" && (holders.has(node.left) || holders.has(node.right))) ||
      (node.kind === "call" && holders.has(node.argument)) ||
      (node.kind === "select" && (holders.has(node.yes) || holders.has(node.no)));
    if (inherits || (matters(id) && kinkSign(graph, id) !== 0)) holders.add(id);
  }
  return holders;
}

function kinkSign(graph: Graph, id: NodeId): 1 | 0 | -1 {
  const node = graph.nodes[id];
  if (node.kind === "binary") return node.operator === "max" ? 1 : node.operator === "min" ? -1 : 0;
  return node.kind === "supremum" || (node.kind === "call" && node.name === "abs") ? 1 : 0;
}

function passDown(
  { graph, signOf }: KinkSearch,
  id: NodeId,
  effect: number,
  holders: Set<NodeId>,
  give: (operand: NodeId, effect: number) => void,
): void {
  const node = graph.nodes[id];
  const reversed = (effect & GUARDED) | (effect & RISES ? FALLS : 0) | (effect & FALLS ? RISES : 0);
  const bySign = (sign: number) => (sign > 0 ? effect : sign < 0 ? reversed : EITHER);
  if (node.kind === "call") {
    const { increasing, needs } = BUILTINS[node.name];
    give(node.argument, increasing ? effect | (needs ? GUARDED : 0) : EITHER);
  } else if (node.kind === "select") {
    // A branch that is not taken may be undefined, and an epigraph variable would always be evaluated.
    for (const branch of [node.yes, node.no]) give(branch, graph.hasIndex(branch) ? effect : EITHER);
  } else if (node.kind === "binary") {
    const { operator, left, right } = node;
    if (operator === "*" || operator === "/") {
      if (holders.has(left)) give(left, bySign(signOf(right)));
      if (holders.has(right)) give(right, operator === "*" ? bySign(signOf(left)) : EITHER);
    } else if (operator === "^") {
      // From the square on, a power of abs is smooth as it stands.
      const exponent = graph.valueOf(right) ?? 0;
      const isSmooth = exponent >= 2 && graph.nodes[left].kind === "call";
      give(left, exponent > 0 && !isSmooth && signOf(left) > 0 ? effect | GUARDED : EITHER);
      give(right, EITHER);
    } else {
      give(left, effect);
      give(right, operator === "-" ? reversed : effect);
    }
  }
}

function piecesOf(graph: Graph, id: NodeId): { pieces: NodeId[]; set: IndexSet } {
  const node = graph.nodes[id];
  if (node.kind === "supremum") return { pieces: [node.body], set: node.set };
  if (node.kind === "call") return { pieces: [node.argument, graph.negate(node.argument)], set: NO_INDICES };
  const isLink = (other: NodeId) =>
    graph.nodes[other].kind === "binary" && kinkSign(graph, other) === kinkSign(graph, id);
  const pieces = graph.reach([id], (other) => !isLink(other)).filter((other) => !isLink(other));
  return { pieces, set: NO_INDICES };
}
