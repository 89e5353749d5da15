import { zeros } from "../../expression/buffers";
import { groupBy } from "../../model/group-by";
import type { Condition } from "../problem";
import { unitDistance, type Peak, type Separation, type Support } from "../separation";
import { clamp } from "../vectors";

/** The supporting points that are nearer to one maximiser than to any other. */
export interface Cluster {
  readonly condition: Condition;
  readonly peak: Peak;
  readonly points: Support;
  readonly multiplier: number;
  /**
   * Their mean, weighted by the multipliers. A solution leans on the points on either side of an active point, and is violated
   * most half-way between them. The mean is off by only the square of their distance.
   */
  readonly mean: Float64Array;
}

/** Only in boxes, where any point between or beside them is easily kept in the set. */
export function clustersOf({ peaks }: Separation, support: Support): Cluster[] {
  const inBoxes = support.filter(
    ({ condition: { id, set }, at }) => at.length > 0 && set.cuts.length === 0 && peaks[id].length > 0,
  );
  const groups = groupBy(inBoxes, ({ condition, at }) => nearestPeak(condition, peaks[condition.id], at));
  return Array.from(groups, ([peak, points]) => {
    const { condition } = points[0];
    const multiplier = points.reduce((sum, point) => sum + point.multiplier, 0);
    const mean = pointIn(condition, (k) =>
      points.reduce((sum, point) => sum + (point.multiplier / multiplier) * point.at[k], 0),
    );
    return { condition, peak, points, multiplier, mean };
  });
}

/** The point with these coordinates, brought into the condition's box. */
export function pointIn({ set: { axes } }: Condition, coordinate: (axis: number) => number): Float64Array {
  const point = zeros(axes.length);
  for (let k = 0; k < axes.length; k++) point[k] = clamp(coordinate(k), axes[k].low, axes[k].high);
  return point;
}

export function nearestPeak({ set }: Condition, peaks: readonly Peak[], at: Float64Array): Peak {
  return peaks.reduce((a, b) =>
    unitDistance(set.axes, b.at, at) < unitDistance(set.axes, a.at, at) ? b : a,
  );
}
