// A requirement over arrays of indices becomes its robust counterpart, with a variable for each multiplier.

import { Algebra } from "../../expression/algebra";
import type { Graph } from "../../expression/graph";
import type { Axis, NodeId } from "../../expression/node";
import { MAX_INDICES } from "../../model/model";
import { rangeOn } from "../../proof/convexity/signs";
import { ArraySet, type Cut, type Entry } from "../../proof/sets/counterpart";
import { hasShape } from "../../proof/sets/tangents";
import type { Requirement } from "../problem";
import { Refusal } from "../refusal";
import { genericNear, identityOf, valuesAt, type Image } from "../sets/image";
import type { Origin } from "../sets/origin";
import { between, type FixedEnds } from "./moving-ends";

/** A ball that passes its box by less than this share only touches it. */
const TOUCHING = 1e-12;

/** The variables of a draft, to which more can be added. */
export class Unknowns {
  readonly lower: number[];
  readonly upper: number[];
  /** Those that define the added epigraph variables and that no image has taken yet. */
  readonly definitions: Requirement[] = [];
  private readonly maxima = new Map<string, number>();

  constructor(
    readonly graph: Graph,
    lower: ArrayLike<number>,
    upper: ArrayLike<number>,
  ) {
    [this.lower, this.upper] = [Array.from(lower), Array.from(upper)];
  }

  add(low: number): number {
    this.upper.push(Infinity);
    return this.lower.push(low) - 1;
  }

  /** An epigraph variable for the largest of some images. Equal lists share one. */
  maximumOf(images: readonly Image[]): number {
    const key = images
      .map(({ node, set, origin }) => [node, origin.indices, set.axes[0]?.low, set.axes[0]?.high])
      .join(";");
    const epigraph = this.maxima.get(key) ?? this.add(-Infinity);
    if (this.maxima.has(key)) return epigraph;
    this.maxima.set(key, epigraph);
    for (const { node, set, origin } of images) {
      const excess = this.graph.binary("-", node, this.graph.variable(epigraph));
      const { position } = origin.written;
      this.definitions.push({ node: excess, set: { ...set, origin }, position, equalitySide: 0, epigraph });
    }
    return epigraph;
  }
}

/**
 * The image over the set's other indices, or over the entries themselves where terms couple them. Undefined where the
 * search and the proof have to take the set as it stands. `mayLeaveBox` lets a ball that moves stand for its box.
 */
export function withoutArrays(
  unknowns: Unknowns,
  written: Requirement,
  reference: ArrayLike<number>,
  mayLeaveBox: boolean,
): FixedEnds | undefined {
  const { graph } = unknowns;
  const set = new ArraySet(unknowns, written.set);
  const x = genericNear(unknowns, reference);
  const atPoint = new ArraySet({ graph, lower: x, upper: x }, written.set);
  const isConcave = hasShape(atPoint, written.node, -1);
  const isConvexSet = set.cuts.every(
    ({ node, isEquation }) => hasShape(atPoint, node, 1) && (!isEquation || hasShape(atPoint, node, -1)),
  );
  const isSeparable = [written, ...set.cuts].every(({ node }) => set.isSeparable(node));
  const image =
    isSeparable && isConvexSet && (isConcave || isConcaveWithinCuts(atPoint, written.node))
      ? counterpartOf(unknowns, set, written, { x, isConcave, mayLeaveBox })
      : undefined;
  if (image) {
    const widths = new Set(set.ends.map(({ low, high }) => graph.binary("-", high, low)));
    return { image, widths: [...widths].filter((width) => rangeOn(set.domain, width).low < 0) };
  }
  if (written.set.axes.length <= MAX_INDICES) return undefined;
  const climbed = isConcave && isConvexSet && !isSeparable ? climbedImage(set, written) : undefined;
  if (climbed) return { image: climbed, widths: [] };
  throw new Refusal("too-many-indices", refusalOf(set, isConvexSet && (isConcave || isSeparable)), written);
}

function refusalOf({ rest, cuts }: ArraySet, hasShape: boolean): string {
  const opening = `Past ${MAX_INDICES} indices`;
  if (!hasShape || (rest.axes.length === 0 && cuts.length > 0))
    return `${opening}, the function must be concave in them on a bounded convex set, or separable on a box; use fewer indices, or such a form.`;
  return rest.axes.length > 0
    ? `${opening}, an interval beside an array needs a box or a ball, and a function that is affine in the array; use fewer indices, or an integer loop in place of the interval.`
    : `${opening}, this function needs finite ends that do not move; give the array such ends.`;
}

/** On the axes that no cut holds, a separable function may have any shape. */
function isConcaveWithinCuts(set: ArraySet, node: NodeId): boolean {
  const held = new Set(set.cuts.flatMap((cut) => [...set.piecesOf(cut.node).pieces.keys()]));
  const within = set.terms.of(node).terms.filter(({ atom }) => held.has(set.terms.placeOf(atom)));
  return hasShape(set, set.terms.sum(within), -1);
}

interface Setting {
  /** A generic point. */
  readonly x: Float64Array;
  readonly isConcave: boolean;
  readonly mayLeaveBox: boolean;
}

/** For a separable function and separable cuts. */
export function counterpartOf(
  unknowns: Unknowns,
  set: ArraySet,
  written: Requirement,
  setting: Setting,
): Image | undefined {
  const { graph } = unknowns;
  const hasRest = set.rest.axes.length > 0;
  const areBalls = set.cuts.map((cut) => isLoneBall(set, written.node, cut, setting));
  if (hasRest && areBalls.includes(false)) return undefined;
  const multipliers = set.cuts.map(({ isEquation }, k) =>
    areBalls[k] ? undefined : unknowns.add(isEquation ? -Infinity : 0),
  );
  const { constant, entries } = set.counterpart(
    written.node,
    set.cuts.map(({ node }) => node),
    multipliers.map((i) => (i === undefined ? undefined : graph.variable(i))),
  );
  const isInfinite = (end: NodeId) => Math.abs(graph.valueOf(end) ?? 0) === Infinity;
  if (
    entries.some(
      ({ candidates, low, high }) => !candidates && (hasRest || isInfinite(low) || isInfinite(high)),
    )
  )
    return undefined;

  const parts = entries.map((entry, place) => {
    const { candidates } = entry;
    const best = candidates?.reduce((a, b) => ({
      at: graph.select("<", graph.binary("-", a.value, b.value), b.at, a.at),
      value: graph.binary("max", a.value, b.value),
    }));
    if (best && (hasRest || candidates?.length === 1 || graph.degree(best.value) === 0)) return best;
    const epigraph = unknowns.maximumOf(imagesOf(graph, entry, set.axes[place], written));
    return { at: best?.at ?? entry.low, value: graph.variable(epigraph), epigraph };
  });
  const byAxis = new Map(set.axes.map((axis, place) => [axis, parts[place]]));
  const origin: Origin = {
    written,
    role: "image",
    indices: written.set.axes.map((axis) => byAxis.get(axis)?.at ?? graph.index(axis.id)),
    inverse: set.rest.axes.map(({ id }) => graph.index(id)),
    counterpart: {
      multipliers,
      epigraphs: written.set.axes.map(
        (axis) => (byAxis.get(axis) as { epigraph?: number } | undefined)?.epigraph,
      ),
      isConcave: setting.isConcave || set.cuts.length > 0,
    },
  };
  const node = new Algebra(graph).sum([constant, ...parts.map(({ value }) => value)]);
  return { node, set: set.rest, origin };
}

function imagesOf(
  graph: Graph,
  { candidates, piece, low, high }: Entry,
  { id, name }: Axis,
  written: Requirement,
): Image[] {
  const origin = { written, role: "entry", inverse: [] } as const;
  if (candidates)
    return candidates.map(({ at, value }) => ({
      node: value,
      set: { axes: [], cuts: [] },
      origin: { ...origin, indices: [at] },
    }));
  const index = graph.index(id);
  const [from, to] = [graph.valueOf(low), graph.valueOf(high)];
  const same = { low: from ?? 0, high: to ?? 0, forward: index, backward: index };
  const change = from !== undefined && to !== undefined ? same : between(graph, index, { low, high });
  const node = graph.substitute(piece, new Map([[index, change.forward]]));
  const set = { axes: [{ id, name, low: change.low, high: change.high }], cuts: [] };
  return [{ node, set, origin: { ...origin, indices: [change.forward], inverse: [change.backward] } }];
}

/** Whether the cut is an ellipsoid inside the box, whose indices no other cut holds and the function is affine in. */
function isLoneBall(set: ArraySet, node: NodeId, cut: Cut, { x, mayLeaveBox }: Setting): boolean {
  const { graph } = set.domain;
  const g = new Algebra(graph);
  const ball = set.ellipsoidOf(cut.node);
  if (!ball) return false;
  const { pieces } = set.piecesOf(node);
  const held = new Set(
    set.cuts.flatMap((other) => (other === cut ? [] : [...set.piecesOf(other.node).pieces.keys()])),
  );
  if ([...ball.axes.keys()].some((place) => held.has(place) || pieces.get(place)?.isAffine === false))
    return false;
  const excesses = [...ball.axes].flatMap(([place, { centre, bend }]) => {
    const reach = g.scale(1 - TOUCHING, g.over(ball.radius, g.call("sqrt", bend)));
    return [
      g.minus(g.plus(centre, reach), set.ends[place].high),
      g.minus(set.ends[place].low, g.minus(centre, reach)),
    ];
  });
  if (excesses.every((excess) => rangeOn(set.domain, excess).high <= 0)) return true;
  const isKnown = excesses.every((excess) => !graph.hasIndex(excess));
  return mayLeaveBox && isKnown && valuesAt(graph, excesses, x).every((excess) => excess <= 0);
}

/** A concave function on a convex set has one peak, which the search reaches by one climb. */
function climbedImage(set: ArraySet, written: Requirement): Image | undefined {
  const { graph } = set.domain;
  const axes = set.axes.map(({ id, name }, place) => {
    const { low, high } = set.ends[place];
    return { id, name, low: graph.valueOf(low) ?? NaN, high: graph.valueOf(high) ?? NaN };
  });
  const cuts = set.cuts.flatMap(({ node, isEquation }) => (isEquation ? [node, graph.negate(node)] : [node]));
  const isFixed =
    axes.every(({ low, high }) => high - low < Infinity) && cuts.every((cut) => graph.degree(cut) === 0);
  if (!isFixed || set.rest.axes.length + set.rest.cuts.length > 0) return undefined;
  return { ...identityOf(graph, written), set: { axes, cuts } };
}
