// Index points for a set that moves with the variables. A point constrains only those x whose set holds it.

import { Algebra } from "../../expression/algebra";
import type { Graph } from "../../expression/graph";
import type { Axis, NodeId } from "../../expression/node";
import { exactly, type Interval } from "../arithmetic/interval";
import type { Bounds, Inequality } from "./program";
import { Ranges } from "./ranges";
import { Tape } from "./tape";

/** As a share of an axis. */
const LEAST_STEP = 1e-8;
const HALVINGS = 8;

export interface Stretched {
  readonly inequality: Inequality;
  /** Per axis with moving ends: the new index, from x and the old ones. */
  readonly shares: ReadonlyMap<number, NodeId>;
}

/** An index between ends that move becomes its share of the way between them, so that its points move along. */
export function stretched(graph: Graph, { node, set }: Inequality): Stretched {
  const g = new Algebra(graph);
  const shares = new Map<number, NodeId>();
  const olds = new Map<NodeId, NodeId>();
  const widths: NodeId[] = [];
  let { cuts } = set;
  const axes = set.axes.map((axis, place) => {
    if (!axis.ends) return axis;
    const { low, high } = axis.ends;
    const isPlain = (end: NodeId) => !graph.hasIndex(end) && Number.isFinite(graph.valueOf(end) ?? 0);
    if (!isPlain(low) || !isPlain(high) || graph.degree(low) + graph.degree(high) === 0) return axis;
    const index = graph.index(axis.id);
    cuts = cuts.filter((cut) => cut !== g.minus(low, index) && cut !== g.minus(index, high));
    widths.push(g.minus(low, high));
    shares.set(place, g.over(g.minus(index, low), g.minus(high, low)));
    olds.set(index, g.plus(g.times(g.minus(g.number(1), index), low), g.times(index, high)));
    return { id: axis.id, name: axis.name, low: 0, high: 1 };
  });
  if (shares.size === 0) return { inequality: { node, set }, shares };
  const moved = [...cuts.map((cut) => graph.substitute(cut, olds)), ...widths];
  return { inequality: { node: graph.substitute(node, olds), set: { axes, cuts: moved } }, shares };
}

/** A worst point lies on the edge of its set, where it constrains only some x of a box. This moves it inward. */
export class Membership {
  private readonly body: Ranges;
  private readonly outside: Ranges;

  /** `outside` is the largest of the cuts that move. */
  constructor(
    graph: Graph,
    body: NodeId,
    outside: NodeId,
    private readonly axes: readonly Axis[],
  ) {
    [this.body, this.outside] = [body, outside].map((node) => new Ranges(new Tape(graph, node, axes)));
  }

  /** Where the inequality fails on the whole box: as deep into the set at x as it does. Else into all the box's sets. */
  inward(hint: number[], x: number[], box: Bounds): number[] {
    const fails = (point: number[]) => rangeAt(this.body, point, box).low > 0;
    const isFailing = fails(hint);
    const owners = isFailing ? { lower: x, upper: x } : box;
    const excessAt = (point: number[]) => rangeAt(this.outside, point, owners).high;
    const scales = this.axes.map(({ low, high }, k) =>
      high - low < Infinity ? high - low : Math.abs(hint[k]) || 1,
    );
    const excess = excessAt(hint);
    const slopes = hint.map((t, k) => excessAt(hint.with(k, t + LEAST_STEP * scales[k])) - excess);
    const steepness = Math.hypot(...slopes);
    if (!(steepness > 0 && steepness < Infinity)) return hint;
    const along = (step: number) => hint.map((t, k) => t - (step * scales[k] * slopes[k]) / steepness);
    const deepens = (step: number) => excessAt(along(step)) < excessAt(along(step * (1 - 2 ** -HALVINGS)));
    if (isFailing) return along(lastStep((step) => fails(along(step)) && deepens(step))[0]);
    const inside = excess > 0 ? along(lastStep((step) => excessAt(along(step)) > 0)[1]) : hint;
    return excessAt(inside) <= 0 ? inside : hint;
  }
}

function rangeAt(ranges: Ranges, point: number[], box: Bounds): Interval {
  ranges.forward(box, ranges.tape.givensAt(point.map(exactly)));
  return ranges.at(ranges.low.length - 1);
}

/** Two steps, close together, between which the test first fails. */
function lastStep(passes: (step: number) => boolean): [number, number] {
  let [good, bad] = [0, LEAST_STEP];
  while (bad < 1 && passes(bad)) [good, bad] = [bad, 4 * bad];
  for (let halvings = 0; halvings < HALVINGS; halvings++) {
    const middle = (good + bad) / 2;
    if (passes(middle)) good = middle;
    else bad = middle;
  }
  return [good, bad];
}
