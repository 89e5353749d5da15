import { NONE } from "../codes";
import { Row } from "../finite/finite-problem";
import { Problem } from "../problem/problem";
import { Sizes } from "../problem/sizes";
import { Vector, blank, copyOf, larger, multiply, unitVector, zeros } from "../vectors";

// A linear variable's unit may shrink to this share of its size, where the rows are that near to being met.
const MOST_SHRINKAGE = 1e-3;
// The rows of a condition share one spread, but for those that are this many times smaller, as on a wide interval.
const WIDEST_RANGE = 1e6;
// A column this weak is rounding error, like sin(pi*t) at whole t, and must not be magnified into one that matters.
const NOISE_SHARE = 1e-12;

/**
 * The coordinates y of one subproblem. A curved variable is measured in its trust radius. A linear one is conditioned,
 * and then measured so that a unit of it moves the rows about as far as they have to go.
 */
export class LocalBasis {
  readonly units: Vector;
  /** Per condition, how much it changes over a unit step; 0 where it has no row. */
  readonly spreads: Vector;
  /** Per variable, the largest share of a spread that its unit makes up. */
  readonly effects: Vector;
  /** The gradients of the rows that the basis was made from, by y. */
  readonly normals: Vector[];

  constructor(
    private readonly problem: Problem,
    readonly sizes: Sizes,
    x: Vector,
    radii: Vector,
    rows: Row[],
  ) {
    const units = (this.units = zeros(x.length));
    const strengths = (this.effects = zeros(x.length));
    this.spreads = zeros(problem.conditions.length);
    const normals = (this.normals = new Array<Vector>(rows.length));
    const conditioned = sizes.linear.variables;
    const typical = sizes.linear.fill(copyOf(sizes.typical), 1);
    // An epigraph variable has no size of its own, and its unit stays 0 for now.
    for (let i = 0; i < problem.modelSize; i++) units[i] = MOST_SHRINKAGE * problem.magnitude(x, i);
    for (let i = 0; i < x.length; i++) if (problem.isCurved(i)) units[i] = radii[i];
    sizes.linear.fill(units, MOST_SHRINKAGE);

    const own = blank(rows.length);
    for (let j = 0; j < rows.length; j++) {
      normals[j] = copyOf(rows[j].gradient);
      this.pullBack(normals[j]);
      const id = rows[j].condition.id;
      own[j] = spreadOf(rows[j], normals[j], units);
      this.spreads[id] = larger(this.spreads[id], own[j]);
    }
    for (let j = 0; j < rows.length; j++)
      raiseStrengths(
        strengths,
        normals[j],
        Math.min(this.spreads[rows[j].condition.id], WIDEST_RANGE * own[j]),
      );
    for (let i = 0; i < problem.modelSize; i++) {
      if (problem.isCurved(i)) continue;
      const size = Math.max(typical[i], units[i] / MOST_SHRINKAGE);
      units[i] = strengths[i] > NOISE_SHARE / size ? 1 / strengths[i] : size;
    }
    this.measureEpigraphs(x, rows);
    // Conditioned variables are in proportion already, and those that were left weak are meant to be.
    let common: f64 = Infinity;
    for (let k = 0; k < conditioned.length; k++) common = Math.min(common, units[conditioned[k]]);
    sizes.linear.fill(units, common);
    multiply(strengths, units);
    for (let j = 0; j < rows.length; j++) multiply(normals[j], units);
  }

  /** A gradient by x as one by y. */
  gradient(byX: Vector): Vector {
    const byY = copyOf(byX);
    this.pullBack(byY);
    multiply(byY, this.units);
    return byY;
  }

  /** The gradient by y of ±xᵢ. */
  axis(i: i32, sign: f64): Vector {
    const n = this.units.length;
    return !this.sizes.linear.isNone || !this.sizes.curved.isNone
      ? this.gradient(unitVector(n, i, sign))
      : unitVector(n, i, sign * this.units[i]);
  }

  /** A step in y as one in x. */
  step(y: Vector): Vector {
    const step = copyOf(y);
    multiply(step, this.units);
    this.sizes.linear.pushForward(step);
    this.sizes.curved.pushForward(step);
    return step;
  }

  private pullBack(gradient: Vector): void {
    this.sizes.linear.pullBack(gradient);
    this.sizes.curved.pullBack(gradient);
  }

  /** An epigraph variable goes as far as the liveliest of its pieces; another may be a constant. */
  private measureEpigraphs(x: Vector, rows: Row[]): void {
    const problem = this.problem;
    const units = this.units;
    const normalOf = new Array<Vector | null>(problem.conditions.length);
    for (let j = 0; j < rows.length; j++) normalOf[rows[j].condition.id] = this.normals[j];
    for (let s = 0; s < problem.stages.length; s++) {
      const stage = problem.stages[s];
      if (stage.epigraph === NONE || problem.isCurved(stage.epigraph)) continue;
      let unit: f64 = 0;
      for (let k = 0; k < stage.conditions.length; k++) {
        unit = Math.max(unit, this.spreads[stage.conditions[k].id]);
        // A piece may hold the epigraph variables of earlier stages.
        const normal = normalOf[stage.conditions[k].id];
        if (!normal) continue;
        for (let i = problem.modelSize; i < x.length; i++)
          unit = Math.max(unit, Math.abs(normal[i]) * units[i]);
      }
      units[stage.epigraph] = unit;
    }
    for (let i = problem.modelSize; i < x.length; i++) units[i] = units[i] || problem.magnitude(x, i);
  }
}

function spreadOf(row: Row, gradient: Vector, units: Vector): f64 {
  let spread = Math.abs(row.value);
  for (let i = 0, n = units.length; i < n; i++) spread = larger(spread, Math.abs(gradient[i]) * units[i]);
  return spread;
}

/** A variable's strength is the largest share of a row's spread by which a change of 1 moves it. */
function raiseStrengths(strengths: Vector, gradient: Vector, spread: f64): void {
  const weight = 1 / spread;
  if (weight === Infinity) return;
  for (let i = 0, n = strengths.length; i < n; i++)
    strengths[i] = larger(strengths[i], Math.abs(gradient[i]) * weight);
}
