import type { Judgement } from "../bridge/numerics";
import type { Context } from "../context";
import { unitDistance, type Support, type Survey } from "../standing";

// In unit coordinates: a point this near a maximiser on a crease stands for it.
const ON_CREASE = 1e-4;

/**
 * The support, with points on moving creases replaced by their maximisers. A fixed point there sees only one side of
 * the crease, and can look stationary while the maximum still falls.
 */
export function onCreases({ peaks }: Survey, support: Support): Support {
  if (!peaks.some((some) => some.some(({ isCarried }) => isCarried))) return support;
  return support.map((site) => {
    const { id, set } = site.condition;
    const peak = peaks[id].find(
      ({ isCarried, at }) => isCarried && unitDistance(set.axes, at, site.at) < ON_CREASE,
    );
    return peak ? { ...site, at: peak.at, peak } : site;
  });
}

/**
 * The optimality conditions of the semi-infinite program, recomputed from the point and the supporting points alone,
 * with the multipliers that they were measured for.
 */
export function judge(
  { numerics }: Context,
  survey: Survey,
  given: Support,
): { residuals: Judgement; support: Support } {
  const sites = onCreases(survey, given);
  const residuals = numerics.judge(survey, sites);
  const { multipliers } = residuals;
  if (!multipliers) return { residuals, support: given };
  const refitted = sites.map((site, k) => ({ ...site, multiplier: multipliers[k] }));
  return { residuals, support: refitted.filter(({ multiplier }) => multiplier > 0) };
}
