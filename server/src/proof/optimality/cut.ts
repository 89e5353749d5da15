import { zeros } from "../../expression/buffers";
import { UNIT } from "../arithmetic/rounding";
import type { Effort } from "./effort";
import { dot } from "./inverse";
import type { Tangent } from "./tangent";

/** A cut this near the origin, as a share of the size of its terms, is as good as active. */
export const NEAR = 1e-5;
/** A product counts only beyond this many roundings of its terms. */
const SIGNIFICANT = 16 * UNIT;
const LEAST_DISTANCE = 1e-140;

/** slopes·d ≤ slack at every feasible point origin + d, for some slopes within the radii. */
export class Cut implements Tangent {
  readonly columns: readonly number[];
  readonly slopes: Float64Array;
  readonly radii: Float64Array;
  readonly slack: number;
  /** That of its terms at the origin. */
  readonly size: number = 0;
  /** How far it is from the origin, and never quite 0. Dividing by this frees a cut of its units. */
  readonly distance: number;
  isBasic = false;
  /** The sum of the slopes' sizes. */
  private readonly steepness: number = 0;
  /** How many of the columns are simply 0, 1, 2, ..., which in a dense model is nearly all. */
  private readonly leading: number = 0;

  constructor(allColumns: readonly number[], tangent: Tangent, origin: Float64Array) {
    const { columns, slopes, radii, slack } = withoutZeros(allColumns, tangent);
    this.columns = columns;
    this.slopes = slopes;
    this.radii = radii;
    this.slack = slack;
    for (let i = 0; i < columns.length; i++) {
      this.size += Math.abs(slopes[i] * origin[columns[i]]);
      this.steepness += Math.abs(slopes[i]);
      if (columns[i] === i && this.leading === i) this.leading++;
    }
    this.distance = Math.abs(slack) + NEAR * this.size + LEAST_DISTANCE;
  }

  /** sign·d[column] ≤ slack. */
  static ofBound(column: number, sign: number, slack: number, origin: Float64Array): Cut {
    return new Cut([column], { slopes: zeros(1).fill(sign), radii: zeros(1), slack }, origin);
  }

  /** Whether the other's slopes are exactly these times the sign. */
  isParallel({ columns, slopes }: Cut, sign: number): boolean {
    if (slopes[0] !== sign * this.slopes[0] || columns.length !== this.columns.length) return false;
    return columns.every((column, i) => column === this.columns[i] && slopes[i] === sign * this.slopes[i]);
  }

  dot(d: Float64Array): number {
    const { columns, slopes, leading } = this;
    let sum = dot(slopes, d, leading);
    for (let i = leading; i < columns.length; i++) sum += slopes[i] * d[columns[i]];
    return sum;
  }

  /** slopes·d − level, or 0 where that is lost in rounding. A bound on the entries of d saves time. */
  excess(d: Float64Array, level = 0, longest = Infinity): number {
    const { columns, slopes } = this;
    const sum = this.dot(d) - level;
    if (sum === 0 || Math.abs(sum) > SIGNIFICANT * this.steepness * longest) return sum;
    let terms = 0;
    for (let i = 0; i < columns.length; i++) terms += Math.abs(slopes[i] * d[columns[i]]);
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

/** At one point, a spline or a table depends on few of its coefficients. */
function withoutZeros(columns: readonly number[], { slopes, radii, slack }: Tangent) {
  const places: number[] = [];
  for (let i = 0; i < columns.length; i++) if (slopes[i] !== 0 || radii[i] !== 0) places.push(i);
  if (2 * places.length >= columns.length || places.length === 0) return { columns, slopes, radii, slack };
  const pick = (values: Float64Array) => Float64Array.from(places, (i) => values[i]);
  return { columns: places.map((i) => columns[i]), slopes: pick(slopes), radii: pick(radii), slack };
}

/**
 * Of the cuts outside the basis, and in units of their distances: the one that rises fastest along a direction d, or
 * changes fastest across it, or is violated most at a point d.
 */
export function steepest(
  cuts: readonly Cut[],
  d: Float64Array,
  way: "along" | "across" | "at",
  effort: Effort,
): Cut | undefined {
  let best: Cut | undefined;
  let [largest, work] = [0, 0];
  for (const cut of cuts) {
    if (cut.isBasic) continue;
    work += cut.columns.length;
    const level = way === "at" ? cut.slack : 0;
    const rise = cut.dot(d) - level;
    const value = (way === "across" ? Math.abs(rise) : rise) / cut.distance;
    if (value > largest && cut.excess(d, level) !== 0) [best, largest] = [cut, value];
  }
  effort.spend(work);
  return best;
}
