// An unbounded set is a box, which branch and bound takes, and a tail beyond it, which expansions bound out to infinity.

import type { Graph } from "../../expression/graph";
import type { Axis } from "../../expression/node";
import { exactly, interval, middleOf, multiply, type Interval } from "../arithmetic/interval";
import { addDown, addUp } from "../arithmetic/rounding";
import type { Claim, ClaimOutcome } from "../feasibility/claim";
import { LINEAR, plus, rangeOf, term } from "./expansion";
import { expansionsOf } from "./far-values";
import { isUnbounded, originOf, raysOf, sharesOf, type Ray } from "./kinds";

/** The distances from the origin at which the tail may begin. Powers of two keep a constant rate of growth exact. */
const DISTANCES = Array.from({ length: 81 }, (_, k) => 2 ** (3 * k - 60));
/** The other indices are halved up to this many times. */
const DEEPEST_SPLIT = 8;

/** The claim on the box, and the outcome beyond it. Where the tail has no bound, the box ends at the distance `reach`. */
export function withoutTail(
  graph: Graph,
  x: ArrayLike<number>,
  claim: Claim,
  reach: number,
  shouldStop: () => boolean,
): { claim: Claim; outcome: ClaimOutcome } {
  const tail = new Tail(graph, x, claim);
  const upTo = (distance: number): Claim => {
    const axes = claim.set.axes.map((axis) => ({
      ...axis,
      low: axis.low > -Infinity ? axis.low : addDown(originOf(axis), -distance),
      high: axis.high < Infinity ? axis.high : addUp(originOf(axis), distance),
    }));
    return { ...claim, set: { ...claim.set, axes } };
  };
  for (const level of new Set([claim.goal, claim.allowance])) {
    for (const distance of DISTANCES) {
      const bound = shouldStop() ? Infinity : tail.boundFrom(distance, level);
      if (bound <= level)
        return { claim: upTo(distance), outcome: { verdict: "proved", bound, boxes: tail.boxes } };
    }
  }
  const names = claim.set.axes.filter(isUnbounded).map(({ name }) => name);
  const reason = `The proof found no bound within the tolerance as ${names.join(" or ")} goes to infinity.`;
  return { claim: upTo(reach), outcome: { verdict: "unproved", bound: Infinity, boxes: tail.boxes, reason } };
}

class Tail {
  boxes = 0;
  private readonly axes: readonly Axis[];

  constructor(
    private readonly graph: Graph,
    private readonly x: ArrayLike<number>,
    private readonly claim: Claim,
  ) {
    this.axes = claim.set.axes;
  }

  /** A bound wherever an index is at least this far from its origin. It gives up once that exceeds the level. */
  boundFrom(distance: number, level: number): number {
    let bound = -Infinity;
    for (const ray of raysOf(this.axes)) {
      const box = this.axes.map((axis, place) =>
        place === ray.place ? exactly(ray.sign) : isUnbounded(axis) ? sharesOf(axis) : axis,
      );
      if (bound <= level) bound = Math.max(bound, this.boundOn(ray, box, distance, level, 0));
    }
    return bound;
  }

  private boundOn(ray: Ray, box: Interval[], distance: number, level: number, depth: number): number {
    const { graph, axes, claim } = this;
    this.boxes++;
    const [value, ...cuts] = expansionsOf(graph, [claim.node, ...claim.set.cuts], this.x, (id) => {
      const place = axes.findIndex((axis) => axis.id === id);
      if (!isUnbounded(axes[place])) return term(interval(box[place].low, box[place].high));
      return plus(
        term(exactly(originOf(axes[place]))),
        term(multiply(box[place], exactly(distance)), LINEAR),
      );
    });
    if (cuts.some((cut) => cut && rangeOf(cut).low > 0)) return -Infinity;
    const bound = value ? rangeOf(value).high : Infinity;
    const others = [...axes.keys()].filter((place) => place !== ray.place);
    if (bound <= level || others.length === 0 || depth === DEEPEST_SPLIT) return bound;
    const place = others[depth % others.length];
    const { low, high } = box[place];
    const half = (side: Interval) => this.boundOn(ray, box.with(place, side), distance, level, depth + 1);
    const first = half(interval(low, middleOf(box[place])));
    return first <= level ? Math.max(first, half(interval(middleOf(box[place]), high))) : first;
  }
}
