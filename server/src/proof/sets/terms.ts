import type { Graph } from "../../expression/graph";
import { operandsOf, type Axis, type NodeId } from "../../expression/node";

/** In place of an axis's place: a node holds none of the indices, or more than one. */
export const NO_AXIS = -1;
export const SEVERAL_AXES = -2;

/** The weight is free of the indices. The atom is an index, or else no sum or multiple. */
export interface Term {
  readonly weight: NodeId;
  readonly atom: NodeId;
}

export interface Sum {
  readonly constant: NodeId;
  readonly terms: readonly Term[];
}

/** slope·u + shift, for the index u at `place`. */
export interface Line {
  readonly place: number;
  readonly slope: NodeId;
  readonly shift: NodeId;
}

/** Takes expressions apart by some indices. Variables and other indices count as constants. */
export class Terms {
  private readonly places = new Map<NodeId, number>();
  private readonly sums = new Map<NodeId, Sum>();

  constructor(
    readonly graph: Graph,
    readonly axes: readonly Axis[],
  ) {
    axes.forEach(({ id }, place) => this.places.set(graph.index(id), place));
  }

  /** The place of the one axis that the node depends on. */
  placeOf(root: NodeId): number {
    const { graph, places } = this;
    const known = (id: NodeId) => (graph.hasIndex(id) ? places.get(id) : NO_AXIS);
    if (known(root) === undefined) {
      for (const id of graph.reach([root], (id) => known(id) !== undefined)) {
        if (known(id) !== undefined) continue;
        const below = operandsOf(graph.nodes[id]).map((operand) => known(operand) ?? NO_AXIS);
        const [first = NO_AXIS, ...others] = below.filter((place) => place !== NO_AXIS);
        places.set(id, others.every((place) => place === first) ? first : SEVERAL_AXES);
      }
    }
    return known(root) ?? NO_AXIS;
  }

  isFree(id: NodeId): boolean {
    return this.placeOf(id) === NO_AXIS;
  }

  isIndex(id: NodeId): boolean {
    return this.graph.nodes[id].kind === "index";
  }

  of(root: NodeId): Sum {
    const sum = this.sums.get(root) ?? this.takenApart(root);
    this.sums.set(root, sum);
    return sum;
  }

  /** One pass from the root down, which hands each weight on to the operands. */
  private takenApart(root: NodeId): Sum {
    const { graph } = this;
    if (this.isFree(root)) return { constant: root, terms: [] };
    const weights = new Map([[root, graph.constant(1)]]);
    const terms: Term[] = [];
    let constant = graph.constant(0);
    const give = (id: NodeId, weight: NodeId) => {
      if (this.isFree(id)) constant = graph.binary("+", constant, graph.binary("*", weight, id));
      else weights.set(id, graph.binary("+", weights.get(id) ?? graph.constant(0), weight));
    };
    for (const id of graph.reach([root], (id) => !this.isLinearStep(id)).reverse()) {
      const [node, weight] = [graph.nodes[id], weights.get(id)];
      if (weight === undefined) continue;
      if (node.kind !== "binary" || !this.isLinearStep(id)) terms.push({ weight, atom: id });
      else if (node.operator === "+" || node.operator === "-") {
        give(node.left, weight);
        give(node.right, node.operator === "+" ? weight : negated(graph, weight));
      } else if (this.isFree(node.right)) give(node.left, graph.binary(node.operator, weight, node.right));
      else give(node.right, graph.binary("*", weight, node.left));
    }
    return { constant, terms: terms.reverse() };
  }

  /** Undefined unless the node is affine in exactly one of the indices. */
  lineOf(id: NodeId): Line | undefined {
    const place = this.placeOf(id);
    if (place < 0) return undefined;
    const { constant, terms } = this.of(id);
    const isLine = terms.length === 1 && this.isIndex(terms[0].atom);
    return isLine ? { place, slope: terms[0].weight, shift: constant } : undefined;
  }

  sum(terms: readonly Term[], constant = this.graph.constant(0)): NodeId {
    const { graph } = this;
    return terms.reduce(
      (sum, term) => graph.binary("+", sum, graph.binary("*", term.weight, term.atom)),
      constant,
    );
  }

  private isLinearStep(id: NodeId): boolean {
    const node = this.graph.nodes[id];
    if (node.kind !== "binary" || this.isFree(id)) return false;
    if (node.operator === "*") return this.isFree(node.left) || this.isFree(node.right);
    return node.operator === "/" ? this.isFree(node.right) : node.operator === "+" || node.operator === "-";
  }
}

/** Minus the node, without piling up signs. */
export function negated(graph: Graph, id: NodeId): NodeId {
  const node = graph.nodes[id];
  const isNegation = node.kind === "binary" && node.operator === "*" && graph.valueOf(node.left) === -1;
  return isNegation ? node.right : graph.negate(id);
}
