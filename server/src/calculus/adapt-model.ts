import type { Graph } from "../expression/graph";
import { NO_INDICES, keyOfSet, type Axis, type IndexSet, type NodeId } from "../expression/node";
import type { Model, Written, WrittenList } from "../model/model";
import { Folding } from "./folding";
import { Integrator } from "./integrator";
import { mayOverflow } from "./overflow";
import type { Rewriting } from "./rewriting";
import type { Setting } from "./setting";

/**
 * What depends on the ranges of the indices and variables: a form that does not overflow, and for each integral a rule
 * that suits the start and any answers so far.
 */
export function adaptModel(model: Model, found: Pick<Setting, "answers" | "cuts" | "spend"> = {}): Model {
  const { graph, lower, upper, start } = model;
  if (graph.integrals.size === 0 && !mayOverflow(graph)) return model;
  const g = new Folding(graph);
  const inner = axesOfSuprema(graph);
  const originals = new Map<NodeId, NodeId>();
  const onCopy = (copy: NodeId, original: NodeId) => {
    if (copy > original && !originals.has(copy)) originals.set(copy, original);
  };
  const rewritings = new Map<string, Rewriting>();
  const rewritingOn = (set: IndexSet) => {
    const key = keyOfSet(set);
    const setting = { ...found, axes: [...set.axes, ...inner], lower, upper, start, onCopy };
    if (!rewritings.has(key)) rewritings.set(key, new Integrator(g, setting).adaptation());
    return rewritings.get(key)!;
  };
  const originOf: Model["originOf"] = (node) =>
    model.originOf(node) ?? (originals.has(node) ? originOf(originals.get(node)!) : undefined);
  return { ...rewritten(model, rewritingOn), originOf };
}

/** No other set uses their ids. */
export function axesOfSuprema(graph: Graph): Axis[] {
  return graph.nodes.flatMap((node) => (node.kind === "supremum" ? node.set.axes : []));
}

function rewritten(model: Model, rewritingOn: (set: IndexSet) => Rewriting): Model {
  const { of } = rewritingOn(NO_INDICES);
  const written = <Item extends Written>(item: Item, set = NO_INDICES): Item => ({
    ...item,
    node: rewritingOn(set).of(item.node),
  });
  const list = <Item extends Pick<WrittenList, "nodes">>(item: Item): Item => ({
    ...item,
    nodes: item.nodes.map(of),
  });
  return {
    ...model,
    objective: written(model.objective),
    constraints: model.constraints.map((constraint) => ({
      ...constraint,
      sides: constraint.sides.map((side) => written(side, constraint.set)),
      set: rewritingOn(constraint.set).ofSet(constraint.set),
    })),
    plots: model.plots.map((plot) => ({
      ...plot,
      curves: plot.curves.map((curve) => written(curve, plot.set)),
      against: plot.against && written(plot.against, plot.set),
      set: rewritingOn(plot.set).ofSet(plot.set),
    })),
    arrayPlots: model.arrayPlots.map((plot) => ({
      ...plot,
      lists: plot.lists.map(list),
      against: plot.against && list(plot.against),
    })),
    shown: model.shown.map(list),
  };
}
