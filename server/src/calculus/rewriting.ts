import type { Graph } from "../expression/graph";
import { operandsOf, type IndexSet, type NodeId } from "../expression/node";
import type { Folding } from "./folding";

/** Gives another node in place of one, or nothing. `rewritten` knows the node's operands. */
export type Replacer = (id: NodeId, rewritten: (id: NodeId) => NodeId) => NodeId | undefined;

/** Builds expressions anew from the bottom up. It looks into the sets of suprema, and not into rules. */
export class Rewriting {
  private readonly done = new Map<NodeId, NodeId>();
  private readonly graph: Graph;

  constructor(
    private readonly g: Folding,
    private readonly replace: Replacer,
    private readonly onCopy?: (copy: NodeId, original: NodeId) => void,
  ) {
    this.graph = g.graph;
  }

  readonly of = (root: NodeId): NodeId => {
    const { graph, done } = this;
    if (done.has(root)) return done.get(root)!;
    for (const id of graph.reach([root], (id) => done.has(id) || graph.integrals.has(id))) {
      if (done.has(id)) continue;
      const copy = this.replace(id, this.of) ?? (graph.integrals.has(id) ? id : this.rebuilt(id));
      done.set(id, copy);
      if (copy !== id) this.onCopy?.(copy, id);
    }
    return done.get(root)!;
  };

  /** The same set where nothing in it changes. */
  ofSet(set: IndexSet): IndexSet {
    if (nodesOf(set).every((id) => this.of(id) === id)) return set;
    const axes = set.axes.map((axis) =>
      axis.ends ? { ...axis, ends: { low: this.of(axis.ends.low), high: this.of(axis.ends.high) } } : axis,
    );
    return { ...set, axes, cuts: set.cuts.map(this.of) };
  }

  private rebuilt(id: NodeId): NodeId {
    const node = this.graph.nodes[id];
    const before = operandsOf(node);
    const after = before.map(this.of);
    const isSame = after.every((operand, k) => operand === before[k]);
    if (node.kind !== "supremum") return isSame ? id : this.g.rebuild(id, after);
    const set = this.ofSet(node.set);
    return isSame && set === node.set ? id : this.graph.supremum(set, after[0]);
  }
}

export function nodesOf({ axes, cuts }: IndexSet): NodeId[] {
  return [...cuts, ...axes.flatMap(({ ends }) => (ends ? [ends.low, ends.high] : []))];
}
