import { Algebra } from "../../expression/algebra";
import { isMoving, type Graph } from "../../expression/graph";
import type { Axis, NodeId } from "../../expression/node";
import { rangeOn } from "../../proof/convexity/signs";
import { endsOf, extreme, plainCuts, type Ends } from "../../proof/sets/cuts";
import { isUnbounded } from "../../proof/sets/kinds";
import { Terms, negated } from "../../proof/sets/terms";
import { changed, type Change, type Image, type Variables } from "../sets/image";

export interface FixedEnds {
  readonly image: Image;
  /** Where one of these is negative the set is empty. They may depend on the image's indices. */
  readonly widths: NodeId[];
}

/** Writes each index whose ends move as t = low + s·(high − low), with s in [0, 1]. */
export function withFixedEnds(variables: Variables, image: Image): FixedEnds {
  const { graph } = variables;
  const { axes, cuts } = image.set;
  const domain = { ...variables, axes };
  const terms = new Terms(graph, axes);
  const isMapped = (axis: Axis) => isUnbounded(axis) || isMoving(graph, image.set);
  const written = axes.map((axis) => (isMapped(axis) ? axis.ends : undefined));
  const ofEnds = new Set(written.flatMap((ends, place) => (ends ? cutsOf(graph, axes[place], ends) : [])));
  const fixed = cuts.filter((cut) => graph.degree(cut) === 0 && !ofEnds.has(cut));
  const moving = cuts.filter((cut) => graph.degree(cut) > 0 && !ofEnds.has(cut));
  const widths = moving.filter((cut) => terms.isFree(cut)).map((cut) => negated(graph, cut));

  // A cut such as abs(t − c) ≤ r gives two ends. One that leaves other pieces stays whole.
  const lines = moving.map((cut) => plainCuts(domain, terms, [cut]));
  const areEnds = lines.map((pieces) => endsOf(domain, terms, pieces).others.length === 0);
  const { ends } = endsOf(domain, terms, lines.filter((_, k) => areEnds[k]).flat());
  const others = moving.filter((cut, k) => !areEnds[k] && !terms.isFree(cut));

  const changes = new Map<number, Change>();
  const forward = new Map<NodeId, NodeId>();
  const inNewIndices = (node: NodeId) => graph.substitute(node, forward);
  axes.forEach((axis, place) => {
    const own = narrowest({ ...variables, axes }, axis, ends[place], written[place]);
    if (graph.valueOf(own.low) !== undefined && graph.valueOf(own.high) !== undefined) return;
    const index = graph.index(axis.id);
    const [low, high] = [own.low, own.high].map(inNewIndices);
    const change = { ...between(graph, index, { low, high }), backward: between(graph, index, own).backward };
    if (change.low === 0 && change.high === 1) widths.push(graph.binary("-", high, low));
    changes.set(place, change);
    forward.set(index, change.forward);
  });
  const result = changed(graph, { ...image, set: { axes, cuts: [...fixed, ...others] } }, changes);
  const mayBeNegative = (width: NodeId) => rangeOn({ ...variables, axes: result.set.axes }, width).low < 0;
  return { image: result, widths: widths.filter(mayBeNegative) };
}

function cutsOf(graph: Graph, { id }: Axis, { low, high }: Ends): NodeId[] {
  return [graph.binary("-", low, graph.index(id)), graph.binary("-", graph.index(id), high)];
}

/** The axis's own limits only enclose the ends that were written. */
function narrowest(
  domain: Variables & { axes: readonly Axis[] },
  axis: Axis,
  found: Ends,
  written?: Ends,
): Ends {
  if (!written) return found;
  const isLimit = (end: NodeId, limit: number) => domain.graph.valueOf(end) === limit;
  return {
    low: isLimit(found.low, axis.low) ? written.low : extreme(domain, "max", written.low, found.low),
    high: isLimit(found.high, axis.high) ? written.high : extreme(domain, "min", written.high, found.high),
  };
}

/** With one infinite end, the index is measured from the other. */
export function between(graph: Graph, index: NodeId, { low, high }: Ends): Change {
  const g = new Algebra(graph);
  const from = (end: NodeId) => ({ forward: g.plus(end, index), backward: g.minus(index, end) });
  if (graph.valueOf(high) === Infinity) return { low: 0, high: Infinity, ...from(low) };
  if (graph.valueOf(low) === -Infinity) return { low: -Infinity, high: 0, ...from(high) };
  const width = g.minus(high, low);
  // The mean of the ends is exact at both of them, where the edge of a domain may lie.
  const parts = [
    [g.minus(g.number(1), index), low],
    [index, high],
  ].filter(([, end]) => graph.valueOf(end) !== 0);
  const forward = g.sum(parts.map(([share, end]) => g.times(share, end)));
  return { low: 0, high: 1, forward, backward: g.over(g.minus(index, low), width) };
}
