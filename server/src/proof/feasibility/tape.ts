import { BUILTINS } from "../../expression/builtins";
import type { Graph } from "../../expression/graph";
import { operandsOf, type IndexSet, type Node, type NodeId } from "../../expression/node";
import { NodeTable } from "../../expression/node-table";
import type { Interval } from "../arithmetic/interval";

/** A node whose operands are places on the tape. */
export interface Step {
  readonly id: NodeId;
  /** A variable appears as the constant that it is at this x, and an index has its axis's place as its id. */
  readonly node: Exclude<Node, { kind: "supremum" }>;
  /** As in `operandsOf`. A `min` or `max` has a third: the difference of the other two. */
  readonly operands: readonly number[];
  /** A bit per axis that the value depends on. */
  readonly axes: number;
  readonly hasVariable: boolean;
}

/** Keeps those points of a box at which a step's value is within an interval. */
export interface Condition {
  readonly step: number;
  readonly within: Interval;
  readonly isNonzero?: boolean;
}

/** An interval for each step of a tape. */
export interface Ranges {
  readonly tape: Tape;
  readonly ranges: readonly Interval[];
}

/** Some expressions and the cuts of their index set at a fixed x, operands first. */
export class Tape {
  readonly steps: Step[] = [];
  readonly roots: readonly number[];
  readonly cuts: readonly number[];
  /** The steps that depend on an index. */
  readonly varying: number[] = [];
  /** The steps that are not defined for all operands. */
  readonly partial: number[] = [];

  constructor(
    graph: Graph,
    x: ArrayLike<number>,
    roots: readonly NodeId[],
    readonly set: IndexSet,
    /** Called often during long work on the tape, which it may end by throwing. */
    readonly checkpoint = () => {},
  ) {
    const places = new NodeTable();
    const placeOf = (id: NodeId) => places.get(id) ?? -1;
    // The cuts come first, so that a box outside the set costs little.
    [...graph.reach(set.cuts), ...graph.reach(roots)].forEach((id) => {
      if (places.get(id) !== undefined) return;
      const node = this.localize(graph.nodes[id], x);
      const operands = operandsOf(node).map(placeOf);
      const hasVariable = graph.degree(id) > 0;
      if (node.kind === "binary" && (node.operator === "min" || node.operator === "max"))
        operands.push(this.push(id, { ...node, operator: "-" }, [...operands], hasVariable));
      places.add(id, this.push(id, node, operands, hasVariable));
    });
    this.roots = roots.map(placeOf);
    this.cuts = set.cuts.map(placeOf);
  }

  private localize(node: Node, x: ArrayLike<number>): Step["node"] {
    if (node.kind === "supremum") throw new Error("A claim cannot hold a supremum.");
    if (node.kind === "variable") return { kind: "constant", value: x[node.id] };
    if (node.kind !== "index") return node;
    const axis = this.set.axes.findIndex(({ id }) => id === node.id);
    if (axis < 0) throw new Error("A claim cannot hold an index outside its set.");
    return { kind: "index", id: axis };
  }

  private push(id: NodeId, node: Step["node"], operands: number[], hasVariable: boolean): number {
    let axes = node.kind === "index" ? 1 << node.id : 0;
    for (const operand of operands) axes |= this.steps[operand].axes;
    const place = this.steps.push({ id, node, operands, axes, hasVariable }) - 1;
    if (axes !== 0) this.varying.push(place);
    if (isPartial(node)) this.partial.push(place);
    return place;
  }
}

/** Whether it is not defined for all operands. */
export function isPartial(node: Node): boolean {
  switch (node.kind) {
    case "constant":
      return Number.isNaN(node.value);
    case "binary":
      return node.operator === "/" || node.operator === "^";
    case "call":
      return BUILTINS[node.name].needs !== undefined;
    default:
      return node.kind === "interp";
  }
}
