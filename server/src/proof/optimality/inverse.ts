import { zeros } from "../../expression/buffers";
import type { Effort } from "./effort";

/** An entry that cancels down to this share of itself is taken for 0. */
const CANCELLED = 2 ** -48;

/** The inverse of a square matrix that begins as the identity, and has its rows replaced one at a time. */
export class Inverse {
  /** Along edges[k], row k rises by 1 and the others stay as they are. */
  readonly edges: Float64Array[];
  /** Bounds on the entries of each edge. */
  private readonly lengths: Float64Array;

  constructor(
    readonly size: number,
    private readonly effort: Effort,
  ) {
    this.edges = Array.from({ length: size }, (_, k) => zeros(size).fill(1, k, k + 1));
    this.lengths = zeros(size).fill(1);
  }

  /** `rates` are those at which the new row rises along the edges. */
  replace(slot: number, rates: Float64Array): void {
    const { edges, size } = this;
    const pivot = edges[slot];
    let [from, to, longest] = [size, 0, 0];
    for (let i = 0; i < size; i++) {
      if ((pivot[i] /= rates[slot]) === 0) continue;
      from = Math.min(from, i);
      to = i + 1;
      longest = Math.max(longest, Math.abs(pivot[i]));
    }
    this.lengths[slot] = longest;
    for (let k = 0; k < size; k++) {
      if (k === slot || rates[k] === 0) continue;
      subtractScaled(edges[k], rates[k], pivot, from, to);
      this.lengths[k] += Math.abs(rates[k]) * longest;
    }
    this.effort.spend(size * (to - from));
  }

  /** Σ weights[k]·edges[k]. */
  combination(weights: ArrayLike<number>): Float64Array {
    const sum = zeros(this.size);
    for (let k = 0; k < this.size; k++) addScaled(sum, weights[k], this.edges[k]);
    this.effort.spend(this.size ** 2);
    return sum;
  }

  /** The product of something with each edge. */
  map(product: (edge: Float64Array, longest: number) => number): Float64Array {
    const products = zeros(this.size);
    for (let k = 0; k < this.size; k++) products[k] = product(this.edges[k], this.lengths[k]);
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

function subtractScaled(
  edge: Float64Array,
  rate: number,
  pivot: Float64Array,
  from: number,
  to: number,
): void {
  for (let i = from; i < to; i++) {
    const old = edge[i];
    const entry = old - rate * pivot[i];
    edge[i] = entry;
    if (Math.abs(entry) < CANCELLED * Math.abs(old)) edge[i] = 0;
  }
}

export function addScaled(sum: Float64Array, weight: number, a: Float64Array): void {
  if (weight !== 0) for (let i = 0; i < sum.length; i++) sum[i] += weight * a[i];
}

/** Four sums at once keep the processor busy. */
export function dot(a: Float64Array, b: Float64Array, length = a.length): number {
  let first = 0;
  let second = 0;
  let third = 0;
  let fourth = 0;
  let i = 0;
  for (; i + 3 < length; i += 4) {
    first += a[i] * b[i];
    second += a[i + 1] * b[i + 1];
    third += a[i + 2] * b[i + 2];
    fourth += a[i + 3] * b[i + 3];
  }
  for (; i < length; i++) first += a[i] * b[i];
  return first + second + (third + fourth);
}

/** |a|·b. */
export function absoluteDot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += Math.abs(a[i]) * b[i];
  return sum;
}
