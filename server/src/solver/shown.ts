// The values of `show`. With x fixed, a supremum is the objective of a model that has nothing left to choose.

import type { Graph } from "../expression/graph";
import type { Axis, IndexSet, NodeId, Range } from "../expression/node";
import type { Model, Shown } from "../model/model";
import type { ShownValue } from "../model/result";
import { setOwn } from "../model/set-own";
import { evaluateOver } from "../wasm/evaluate";
import { compassMaximum } from "./compass-search";
import { finiteOrNull } from "./outcome/naming";
import { NO_POINTS } from "./separation";

export interface Minimiser {
  /** The optimum of a model, or NaN. */
  optimumOf(model: Model): number;
  shouldStop(): boolean;
}

export function shownValues(model: Model, x: ArrayLike<number>, minimiser: Minimiser) {
  const values: Record<string, ShownValue> = {};
  const evaluator = new Evaluator(model, x, minimiser);
  for (const shown of model.shown) setOwn(values, shown.name, shaped(shown, evaluator.valuesOf(shown.nodes)));
  return values;
}

function shaped({ ranges, isComplex }: Shown, numbers: readonly number[]): ShownValue {
  let next = 0;
  const entry = (): ShownValue => {
    const re = finiteOrNull(numbers[next++]);
    const im = isComplex ? finiteOrNull(numbers[next++]) : 0;
    return re === null || im === null ? null : isComplex ? { re, im } : re;
  };
  const nested = ([first, ...rest]: readonly Range[]): ShownValue =>
    first ? Array.from({ length: first.count }, () => nested(rest)) : entry();
  return nested(ranges);
}

/** The values of the indices of the suprema that enclose a node, by id. */
type Scope = ReadonlyMap<number, number>;

class Evaluator {
  private readonly graph: Graph;
  /** Of suprema, by the node and the values of the enclosing indices that it uses. */
  private readonly known = new Map<string, number>();

  constructor(
    private readonly model: Model,
    private readonly x: ArrayLike<number>,
    private readonly minimiser: Minimiser,
  ) {
    this.graph = model.graph;
  }

  valuesOf(roots: readonly NodeId[], scope: Scope = new Map()): number[] {
    const isPlain = scope.size === 0 && !roots.some((root) => this.graph.hasSupremum(root));
    const nodes = isPlain ? roots : this.fixed(roots, scope);
    return evaluateOver(this.graph, nodes, [], this.x, NO_POINTS).map(([value]) => value);
  }

  /** The roots with numbers for the variables, for the indices in scope and for the suprema. */
  private fixed(roots: readonly NodeId[], scope: Scope): NodeId[] {
    const { graph } = this;
    const numbers = new Map<NodeId, NodeId>();
    for (const id of graph.reach(roots, (id) => graph.nodes[id].kind === "supremum")) {
      const node = graph.nodes[id];
      if (node.kind === "variable") numbers.set(id, graph.constant(this.x[node.id]));
      else if (node.kind === "supremum") numbers.set(id, graph.constant(this.supremum(id, node, scope)));
      else if (node.kind === "index" && scope.has(node.id))
        numbers.set(id, graph.constant(scope.get(node.id) as number));
    }
    return roots.map(graph.rewrite(roots, (id) => numbers.get(id)));
  }

  private supremum(id: NodeId, { set, body }: { set: IndexSet; body: NodeId }, scope: Scope): number {
    const used = this.indicesIn([id]);
    const key = `${id} ${[...scope].filter(([index]) => used.has(index)).join()}`;
    let value = this.known.get(key);
    if (value === undefined) this.known.set(key, (value = this.maximum(set, body, scope)));
    return value;
  }

  private maximum(set: IndexSet, body: NodeId, scope: Scope): number {
    const { graph, model, minimiser } = this;
    if (minimiser.shouldStop()) return NaN;
    const axes = set.axes.map((axis) => this.withFixedEnds(axis, set, scope));
    if (axes.some(({ low, high }) => !(low <= high))) return -Infinity;
    if (this.hasDependentSupremum(body, set)) {
      return compassMaximum(axes, (at) => {
        const inner = new Map([...scope, ...axes.map(({ id }, k) => [id, at[k]] as const)]);
        const isInside = this.valuesOf(set.cuts, inner).every((cut) => cut <= 0);
        return isInside ? this.valuesOf([body], inner)[0] : -Infinity;
      });
    }
    const [fixedBody, ...cuts] = this.fixed([body, ...set.cuts], scope);
    const node = graph.supremum({ axes, cuts }, fixedBody);
    return minimiser.optimumOf({
      ...model,
      variables: [{ name: "x", first: 0, ranges: [], place: model.objective.place }],
      lower: [0],
      upper: [0],
      start: [0],
      objective: { ...model.objective, sense: "minimize", node },
      constraints: [],
    });
  }

  /** An end that depends on another index of the set stays a cut. */
  private withFixedEnds(axis: Axis, { axes }: IndexSet, scope: Scope): Axis {
    if (!axis.ends) return axis;
    const [low, high] = this.fixed([axis.ends.low, axis.ends.high], scope);
    const used = this.indicesIn([low, high]);
    if (axes.some(({ id }) => used.has(id))) return { ...axis, ends: { low, high } };
    const ends = this.valuesOf([low, high]);
    return { ...axis, low: ends[0], high: ends[1], ends: undefined };
  }

  private hasDependentSupremum(body: NodeId, { axes }: IndexSet): boolean {
    const { graph } = this;
    if (!graph.hasSupremum(body)) return false;
    const used = this.indicesIn(graph.reach([body]).filter((id) => graph.nodes[id].kind === "supremum"));
    return axes.some(({ id }) => used.has(id));
  }

  /** Those in the cuts of a supremum count too. */
  private indicesIn(roots: readonly NodeId[], found = new Set<number>()): Set<number> {
    for (const id of this.graph.reach(roots)) {
      const node = this.graph.nodes[id];
      if (node.kind === "index") found.add(node.id);
      else if (node.kind === "supremum") this.indicesIn(node.set.cuts, found);
    }
    return found;
  }
}
