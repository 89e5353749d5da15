import { TINY, UNIT } from "../arithmetic/rounding";
import type { Plane } from "./linearizer";
import { centreOf, isBounded, narrowTo, type Bounds } from "./program";
import { Simplex, type Row } from "./simplex";

/** A vertex that is within this share of a variable's width from its bound shows that the bound cannot move much. */
const NEAR_BOUND = 0.02;
/** Up to this many variables, all the linear programs of a box take no more than a few milliseconds. */
const FEW_VARIABLES = 20;

/** The part of a box that some planes leave. Its methods narrow the box, and return false once it is shown empty. */
export class Polytope<Cut extends Plane> {
  /** Where the level is least. */
  minimiser: number[];
  /** The cuts that have held any vertex, each with its multiplier at the minimiser. */
  readonly used = new Map<Cut, number>();
  private readonly cuts: Cut[] = [];
  private readonly norms: number[] = [];
  private readonly centre: number[];
  private readonly radii: number[];
  private readonly simplex: Simplex;

  constructor(
    private readonly box: Bounds,
    private readonly isInteger: readonly boolean[],
    cuts: readonly Cut[],
  ) {
    const centre = (this.minimiser = this.centre = centreOf(box));
    this.radii = centre.map((_, i) => (isBounded(box, i) ? box.upper[i] / 2 - box.lower[i] / 2 : 0));
    const rows = cuts.flatMap((cut) => this.rowOf(cut) ?? []);
    this.simplex = new Simplex(rows, centre.length);
  }

  raiseLevel(): boolean {
    const { simplex, box, centre, radii } = this;
    const level = centre.length - 1;
    const conflict = simplex.findVertex();
    if (conflict && this.leastOf(level, 0, conflict) > 0) return false;
    this.minimiser = centre.map((middle, i) =>
      Math.min(Math.max(middle + radii[i] * simplex.vertex[i], box.lower[i]), box.upper[i]),
    );
    const multipliers = simplex.multipliers(level, 1);
    multipliers.forEach((y, r) => this.used.set(this.cuts[r], (y * radii[level]) / this.norms[r]));
    return this.narrow(level, 1, multipliers);
  }

  /** After `raiseLevel`: minimises and maximises each of these variables in turn. */
  tighten(variables: readonly number[], checkpoint: () => void): boolean {
    const { simplex, radii } = this;
    const least = simplex.vertex.slice();
    const most = simplex.vertex.slice();
    for (const i of variables) {
      for (let sign = 1; sign >= -1 && radii[i] > 0; sign -= 2) {
        if ((sign > 0 ? least[i] + 1 : 1 - most[i]) < 2 * NEAR_BOUND) continue;
        if (variables.length > FEW_VARIABLES) checkpoint();
        simplex.minimise(i, sign);
        if (!this.narrow(i, sign, simplex.multipliers(i, sign))) return false;
        simplex.vertex.forEach((u, j) => {
          if (u < least[j]) least[j] = u;
          if (u > most[j]) most[j] = u;
        });
      }
    }
    return true;
  }

  /** In the coordinates of the box. Undefined where the cut removes nothing, or involves a variable without bounds. */
  private rowOf(cut: Cut): Row | undefined {
    const { centre, radii, box } = this;
    const { slopes } = cut;
    const normal = radii.slice();
    let [value, squares, reach] = [cut.constant, 0, 0];
    for (let i = 0; i < normal.length; i++) {
      if (slopes[i] !== 0 && !isBounded(box, i)) return undefined;
      normal[i] *= slopes[i];
      value += slopes[i] * centre[i];
      reach += Math.abs(normal[i]);
    }
    if (!(value + reach > 0 && reach > 0 && reach < Infinity)) return undefined;
    for (const entry of normal) squares += (entry / reach) ** 2;
    const norm = reach * Math.sqrt(squares);
    for (let i = 0; i < normal.length; i++) normal[i] /= norm;
    this.cuts.push(cut);
    this.norms.push(norm);
    return { normal, limit: -value / norm };
  }

  private narrow(i: number, sign: number, multipliers: ReadonlyMap<number, number>): boolean {
    const least = this.leastOf(i, sign, multipliers);
    for (const r of multipliers.keys()) if (!this.used.has(this.cuts[r])) this.used.set(this.cuts[r], 0);
    return narrowTo(
      this.box,
      i,
      sign > 0 ? least : -Infinity,
      sign > 0 ? Infinity : -least,
      this.isInteger[i],
    );
  }

  /**
   * A bound from below on `sign` times a variable, which holds for any multipliers that are not negative (Neumaier and
   * Shcherbina): the least value on the box of that plus the weighted cuts, less all the rounding. NaN if it overflows.
   */
  private leastOf(variable: number, sign: number, multipliers: ReadonlyMap<number, number>): number {
    const { lower, upper } = this.box;
    const { length } = lower;
    const scale = sign === 0 ? 1 : this.radii[variable];
    const sums = lower.map((_, i) => (i === variable ? sign : 0));
    const sizes = sums.map(Math.abs);
    let [least, size] = [0, 0];
    multipliers.forEach((multiplier, r) => {
      const { slopes, constant } = this.cuts[r];
      const y = (multiplier * scale) / this.norms[r];
      for (let i = 0; i < length; i++) {
        if (slopes[i] === 0) continue;
        sums[i] += y * slopes[i];
        sizes[i] += Math.abs(y * slopes[i]) + TINY / UNIT;
      }
      least += y * constant;
      size += Math.abs(y * constant);
    });
    for (let i = 0; i < length; i++) {
      if (sizes[i] === 0) continue;
      least += sums[i] * (sums[i] > 0 ? lower[i] : upper[i]);
      size += sizes[i] * Math.max(-lower[i], upper[i]);
    }
    return least - (2 * (multipliers.size + length + 2) * UNIT * size + TINY);
  }
}
