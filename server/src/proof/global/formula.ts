import type { Graph } from "../../expression/graph";
import type { Node, NodeId } from "../../expression/node";
import { nodeRange } from "../arithmetic";
import { ENTIRE, type Interval } from "../arithmetic/interval";

/** Expressions in some indices alone, to be enclosed many times. */
export class Formula {
  private readonly nodes: Node[];
  private readonly places = new Map<NodeId, number>();
  private readonly ranges: Interval[];
  private readonly known = (id: NodeId) => this.ranges[this.places.get(id) ?? -1];

  /** `indices` are the ids of the indices, in the order of the arguments of `at`. */
  constructor(
    graph: Graph,
    private readonly roots: readonly NodeId[],
    private readonly indices: readonly number[],
  ) {
    const order = graph.reach(roots);
    order.forEach((id, place) => this.places.set(id, place));
    this.nodes = order.map((id) => graph.nodes[id]);
    this.ranges = this.nodes.map(() => ENTIRE);
  }

  at(point: readonly Interval[]): Interval[] {
    const { nodes, ranges, indices, known } = this;
    for (let k = 0; k < nodes.length; k++) {
      const node = nodes[k];
      ranges[k] =
        node.kind === "index" ? (point[indices.indexOf(node.id)] ?? ENTIRE) : nodeRange(node, known);
    }
    return this.roots.map(known);
  }
}
