// A Newton step on the problem reduced to the maximisers, G_j(x) = g(x, ω_j(x)) ≤ 0.

import { DefectCode, SAME_POINT } from "../../../kernel/codes";
import { groupBy } from "../../model/group-by";
import type { Condition, Problem } from "../problem";
import { unitDistance, type Peak, type Separation, type Support } from "../separation";
import { clamp } from "../vectors";
import { bracketOf } from "./brackets";
import { clustersOf, nearestPeak, pointIn, type Cluster } from "./clusters";
import type { Bend, Functions, Points } from "./functions";
import { pointsOf } from "./points";

// A slope is taken between points that lie this many rounding errors below their maximiser.
const FALL = 1e7;
// In unit coordinates: a maximiser that is flatter than this allows counts as a fixed point.
const WIDEST_DIFFERENCE = 0.02;

// A row that binds beside a maximiser would count its curvature twice. The active point lies among the supporting points, so
// none binds that is more than twice as far away as they are.
const REACH = 2.5;

// A step fails on a condition if it leaves more than this share of its violation. After so many, it takes exchange steps.
const CONVERGENCE = 0.15;
const MOST_FAILURES = 4;

/** Per condition. */
export interface History {
  readonly violations: Float64Array;
  readonly failures: Uint8Array;
}

interface Motion extends Bend {
  readonly peak: Peak;
  /** How far the maximiser lies from the middle of the bend, for a unit of its difference. */
  readonly shift: readonly number[];
}

/**
 * Near a maximiser ω, G(x) is g(x, ω) + ½·g_ω·(−g_ωω)⁻¹·g_ω. The first term is a row, and the second, times
 * its multiplier, a term of the objective. Among thousands of maximisers some always appear or vanish along a step, so the
 * rows from before stay too, but for the nearest, and the violated maximisers join them.
 */
export class ReducedProblem {
  readonly points: Points;
  readonly bends: readonly Motion[];
  readonly history: History;

  constructor(
    problem: Problem,
    private readonly separation: Separation,
    support: Support,
    before: Points,
    history?: History,
  ) {
    const { peaks, lift } = separation;
    const known = problem.conditions.map((): Float64Array[] => []);
    const add = ({ id, set, equalitySide }: Condition, at: Float64Array) => {
      const own = known[equalitySide < 0 ? id - 1 : id];
      if (own.every((other) => unitDistance(set.axes, other, at) > SAME_POINT)) own.push(at);
    };
    before.conditions.forEach(({ id }, k) => known[id].push(before.at[k]));
    const { failures } = (this.history = historyAfter(separation, history));
    this.bends = clustersOf(separation, support).flatMap((cluster) => {
      const { condition, peak, points } = cluster;
      const motions = failures[condition.id] < MOST_FAILURES ? motionsOf(cluster) : [];
      if (motions.length === 0) {
        for (const at of bracketOf(separation, cluster)) add(condition, at);
        return motions;
      }
      const distance = (at: Float64Array) => unitDistance(condition.set.axes, at, peak.at);
      const reach = REACH * points.reduce((most, { at }) => Math.max(most, distance(at)), SAME_POINT);
      known[condition.id] = [...known[condition.id].filter((at) => distance(at) > reach), peak.at];
      return motions;
    });
    for (const condition of problem.conditions)
      // A violation within the tolerance may still be dear, where the multiplier is large.
      for (const { at, value, rounding } of peaks[condition.id])
        if (value + Math.max(0, lift[condition.id]) > rounding) add(condition, at);
    this.points = pointsOf(problem, ({ id }) => known[id]);
  }

  /** The points, each moved as its maximiser has at the x at which the functions were last evaluated. */
  pointsAfter({ program, differences }: Functions): Points {
    const { bends, separation } = this;
    const { conditions } = this.points;
    const byPeak = groupBy(bends.keys(), (b) => bends[b].peak);
    const at = this.points.at.map((point, row) => {
      const peaks = separation.peaks[conditions[row].id];
      const own =
        point.length > 0 && peaks.length > 0 && byPeak.get(nearestPeak(conditions[row], peaks, point));
      if (!own) return point;
      const moved = (k: number) =>
        own.reduce((sum, b) => sum + program.values[differences[b]] * bends[b].shift[k], point[k]);
      return pointIn(conditions[row], moved);
    });
    return { conditions, at };
  }
}

function historyAfter({ worst, lift, margins }: Separation, before?: History): History {
  const violations = worst.map((value, id) => value + Math.max(0, lift[id]));
  if (!before) return { violations, failures: new Uint8Array(worst.length) };
  const hasFailed = (id: number) =>
    violations[id] > Math.max(margins[id].aim, CONVERGENCE * before.violations[id]);
  return { violations, failures: before.failures.map((count, id) => count + Number(hasFailed(id))) };
}

/** One for each direction in which the maximiser is free, scaled so that g_ωω is −1 along it. */
function motionsOf({ condition, peak, multiplier }: Cluster): Motion[] {
  const { axes } = condition.set;
  if (peak.defect !== DefectCode.Regular || peak.carriers.length > 0 || condition.equalitySide !== 0)
    return [];
  const step = Math.sqrt(2 * FALL * peak.rounding);
  const motions: Motion[] = [];
  for (let first = 0; first < peak.freedom.length && step > 0; first += axes.length) {
    const move = (k: number) => step * peak.freedom[first + k];
    if (axes.some(({ low, high }, k) => Math.abs(move(k)) > WIDEST_DIFFERENCE * (high - low))) continue;
    const middle = (k: number) =>
      clamp(peak.at[k], axes[k].low + Math.abs(move(k)), axes[k].high - Math.abs(move(k)));
    const [ahead, behind] = [1, -1].map((sign) => pointIn(condition, (k) => middle(k) + sign * move(k)));
    const shift = axes.map((_, k) => move(k) / (2 * step * step));
    motions.push({ condition, ahead, behind, weight: multiplier / (2 * step) ** 2, peak, shift });
  }
  return motions;
}
