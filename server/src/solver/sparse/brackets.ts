import { unitDistance, type Separation } from "../separation";
import { pointIn, type Cluster } from "./clusters";

// A bracket is this many times narrower than the distance between the grid points that it replaces.
const NARROWING = 12;

/**
 * Points that make a grid close in on an active point faster than its maximiser alone, which halves the distance: a narrow
 * bracket around the mean of the supporting points, or where there is only one, a division of the way to the maximiser.
 */
export function bracketOf(
  { lift, margins }: Separation,
  { condition, peak, points, mean }: Cluster,
): Float64Array[] {
  const { id, set } = condition;
  if (!(peak.value + Math.max(0, lift[id]) > margins[id].aim)) return [];
  if (points.length === 1)
    return [0.25, 0.5, 0.75].map((share) =>
      pointIn(condition, (k) => mean[k] + share * (peak.at[k] - mean[k])),
    );
  const spread = 2 * points.reduce((most, { at }) => Math.max(most, unitDistance(set.axes, at, peak.at)), 0);
  const around = set.axes.flatMap(({ low, high }, axis) =>
    [-spread, spread].map((side) =>
      pointIn(condition, (k) => mean[k] + (k === axis ? (side * (high - low)) / NARROWING : 0)),
    ),
  );
  return [mean, ...around];
}
