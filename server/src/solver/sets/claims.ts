// The proof is of each requirement as it was written. What it finds is taken back to the conditions that stand for it.

import { isMoving } from "../../expression/graph";
import { vectorOf } from "../../expression/buffers";
import { MAX_INDICES } from "../../model/model";
import { rangeOver } from "../../proof/arithmetic";
import { magnitude } from "../../proof/arithmetic/interval";
import type { SetClaim } from "../../proof/sets";
import { setAt } from "../../proof/sets/moving";
import type { Context } from "../context";
import type { Condition, Requirement } from "../problem";
import { NO_POINTS, type IndexPoint, type Separation } from "../separation";
import { WrittenPoints, ownPoint } from "./points";
import { multipliersAt, worstCaseAt } from "./worst-case";

/** Where its tail has no bound, an unbounded set is searched for violations up to this many horizons. */
const REACH = 16;

/** The conditions that have a claim: one for each written requirement. */
export function claimants(conditions: readonly Condition[]): Condition[] {
  const seen = new Set<Requirement>();
  return conditions.filter(({ set: { origin } }) => {
    if (!origin) return true;
    return (
      (origin.role === "image" || origin.role === "empty") &&
      !seen.has(origin.written) &&
      seen.add(origin.written)
    );
  });
}

/** An image's goal widens with the rounding errors of a moving set's map, which are no excuse for the written requirement. */
export function goalOf(
  { problem: { graph }, run }: Context,
  { x, margins }: Separation,
  { id, set }: Condition,
): number {
  const { goal } = margins[id];
  const { tolerance } = run.options;
  const written = set.origin?.written;
  const fixed = written && goal > tolerance && isMoving(graph, written.set) && setAt(graph, written.set, x);
  if (!fixed) return goal;
  const size = magnitude(rangeOver(graph, written.node, fixed.axes, x, x));
  return Math.min(goal, tolerance * Math.max(1, size, Math.abs(x[written.epigraph ?? -1] ?? 0)));
}

export function subjectOf(
  context: Context,
  separation: Separation,
  condition: Condition,
): Omit<SetClaim, "allowance" | "goal"> {
  const { origin, axes } = condition.set;
  if (!origin) return { node: condition.node, set: condition.set };
  const { written, counterpart, ray } = origin;
  const { x, peaks } = separation;
  const subject = { node: written.node, set: written.set, reach: ray && REACH * ray.horizon };
  const top = peaks[condition.id].at(0)?.at ?? NO_POINTS;
  if (axes.length > MAX_INDICES) {
    const { multipliers = [] } = (top.length > 0 && worstCaseAt(context, written, x, top)) || {};
    return { ...subject, worstCase: { point: top, multipliers } };
  }
  if (!counterpart) return subject;
  const found = counterpart.hasSquares && worstCaseAt(context, written, x);
  if (found) return { ...subject, worstCase: found };
  const { at } = new WrittenPoints(context.problem, separation).of({ condition, at: top });
  const point = at.filter((_, k) => written.set.axes[k].array);
  const multipliers = multipliersAt(context.problem.graph, counterpart.multipliers, x);
  return { ...subject, worstCase: { point, multipliers } };
}

/** The points of the problem's conditions that stand for a point of a claim. One beyond a horizon has none. */
export function pointsFor(
  { problem, search }: Context,
  claimant: Condition,
  point: readonly number[],
  x: Float64Array,
  isUndefined = false,
): IndexPoint[] {
  const { origin } = claimant.set;
  const at = vectorOf(point);
  if (!origin) return [{ condition: claimant, at }];
  search.writtenHints.push({ written: origin.written, at, undefinedAt: isUndefined ? x : undefined });
  const entries = new Set(origin.counterpart?.epigraphs);
  return problem.conditions.flatMap((condition) => {
    const { role, written } = condition.set.origin ?? {};
    const isImage =
      (role === "image" || (role === "entry" && entries.has(condition.epigraph))) &&
      written === origin.written;
    const own = isImage && condition.set.axes.length > 0 && ownPoint(problem, condition, at, x);
    return own ? [{ condition, at: own }] : [];
  });
}
