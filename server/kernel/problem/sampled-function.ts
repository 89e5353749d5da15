import { mark, release } from "../arena";
import { Op } from "../codes";
import { Linearisation, linearise } from "../tape/derivatives";
import { Sampler } from "../tape/sampler";
import { Expression } from "../tape/tape";
import { Vector, clamp, dot, larger } from "../vectors";

// The share of its size by which a function changes where a variable begins to matter to it.
const TELLING_CHANGE = 0.3;
// The distances that are searched, and the ratio to which one is found.
const SHORTEST = 1e-60;
const LONGEST = 1e60;
const PRECISION: f64 = 3;
// Terms that cancel count towards a function's size by this share.
const CANCELLING_SHARE = 1e-4;

/** The objective or a condition, linearised at points spread over its set. */
export class SampledFunction {
  rows: Linearisation[] = [];
  /** The variables in its tape. */
  readonly variables: i32[] = [];
  /** Whether it is linear without a constant term, as far as the rounding at the point of its rows lets that show. */
  isHomogeneous: bool = false;
  /** The largest of its values, and of what one variable contributes to them. Both are 0 while all its terms vanish. */
  private largestValue: f64 = 0;
  private largestTerm: f64 = 0;

  constructor(
    readonly g: Expression,
    readonly points: Vector,
    readonly isLinear: bool,
  ) {
    for (let slot = 0; slot < g.tape.firstIndexOnly; slot++)
      if (g.tape.at(slot).op === Op.Variable) this.variables.push(g.tape.at(slot).a);
  }

  get size(): f64 {
    return Math.max(this.largestValue, this.largestTerm);
  }

  /** The first point at which it does not vanish decides its size. */
  lineariseAt(x: Vector): void {
    const rows = (this.rows = linearise(this.g, x, this.points));
    if (this.size > 0) return;
    this.isHomogeneous = this.isLinear;
    for (let j = 0; j < rows.length; j++) {
      const value = Math.abs(rows[j].value);
      if (value > rows[j].rounding) this.largestValue = largerFinite(this.largestValue, value);
      if (this.isHomogeneous)
        this.isHomogeneous = Math.abs(rows[j].value - dot(rows[j].gradient, x)) <= 4 * rows[j].rounding;
    }
    for (let k = 0; k < this.variables.length; k++) {
      const i = this.variables[k];
      if (x[i] !== 0) this.largestTerm = largerFinite(this.largestTerm, this.slope(i) * Math.abs(x[i]));
    }
  }

  /** The size of the two sides whose difference it is. Terms that cancel within a side, as monomials do, hardly count. */
  sizeOfSides(origin: Vector): f64 {
    const term = this.largestTerm;
    if (term <= this.largestValue) return this.largestValue;
    return Math.max(this.largestValue, clamp(this.sizeAt(origin), CANCELLING_SHARE * term, term));
  }

  /** The largest change that a step of a variable's typical size makes. */
  sizeBySlopes(typical: Vector): f64 {
    let size: f64 = 0;
    for (let k = 0; k < this.variables.length; k++)
      size = largerFinite(size, this.slope(this.variables[k]) * typical[this.variables[k]]);
    return size;
  }

  private sizeAt(x: Vector): f64 {
    const values = new Sampler(this.g.tape, this.points, 0).table(x, [this.g.output]);
    let size: f64 = 0;
    for (let j = 0; j < values.length; j++) size = largerFinite(size, Math.abs(values[j]));
    return size;
  }

  slope(variable: i32): f64 {
    const rows = this.rows;
    let slope: f64 = 0;
    for (let j = 0; j < rows.length; j++) slope = largerFinite(slope, Math.abs(rows[j].gradient[variable]));
    return slope;
  }

  /** How far a variable must move, by at most the signed `room`, to change the function markedly; ∞ if it cannot. */
  distanceToMatter(x: Vector, variable: i32, room: f64): f64 {
    const marked = mark();
    const sampler = new Sampler(this.g.tape, this.points, 0);
    const sign = Math.sign(room);
    let near = SHORTEST;
    let far = Math.min(LONGEST, Math.abs(room));
    // A function that levels off is measured against all the change that it is capable of.
    const wanted = Math.min(
      TELLING_CHANGE * this.size,
      this.changeOver(sampler, x, variable, sign * far) / 2,
    );
    let nearChange: f64 = 0;
    let farChange: f64 = wanted;
    while (wanted > 0 && far > PRECISION * near) {
      const middle = Math.sqrt(near * far);
      const change = this.changeOver(sampler, x, variable, sign * middle);
      if (change >= wanted) {
        far = middle;
        farChange = change;
      } else {
        near = middle;
        nearChange = change;
      }
    }
    release(marked);
    // A term that overflows with no effect before, as 0·exp(x) does, tells nothing.
    return wanted > 0 && near > SHORTEST && (nearChange > 0 || farChange < Infinity) ? far : Infinity;
  }

  /** An undefined value is the largest change of all. */
  private changeOver(sampler: Sampler, x: Vector, variable: i32, step: f64): f64 {
    const original = x[variable];
    x[variable] += step;
    const values = sampler.table(x, [this.g.output]);
    x[variable] = original;
    let change: f64 = 0;
    for (let j = 0; j < values.length; j++) {
      const row = this.rows[j];
      if (isFinite(row.value)) change = larger(change, Math.abs(values[j] - row.value) - row.rounding);
    }
    return isNaN(change) ? Infinity : change;
  }
}

function largerFinite(size: f64, other: f64): f64 {
  return other > size && other < Infinity ? other : size;
}
