import { NONE } from "../codes";
import { spend } from "../meter";
import { Vector, addScaledAt, blank, larger } from "../vectors";

// The rows have length 1, so a smaller weight of one on another is taken for rounding error.
const LEAST_PIVOT = 1e-9;
// Of the largest cost or slack at the start.
const NEGLIGIBLE = 1e-13;
const STAND_IN_COST = 1e-3;

/**
 * The simplex method for a linear program with few more rows than variables. The variables are the slacks of the rows that
 * hold with equality. Each line has a spare row's slack, or one of two objectives, as weights on those and then a constant.
 */
export class Tableau {
  readonly entries: Vector;
  readonly width: i32;
  /** The row of the program that each column, and after them each spare line, belongs to. */
  readonly rows: StaticArray<i32>;

  /** The caller fills the spare lines, and the one after them with the objective. */
  constructor(
    readonly size: i32,
    readonly spare: i32,
  ) {
    this.width = size + 1;
    this.entries = blank((spare + 2) * (size + 1));
    this.rows = new StaticArray<i32>(size + spare);
    for (let k = 0; k < size + spare; k++) this.rows[k] = k;
  }

  slackIn(line: i32): f64 {
    return this.entries[line * this.width + this.size];
  }

  multiplierIn(column: i32): f64 {
    return this.entries[this.spare * this.width + column];
  }

  /** Dual steps on costs that are made positive lead to a feasible point, and primal steps from there to the optimum. */
  solve(): bool {
    const standIn = (this.spare + 1) * this.width;
    let largestCost: f64 = 0;
    let largestSlack: f64 = 0;
    for (let j = 0; j < this.size; j++) largestCost = larger(largestCost, Math.abs(this.multiplierIn(j)));
    for (let i = 0; i < this.spare; i++) largestSlack = larger(largestSlack, Math.abs(this.slackIn(i)));
    if (!isFinite(largestCost + largestSlack)) return false;
    for (let j = 0; j <= this.size; j++)
      this.entries[standIn + j] = Math.abs(this.multiplierIn(j)) + STAND_IN_COST * largestCost;
    let pivots = 100 + 20 * this.spare;
    for (let line = this.lowest(this.size, this.width, this.spare, largestSlack); line !== NONE;) {
      const column = this.firstToVanish(standIn, line * this.width, 1, this.size, 1);
      if (column === NONE || --pivots < 0) return false;
      this.pivot(line, column);
      line = this.lowest(this.size, this.width, this.spare, largestSlack);
    }
    while (true) {
      const column = this.lowest(this.spare * this.width, 1, this.size, largestCost);
      if (column === NONE) return true;
      const line = this.firstToVanish(this.size, column, this.width, this.spare, -1);
      if (line === NONE || --pivots < 0) return false;
      this.pivot(line, column);
    }
  }

  /** The most negative of some entries, or NONE. */
  private lowest(first: i32, stride: i32, count: i32, scale: f64): i32 {
    let lowest = NONE;
    let least = -NEGLIGIBLE * scale;
    for (let k = 0; k < count; k++) {
      if (this.entries[first + k * stride] >= least) continue;
      least = this.entries[first + k * stride];
      lowest = k;
    }
    return lowest;
  }

  /** The ratio test, between two lines or two columns. */
  private firstToVanish(values: i32, rates: i32, stride: i32, count: i32, sign: f64): i32 {
    let first = NONE;
    let least: f64 = Infinity;
    for (let k = 0; k < count; k++) {
      const rate = sign * this.entries[rates + k * stride];
      const ratio = Math.max(0, this.entries[values + k * stride]) / rate;
      if (!(rate > LEAST_PIVOT && ratio < least)) continue;
      least = ratio;
      first = k;
    }
    return first;
  }

  private pivot(line: i32, column: i32): void {
    const entries = this.entries;
    const width = this.width;
    const at = line * width;
    const pivot = entries[at + column];
    entries[at + column] = -1;
    for (let j = 0; j < width; j++) entries[at + j] /= -pivot;
    for (let i = 0; i < this.spare + 2; i++) {
      if (i === line) continue;
      const weight = entries[i * width + column];
      entries[i * width + column] = 0;
      addScaledAt(entries, i * width, weight, entries, at, width);
    }
    const row = this.rows[column];
    this.rows[column] = this.rows[this.size + line];
    this.rows[this.size + line] = row;
    spend(f64(this.spare) * width);
  }
}
