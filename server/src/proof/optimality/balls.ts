import { zeros } from "../../expression/buffers";
import { interval, middleOf, type Interval } from "../arithmetic/interval";
import { sumError, UNIT, addDown, addUp, productError } from "../arithmetic/rounding";

/** Covers the roundings of the few operations that work out a radius. */
const OUTWARDS = 1 + 16 * UNIT;
/** Covers underflow, and the error of any product that is too small to be split exactly. */
const LEAST_RADIUS = 2 ** -900;

/**
 * Registers that each enclose a real number as head + tail ± radius. The tail doubles the precision, so that the huge
 * terms of an ill-conditioned basis cancel without loss. An exact result has radius 0, and an unknown one is not finite.
 */
export class Balls {
  private readonly cells: Float64Array;

  constructor(count: number) {
    this.cells = zeros(3 * count);
  }

  head(k: number): number {
    return this.cells[3 * k];
  }

  /** How far the number may lie from its head. */
  spread(k: number): number {
    return (Math.abs(this.cells[3 * k + 1]) + this.cells[3 * k + 2]) * OUTWARDS;
  }

  isKnown(k: number): boolean {
    return Math.abs(this.head(k)) + this.spread(k) < Infinity;
  }

  range(k: number): Interval {
    const { cells } = this;
    const [head, tail, radius] = [cells[3 * k], cells[3 * k + 1], cells[3 * k + 2]];
    return interval(addDown(head, addDown(tail, -radius)), addUp(head, addUp(tail, radius)));
  }

  set(k: number, head: number, tail = 0, radius = 0): void {
    const { cells } = this;
    cells[3 * k] = head;
    cells[3 * k + 1] = tail;
    cells[3 * k + 2] = radius;
  }

  enclose(k: number, range: Interval): void {
    const middle = middleOf(range);
    this.set(k, middle, 0, Math.max(addUp(range.high, -middle), addUp(middle, -range.low)));
  }

  copy(k: number, from: number, sign = 1): void {
    const { cells } = this;
    this.set(k, sign * cells[3 * from], sign * cells[3 * from + 1], cells[3 * from + 2]);
  }

  widen(k: number, amount: number): void {
    this.cells[3 * k + 2] = addUp(this.cells[3 * k + 2], amount);
  }

  /** k = a + sign·b. */
  add(k: number, a: number, b: number, sign = 1): void {
    const { cells } = this;
    const aHead = cells[3 * a];
    const aTail = cells[3 * a + 1];
    const bHead = sign * cells[3 * b];
    const bTail = sign * cells[3 * b + 1];
    const sum = aHead + bHead;
    const lost = sumError(aHead, bHead, sum);
    const tails = Math.abs(aTail) + Math.abs(bTail);
    const rounding = tails === 0 ? 0 : 3 * UNIT * (tails + Math.abs(lost)) + LEAST_RADIUS;
    this.store(k, sum, aTail + bTail + lost, cells[3 * a + 2] + cells[3 * b + 2] + rounding);
  }

  multiply(k: number, a: number, b: number): void {
    const { cells } = this;
    const aHead = cells[3 * a];
    const aTail = cells[3 * a + 1];
    const aRadius = cells[3 * a + 2];
    const bHead = cells[3 * b];
    const bTail = cells[3 * b + 1];
    const bRadius = cells[3 * b + 2];
    const product = aHead * bHead;
    // A zero stays exact, which is how the bound knows that a variable plays no part.
    if ((aHead === 0 && aRadius === 0) || (bHead === 0 && bRadius === 0))
      return this.set(k, product, 0, 0 * (aRadius + bRadius));
    const isSplittable = Math.abs(product) > LEAST_RADIUS;
    const lost = isSplittable ? productError(aHead, bHead, product) : 0;
    const first = aHead * bTail;
    const second = aTail * bHead;
    const isExact = isSplittable && aTail === 0 && bTail === 0 && aRadius + bRadius === 0;
    const rounding = isExact
      ? 0
      : 4 * UNIT * (Math.abs(first) + Math.abs(second) + Math.abs(lost)) + LEAST_RADIUS;
    const inherited = Math.abs(aHead) * bRadius + (Math.abs(bHead) + bRadius) * aRadius;
    this.store(k, product, first + second + lost, inherited + rounding);
  }

  /** k = 1/a, from q ≈ 1/a and its residual r = 1 − q·a as q·(1 + r + r²/(1 − r)). Overwrites `spare`. */
  invert(k: number, a: number, spare: number): void {
    const q = 1 / this.head(a);
    this.set(spare, q);
    this.multiply(spare, spare, a);
    this.set(k, 1);
    this.add(spare, k, spare, -1);
    const residual = Math.abs(this.head(spare)) + this.spread(spare);
    this.add(spare, k, spare);
    if (residual !== 0) this.widen(spare, residual < 0.4 ? 2 * residual * residual + LEAST_RADIUS : NaN);
    this.set(k, q);
    this.multiply(k, k, spare);
  }

  /** k = a^exponent for a whole exponent. Overwrites `spare`; all three registers must differ. */
  raise(k: number, a: number, exponent: number, spare: number): void {
    if (exponent < 0) this.invert(k, a, spare);
    this.copy(spare, exponent < 0 ? k : a);
    this.set(k, 1);
    for (let rest = Math.abs(exponent); rest > 0; rest = Math.floor(rest / 2)) {
      if (rest % 2 === 1) this.multiply(k, k, spare);
      if (rest > 1) this.multiply(spare, spare, spare);
    }
  }

  private store(k: number, large: number, small: number, radius: number): void {
    const head = large + small;
    this.set(k, head, sumError(large, small, head), radius * OUTWARDS);
  }
}
