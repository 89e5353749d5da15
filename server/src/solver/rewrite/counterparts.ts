// A requirement over arrays of indices becomes its robust counterpart, with a variable for each multiplier.

import { Algebra } from "../../expression/algebra";
import type { Graph } from "../../expression/graph";
import type { Axis, NodeId } from "../../expression/node";
import { rangeOn } from "../../proof/convexity/signs";
import type { ArraySet, Cut, Entry } from "../../proof/sets/counterpart";
import { peeled } from "../../proof/sets/monotone";
import { evaluateOver } from "../../wasm/evaluate";
import type { Requirement } from "../problem";
import { valuesAt, type Image } from "../sets/image";
import type { Origin } from "../sets/origin";
import type { Unknowns } from "../sets/unknowns";
import { Random } from "../strategy/random";
import { clamp } from "../vectors";
import { between } from "./moving-ends";
import { withoutSquares } from "./squares";

/** A ball that passes its box by less than this share only touches it. */
const TOUCHING = 1e-12;
const SAMPLES = 8;
const LEAST_SHARE = 2 ** -100;

interface Setting {
  /** A generic point. */
  readonly x: Float64Array;
  readonly start: ArrayLike<number>;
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
  const { inner: coupled, outer } = peeled(set, written.node);
  const inner = withoutSquares(unknowns, set, coupled);
  const areBalls = set.cuts.map((cut) => isLoneBall(set, inner, cut, setting));
  if (hasRest && areBalls.includes(false)) return undefined;
  const multipliers = set.cuts.map((cut, k) =>
    areBalls[k] ? undefined : multiplierOf(unknowns, set, coupled, cut, setting),
  );
  const { constant, entries } = set.counterpart(
    inner,
    set.cuts.map(({ node }) => node),
    multipliers,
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
      hasSquares: inner !== coupled,
      isClosedForm: inner === coupled && !areBalls.includes(false),
      epigraphs: written.set.axes.map(
        (axis) => (byAxis.get(axis) as { epigraph?: number } | undefined)?.epigraph,
      ),
      isConcave: setting.isConcave || set.cuts.length > 0,
    },
  };
  const node = outer(new Algebra(graph).sum([constant, ...parts.map(({ value }) => value)]));
  return { node, set: set.rest, origin };
}

/** A new variable, times a guess from how the two functions vary. */
function multiplierOf(
  unknowns: Unknowns,
  set: ArraySet,
  node: NodeId,
  cut: Cut,
  { x, start }: Setting,
): NodeId {
  const { graph } = unknowns;
  const g = new Algebra(graph);
  const random = new Random(1);
  const ends = valuesAt(
    graph,
    set.ends.flatMap(({ low, high }) => [low, high]),
    x,
  );
  const d = set.axes.length;
  const points = Float64Array.from({ length: SAMPLES * d }, (_, k) => {
    const [low, high] = [ends[2 * (k % d)], ends[2 * (k % d) + 1]];
    return high - low < Infinity ? low + (high - low) * random.uniform() : clamp(random.normal(), low, high);
  });
  const ratios = [start, x].map((point) => {
    const columns = evaluateOver(graph, [node, cut.node], set.axes, point, points);
    const [own, other] = columns.map((values) => Math.max(...values) - Math.min(...values));
    return own / other;
  });
  const guess = 2 ** Math.round(Math.log2(ratios.find((ratio) => ratio > 0 && ratio < Infinity) ?? 1));
  // The formula for the top of a parabola divides by the multiplier of a curved cut.
  const isCurved = [...set.piecesOf(cut.node).pieces.values()].some(({ bend }) => graph.valueOf(bend) !== 0);
  const variable = unknowns.add(cut.isEquation ? -Infinity : isCurved ? LEAST_SHARE : 0);
  return g.scale(guess, graph.variable(variable));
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
