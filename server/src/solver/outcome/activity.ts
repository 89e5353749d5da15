import { DefectCode } from "../../../kernel/codes";
import type { ActivePoint, ConstraintOutcome } from "../../model/result";
import type { Context } from "../context";
import type { Outcome } from "../frameworks/state";
import type { Condition } from "../problem";
import { isUndefined, unitDistance, type Peak } from "../separation";
import { WrittenPoints, writtenPoint } from "../sets/points";
import { finiteOrNull } from "./naming";

// In unit coordinates: a grid's points this near a maximiser stand for it, or this near if it is degenerate.
const NEAR_REGULAR = 0.02;
const NEAR_DEGENERATE = 1e-6;
// A multiplier below this share of its constraint's largest only breaks ties between equally good solutions.
const NEGLIGIBLE_MULTIPLIER = 1e-12;
// A constraint without a multiplier is still called active within this many tolerances of its limit.
const ACTIVE_WITHIN = 10;

/** The points that carry multipliers. Exchange steps leave a cluster around each maximiser, which is merged into it. */
export function activePoints({ problem, run }: Context, { separation, support }: Outcome): ActivePoint[] {
  const points: { condition: Condition; at: Float64Array; multiplier: number }[] = [];
  const largest = support.reduce((most, { multiplier }) => Math.max(most, multiplier), 0);
  const written = new WrittenPoints(problem, separation, support);
  for (const { condition, at, multiplier } of support) {
    const hasIndex = at.length > 0 || condition.set.origin?.counterpart !== undefined;
    if (isHidden(condition) || (hasIndex && multiplier < NEGLIGIBLE_MULTIPLIER * largest)) continue;
    const peak = peakNear(condition, separation.peaks[condition.id], at);
    const reported = written.reported({ condition, at: peak?.at ?? at });
    points.push({
      condition: reported.condition,
      at: reported.at,
      multiplier: (condition.equalitySide || 1) * multiplier * written.shareOf({ condition, at }, peak),
    });
  }
  const compare = (a: (typeof points)[0], b: (typeof points)[0]) =>
    (a.condition.position ?? -1) - (b.condition.position ?? -1) || compareLexically(a.at, b.at);
  const active: ActivePoint[] = [];
  points.sort(compare).forEach((point, k) => {
    const { condition, multiplier } = point;
    if (k > 0 && compare(points[k - 1], point) === 0) active[active.length - 1].multiplier += multiplier;
    else {
      const { position, at } = run.naming.pointOf(condition, point.at);
      active.push({ constraint: run.naming.constraintName(position), position, at, multiplier });
    }
  });
  return active;
}

function peakNear({ set }: Condition, peaks: readonly Peak[], at: Float64Array): Peak | undefined {
  let nearest: Peak | undefined;
  let least = NEAR_REGULAR;
  for (const peak of peaks) {
    const distance = unitDistance(set.axes, peak.at, at);
    if (distance > (peak.defect === DefectCode.Regular ? least : Math.min(least, NEAR_DEGENERATE))) continue;
    nearest = peak;
    least = distance;
  }
  return nearest;
}

/** The pieces of a finite `abs` or `max` that was given a variable of its own mean nothing to the user. */
function isHidden({ epigraph, set }: Condition): boolean {
  return set.origin ? set.origin.role === "entry" : epigraph !== undefined && set.axes.length === 0;
}

function compareLexically(a: Float64Array, b: Float64Array): number {
  for (let k = 0; k < Math.min(a.length, b.length); k++) if (a[k] !== b[k]) return a[k] - b[k];
  return a.length - b.length;
}

export function constraintOutcomes(
  { problem, run }: Context,
  { separation }: Outcome,
  active: ActivePoint[],
): ConstraintOutcome[] {
  const { constraints } = run.naming.model;
  const worst = new Array<Condition | undefined>(constraints.length);
  for (const condition of problem.conditions) {
    const { id, position, epigraph, set } = condition;
    const value = separation.peaks[id][0]?.value;
    if (position === null || value === undefined || (epigraph !== undefined && !isUndefined(value))) continue;
    // The audit measures a set that was rewritten as it was written.
    if (set.origin && !isUndefined(value)) continue;
    const rival = worst[position];
    const known = rival ? separation.peaks[rival.id][0].value : -Infinity;
    if (!isUndefined(known) && !(value < known)) worst[position] = condition;
  }
  const isPressed = new Array<boolean>(constraints.length);
  for (const { position } of active) if (position !== null) isPressed[position] = true;
  return constraints.map(({ name, place: { line } }, position): ConstraintOutcome => {
    const member = run.naming.memberOf(position);
    const condition = worst[position];
    if (!condition)
      return { name, member, line, state: "slack", slack: null, at: run.naming.memberOf(position) };
    const { value, at } = separation.peaks[condition.id][0];
    const point = writtenPoint(problem, { condition, at }, separation.x);
    const state = stateOf(value, separation.margins[condition.id].allowance, isPressed[position]);
    return {
      name,
      member,
      line,
      state,
      slack: finiteOrNull(-value),
      at: run.naming.pointOf(point.condition, point.at).at,
    };
  });
}

export function stateOf(value: number, allowance: number, isPressed: boolean): ConstraintOutcome["state"] {
  if (isUndefined(value)) return "undefined";
  if (value > allowance) return "violated";
  return isPressed || -value <= ACTIVE_WITHIN * allowance ? "active" : "slack";
}
