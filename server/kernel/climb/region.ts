import { diagonalMatrix } from "../algebra/cholesky";
import { Inequality } from "../algebra/inequality";
import { QuadraticProgram } from "../algebra/qp";
import { QpEnd } from "../codes";
import { Jet, jetAt, valueAt } from "../tape/derivatives";
import { Sampler } from "../tape/sampler";
import { Expression } from "../tape/tape";
import { addScaled, blank, clamp, dot, larger, EMPTY, unitVector, Vector, zeros } from "../vectors";

/** The points at which sign·h ≤ 0. */
export class Boundary {
  /** A strict boundary excludes itself, where the function behind a kink may take the other side's value. */
  constructor(
    readonly h: Expression,
    readonly sign: f64,
    readonly isStrict: bool,
  ) {}
}

// Newton's method needs about five steps to reach a smooth boundary, and one per halving to reach a degenerate one.
const PROJECTION_STEPS = 60;

/** The geometry of an index set. Its unit coordinates run from 0 to 1 along each axis. */
export class Region {
  readonly dimension: i32;
  readonly widths: Vector;
  readonly boundaries: Boundary[] = [];
  /** The outward normals of the box: per axis, the upward one and then the downward. */
  readonly faces: Vector[] = [];

  constructor(
    readonly lows: Vector,
    readonly highs: Vector,
  ) {
    const d = (this.dimension = lows.length);
    this.widths = blank(d);
    for (let k = 0; k < d; k++) this.widths[k] = highs[k] - lows[k];
    for (let face = 0; face < 2 * d; face++) this.faces.push(unitVector(d, face >> 1, face & 1 ? -1 : 1));
  }

  /** Whether each of the points lies in the region. */
  mark(points: Vector): StaticArray<bool> {
    const marks = new StaticArray<bool>(points.length / this.dimension).fill(true);
    for (let k = 0; k < this.boundaries.length; k++) {
      const h = this.boundaries[k].h;
      const values = new Sampler(h.tape, points, 0).table(EMPTY, [h.output]);
      for (let i = 0; i < marks.length; i++) if (!(values[i] <= 0)) marks[i] = false;
    }
    return marks;
  }

  /** The point `factor` times a step away in unit coordinates, kept in the box. A step to a face lands on it exactly. */
  moved(at: Vector, step: Vector, factor: f64): Vector {
    const to = blank(this.dimension);
    for (let k = 0; k < to.length; k++) {
      const change = factor * step[k] * this.widths[k];
      const snap = 1e-12 * Math.abs(change);
      const end = at[k] + change;
      to[k] = end <= this.lows[k] + snap ? this.lows[k] : end >= this.highs[k] - snap ? this.highs[k] : end;
    }
    return to;
  }

  /** The largest difference along one axis, in unit coordinates. */
  distance(a: Vector, b: Vector): f64 {
    let largest: f64 = 0;
    for (let k = 0; k < a.length; k++)
      largest = larger(largest, Math.abs(a[k] - b[k]) / (this.widths[k] || 1));
    return largest;
  }

  /** How far a point is from one of the `faces`, in unit coordinates. */
  roomTo(face: i32, at: Vector): f64 {
    const k = face >> 1;
    return larger(0, face & 1 ? at[k] - this.lows[k] : this.highs[k] - at[k]) / (this.widths[k] || 1);
  }

  /** The rows that keep a step in the box and within `radius`, in the order of `faces`. */
  boxRows(at: Vector, radius: f64): Inequality[] {
    const rows = new Array<Inequality>(this.faces.length);
    for (let face = 0; face < rows.length; face++)
      rows[face] = new Inequality(this.faces[face], Math.min(this.roomTo(face, at), radius), 0);
    return rows;
  }

  contains(x: Vector, at: Vector): bool {
    for (let k = 0; k < this.boundaries.length; k++)
      if (!(valueAt(this.boundaries[k].h, x, at) <= 0)) return false;
    return true;
  }

  /** The jet of sign·h in unit coordinates. Its `rounding` is how far from 0 the value of a point on the boundary can be. */
  boundaryJet(boundary: Boundary, x: Vector, at: Vector): Jet {
    const jet = jetAt(boundary.h, x, at);
    for (let k = 0; k < at.length; k++)
      jet.rounding += f64.EPSILON * Math.abs(jet.slope[k]) * (Math.abs(at[k]) + this.widths[k] / 8) || 0;
    this.toUnit(jet, boundary.sign);
    jet.value *= boundary.sign;
    return jet;
  }

  /** Rewrites a jet's derivatives, times `sign`, in unit coordinates. Infinite ones become merely huge. */
  toUnit(jet: Jet, sign: f64): void {
    const d = this.dimension;
    const huge = 1e8 * (1 + Math.abs(jet.value));
    for (let i = 0; i < d; i++) {
      const slope = jet.slope[i] * (sign * this.widths[i]);
      jet.slope[i] = isFinite(slope) ? slope : clamp(slope, -huge, huge) || 0;
      for (let j = 0; j < d; j++) {
        const curvature = jet.curvature[i * d + j] * (sign * this.widths[i] * this.widths[j]);
        jet.curvature[i * d + j] = isFinite(curvature) ? curvature : 0;
      }
    }
  }

  /** A point near `at` that is inside the boundaries, by Newton's method; null where none is found. */
  pullInside(at: Vector, boundaries: Boundary[], x: Vector): Vector | null {
    if (boundaries.length === 0) return at;
    const jets = new Array<Jet>(boundaries.length);
    let point = at;
    for (let steps = PROJECTION_STEPS; steps > 0; steps--) {
      let isInside = true;
      let isWithinRounding = true;
      for (let k = 0; k < boundaries.length; k++) {
        const jet = (jets[k] = this.boundaryJet(boundaries[k], x, point));
        if (isNaN(jet.value)) return null;
        if (boundaries[k].isStrict ? jet.value >= 0 : jet.value > 0) isInside = false;
        if (!(jet.value <= 2 * jet.rounding)) isWithinRounding = false;
      }
      if (isInside) return point;
      let step = this.stepInside(point, jets, 1);
      // A region without thickness, as from `where s == t`, can be met only to within rounding.
      if (!step && isWithinRounding) return point;
      if (!step) step = this.stepInside(point, jets, 0);
      if (!step) return null;
      point = this.moved(point, step, 1);
    }
    return null;
  }

  /** The shortest step that, to first order, ends `margin` rounding errors inside each boundary. */
  private stepInside(at: Vector, jets: Jet[], margin: f64): Vector | null {
    const d = this.dimension;
    if (jets.length === 1) {
      const jet = jets[0];
      const step = zeros(d);
      addScaled(step, -(jet.value + margin * jet.rounding) / dot(jet.slope, jet.slope), jet.slope);
      if (this.staysInBox(at, step)) return step;
    }
    const program = new QuadraticProgram(diagonalMatrix(d, 1), zeros(d));
    const box = this.boxRows(at, 1);
    for (let face = 0; face < box.length; face++) program.add(box[face]);
    for (let k = 0; k < jets.length; k++)
      program.add(new Inequality(jets[k].slope, -jets[k].value - margin * jets[k].rounding, 0));
    return program.solve() === QpEnd.Solved ? program.y : null;
  }

  private staysInBox(at: Vector, step: Vector): bool {
    for (let k = 0; k < at.length; k++) {
      const reached = at[k] + step[k] * this.widths[k];
      if (!(reached >= this.lows[k] && reached <= this.highs[k])) return false;
    }
    return true;
  }
}

/** The zeros of h, along which a condition has a kink or a jump. */
export class Kink {
  constructor(
    readonly h: Expression,
    readonly movesWithX: bool,
  ) {}
}

/** The boundaries and kinks of a condition at one x. */
export class Terrain {
  constructor(
    readonly region: Region,
    readonly kinks: Kink[],
    readonly x: Vector,
  ) {}
}
