import { zeros } from "../../expression/buffers";
import type { Effort } from "./effort";

/** An entry that cancels down to this share of itself is taken for 0. */
const CANCELLED = 2 ** -48;

/** The inverse of a square matrix that begins as the identity, and has its rows replaced one at a time. */
export class Inverse {
  /** Along edges[k], row k rises by 1 and the others stay as they are. */
  readonly edges: Float64Array[];

  constructor(
    readonly size: number,
    private readonly effort: Effort,
  ) {
    this.edges = Array.from({ length: size }, (_, k) => zeros(size).fill(1, k, k + 1));
  }

  /** `rates` are those at which the new row rises along the edges. */
  replace(slot: number, rates: Float64Array): void {
    const { edges, size } = this;
    const pivot = edges[slot];
    const support: number[] = [];
    for (let i = 0; i < size; i++) {
      pivot[i] /= rates[slot];
      if (pivot[i] !== 0) support.push(i);
    }
    for (let k = 0; k < size; k++) {
      const edge = edges[k];
      const rate = rates[k];
      if (k === slot || rate === 0) continue;
      for (let j = 0; j < support.length; j++) {
        const i = support[j];
        const entry = edge[i] - rate * pivot[i];
        edge[i] = Math.abs(entry) > CANCELLED * Math.abs(edge[i]) ? entry : 0;
      }
    }
    this.effort.spend(2 * size * support.length);
  }

  /** Σ weights[k]·edges[k]. */
  combination(weights: ArrayLike<number>): Float64Array {
    const sum = zeros(this.size);
    for (let k = 0; k < this.size; k++) addScaled(sum, weights[k], this.edges[k]);
    this.effort.spend(this.size ** 2);
    return sum;
  }

  /** The product of something with each edge. */
  map(product: (edge: Float64Array) => number): Float64Array {
    const products = zeros(this.size);
    for (let k = 0; k < this.size; k++) products[k] = product(this.edges[k]);
    this.effort.spend(this.size ** 2);
    return products;
  }

  /** The y that makes an affine `residual`, cost + Σ y[k]·rows[k], vanish; refined until rounding is all that is left. */
  multipliers(residual: (y: Float64Array) => Float64Array, y = zeros(this.size)): Float64Array {
    for (let pass = 0; pass < 3; pass++) {
      const rest = residual(y);
      for (let k = 0; k < y.length; k++) y[k] -= dot(this.edges[k], rest);
    }
    this.effort.spend(6 * this.size ** 2);
    return y;
  }
}

export function addScaled(sum: Float64Array, weight: number, a: Float64Array): void {
  if (weight !== 0) for (let i = 0; i < sum.length; i++) sum[i] += weight * a[i];
}

export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** |a|·b. */
export function absoluteDot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += Math.abs(a[i]) * b[i];
  return sum;
}
