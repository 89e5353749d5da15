// The dual simplex method, which for a Chebyshev fit is Stiefel's exchange. All of it is plain floating point: it only
// proposes multipliers, which duality.ts then verifies.

import { copyOf } from "../../expression/buffers";
import { UNIT } from "../arithmetic/rounding";
import { steepest, type Cut } from "./cut";
import type { Multipliers } from "./duality";
import type { Effort } from "./effort";
import { coordinatesOf, type Frame } from "./frame";
import { Inverse, absoluteDot, addScaled, dot } from "./inverse";
import type { Relaxation } from "./relaxation";

// Pivots per column, after which the method is taken to be going round in circles.
const MOST_PIVOTS = 20;
/** A multiplier may fall below 0 by this share of its floor. */
const TOLERANCE = 1e-3;
const SIGNIFICANT = 1024 * UNIT;

/**
 * Minimises the last column under the cuts, keeping the multiplier of each cut of the frame above a floor. It works in
 * the frame's coordinates, so that an ill-conditioned basis of functions costs accuracy once and not at every pivot.
 */
export class Simplex {
  private readonly basis: (Cut | undefined)[];
  /** The basic cuts in the frame's coordinates, unless they are still the frame's own. */
  private readonly rows: (Float64Array | undefined)[] = [];
  private readonly inverse: Inverse;
  /** The multipliers of the basis, beyond the floors; and what they were at first. */
  private readonly y: Float64Array;
  private readonly first: Float64Array;
  private readonly tolerances: Float64Array;

  constructor(
    private readonly relaxation: Relaxation,
    private readonly frame: Frame,
    multipliers: Float64Array,
    private readonly floors: Float64Array,
    private readonly effort: Effort,
  ) {
    this.basis = frame.cuts.slice();
    for (const cut of relaxation.cuts) cut.isBasic = false;
    for (const cut of frame.cuts) if (cut) cut.isBasic = true;
    this.inverse = new Inverse(frame.cuts.length, effort);
    this.first = multipliers.map((y, k) => y - floors[k]);
    this.y = copyOf(this.first);
    this.tolerances = floors.map((floor) => TOLERANCE * floor);
  }

  /** Phase 1. Gives a ray along which the cost falls and no cut stops it, or else makes the multipliers nonnegative. */
  findRay(): Float64Array | undefined {
    const { basis, y, tolerances } = this;
    for (let pivots = 0; pivots < MOST_PIVOTS * basis.length; pivots++) {
      const weights = y.map((value, k) => (value < -tolerances[k] ? -basis[k]!.distance : 0));
      if (weights.every((weight) => weight === 0)) break;
      const ray = this.pointOf(weights);
      const entering = this.relaxation.blocking(ray, "along");
      if (!entering || !this.enter(entering, weights)) return ray;
    }
    return undefined;
  }

  /** Phase 2. Raises the dual value until it reaches `enough`, or no cut is violated, and gives the vertex there. */
  findVertex(enough: number): Float64Array {
    const { basis, y } = this;
    const ofFloors = this.frame.cuts.reduce(
      (sum, cut, k) => sum + 2 * this.floors[k] * Math.abs(cut?.slack ?? 0),
      0,
    );
    for (let pivots = 0; ; pivots++) {
      const slacks = basis.map((cut) => cut?.slack ?? 0);
      const vertex = this.pointOf(slacks);
      const value = slacks.reduce((sum, slack, k) => sum - y[k] * slack, -ofFloors);
      if (value >= enough || pivots === MOST_PIVOTS * basis.length) return vertex;
      const entering = steepest(this.relaxation.cuts, vertex, "at", this.effort);
      if (!entering || !this.enter(entering)) return vertex;
    }
  }

  /** All of them, floors included. */
  multipliers(): Multipliers {
    const { basis, rows, first, floors } = this;
    const residual = (y: Float64Array) => {
      const rest = first.map((value, k) => (rows[k] ? 0 : y[k]) - value);
      rows.forEach((row, k) => row && addScaled(rest, y[k], row));
      return rest;
    };
    const y = rows.length === 0 ? this.y : this.inverse.multipliers(residual, copyOf(this.y));
    const multipliers = new Map<Cut, number>();
    this.frame.cuts.forEach((cut, k) => cut && multipliers.set(cut, floors[k]));
    basis.forEach((cut, k) => cut && y[k] > 0 && multipliers.set(cut, (multipliers.get(cut) ?? 0) + y[k]));
    return multipliers;
  }

  /** The step from the origin that raises the basic cuts by these amounts. */
  private pointOf(amounts: ArrayLike<number>): Float64Array {
    return this.frame.inverse.combination(this.inverse.combination(amounts));
  }

  /** Raises a cut's multiplier until another falls to 0, or in Phase 1 until the negative ones gain no more. */
  private enter(cut: Cut, weights?: Float64Array): boolean {
    const { basis, y, tolerances } = this;
    const row = this.rowOf(cut);
    const sizes = row.map((entry) => SIGNIFICANT * Math.abs(entry));
    const rates = this.inverse.map((edge) => {
      const rate = dot(edge, row);
      return Math.abs(rate) > absoluteDot(edge, sizes) ? rate : 0;
    });
    const falling = [...rates.keys()].filter((k) => rates[k] > 0 && !weights?.[k]);
    // Harris's ratio test: of those that reach 0 within their tolerance, the largest pivot leaves.
    const reach = falling.reduce(
      (least, k) => Math.min(least, (Math.max(y[k], 0) + tolerances[k]) / rates[k]),
      Infinity,
    );
    const pivotSize = (k: number) => rates[k] * basis[k]!.distance;
    const largest = falling
      .filter((k) => y[k] / rates[k] <= reach)
      .sort((j, k) => pivotSize(k) - pivotSize(j))
      .at(0);
    const leaving = (weights && this.lastToRecover(rates, weights, reach)) ?? largest;
    if (leaving === undefined) return false;

    const step = Math.max(y[leaving] / rates[leaving], 0);
    for (let k = 0; k < y.length; k++) y[k] = Math.max(y[k] - step * rates[k], weights?.[k] ? -Infinity : 0);
    y[leaving] = step;
    tolerances[leaving] /= Math.abs(rates[leaving]);
    basis[leaving]!.isBasic = false;
    cut.isBasic = true;
    basis[leaving] = cut;
    this.rows[leaving] = row;
    this.inverse.replace(leaving, rates);
    return true;
  }

  private rowOf(cut: Cut): Float64Array {
    const own = this.frame.cuts.indexOf(cut);
    return own < 0 ? coordinatesOf(cut, this.frame) : this.first.map((_, k) => Number(k === own));
  }

  /** The negative multiplier at whose return to 0 their weighted sum stops rising, if that is within reach. */
  private lastToRecover(rates: Float64Array, weights: Float64Array, reach: number): number | undefined {
    const { y } = this;
    const rising = [...rates.keys()].filter((k) => weights[k] !== 0 && rates[k] < 0);
    rising.sort((j, k) => y[j] / rates[j] - y[k] / rates[k]);
    let gain = rates.reduce((sum, rate, k) => sum + rate * weights[k], 0);
    for (const k of rising) {
      if (y[k] / rates[k] > reach) break;
      gain -= rates[k] * weights[k];
      if (gain <= 0 || k === rising.at(-1)) return k;
    }
    return undefined;
  }
}
