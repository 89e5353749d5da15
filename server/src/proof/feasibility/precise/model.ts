// Taylor models whose coefficients are double-doubles, about 30 digits, for boxes on which doubles cancel.
import { sumError, productError } from "../../arithmetic/rounding";
import { Basis } from "../../arithmetic/basis";
import { TaylorModel, inflate } from "../../arithmetic/taylor";

/** Twice the relative error of `accumulate`, which is 16 squared unit roundoffs. */
const PRECISE_UNIT = 2 ** -101;
const CONSTANT = Basis.line(0, 0);

/** As `TaylorModel`, with the coefficients `heads[k] + tails[k]`. No tail exceeds half a unit of its head's last place. */
export class PreciseModel {
  /** A bound on the polynomial's absolute value. */
  readonly norm: number;
  /** Infinite or NaN where the model says nothing. */
  readonly error: number;

  constructor(
    readonly basis: Basis,
    readonly heads: readonly number[],
    readonly tails: readonly number[],
    error: number,
  ) {
    this.norm = inflate(heads.reduce((sum, head) => sum + Math.abs(head), 0));
    this.error = this.norm < Infinity ? inflate(error) : Infinity;
  }

  static of({ basis, coefficients, error }: TaylorModel): PreciseModel {
    return new PreciseModel(basis, coefficients, basis.zeros(), error);
  }

  static constant(head: number, tail = 0, error = 0): PreciseModel {
    return new PreciseModel(CONSTANT, [head], [tail], error);
  }

  /** The quotient of two doubles. */
  static ratio(a: number, b: number): PreciseModel {
    const head = a / b;
    const product = head * b;
    const tail = (a - product - productError(head, b, product)) / b;
    return PreciseModel.constant(head, tail, PRECISE_UNIT * Math.abs(head));
  }

  get centre(): number {
    return this.heads[0];
  }

  get rounded(): TaylorModel {
    const dropped = this.tails.reduce((sum, tail) => sum + Math.abs(tail), 0);
    return new TaylorModel(this.basis, this.heads, this.error + dropped);
  }

  plus(other: PreciseModel, sign: 1 | -1 = 1): PreciseModel {
    const { basis, left, right } = this.basis.plus(other.basis);
    const [heads, tails] = [basis.zeros(), basis.zeros()];
    left.forEach((place, k) => ([heads[place], tails[place]] = [this.heads[k], this.tails[k]]));
    right.forEach((place, k) => accumulate(heads, tails, place, sign, 0, other.heads[k], other.tails[k]));
    const rounding = PRECISE_UNIT * (this.norm + other.norm);
    return new PreciseModel(basis, heads, tails, this.error + other.error + rounding);
  }

  times(other: PreciseModel): PreciseModel {
    const { basis, counts, targets } = this.basis.times(other.basis);
    const [heads, tails] = [basis.zeros(), basis.zeros()];
    let truncation = 0;
    for (let i = 0, next = 0; i < this.heads.length; i++) {
      const [head, tail] = [this.heads[i], this.tails[i]];
      for (let j = 0; j < other.heads.length; j++) {
        if (j >= counts[i]) truncation += Math.abs(head * other.heads[j]);
        else accumulate(heads, tails, targets[next++], head, tail, other.heads[j], other.tails[j]);
      }
    }
    const terms = Math.min(this.heads.length, other.heads.length);
    const rounding = PRECISE_UNIT * terms * this.norm * other.norm;
    const inherited = this.error * (other.norm + other.error) + other.error * this.norm;
    return new PreciseModel(basis, heads, tails, inherited + truncation + rounding);
  }

  scaled(factor: number): PreciseModel {
    return this.times(PreciseModel.constant(factor));
  }

  shifted(value: number): PreciseModel {
    return this.plus(PreciseModel.constant(value));
  }

  widened(error: number): PreciseModel {
    return new PreciseModel(this.basis, this.heads, this.tails, this.error + error);
  }
}

/** Adds (a + aTail)·(b + bTail) to the double-double at `place`. */
function accumulate(
  heads: number[],
  tails: number[],
  place: number,
  a: number,
  aTail: number,
  b: number,
  bTail: number,
): void {
  const product = a * b;
  const sum = heads[place] + product;
  const small = productError(a, b, product) + (a * bTail + aTail * b);
  const rest = sumError(heads[place], product, sum) + tails[place] + small;
  heads[place] = sum + rest;
  tails[place] = sumError(sum, rest, heads[place]);
}
