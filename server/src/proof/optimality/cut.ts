import { zeros } from "../../expression/buffers";
import { UNIT } from "../arithmetic/rounding";
import type { Effort } from "./effort";
import type { Tangent } from "./tangent";

/** A cut this near the origin, as a share of the size of its terms, is as good as active. */
export const NEAR = 1e-5;
/** A product counts only beyond this many roundings of its terms. */
const SIGNIFICANT = 16 * UNIT;
const LEAST_DISTANCE = 1e-140;

/** slopes·d ≤ slack at every feasible point origin + d, for some slopes within the radii. */
export class Cut implements Tangent {
  readonly slopes: Float64Array;
  readonly radii: Float64Array;
  readonly slack: number;
  /** That of its terms at the origin. */
  readonly size: number = 0;
  /** How far it is from the origin, and never quite 0. Dividing by this frees a cut of its units. */
  readonly distance: number;
  isBasic = false;

  constructor(
    readonly columns: readonly number[],
    { slopes, radii, slack }: Tangent,
    origin: Float64Array,
  ) {
    this.slopes = slopes;
    this.radii = radii;
    this.slack = slack;
    for (let i = 0; i < columns.length; i++) this.size += Math.abs(slopes[i] * origin[columns[i]]);
    this.distance = Math.abs(slack) + NEAR * this.size + LEAST_DISTANCE;
  }

  /** sign·d[column] ≤ slack. */
  static ofBound(column: number, sign: number, slack: number, origin: Float64Array): Cut {
    return new Cut([column], { slopes: zeros(1).fill(sign), radii: zeros(1), slack }, origin);
  }

  dot(d: Float64Array): number {
    const { columns, slopes } = this;
    let sum = 0;
    for (let i = 0; i < columns.length; i++) sum += slopes[i] * d[columns[i]];
    return sum;
  }

  /** slopes·d − level, or 0 where that is lost in rounding. */
  excess(d: Float64Array, level = 0): number {
    const { columns, slopes } = this;
    let sum = -level;
    let terms = 0;
    for (let i = 0; i < columns.length; i++) {
      const term = slopes[i] * d[columns[i]];
      sum += term;
      terms += Math.abs(term);
    }
    return Math.abs(sum) > SIGNIFICANT * terms ? sum : 0;
  }

  /** sum += weight·slopes. */
  addTo(sum: Float64Array, weight: number): void {
    const { columns, slopes } = this;
    for (let i = 0; i < columns.length; i++) sum[columns[i]] += weight * slopes[i];
  }

  /** sum += weight·(radii + rounding·|slopes|). */
  addDoubtTo(sum: Float64Array, weight: number, rounding: number): void {
    const { columns, slopes, radii } = this;
    for (let i = 0; i < columns.length; i++)
      sum[columns[i]] += weight * (radii[i] + rounding * Math.abs(slopes[i]));
  }
}

/** Of the cuts outside the basis, the one for which `measure` is largest in its own units, if that is positive. */
export function steepest(
  cuts: readonly Cut[],
  effort: Effort,
  measure: (cut: Cut) => number,
): Cut | undefined {
  let best: Cut | undefined;
  let [largest, work] = [0, 0];
  for (const cut of cuts) {
    if (cut.isBasic) continue;
    const value = measure(cut) / cut.distance;
    if (value > largest) [best, largest] = [cut, value];
    work += cut.columns.length;
  }
  effort.spend(work);
  return best;
}
