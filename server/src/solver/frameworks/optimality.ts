import type { Judgement } from "../../wasm/records";
import type { Context } from "../context";
import { MANY_CONDITIONS } from "../rewrite/assemble";
import { unitDistance, type Support, type Separation } from "../separation";

// In unit coordinates: a point this near a maximiser on a kink stands for it.
const ON_KINK = 1e-4;

/**
 * The support, with points on moving kinks replaced by their maximisers. A fixed point there sees only one side of
 * the kink, and can look stationary while the maximum still falls.
 */
export function onMovingKinks({ peaks }: Separation, support: Support): Support {
  if (!peaks.some((some) => some.some(({ carriers }) => carriers.length > 0))) return support;
  return support.map((point) => {
    const { id, set } = point.condition;
    const peak = peaks[id].find(
      ({ carriers, at }) => carriers.length > 0 && unitDistance(set.axes, at, point.at) < ON_KINK,
    );
    return peak ? { ...point, at: peak.at, peak } : point;
  });
}

/**
 * The optimality conditions of the semi-infinite program, recomputed from the point and the supporting points alone,
 * with the multipliers that they were measured for.
 */
export function judge(
  { numerics, run }: Context,
  separation: Separation,
  given: Support,
): { residuals: Judgement; support: Support } {
  if (separation.peaks.length > MANY_CONDITIONS) run.checkpoint();
  const points = onMovingKinks(separation, given);
  const residuals = numerics.judge(separation, points);
  const { multipliers } = residuals;
  if (multipliers.length === 0) return { residuals, support: given };
  const refitted = points.map((point, k) => ({ ...point, multiplier: multipliers[k] }));
  return { residuals, support: refitted.filter(({ multiplier }) => multiplier > 0) };
}
