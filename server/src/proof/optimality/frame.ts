import { zeros } from "../../expression/buffers";
import { UNIT } from "../arithmetic/rounding";
import { steepest, type Cut } from "./cut";
import type { Effort } from "./effort";
import { Inverse, absoluteDot } from "./inverse";
import type { Relaxation } from "./relaxation";

/** Independent cuts near the answer, one for each column, whose slacks serve as well-conditioned coordinates. */
export interface Frame {
  /** Where no cut can be found for slot k, column k is pinned. */
  readonly cuts: readonly (Cut | undefined)[];
  readonly inverse: Inverse;
}

/**
 * Gauss–Jordan elimination that pivots on the nearest cut across each edge. It asks for more cuts where that is far
 * away, or if `isTrusting` only where there is none.
 */
export function frameOf(relaxation: Relaxation, isTrusting: boolean, effort: Effort): Frame {
  const size = relaxation.origin.length;
  const inverse = new Inverse(size, effort);
  const cuts = new Array<Cut | undefined>(size).fill(undefined);
  for (const cut of relaxation.cuts) cut.isBasic = false;
  // The added columns come last, and each has a cut in which it plainly leads.
  for (let slot = size - 1; slot >= 0; slot--) {
    const edge = inverse.edges[slot];
    const known = isTrusting ? steepest(relaxation.cuts, edge, "across", effort) : undefined;
    const cut = (cuts[slot] = known ?? relaxation.blocking(edge, "across"));
    if (!cut) continue;
    // The other half of an equation changes along the remaining edges by rounding alone, and must not become a pivot.
    for (const other of relaxation.cuts) if (cut.isParallel(other, -1)) other.isBasic = true;
    cut.isBasic = true;
    inverse.replace(
      slot,
      inverse.map((edge, longest) => cut.excess(edge, 0, longest)),
    );
  }
  return { cuts, inverse };
}

/** Those with which the frame's cuts balance the cost, which is the last column. They may be negative. */
export function multipliersOf(frame: Frame): Float64Array {
  const { size } = frame.inverse;
  return combinationFor(zeros(size).fill(-1, size - 1), frame);
}

/** A cut as a combination of the frame's. A weight that is lost in rounding is 0, lest it become a pivot. */
export function coordinatesOf(cut: Cut, frame: Frame): Float64Array {
  const { cuts, inverse } = frame;
  const slopes = zeros(inverse.size);
  cut.addTo(slopes, 1);
  const weights = combinationFor(slopes, frame);
  const noise = zeros(inverse.size);
  cuts.forEach((cut, k) => cut?.addDoubtTo(noise, Math.abs(weights[k]), 2 * UNIT));
  const least = inverse.map((edge) => absoluteDot(edge, noise));
  return weights.map((weight, k) => (Math.abs(weight) > least[k] ? weight : 0));
}

function combinationFor(slopes: Float64Array, { cuts, inverse }: Frame): Float64Array {
  const weights = inverse.multipliers((weights) => {
    const residual = slopes.map((slope) => -slope);
    cuts.forEach((cut, k) => cut?.addTo(residual, weights[k]));
    return residual;
  });
  return weights.map((weight, k) => (cuts[k] ? weight : 0));
}
