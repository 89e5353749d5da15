// The kinks of an integrand such as |f − p| move with the variables, and a solve leaves each at a point of the rule,
// next to its true place. So every further rule has a narrower cluster of points around each.

import { withCuts } from "./knots";

interface Cluster {
  readonly centre: number;
  readonly radius: number;
  /** That of the cluster before, whose ends stay as cuts in case the kink gets out. */
  readonly outerRadius: number;
}

const LEAST_EVEN_PANELS = 8;
const PANELS_PER_SIDE = 4;
/** The radius of a cluster over the widest gap between its points, and the same for the width of an even panel. */
const [SHRINKING, EVEN_SHRINKING] = [6, 4];

export function evenCuts(cuts: readonly number[], count: number): number[] {
  const [low, high] = [cuts[0], cuts[cuts.length - 1]];
  return withCuts(
    cuts,
    Array.from({ length: count }, (_, k) => low + ((high - low) * k) / count),
  );
}

/** `kinks` has the places of the kinks at each answer so far. There are seldom more than variables. */
export function clusteredCuts(
  cuts: readonly number[],
  kinks: readonly (readonly number[])[],
  variableCount: number,
): number[] {
  const panels = Math.max(LEAST_EVEN_PANELS, variableCount);
  const widest = (cuts[cuts.length - 1] - cuts[0]) / panels / EVEN_SHRINKING;
  let clusters: Cluster[] = [];
  for (const places of kinks) {
    const before = clusters;
    clusters = places.map((centre) => {
      const last = before.find((cluster) => Math.abs(centre - cluster.centre) <= cluster.outerRadius);
      if (!last) return { centre, radius: widest, outerRadius: widest };
      const isInside = Math.abs(centre - last.centre) <= last.radius;
      const radius = isInside ? last.radius / SHRINKING : last.outerRadius;
      return { centre, radius, outerRadius: Math.min(SHRINKING * radius, widest) };
    });
  }
  const around = ({ centre, radius, outerRadius }: Cluster) => [
    centre - outerRadius,
    ...Array.from({ length: 2 * PANELS_PER_SIDE + 1 }, (_, k) => centre + radius * (k / PANELS_PER_SIDE - 1)),
    centre + outerRadius,
  ];
  return withCuts(evenCuts(cuts, panels), clusters.flatMap(around));
}
