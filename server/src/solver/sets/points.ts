// Between the points of an image and those of the set as it was written.

import { vectorOf } from "../../expression/buffers";
import type { Graph } from "../../expression/graph";
import { NO_INDICES, type Axis, type NodeId } from "../../expression/node";
import { compileTape, type Tape } from "../../expression/tape";
import { groupBy } from "../../model/group-by";
import { hasManyEntries } from "../../proof/sets/kinds";
import { evaluateTape } from "../../wasm/evaluate";
import type { Condition, Problem } from "../problem";
import { NO_POINTS, type IndexPoint, type Peak, type Separation, type Support } from "../separation";
import { clamp } from "../vectors";

/** As a share of an axis: a point this little outside an image's box is on its face. */
const ON_FACE = 1e-9;
/** A function within this many allowances of 0 is on its limit. */
export const ON_LIMIT = 10;
const PLATEAU_PROBES = 8;

const tapes = new WeakMap<readonly NodeId[], Tape>();

function mapped(
  graph: Graph,
  nodes: readonly NodeId[],
  axes: readonly Axis[],
  x: Float64Array,
  at: Float64Array,
) {
  const tape = tapes.get(nodes) ?? compileTape(graph, nodes, axes);
  tapes.set(nodes, tape);
  return vectorOf(evaluateTape(tape, x, at).map(([value]) => value));
}

/** The same point in the written indices. One that stands for none, as a width's does, comes without indices. */
export function writtenPoint({ graph }: Problem, point: IndexPoint, x: Float64Array): IndexPoint {
  const { condition, at } = point;
  const { origin, axes } = condition.set;
  if (!origin) return point;
  const hasPoint = origin.role === "image" || origin.role === "limit";
  const { node, set } = origin.written;
  return {
    condition: { ...condition, ...(hasPoint ? { node, set } : { set: NO_INDICES }) },
    at: mapped(graph, hasPoint ? origin.indices : [], axes, x, at),
  };
}

/** A replay has many frames, and draws no arrays. */
export function framePoint(problem: Problem, point: IndexPoint, x: Float64Array): IndexPoint {
  const { origin } = point.condition.set;
  if (!origin || !hasManyEntries(origin.written.set)) return writtenPoint(problem, point, x);
  return { condition: { ...point.condition, set: NO_INDICES }, at: NO_POINTS };
}

/** The point of a condition's own set that stands for a written one, if there is one. */
export function ownPoint({ graph }: Problem, { set }: Condition, point: Float64Array, x: Float64Array) {
  if (!set.origin) return point;
  const at = mapped(graph, set.origin.inverse, set.origin.written.set.axes, x, point);
  const isInside = ({ low, high }: Axis, k: number) =>
    Math.abs(at[k] - clamp(at[k], low, high)) <= ON_FACE * (high - low);
  return set.axes.every(isInside)
    ? at.map((value, k) => clamp(value, set.axes[k].low, set.axes[k].high))
    : undefined;
}

/** The written points at an answer, where the worst entry of an array may be the peak of a condition of its own. */
export class WrittenPoints {
  private entries?: Map<number | undefined, Condition[]>;
  private held?: Map<number | undefined, Support>;

  constructor(
    private readonly problem: Problem,
    private readonly separation: Separation,
    private readonly support: Support = [],
  ) {}

  /** Always a finite point. */
  of(point: IndexPoint): IndexPoint {
    const written = writtenPoint(this.problem, point, this.separation.x);
    const { counterpart } = point.condition.set.origin ?? {};
    if (written.at.length === 0) return written;
    counterpart?.epigraphs.forEach((epigraph, k) => {
      if (epigraph !== undefined) written.at[k] = this.entryOf(epigraph, counterpart.isConcave);
    });
    return written;
  }

  /** As results name it: a point from which on the function stays at its limit is at infinity. */
  reported(point: IndexPoint): IndexPoint {
    const { ray, role } = point.condition.set.origin ?? {};
    if (!ray || (role !== "limit" && !this.isOnPlateau(point, ray.place))) return this.of(point);
    const end =
      role === "limit" ? point.at : point.at.with(ray.place, point.condition.set.axes[ray.place].high);
    const { condition, at } = this.of({ ...point, at: end });
    const isFar = (value: number, k: number) =>
      Math.abs(value) >= ray.horizon / 2 &&
      (value > 0 ? condition.set.axes[k].high : -condition.set.axes[k].low) === Infinity;
    return { condition, at: at.map((value, k) => (isFar(value, k) ? value * Infinity : value)) };
  }

  /** What a multiplier of the image is worth as one of the written requirement. */
  shareOf({ condition: { set }, at }: IndexPoint, peak?: Peak): number {
    const { weight, form } = set.origin ?? {};
    // On the kink of min(g, depth), the carrier's weight is that of the side which the peak is not on.
    const [other] = form === "disjunction" ? (peak?.carriers ?? []) : [];
    const share = other ? (other.weight < 0 ? 1 + other.weight : other.weight) : 1;
    return weight === undefined
      ? share
      : share / mapped(this.problem.graph, [weight], set.axes, this.separation.x, at)[0];
  }

  private isOnPlateau({ condition, at }: IndexPoint, place: number): boolean {
    const { x, margins } = this.separation;
    const { high } = condition.set.axes[place];
    const probes = Array.from({ length: PLATEAU_PROBES + 1 }, (_, k) => [
      ...at.with(place, at[place] + ((high - at[place]) * k) / PLATEAU_PROBES),
    ]);
    const tape = { ...condition.tape, outputs: [condition.output] };
    const [values] = evaluateTape(tape, x, Float64Array.from(probes.flat()));
    return (
      at[place] > 0 &&
      values.every((value) => value >= values[0] - ON_LIMIT * margins[condition.id].allowance)
    );
  }

  /** Where a concave piece is highest at several points, their mean by the multipliers is the saddle point's entry. */
  private entryOf(epigraph: number, isConcave: boolean): number {
    const { problem, separation } = this;
    const valueOf = ({ condition: { set }, at }: IndexPoint) =>
      mapped(problem.graph, set.origin?.indices ?? [], set.axes, separation.x, at)[0];
    this.held ??= groupBy(this.support, ({ condition }) => condition.epigraph);
    const held = isConcave ? (this.held.get(epigraph) ?? []) : [];
    const total = held.reduce((sum, { multiplier }) => sum + multiplier, 0);
    if (held.length > 1)
      return held.reduce((mean, point) => mean + (point.multiplier / total) * valueOf(point), 0);
    if (held.length === 1 && held[0].at.length === 0) return valueOf(held[0]);
    this.entries ??= groupBy(problem.conditions, (condition) => condition.epigraph);
    const tops = (this.entries.get(epigraph) ?? []).flatMap((condition) =>
      separation.peaks[condition.id].slice(0, 1).map((peak) => ({ condition, ...peak })),
    );
    return valueOf(tops.reduce((a, b) => (b.value > a.value ? b : a)));
  }
}
