// An answer of the rewritten problem, measured on the sets as they were written.

import { vectorOf } from "../../expression/buffers";
import type { Graph } from "../../expression/graph";
import { groupBy } from "../../model/group-by";
import { MAX_INDICES } from "../../model/model";
import { rangeOver, type Interval } from "../../proof/arithmetic";
import { hasManyEntries, isUnbounded } from "../../proof/sets/kinds";
import { setAt } from "../../proof/sets/moving";
import { evaluateOver } from "../../wasm/evaluate";
import type { Context } from "../context";
import type { Outcome } from "../frameworks/state";
import type { Condition, Requirement } from "../problem";
import { goalOf } from "./claims";
import type { Plan } from "./plan";
import { ON_LIMIT, WrittenPoints } from "./points";
import { LADDER } from "./scales";
import { searchAt } from "./unweighted";
import { worstCaseAt } from "./worst-case";

/** As a share of an index: a point this near to a set is in it. */
const NEARLY_INSIDE = 1e-9;
/** The same for the worst point of a counterpart, which is known only as well as the multipliers are. */
const NEARLY_DUAL = 1e-6;
const NEGLIGIBLE_MULTIPLIER = 1e-12;
/** A counterpart that exceeds the worst case by more than this share of its size is only a bound. */
const DUALITY_GAP = 1e-4;
/** A value is a violation once it is this many times the width of its enclosure. */
const ABOVE_ROUNDING = 1e3;

export interface WrittenPeak {
  /** Finite. */
  readonly at: Float64Array;
  /** As results name it. */
  readonly reported: Float64Array;
  readonly value: number;
}

export interface Audit {
  readonly written: Requirement;
  /** All that stand for it. */
  readonly conditions: readonly Condition[];
  readonly allowance: number;
  /** Undefined where the set is empty. */
  readonly worst?: WrittenPeak;
  /** The nearest point found at which the requirement fails. */
  readonly violated?: WrittenPeak;
  /** Whether the answer is held in place by a point that is not in the set, or by a bound that no point attains. */
  readonly isOverconstrained: boolean;
}

export function audit(context: Context, outcome: Outcome, plan: Plan): Audit[] {
  const images = context.problem.conditions.filter(({ set }) => set.origin && set.origin.role !== "entry");
  const groups = groupBy(images, ({ set }) => set.origin?.written);
  const auditor = new Auditor(context, outcome, plan);
  return [...groups].flatMap(([written, conditions]) =>
    written ? [auditor.audit(written, conditions)] : [],
  );
}

type Point = Omit<WrittenPeak, "value">;

class Auditor {
  private readonly graph: Graph;
  private readonly x: Float64Array;
  private readonly points: WrittenPoints;
  private readonly pressed: Set<number>;

  constructor(
    private readonly context: Context,
    private readonly outcome: Outcome,
    private readonly plan: Plan,
  ) {
    this.graph = context.problem.graph;
    this.x = outcome.separation.x;
    this.points = new WrittenPoints(context.problem, outcome.separation, outcome.support);
    const largest = outcome.support.reduce((most, { multiplier }) => Math.max(most, multiplier), 0);
    const held = outcome.support.filter(({ multiplier }) => multiplier > NEGLIGIBLE_MULTIPLIER * largest);
    this.pressed = new Set(held.map(({ condition }) => condition.id));
  }

  audit(written: Requirement, conditions: Condition[]): Audit {
    const { peaks, margins } = this.outcome.separation;
    const images = conditions.filter(({ set }) => set.origin?.role === "image");
    const { form, ray, counterpart } = images.at(0)?.set.origin ?? {};
    const chief = images.at(0) ?? conditions[0];
    const { allowance } = margins[chief.id];
    const goal = goalOf(this.context, this.outcome.separation, chief);
    const isExact = !form && !counterpart && setAt(this.graph, written.set, this.x) !== undefined;
    const own = images.flatMap((condition) =>
      peaks[condition.id].map(({ at, value: height }, _, [top]) => {
        const point = this.pointOf(this.points, condition, at);
        const isActive = this.pressed.has(condition.id) && height >= top.value - ON_LIMIT * allowance;
        return {
          ...point,
          height,
          isActive,
          isInside: isExact || this.isInside(written, point.at),
        };
      }),
    );
    const inside = own.filter(({ isInside }) => isInside);
    const candidates = this.valued(written, [
      ...inside,
      ...this.ownMaximisers(written, images, inside.length > 0),
    ]);
    const violated = this.nearestViolation(written, images, candidates, 2 * goal);
    const worst = [...candidates, ...(violated ? [violated] : [])].sort((a, b) => b.value - a.value).at(0);

    // The worst point of a counterpart is known only as well as the multipliers are.
    const size = Math.abs(written.epigraph === undefined ? 0 : this.x[written.epigraph]);
    const attained =
      (worst?.value ?? -Infinity) +
      DUALITY_GAP * Math.max(size, allowance / this.context.run.options.tolerance);
    const isOverconstrained = own.some(({ isActive, isInside, height }) => {
      const isStray = !isInside && (form === "superset" || form === "penalty");
      return isActive && (isStray || (counterpart !== undefined && !ray && height > attained));
    });
    return { written, conditions, allowance, worst, violated, isOverconstrained };
  }

  private valued({ node, set }: Requirement, points: readonly Point[]): WrittenPeak[] {
    if (points.length === 0) return [];
    const coordinates = Float64Array.from(points.flatMap(({ at }) => [...at]));
    const [values] = evaluateOver(this.graph, [node], set.axes, this.x, coordinates);
    return points.map(({ at, reported }, k) => ({ at, reported, value: values[k] }));
  }

  /** Among the maximisers, the points beyond the horizons, and those that the proof has found. */
  private nearestViolation(
    written: Requirement,
    images: Condition[],
    maximisers: WrittenPeak[],
    level: number,
  ): WrittenPeak | undefined {
    const hints = this.context.search.writtenHints.filter((hint) => hint.written === written);
    const asPoint = ({ at }: { at: Float64Array }) => ({ at, reported: at });
    const violating = (peaks: WrittenPeak[], roundings: number) =>
      peaks.filter(
        ({ at, value }) =>
          value > level && this.exceeds(written, at, level, roundings) && this.isInside(written, at),
      );
    const poles = hints.filter(({ undefinedAt }) => undefinedAt === this.x);
    const violations = [
      ...violating([...maximisers, ...this.valued(written, this.beyondHorizons(images))], ABOVE_ROUNDING),
      ...violating(this.valued(written, hints.map(asPoint)), 0),
      ...poles.map((pole) => ({ ...asPoint(pole), value: Infinity })),
    ];
    return violations.sort((a, b) => distanceOf(a) - distanceOf(b)).at(0);
  }

  private pointOf(points: WrittenPoints, condition: Condition, at: Float64Array): Point {
    return { at: points.of({ condition, at }).at, reported: points.reported({ condition, at }).at };
  }

  /** Those of the requirement itself, where its image has a weight, a penalty or multipliers that shift them. */
  private ownMaximisers(written: Requirement, images: Condition[], hasMember: boolean): Point[] {
    const { context, graph, x } = this;
    if (context.run.interruption) return [];
    const counterpart = images.at(0)?.set.origin?.counterpart;
    if (counterpart) {
      const { isClosedForm } = counterpart;
      const isKnown =
        images[0].set.axes.length > 0 || (hasMember && (isClosedForm || this.pressed.has(images[0].id)));
      const at = isKnown ? undefined : worstCaseAt(context, written, x)?.point;
      return at ? [{ at: vectorOf(at), reported: vectorOf(at) }] : [];
    }
    const isShifted = images.some(({ set }) => set.origin?.ray ?? set.origin?.form);
    const fixed =
      written.set.axes.length <= MAX_INDICES &&
      (isShifted || images.length === 0) &&
      setAt(graph, written.set, x);
    if (!fixed) return [];
    const { frozen, separation } = searchAt(context, this.plan, { ...written, set: fixed }, images, x);
    const points = new WrittenPoints(frozen, separation);
    return frozen.conditions.flatMap((condition) =>
      separation.peaks[condition.id].slice(0, 1).map(({ at }) => this.pointOf(points, condition, at)),
    );
  }

  /** Points further and further out, along the ray through the highest peak. */
  private beyondHorizons(images: readonly Condition[]): Point[] {
    return images.flatMap((condition) => {
      const [ray, top] = [condition.set.origin?.ray, this.outcome.separation.peaks[condition.id].at(0)];
      if (!ray || !top) return [];
      return LADDER.filter((distance) => distance > ray.horizon).map((distance) => {
        const { at } = this.points.of({
          condition,
          at: top.at.with(ray.place, Math.asinh(distance / ray.near)),
        });
        return { at, reported: at };
      });
    });
  }

  private isInside({ set }: Requirement, at: Float64Array): boolean {
    const { graph, x } = this;
    const isDual = hasManyEntries(set);
    const share = isDual ? NEARLY_DUAL : NEARLY_INSIDE;
    const scale = isDual ? distanceOf({ at }) : 0;
    const around = set.axes.map((axis, k) => {
      const margin = share * (Math.abs(at[k]) + scale + (isUnbounded(axis) ? 0 : axis.high - axis.low));
      return { ...axis, low: at[k] - margin, high: at[k] + margin };
    });
    return (
      set.axes.every(({ low, high }, k) => around[k].high >= low && around[k].low <= high) &&
      set.cuts.every((cut) => rangeOver(graph, cut, around, x, x).low <= 0)
    );
  }

  private exceeds(
    { node, set }: Requirement,
    at: Float64Array,
    allowance: number,
    roundings: number,
  ): boolean {
    const point = set.axes.map((axis, k) => ({ ...axis, low: at[k], high: at[k] }));
    const { low, high }: Interval = rangeOver(this.graph, node, point, this.x, this.x);
    return low > Math.max(allowance, roundings * (high - low));
  }
}

export function distanceOf({ at }: { at: Float64Array }): number {
  return at.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
}
