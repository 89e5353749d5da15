// How to divide a box on which a claim could not be settled.
import { ORDERS } from "../arithmetic/basis";
import { contains, interval, middleOf, type Interval } from "../arithmetic/interval";
import { axisWeights, sourceOfError, errorShare } from "./error-source";
import type { Budget } from "./budget";
import { findDoubt, type Doubt } from "./domain";
import type { Box, Enclosure } from "./enclosure";
import { casesOf, kinkOf, type Kink } from "./kinks";
import { heaviestAxis, slopeBounds } from "./polynomial";
import { innermostPreimage } from "./preimage";
import type { Condition } from "./tape";

/** A kink this near to the end of a side, relative to its length, is only rounding's doing. */
const END_SHARE = 2 ** -20;
/** Doubts cluster at 0, where numbers are dense, so a side that ends there is split this near to it. */
const SHARE_AT_ZERO = 1 / 16;

const LONG_TAPE = 1000;

export interface Part {
  readonly box: Box;
  readonly conditions: readonly Condition[];
}

/** Why a box is not settled: a step may be undefined, or the bound is too high for one of three reasons. */
export type Obstacle = Doubt | "error" | "cuts" | "shape";

/** Parts that cover the box, or none where it cannot be divided further. */
export function split(enclosure: Enclosure, root: number, obstacle: Obstacle, budget: Budget): Part[] {
  if (typeof obstacle === "object") return splitForDoubt(enclosure, root, obstacle, budget);
  const { cuts, models, tape } = enclosure;
  const cutSteps = cuts.toSorted((a, b) => errorShare(b.model) - errorShare(a.model)).map(({ step }) => step);
  const suspects =
    obstacle === "shape" ? [] : obstacle === "cuts" ? [...cutSteps, root] : [root, ...cutSteps];
  for (const suspect of suspects) {
    const source = sourceOfError(enclosure, suspect);
    if (source === undefined) continue;
    const kink = kinkOf(enclosure, source);
    const parts =
      (kink && splitAtKink(enclosure, suspect, kink, budget)) ??
      bisect(enclosure, axisWeights(enclosure, source), tape.steps[source].axes);
    if (parts.length > 0) return parts;
  }
  const axes = tape.steps[root].axes | axesOfCuts(enclosure);
  return bisect(enclosure, cuts.length > 0 ? [] : slopeBounds(models[root], 1), axes);
}

/** Halving an interval divides a model's error by at most 2 to its order. Only on a long tape is that worth knowing beforehand. */
export function needsTwoHalvings(
  { box, models, tape }: Enclosure,
  subject: number,
  allowance: number,
): boolean {
  return (
    box.length === 1 &&
    tape.varying.length > LONG_TAPE &&
    models[subject].error > 2 ** (ORDERS[1] + 1) * allowance
  );
}

/** For a part of an interval. */
export function halved({ box: [side], conditions }: Part): Part[] {
  const middle = middleOf(side);
  const sides = isInside(side, middle) ? [interval(side.low, middle), interval(middle, side.high)] : [side];
  return sides.map((half) => ({ box: [half], conditions }));
}

function splitForDoubt(
  enclosure: Enclosure,
  root: number,
  { operand, isCertain }: Doubt,
  budget: Budget,
): Part[] {
  const { models, tape } = enclosure;
  // The doubt may come from a branch that is not chosen, or from the gap between two branches.
  for (const place of enclosure.liveSteps(root)) {
    const kink = kinkOf(enclosure, place);
    const parts = kink?.isJump && splitAtKink(enclosure, root, kink, budget);
    if (parts) return parts;
  }
  const source = errorShare(models[operand]) > 1 / 2 ? sourceOfError(enclosure, operand) : undefined;
  const weights = source === undefined ? slopeBounds(models[operand], 1) : axisWeights(enclosure, source);
  const parts = isCertain ? [] : bisect(enclosure, weights, tape.steps[operand].axes, towardsZero);
  // With the fault pinned down, what is left to learn is whether it lies in the set.
  return parts.length > 0 ? parts : bisect(enclosure, [], axesOfCuts(enclosure));
}

function axesOfCuts({ cuts, tape }: Enclosure): number {
  return cuts.reduce((axes, { step }) => axes | tape.steps[step].axes, 0);
}

function splitAtKink(enclosure: Enclosure, root: number, kink: Kink, budget: Budget): Part[] | undefined {
  const { box, conditions, models, tape } = enclosure;
  const { basis, coefficients } = models[kink.operand];
  if (basis.size === 2 && !kink.isJump) {
    const [axis] = basis.axes;
    const share = (1 + (kink.at - coefficients[0]) / coefficients[1]) / 2;
    const at = (1 - share) * box[axis].low + share * box[axis].high;
    if (share > END_SHARE && share < 1 - END_SHARE && isInside(box[axis], at))
      return cutAt(enclosure, axis, at);
  }
  // Each case doubles the work, so cases are for the few kinks that can meet in a point.
  const count = enclosure
    .liveSteps(root)
    .reduce((sum, place) => sum + (kinkOf(enclosure, place)?.count ?? 0), 0);
  if (count > 2 * box.length + 1 || tape.steps[kink.operand].axes === 0) return undefined;
  if (findDoubt(enclosure, kink.operand, budget)) return undefined;
  // The condition itself stays, since it is what decides the kink.
  return casesOf(kink).map((condition) => ({
    box,
    conditions: [...new Set([...conditions, condition, ...innermostPreimage(enclosure, condition)])],
  }));
}

/** Splits the heaviest of the `axes` that can be split, or the relatively longest where none has weight. */
function bisect(enclosure: Enclosure, weights: readonly number[], axes: number, where = middleOf): Part[] {
  const { box, tape } = enclosure;
  const among = (weightOf: (axis: number) => number) =>
    heaviestAxis(
      box.map((side, axis) => ((axes >> axis) & 1 && isInside(side, where(side)) && weightOf(axis)) || 0),
    );
  const lengthOf = ({ low, high }: Interval) => high / 2 - low / 2;
  const axis = among((k) => weights[k]) ?? among((k) => lengthOf(box[k]) / lengthOf(tape.set.axes[k]));
  return axis === undefined ? [] : cutAt(enclosure, axis, where(box[axis]));
}

function towardsZero(side: Interval): number {
  if (isInside(side, 0)) return 0;
  return contains(side, 0) ? SHARE_AT_ZERO * (side.low + side.high) : middleOf(side);
}

function isInside({ low, high }: Interval, at: number): boolean {
  return low < at && at < high;
}

function cutAt({ box, conditions }: Enclosure, axis: number, at: number): Part[] {
  const sides = [interval(box[axis].low, at), interval(at, box[axis].high)];
  return sides.map((side) => ({ box: box.with(axis, side), conditions }));
}
