import { CalculusFault } from "../../expression/fault";
import type { Integral, NodeId } from "../../expression/node";
import { dependentsOf, functionOf, leavesOf } from "../dependence";
import type { Folding } from "../folding";
import { forEachPoint, pointsIn, type Panel } from "./gauss";

/** An integral that has no rule yet. */
export type Wanted = Omit<Integral, "panels" | "sum">;

export type OnCopy = Parameters<typeof functionOf>[3];

const MOST_NODES = 1_000_000;
const PROVISIONAL_POINTS = 4;
const DEEPEST_NESTING = 3;

/** The weighted sum of the integrand at the panels' points. */
export function ruleSum(g: Folding, wanted: Wanted, panels: readonly Panel[], onCopy?: OnCopy): NodeId {
  const { integrand, index } = wanted;
  // A spline or a table that vanishes at a point makes no node there, so the nodes are counted as they come.
  const mostNodes = g.graph.nodes.length + MOST_NODES;
  const valueAt = functionOf(g, integrand, index, onCopy);
  let sum = g.zero;
  for (const panel of panels) {
    forEachPoint(panel, (at, weight) => {
      const value = valueAt(at);
      if (value !== g.zero) sum = g.plus(sum, g.graph.binary("*", g.number(weight), value));
      if (g.graph.nodes.length <= mostNodes) return;
      const size = `${pointsIn(panels)} points, and more than ${MOST_NODES.toLocaleString("en")} operations`;
      throw new CalculusFault("too-large", `This integral takes ${size}.`);
    });
  }
  return sum;
}

/** A rule whose error is left for the proof to bound. */
export function inexactRule(g: Folding, wanted: Wanted, panels: readonly Panel[], onCopy?: OnCopy): NodeId {
  const { graph } = g;
  const { integrand, index, low, high, unsplit } = wanted;
  let sum = ruleSum(g, wanted, panels, onCopy);
  // The points may all miss a branch of an `if`, but the node must show all that the integral depends on.
  const shown = new Set([index, ...leavesOf(graph, sum)]);
  for (const leaf of leavesOf(graph, integrand))
    if (!shown.has(leaf) || (graph.degree(leaf) > 0 && graph.degree(sum) < graph.degree(integrand)))
      sum = g.plus(sum, graph.binary("*", g.zero, g.call("abs", leaf)));
  return graph.rule({ integrand, index, low, high, panels, sum, unsplit });
}

/** Holds the place of an integral until the ranges of its other indices and variables are known. */
export function provisionalRule(g: Folding, wanted: Wanted): NodeId {
  const { integrand, index, low, high } = wanted;
  if (nestingOf(g, integrand) >= DEEPEST_NESTING) {
    const message = `This integral needs adaptive rules over more than ${DEEPEST_NESTING} indices at once, which takes too many points.`;
    throw new CalculusFault("too-large", message);
  }
  return dependentsOf(g.graph, integrand, index).size === 0
    ? g.scale(high - low, integrand)
    : inexactRule(g, wanted, [{ low, high, points: PROVISIONAL_POINTS }]);
}

function nestingOf(g: Folding, root: NodeId): number {
  const { integrals } = g.graph;
  return g.graph
    .reach([root], (id) => integrals.has(id))
    .reduce(
      (most, id) =>
        integrals.has(id) ? Math.max(most, 1 + nestingOf(g, integrals.get(id)!.integrand)) : most,
      0,
    );
}
