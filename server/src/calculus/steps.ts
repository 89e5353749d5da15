import type { Graph } from "../expression/graph";
import { operandsOf, type Node, type NodeId } from "../expression/node";

/** A node, with its operands as places among the steps. */
export interface Step {
  readonly id: NodeId;
  readonly node: Node;
  readonly operands: readonly number[];
}

/** Some expressions as a straight-line program. */
export class Steps {
  readonly list: Step[] = [];
  private readonly places = new Map<NodeId, number>();

  constructor(graph: Graph, roots: readonly NodeId[]) {
    for (const id of graph.reach(roots)) {
      const node = graph.nodes[id];
      const operands = operandsOf(node).map((operand) => this.placeOf(operand));
      this.places.set(id, this.list.push({ id, node, operands }) - 1);
    }
  }

  placeOf(id: NodeId): number {
    return this.places.get(id) ?? -1;
  }

  /** The places of the steps that change with some leaves. */
  changingWith(leaves: readonly NodeId[]): number[] {
    const changes: boolean[] = [];
    for (const { id, operands } of this.list)
      changes.push(leaves.includes(id) || operands.some((operand) => changes[operand]));
    return [...changes.keys()].filter((place) => changes[place]);
  }
}
