// Weak duality, with rounding accounted for. If y ≥ 0 and c + Σ y·slopes = 0, then c·d ≥ −Σ y·slack at every feasible d.
// Computed multipliers leave a residual, which a free variable could multiply without limit. So we show that a small
// change of the multipliers on a frame of independent cuts removes it exactly, and leaves them nonnegative. See Jansson,
// "Rigorous lower and upper bounds in linear programming", SIAM Journal on Optimization 14 (2004).

import { copyOf, zeros } from "../../expression/buffers";
import { exactRank, fractionOf } from "../arithmetic/fractions";
import { UNIT, addDown, multiplyDown } from "../arithmetic/rounding";
import { Balls } from "./balls";
import type { Cut } from "./cut";
import type { Effort } from "./effort";
import type { Frame } from "./frame";
import { absoluteDot, dot } from "./inverse";

export type Multipliers = ReadonlyMap<Cut, number>;

/** Added to each bound, to cover underflow and to keep it positive. */
const LEAST = 2 ** -800;
const MOST_SWEEPS = 12;
// Exact elimination is affordable up to this many entries.
const MOST_EXACT_ENTRIES = 4000;

/** Checks multipliers for the cost that is the last column. It trusts nothing of the frame's inverse. */
export class Verifier {
  private readonly cuts: readonly Cut[];
  /** Those of the frame that have a cut. */
  private readonly slots: readonly number[];
  private readonly size: number;
  private readonly edges: readonly Float64Array[];
  /** The columns that no cut of the frame answers for, each with a direction in which none of them changes. */
  private readonly pins: ReadonlyMap<number, Float64Array>;
  /** defects[k][j] bounds how far cuts[j]·edges[k] as computed lies from 1 (for j = k) or 0. */
  private readonly defects: readonly Float64Array[];

  constructor({ cuts: bySlot, inverse }: Frame, effort: Effort) {
    const cuts = (this.cuts = bySlot.filter((cut) => cut !== undefined));
    this.slots = [...bySlot.keys()].filter((k) => bySlot[k]);
    this.size = inverse.size;
    this.edges = this.slots.map((k) => copyOf(inverse.edges[k]));
    this.pins = new Map([...inverse.edges.entries()].filter(([k]) => !bySlot[k]));
    const work = cuts.reduce((sum, { columns }) => sum + columns.length, 0);
    this.defects = this.edges.map((edge, k) => {
      effort.spend(work);
      // The argument is about the square matrix without the pinned columns.
      for (const column of this.pins.keys()) edge[column] = 0;
      const defects = zeros(cuts.length);
      for (let j = 0; j < cuts.length; j++) defects[j] = Math.abs(cuts[j].dot(edge) - (j === k ? 1 : 0));
      return defects;
    });
  }

  /** A rigorous lower bound on the last entry of d, if the multipliers prove one. */
  bound(multipliers: Multipliers): number | undefined {
    const corrections = this.corrections(multipliers);
    if (!corrections) return undefined;
    const canMove = this.cuts.every((cut, j) => (multipliers.get(cut) ?? 0) >= corrections[j]);
    if (!canMove || !this.arePinsImplied([...multipliers.keys()])) return undefined;
    let bound = 0;
    for (const [{ slack }, y] of multipliers) bound = y >= 0 ? addDown(bound, multiplyDown(y, -slack)) : NaN;
    this.cuts.forEach(
      ({ slack }, j) => (bound = addDown(bound, multiplyDown(corrections[j], -Math.abs(slack)))),
    );
    return Number.isFinite(bound) ? bound : undefined;
  }

  /** By slot of the frame: the corrections that rounding alone would call for, with multipliers like these. */
  expectedCorrections(multipliers: Multipliers): Float64Array | undefined {
    const { slots } = this;
    const corrections = this.corrections(multipliers, true);
    const bySlot = zeros(this.size);
    corrections?.forEach((correction, j) => (bySlot[slots[j]] = correction));
    return corrections && bySlot;
  }

  /**
   * Per cut of the frame, how far its multiplier may have to move for the residual to vanish. Undefined where the frame
   * is too ill-conditioned to tell. If `isRoundingOnly`, the residual is taken to be no more than its rounding error.
   */
  private corrections(multipliers: Multipliers, isRoundingOnly = false): Float64Array | undefined {
    const { size, cuts, edges, defects } = this;
    // A sum of n products is off by at most n + 1 roundings of their sizes.
    const rounding = (size + multipliers.size + 4) * UNIT;
    const outwards = 1 + 4 * rounding;
    const exact = isRoundingOnly ? new Balls(size) : residualOf(multipliers, size);
    const residual = zeros(size).map((_, i) => exact.head(i));
    const doubt = residual.map((entry, i) => exact.spread(i) + rounding * Math.abs(entry) + LEAST);
    for (const [cut, y] of multipliers) cut.addDoubtTo(doubt, Math.abs(y), isRoundingOnly ? 2 * UNIT : 0);
    const direct = edges.map((edge) => Math.abs(dot(edge, residual)) + absoluteDot(edge, doubt) + LEAST);

    // The change δ solves δ = −Xᵀr + Eᵀδ, where E = I − A·X. If |Xᵀr| + |E|ᵀb < b, then A is regular and |δ| ≤ b.
    let bounds = Float64Array.from(direct, (value) => 1.5 * value);
    for (let sweeps = 0; sweeps < MOST_SWEEPS; sweeps++) {
      const spill = zeros(size).fill(LEAST);
      cuts.forEach((cut, j) => cut.addDoubtTo(spill, bounds[j], rounding));
      const images = bounds.map(
        (_, k) => outwards * (direct[k] + dot(defects[k], bounds) + absoluteDot(edges[k], spill)),
      );
      if (images.every((image, k) => image < bounds[k])) return images;
      bounds = images.map((image) => 1.25 * image);
    }
    return undefined;
  }

  /**
   * Whether the residual vanishes in the pinned columns once it does in the others. That is so if they are empty, or
   * exact combinations of the others, as when a model holds only the differences of its variables.
   */
  private arePinsImplied(cuts: readonly Cut[]): boolean {
    const { pins, size } = this;
    if (pins.size === 0) return true;
    if (pins.has(size - 1)) return false;
    const touched = new Set<number>();
    for (const { columns, slopes, radii } of cuts)
      columns.forEach(
        (column, i) => pins.has(column) && (slopes[i] !== 0 || radii[i] !== 0) && touched.add(column),
      );
    if (touched.size === 0) return true;
    const directions = [...touched].map((column) => pins.get(column)!);
    const others = [...directions[0].keys()].filter(
      (column) =>
        column < size - 1 && !pins.has(column) && directions.some((direction) => direction[column] !== 0),
    );
    const involved = [...others, ...touched];
    if (cuts.length * involved.length > MOST_EXACT_ENTRIES) return false;
    const rows = cuts.map(({ columns, slopes, radii }) =>
      involved.map((column) => {
        const i = columns.indexOf(column);
        return i < 0 ? 0 : radii[i] === 0 ? slopes[i] : NaN;
      }),
    );
    if (!rows.flat().every(Number.isFinite)) return false;
    const exact = rows.map((row) => row.map(fractionOf));
    return exactRank(exact) === exactRank(exact.map((row) => row.slice(0, others.length)));
  }
}

/** Encloses c + Σ y·slopes, column by column. */
function residualOf(multipliers: Multipliers, size: number): Balls {
  const balls = new Balls(size + 2);
  const [weight, term] = [size, size + 1];
  balls.set(size - 1, 1);
  for (const [{ columns, slopes }, y] of multipliers) {
    balls.set(weight, y);
    for (let i = 0; i < columns.length; i++) {
      balls.set(term, slopes[i]);
      balls.multiply(term, term, weight);
      balls.add(columns[i], columns[i], term);
    }
  }
  return balls;
}
