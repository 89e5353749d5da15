import type { Graph } from "../../expression/graph";
import type { Axis, IndexSet, NodeId } from "../../expression/node";
import { substituted } from "../../proof/sets/substitution";
import { evaluateOver } from "../../wasm/evaluate";
import type { Requirement } from "../problem";
import { NO_POINTS } from "../separation";
import { clamp } from "../vectors";
import type { Origin } from "./origin";

/** A written requirement in other indices. These keep the ids of those that they replace. */
export interface Image {
  readonly node: NodeId;
  readonly set: IndexSet;
  readonly origin: Origin;
}

/** The variables of a draft, with bounds for all of them. */
export interface Variables {
  readonly graph: Graph;
  readonly lower: ArrayLike<number>;
  readonly upper: ArrayLike<number>;
}

/** For one index: its new range, its old value from the new indices, and its new value from the old. */
export interface Change {
  readonly low: number;
  readonly high: number;
  readonly forward: NodeId;
  readonly backward: NodeId;
}

export function identityOf(graph: Graph, written: Requirement): Image {
  const indices = written.set.axes.map(({ id }) => graph.index(id));
  return {
    node: written.node,
    set: written.set,
    origin: { written, role: "image", indices, inverse: indices },
  };
}

/** After a change of the indices at some places. */
export function changed(
  graph: Graph,
  { node, set, origin }: Image,
  changes: ReadonlyMap<number, Change>,
): Image {
  if (changes.size === 0) return { node, set, origin };
  const own = set.axes.map(({ id }) => graph.index(id));
  const forward = new Map(Array.from(changes, ([place, change]) => [own[place], change.forward]));
  const [image, ...others] = substituted(graph, [node, ...set.cuts, ...origin.indices], forward);
  const backward = own.map((index, place) => changes.get(place)?.backward ?? index);
  const inverse = substituted(
    graph,
    backward,
    new Map(own.map((index, place) => [index, origin.inverse[place]])),
  );
  const axes = set.axes.map((axis, place): Axis => {
    const { low, high } = changes.get(place) ?? axis;
    return { id: axis.id, name: axis.name, low, high };
  });
  const cuts = others.splice(0, set.cuts.length);
  return { node: image, set: { axes, cuts }, origin: { ...origin, indices: others, inverse } };
}

export function requirementOf({ node, set, origin }: Image): Requirement {
  return { ...origin.written, node, set: { ...set, origin } };
}

/** A requirement without indices that comes with a written one, and defines none of its variables. */
export function companionOf(node: NodeId, origin: Omit<Origin, "indices" | "inverse">): Requirement {
  const set = { axes: [], cuts: [], origin: { ...origin, indices: [], inverse: [] } };
  return { node, set, position: origin.written.position, equalitySide: 0 };
}

/** A point near x at which nothing vanishes by chance, as terms do at a start of 0. */
export function genericNear({ lower, upper }: Variables, x: ArrayLike<number>): Float64Array {
  return Float64Array.from(lower, (low, i) => {
    const size = Math.min(Math.abs(x[i] ?? 0) || 1, (upper[i] - low) / 2);
    const step = size * (0.1 + 0.2 * ((i * Math.SQRT2) % 1));
    const from = x[i] ?? 0;
    return clamp(from + step <= upper[i] ? from + step : from - step, low, upper[i]);
  });
}

/** Of nodes without indices. */
export function valuesAt(graph: Graph, roots: readonly NodeId[], x: ArrayLike<number>): number[] {
  return evaluateOver(graph, roots, [], x, NO_POINTS).map(([value]) => value);
}
