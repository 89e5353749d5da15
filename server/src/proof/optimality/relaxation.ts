import { copyOf, zeros } from "../../expression/buffers";
import { groupBy } from "../../model/group-by";
import { addUp } from "../arithmetic/rounding";
import type { ConvexModel } from "./convex-model";
import { Cut, NEAR, steepest } from "./cut";
import type { Effort } from "./effort";
import type { Epigraph } from "./epigraph";
import { Instances, type Instance, type PointHint } from "./instances";

/** What the solver suggests. It decides how good the bound is, but never whether it is true. */
export interface Hints {
  /** The answer. */
  readonly x: Float64Array;
  /** The points that hold it in place. */
  readonly points: readonly PointHint[];
  /** The points at which the constraints are worst at some other x. */
  worstPointsAt(x: Float64Array): PointHint[];
}

// A ray is first followed until the terms of some cut have changed by this share, and then further and further.
const FIRST_STRIDE = 1e-2;
const FEW_STRIDES = 30;
const STRIDE_GROWTH = 1e3;
const MOST_STRIDES = 1e15;
const NEGLIGIBLE = 1e-12;
const MOST_TRIALS = 7;
// In multiplications: one step of a tangent, and one search for the worst points per step of the functions searched.
const TANGENT_WORK = 40;
const SEARCH_WORK = 2000;
const LEAST_SEARCH_WORK = 1e6;

/** A linear relaxation of a convex model around the answer, which grows by cutting planes. */
export class Relaxation {
  /** The answer, with each added column at its value there. */
  readonly origin: Float64Array;
  cuts: Cut[] = [];
  private readonly instances: Instances;
  /** Those with more than one tangent. */
  private readonly bent = new Set<Instance>();
  /** Directions in which the feasible set seems to go on for ever. */
  private readonly recessions: Float64Array[] = [];
  /** A ray that is stopped within this many strides needs no search. */
  private usualStrides = FEW_STRIDES;
  private searchWork = LEAST_SEARCH_WORK;

  constructor(
    private readonly model: ConvexModel,
    epigraph: Epigraph,
    private readonly hints: Hints,
    private readonly effort: Effort,
  ) {
    const origin = (this.origin = zeros(epigraph.size));
    origin.set(hints.x);
    this.clamp(origin);
    this.instances = new Instances(model.graph, epigraph);
    const first = [...this.instances.definitions(), ...this.instances.at(hints.points)];
    const byCeiling = groupBy(first, ({ requirement }) => requirement.ceiling ?? epigraph.size);
    for (let column = hints.x.length; column <= epigraph.size; column++)
      this.touch(byCeiling.get(column) ?? [], column);
    for (const [{ cost }, { length }] of new Map(first.map(({ tangents, at }) => [tangents, at])))
      this.searchWork += (length > 0 ? SEARCH_WORK : TANGENT_WORK) * cost;
    model.lower.forEach((low, i) => {
      const high = model.upper[i];
      if (low > -Infinity) this.cuts.push(Cut.ofBound(i, -1, addUp(origin[i], -low), origin));
      if (high < Infinity) this.cuts.push(Cut.ofBound(i, 1, addUp(high, -origin[i]), origin));
    });
  }

  /**
   * A cut outside the basis that stops the ray from the origin along d, the sooner the better. A cut that the ray only
   * grazes would make the basis nearly singular, so new ones are sought until the ray is well past one.
   */
  blocking(d: Float64Array, way: "along" | "across"): Cut | undefined {
    const stride = this.firstStride(d);
    const nearest = () => steepest(this.cuts, d, way, this.effort);
    const stridesTo = (cut?: Cut) => (cut ? cut.distance / Math.abs(cut.dot(d)) / stride : Infinity);
    let best = nearest();
    if (stridesTo(best) <= this.usualStrides) return best;
    for (let strides = 1; strides <= MOST_STRIDES; strides *= STRIDE_GROWTH) {
      const step = strides * stride;
      for (const isSearching of [false, true]) {
        for (const ray of way === "across" && (isSearching || strides > 1)
          ? [d, d.map((entry) => -entry)]
          : [d])
          for (const instance of isSearching ? this.worstAt(ray, step) : this.bent)
            this.cuts.push(...this.cutsAlong(instance, ray, step, Infinity, strides));
        best = nearest();
        if (stridesTo(best) > Math.max(FEW_STRIDES, strides / 2)) continue;
        this.usualStrides = Math.max(FEW_STRIDES, 10 * stridesTo(best));
        return best;
      }
    }
    return best;
  }

  /** Adds cuts that the point origin + d violates, and tells whether there are any. */
  separate(d: Float64Array): boolean {
    const known = this.cuts.length;
    for (const instance of this.bent)
      if (instance.at.length > 0 && !instance.cuts.some(({ isBasic }) => isBasic)) this.bent.delete(instance);
    for (const instance of new Set([...this.bent, ...this.worstAt(d, 1)]))
      for (const cut of this.cutsAlong(instance, d, 1, 1))
        if (cut.excess(d, cut.slack) > 0) this.cuts.push(cut);
    return this.cuts.length > known;
  }

  /** Nothing stops the ray along d, so a cut that it leaves behind can have no multiplier. Drops those, for good. */
  recede(d: Float64Array): void {
    this.recessions.push(d);
    this.cuts = this.cuts.filter((cut) => cut.excess(d) >= 0);
  }

  /** The model's variables at origin + step·d, and the added columns. */
  pointAt(d: Float64Array, step: number): Float64Array {
    const point = copyOf(this.origin);
    for (let i = 0; i < point.length; i++) point[i] += step * d[i];
    return this.clamp(point);
  }

  /** Sets a column of the origin to the largest of the instances below it, and adds their tangents there. */
  private touch(instances: Instance[], column: number): void {
    const { origin } = this;
    let largest = -Infinity;
    const tangents = instances.map(({ tangents, at }) => {
      this.effort.spend(TANGENT_WORK * tangents.cost);
      const value = tangents.moveTo(origin, at);
      // The first value stands in for the largest, so that each instance is evaluated once.
      if (largest === -Infinity && Number.isFinite(value) && column < origin.length) origin[column] = value;
      if (value > largest && value < Infinity) largest = value;
      return { tangent: tangents.tangent(origin), level: origin[column] };
    });
    if (largest > -Infinity && column < origin.length) origin[column] = largest;
    instances.forEach((instance, k) => {
      const { tangent, level } = tangents[k];
      if (instance.tangents.bend !== "none") this.bent.add(instance);
      if (!tangent) return;
      const slack =
        column < origin.length ? addUp(tangent.slack, addUp(origin[column], -level)) : tangent.slack;
      const cut = new Cut(instance.tangents.columns, { ...tangent, slack }, origin);
      instance.cuts.push(cut);
      this.cuts.push(cut);
    });
  }

  private worstAt(d: Float64Array, step: number): Set<Instance> {
    const x = copyOf(this.pointAt(d, step), 0, this.hints.x.length);
    this.effort.spend(this.searchWork);
    const instances = this.instances.at(x.every(Number.isFinite) ? this.hints.worstPointsAt(x) : []);
    for (const instance of instances) if (instance.tangents.bend !== "none") this.bent.add(instance);
    return instances;
  }

  /**
   * Tangents at points origin + step·d. For a smooth function the step is adjusted, up to `longest`, until the tangent
   * passes near the origin: a far one would cost the bound much, and a very near one would tell nothing new.
   */
  private cutsAlong(instance: Instance, d: Float64Array, step: number, longest: number, farther = 1): Cut[] {
    const { tangents, requirement } = instance;
    if (tangents.bend === "none") {
      const cut = instance.cuts.length === 0 && this.cutAt(instance, this.origin);
      return cut ? this.kept(instance, [cut]) : [];
    }
    if (instance.cuts.length > 0 && tangents.columns.every((column) => d[column] === 0)) return [];
    const base =
      instance.cuts.at(0) ?? (tangents.bend === "smooth" ? this.cutAt(instance, this.origin) : undefined);
    const cuts = base && instance.cuts.length === 0 ? [base] : [];
    const level = requirement.ceiling === undefined ? 0 : Math.abs(this.origin[requirement.ceiling]);
    let last: Cut | undefined;
    for (let trials = 0; trials < MOST_TRIALS; trials++) {
      const cut = this.cutAt(instance, this.pointAt(d, step));
      if (!cut) {
        step /= 4 ** (trials + 1);
        continue;
      }
      // Only the first tangent is sure to cut off the point that was asked about.
      if (!last && longest < Infinity) cuts.push(cut);
      last = cut;
      const wanted = farther * NEAR * (level || (base ?? cut).size) + Math.abs(base?.slack ?? 0);
      const ratio = (cut.slack - (base?.slack ?? 0)) / wanted;
      const isSettled = ratio < 10 && (ratio > 1e-2 || step >= longest || (ratio <= 0 && trials > 0));
      if (tangents.bend === "kinked" || wanted === 0 || isSettled) break;
      step = Math.min(longest, step / Math.sqrt(Math.min(Math.max(ratio, 1e-10), 1e10)));
    }
    if (last && !cuts.includes(last)) cuts.push(last);
    return this.kept(instance, cuts);
  }

  private cutAt({ tangents, at }: Instance, x: Float64Array): Cut | undefined {
    this.effort.spend(TANGENT_WORK * tangents.cost);
    tangents.moveTo(x, at);
    const tangent = tangents.tangent(this.origin);
    return tangent && new Cut(tangents.columns, tangent, this.origin);
  }

  private kept(instance: Instance, cuts: Cut[]): Cut[] {
    if (instance.tangents.bend === "kinked")
      cuts = cuts.filter((cut) => !instance.cuts.some((old) => old.isParallel(cut, 1)));
    instance.cuts.push(...cuts);
    return cuts.filter((cut) => this.recessions.every((d) => cut.excess(d) >= 0));
  }

  /** Medians, because some entries of the origin and of the cuts are mere rounding errors of 0. */
  private firstStride(d: Float64Array): number {
    const rates: number[] = [];
    for (const { columns, slopes, size, slack } of this.cuts) {
      let change = 0;
      for (let i = 0; i < columns.length; i++) change += Math.abs(slopes[i] * d[columns[i]]);
      rates.push(change / (size + Math.abs(slack)));
    }
    const { x } = this.hints;
    const noise = NEGLIGIBLE * largestOf(x);
    const ownRates: number[] = [];
    for (let i = 0; i < x.length; i++) if (Math.abs(x[i]) > noise) ownRates.push(Math.abs(d[i] / x[i]));
    const rate = Math.max(medianOf(rates), medianOf(ownRates));
    return FIRST_STRIDE / (rate || largestOf(d));
  }

  /** The functions are known to be convex only within the bounds. */
  private clamp(point: Float64Array): Float64Array {
    const { lower, upper } = this.model;
    for (let i = 0; i < lower.length; i++) point[i] = Math.min(Math.max(point[i], lower[i]), upper[i]);
    return point;
  }
}

/** Of those that are positive and finite; 0 if none is. */
function medianOf(values: number[]): number {
  const sorted = values.filter((value) => value > 0 && value < Infinity).sort((a, b) => a - b);
  return sorted[(sorted.length - 1) >> 1] ?? 0;
}

function largestOf(values: Float64Array): number {
  return values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
}
