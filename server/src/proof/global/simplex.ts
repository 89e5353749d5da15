// The simplex method on a few variables in [−1, 1], for one cost after another. All of it is plain floating point: it
// only proposes multipliers, which polytope.ts then verifies.

import { dot } from "../arithmetic/dot";

/** normal·u ≤ limit, with a normal of length 1. */
export interface Row {
  readonly normal: readonly number[];
  readonly limit: number;
}

const FEASIBILITY = 1e-10;
const LEAST_PIVOT = 1e-9;
const OPTIMALITY = 1e-9;
/** Added to the first cost, differently for each variable, so that no multiplier is 0 and the method cannot circle. */
const PERTURBATION = 1e-9;
const MOST_PIVOTS_PER_VARIABLE = 20;

export class Simplex {
  readonly vertex: number[];
  /** The constraints that hold the vertex: rows by their place, and after them the two bounds of each variable. */
  private readonly basis: number[];
  /** The inverse: the k-th edge raises the k-th constraint of the basis by 1, and keeps the others. */
  private readonly edges: number[][];
  private readonly rates: number[];
  private readonly slacks: number[];

  constructor(
    private readonly rows: readonly Row[],
    private readonly size: number,
  ) {
    this.vertex = new Array<number>(size).fill(-1);
    this.basis = this.vertex.map((_, j) => rows.length + 2 * j);
    this.edges = this.vertex.map((_, k) => this.vertex.map((_, j) => (j === k ? -1 : 0)));
    this.rates = this.vertex.slice();
    this.slacks = new Array<number>(rows.length + 2 * size).fill(0);
  }

  /**
   * The dual method, which minimises the last variable and must come first. Where the rows cannot be met, it gives
   * multipliers that show it.
   */
  findVertex(): Map<number, number> | undefined {
    const { size, rates, slacks } = this;
    const y = rates.map((_, j) => (j === size - 1 ? 1 : PERTURBATION * (1 + j / size)));
    for (let pivots = 0; pivots < MOST_PIVOTS_PER_VARIABLE * size; pivots++) {
      let entering = 0;
      for (let r = 0; r < slacks.length; r++) {
        slacks[r] = this.limitOf(r) - this.along(r, this.vertex);
        if (slacks[r] < slacks[entering]) entering = r;
      }
      if (slacks[entering] > -FEASIBILITY) break;
      this.measureRates(entering);
      let leaving = -1;
      for (let k = 0; k < size; k++)
        if (rates[k] > LEAST_PIVOT && (leaving < 0 || y[k] * rates[leaving] < y[leaving] * rates[k]))
          leaving = k;
      if (leaving < 0) {
        const conflict = this.ofRows((k) => -rates[k]);
        return entering < this.rows.length ? conflict.set(entering, 1) : conflict;
      }
      const step = y[leaving] / rates[leaving];
      for (let k = 0; k < size; k++) y[k] = Math.max(y[k] - step * rates[k], 0);
      y[leaving] = step;
      this.pivot(leaving, entering, slacks[entering]);
    }
    return undefined;
  }

  /** The primal method, which minimises `sign` times a variable from the vertex in hand. */
  minimise(variable: number, sign: number): void {
    const { size, edges, slacks, rates } = this;
    for (let pivots = 0; pivots < MOST_PIVOTS_PER_VARIABLE * size; pivots++) {
      let leaving = -1;
      for (let k = 0, steepest = OPTIMALITY ** 2; k < size; k++) {
        const gain = sign * edges[k][variable];
        const steepness = gain > 0 ? (gain * gain) / dot(edges[k], edges[k]) : 0;
        if (steepness > steepest) [leaving, steepest] = [k, steepness];
      }
      if (leaving < 0) return;
      const edge = edges[leaving];
      const least = LEAST_PIVOT * Math.sqrt(dot(edge, edge));
      const falls: number[] = [];
      let entering = -1;
      for (let r = 0, nearest = Infinity; r < slacks.length; r++) {
        const fall = (falls[r] = -this.along(r, edge));
        // The tolerance makes the largest pivot win among those that block at once.
        const distance = fall > least ? (Math.max(slacks[r], 0) + FEASIBILITY) / fall : Infinity;
        if (distance < nearest) [entering, nearest] = [r, distance];
      }
      if (entering < 0) return;
      const slack = Math.max(slacks[entering], 0);
      this.measureRates(entering);
      const step = -slack / rates[leaving];
      for (let r = 0; r < slacks.length; r++) slacks[r] -= step * falls[r];
      this.pivot(leaving, entering, slack);
    }
  }

  /** By row, for minimising `sign` times a variable at the vertex in hand. */
  multipliers(variable: number, sign: number): Map<number, number> {
    return this.ofRows((k) => -sign * this.edges[k][variable]);
  }

  private ofRows(multiplierOf: (k: number) => number): Map<number, number> {
    const multipliers = new Map<number, number>();
    this.basis.forEach(
      (r, k) => r < this.rows.length && multiplierOf(k) > 0 && multipliers.set(r, multiplierOf(k)),
    );
    return multipliers;
  }

  private limitOf(r: number): number {
    return r < this.rows.length ? this.rows[r].limit : 1;
  }

  private along(r: number, direction: readonly number[]): number {
    const bound = r - this.rows.length;
    if (bound < 0) return dot(this.rows[r].normal, direction);
    return bound & 1 ? direction[bound >> 1] : -direction[bound >> 1];
  }

  private measureRates(r: number): void {
    for (let k = 0; k < this.size; k++) this.rates[k] = this.along(r, this.edges[k]);
  }

  private pivot(leaving: number, entering: number, slack: number): void {
    const { size, edges, rates, vertex } = this;
    const edge = edges[leaving];
    for (let j = 0; j < size; j++) {
      edge[j] /= rates[leaving];
      vertex[j] += slack * edge[j];
    }
    for (let k = 0; k < size; k++) {
      const rate = rates[k];
      const other = edges[k];
      if (k !== leaving && rate !== 0) for (let j = 0; j < size; j++) other[j] -= rate * edge[j];
    }
    this.basis[leaving] = entering;
  }
}
