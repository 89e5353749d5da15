import { dot } from "../arithmetic/dot";

/** The price of breaking a cut, which caps its multiplier. Values and cuts are scaled to about 1. */
const PENALTY = 1e6;
/** Gains and pivots below this are rounding. */
const NEGLIGIBLE = 1e-14;
/** Enough for the few pivots that one new point causes; it also ends any cycling. */
const MOST_PIVOTS = 30;

interface Column {
  readonly value: number;
  /** The cuts' values, then 1 for a point and 0 for a slack. */
  readonly entries: readonly number[];
  readonly point?: readonly number[];
}

/**
 * The best weighted mean of some points whose mean cuts are at most 0: a small linear program, solved by the
 * simplex method. Its prices are the multipliers that Kelley's cutting planes would try next.
 */
export class MasterProblem {
  private readonly columns: Column[];
  private readonly basic: Column[];
  private readonly inverse: number[][];
  /** The row that makes the weights sum to 1. */
  private readonly last: number;

  constructor(point: readonly number[], value: number, cuts: readonly number[]) {
    const last = (this.last = cuts.length);
    const unit = (row: number, sign: number) => [...cuts, 0].map((_, k) => (k === row ? sign : 0));
    const slacks = cuts.map((_, row) => ({ value: 0, entries: unit(row, 1) }));
    const breaches = cuts.map((_, row) => ({ value: -PENALTY, entries: unit(row, -1) }));
    const first = { value, entries: [...cuts, 1], point };
    this.columns = [...slacks, ...breaches, first];
    this.basic = [...cuts.map((cut, row) => (cut > 0 ? breaches[row] : slacks[row])), first];
    this.inverse = [
      ...cuts.map((cut, row) => unit(row, cut > 0 ? -1 : 1).with(last, Math.abs(cut))),
      unit(last, 1),
    ];
  }

  /** A multiplier per cut, then the mixture's value. */
  prices(): number[] {
    const prices = this.inverse.map(() => 0);
    for (const [row, { value }] of this.basic.entries())
      for (let k = 0; k < prices.length; k++) prices[k] += value * this.inverse[row][k];
    return prices;
  }

  mean(): number[] {
    const mean = this.columns[this.columns.length - 1].point?.map(() => 0) ?? [];
    for (const [row, { point }] of this.basic.entries())
      point?.forEach((u, axis) => (mean[axis] += this.inverse[row][this.last] * u));
    return mean;
  }

  /** Returns whether the point was of any use. */
  add(point: readonly number[], value: number, cuts: readonly number[]): boolean {
    this.columns.push({ value, entries: [...cuts, 1], point });
    let pivots = 0;
    while (pivots < MOST_PIVOTS && this.improve()) pivots++;
    return pivots > 0;
  }

  private improve(): boolean {
    const prices = this.prices();
    let entering: Column | undefined;
    let largest = NEGLIGIBLE;
    for (const column of this.columns) {
      const gain = column.value - dot(prices, column.entries);
      if (gain > largest && !this.basic.includes(column)) [entering, largest] = [column, gain];
    }
    return entering !== undefined && this.pivot(entering);
  }

  private pivot(entering: Column): boolean {
    const { inverse, last } = this;
    const direction = inverse.map((row) => dot(row, entering.entries));
    const reach = (row: number) => inverse[row][last] / direction[row];
    let leaving = -1;
    for (let row = 0; row <= last; row++)
      if (direction[row] > NEGLIGIBLE && (leaving < 0 || reach(row) < reach(leaving))) leaving = row;
    if (leaving < 0) return false;
    for (let k = 0; k <= last; k++) {
      const share = (inverse[leaving][k] /= direction[leaving]);
      for (let row = 0; row <= last; row++) if (row !== leaving) inverse[row][k] -= direction[row] * share;
    }
    this.basic[leaving] = entering;
    return true;
  }
}
