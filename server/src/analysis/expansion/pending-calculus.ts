// Stands in for server/src/calculus, and refuses what only that can do.

import { CalculusFault } from "../../expression/fault";
import type { Graph } from "../../expression/graph";
import type { Limits, NodeId } from "../../expression/node";
import type { Model } from "../../model/model";

export const MAX_DERIVATIVE_ORDER = 20;

export const differentiate: (graph: Graph, root: NodeId, index: NodeId) => NodeId = () => {
  throw new CalculusFault("bad-derivative", "Derivatives are not available yet.");
};

export const integrate: (graph: Graph, integrand: NodeId, limits: readonly Limits[]) => NodeId = () => {
  throw new CalculusFault("bad-integral", "Integrals are not available yet.");
};

export function substitute(graph: Graph, root: NodeId, replacements: ReadonlyMap<NodeId, NodeId>): NodeId {
  return graph.substitute(root, replacements);
}

export function adaptModel(model: Model): Model {
  return model;
}
