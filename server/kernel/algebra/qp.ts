import { NONE, QpEnd } from "../codes";
import { spend } from "../meter";
import { addScaled, addScaledAt, blank, dot, dotAt, larger, maxNorm, norm, Vector, zeros } from "../vectors";
import { ActiveFactors } from "./active-factors";
import { Inequality } from "./inequality";

const ROUNDING = 4 * f64.EPSILON;
// Errors in the factors grow with the number of updates; this leaves room for thousands.
const FACTOR_ROUNDING = 64 * f64.EPSILON;
// Once y has shrunk by this factor, its updates have cancelled enough digits to warrant recomputing it.
const SHRINKAGE = 1e-4;

/**
 * Minimises c·y + ½ yᵀBy under inequalities, by the dual active-set method of Goldfarb and Idnani (1983). A linear
 * program is the case B = εI, which picks the shortest of its solutions. After a solve, rows may be added and bounds
 * changed; the next solve goes on from the factors that it has.
 */
export class QuadraticProgram {
  readonly rows: Inequality[] = [];
  readonly y: Vector;
  /** In the order of the factors, and as many as they hold. */
  private readonly active: Inequality[];
  private readonly factors: ActiveFactors;
  private readonly columnLengths: Vector;
  private readonly image: Vector;
  private readonly dual: Vector;
  private readonly primal: Vector;
  /** The length of y's path since it was last recomputed. */
  private travelled: f64 = 0;

  /** Takes over `inverseFactor`: a matrix K with KᵀK = B⁻¹. */
  constructor(
    inverseFactor: Vector,
    private readonly c: Vector,
  ) {
    const n = c.length;
    const lengths = zeros(n);
    for (let i = 0; i < n; i++)
      for (let j = 0; j < n; j++) lengths[j] += inverseFactor[i * n + j] * inverseFactor[i * n + j];
    for (let j = 0; j < n; j++) lengths[j] = Math.sqrt(lengths[j]);
    this.columnLengths = lengths;
    this.factors = new ActiveFactors(n, inverseFactor);
    this.active = new Array<Inequality>(n);
    this.y = zeros(n);
    this.image = zeros(n);
    this.dual = blank(n);
    this.primal = blank(n);
  }

  get activeCount(): i32 {
    return this.factors.count;
  }

  add(row: Inequality): Inequality {
    let weight: f64 = 0;
    for (let j = row.from; j < row.to; j++) weight += Math.abs(row.normal[j]) * this.columnLengths[j];
    row.weight = weight;
    this.rows.push(row);
    return row;
  }

  /** A warm start: makes a row active, unless the active rows nearly imply it. */
  guess(row: Inequality): void {
    spend(f64(this.y.length) * this.y.length);
    if (!row.active && this.factors.appendIfFree(row.normal, 1e-10 * row.weight, this.image, this.primal))
      this.enlist(row);
  }

  solve(): QpEnd {
    const n = this.y.length;
    for (let j = 0; j < this.rows.length; j++) this.rows[j].excused = false;
    this.dropNegativeMultipliers();
    let recomputed = true;
    let longest = maxNorm(this.y);
    for (let budget = 100 + 30 * n + 2 * this.rows.length; budget > 0; budget--) {
      this.countPivot();
      const row = this.mostViolated();
      if (!row && recomputed) return QpEnd.Solved;
      if (row && !this.enforce(row)) {
        if (recomputed) return QpEnd.Infeasible;
        longest = Infinity;
      }
      const length = maxNorm(this.y);
      recomputed = !row || length < SHRINKAGE * longest;
      // Updates can hide a multiplier that has turned negative. Late in the budget, dropping it risks a cycle.
      if (recomputed && budget > 20 * n) this.dropNegativeMultipliers();
      else if (recomputed) this.recompute();
      longest = recomputed ? maxNorm(this.y) : Math.max(longest, length);
    }
    return QpEnd.Stalled;
  }

  /** yᵀBy, from the optimality conditions. */
  curvature(): f64 {
    let sum = -dot(this.c, this.y);
    for (let i = 0; i < this.activeCount; i++) sum -= this.active[i].multiplier * this.active[i].bound;
    return Math.max(0, sum);
  }

  private countPivot(): void {
    spend(f64(this.rows.length + this.y.length) * this.y.length);
  }

  private mostViolated(): Inequality | null {
    const y = this.y;
    const rows = this.rows;
    const travelled = this.travelled;
    const size = maxNorm(y);
    let worst: Inequality | null = null;
    let furthest: f64 = 0;
    for (let j = 0, count = rows.length; j < count; j++) {
      const row = rows[j];
      if (row.active || row.excused || row.safeUntil > travelled) continue;
      const excess = row.excessAt(y);
      row.safeUntil = travelled - excess / row.length;
      if (excess > furthest * row.length && excess > allowance(row, size)) {
        worst = row;
        furthest = excess / row.length;
      }
    }
    return worst;
  }

  /** Raises the row's multiplier until the row holds, dropping the rows whose multipliers reach 0 on the way. */
  private enforce(row: Inequality): bool {
    const factors = this.factors;
    const active = this.active;
    const dual = this.dual;
    factors.transform(row.normal, this.image, row.from, row.to);
    while (true) {
      const count = factors.count;
      for (let i = 0; i < count; i++) dual[i] = this.image[i];
      factors.solve(dual);
      const size = maxNorm(this.y);
      let imageNoise = row.weight;
      let excessNoise = allowance(row, size);
      for (let i = 0; i < count; i++) {
        imageNoise += Math.abs(dual[i]) * active[i].weight;
        excessNoise += Math.abs(dual[i]) * ROUNDING * (Math.abs(active[i].bound) + active[i].length * size);
      }
      imageNoise *= FACTOR_ROUNDING;
      const excess = Math.max(0, row.excessAt(this.y));
      const free = factors.freeLength(this.image);
      const implied = free <= imageNoise;
      const blocking = this.firstToVanish(implied ? imageNoise : 0);
      if (implied && (blocking === NONE || (row.multiplier === 0 && excess <= excessNoise))) {
        row.multiplier = 0;
        row.excused = excess <= excessNoise;
        return row.excused;
      }

      const fullStep = implied ? Infinity : excess / free / free;
      const step =
        blocking === NONE ? fullStep : Math.min(fullStep, active[blocking].multiplier / dual[blocking]);
      if (!implied) {
        factors.combine(this.image, count, factors.size, this.primal);
        addScaled(this.y, -step, this.primal);
        this.travelled += step * norm(this.primal);
      }
      for (let i = 0; i < count; i++) active[i].multiplier = larger(0, active[i].multiplier - step * dual[i]);
      row.multiplier += step;
      if (!(step < fullStep)) break;
      this.deactivate(blocking);
    }
    // Only a NaN can make a row seem free of as many normals as there are unknowns.
    if (factors.count === factors.size) return false;
    factors.append(this.image, this.primal);
    this.enlist(row);
    return true;
  }

  private firstToVanish(noise: f64): i32 {
    let first = NONE;
    let least: f64 = Infinity;
    for (let i = 0; i < this.activeCount; i++) {
      const row = this.active[i];
      if (this.dual[i] * row.weight > noise && row.multiplier < least * this.dual[i]) {
        least = row.multiplier / this.dual[i];
        first = i;
      }
    }
    return first;
  }

  /** For the row that has just been appended to the factors. */
  private enlist(row: Inequality): void {
    this.active[this.activeCount - 1] = row;
    row.active = true;
  }

  private deactivate(position: i32): void {
    this.active[position].active = false;
    this.active[position].multiplier = 0;
    this.factors.remove(position, this.image);
    for (let i = position; i < this.activeCount; i++) this.active[i] = this.active[i + 1];
  }

  /** The dual method must start from multipliers that are not negative. */
  private dropNegativeMultipliers(): void {
    for (let worst = this.recompute(); worst !== NONE; worst = this.recompute()) {
      this.countPivot();
      this.deactivate(worst);
    }
  }

  /** Computes y and the multipliers from the factors. Returns where the most negative multiplier was, or NONE. */
  private recompute(): i32 {
    const factors = this.factors;
    const active = this.active;
    const image = this.image;
    const dual = this.dual;
    const count = factors.count;
    this.travelled = 0;
    for (let j = 0; j < this.rows.length; j++) this.rows[j].safeUntil = 0;
    factors.transform(this.c, image, 0, factors.size);
    let least = -FACTOR_ROUNDING * norm(image);
    for (let i = 0; i < count; i++) dual[i] = active[i].bound;
    factors.solveTransposed(dual);
    for (let i = 0; i < count; i++) image[i] = -image[i] - dual[i];
    factors.solve(image);
    if (count < factors.size) this.freeStep(image, dual);
    factors.combine(dual, 0, factors.size, this.y);

    // One step of iterative refinement puts y on the active rows to working accuracy.
    for (let i = 0; i < count; i++) dual[i] = active[i].excessAt(this.y);
    factors.solveTransposed(dual);
    factors.combine(dual, 0, count, this.primal);
    addScaled(this.y, -1, this.primal);

    let worst = NONE;
    for (let i = 0; i < count; i++) {
      active[i].multiplier = Math.max(0, image[i]);
      if (image[i] * active[i].weight < least) {
        least = image[i] * active[i].weight;
        worst = i;
      }
    }
    return worst;
  }

  /**
   * Writes the step's weights on the null space of the active rows. It first takes from c what the multipliers explain,
   * and drops what is then mere rounding: a small B would blow that up.
   */
  private freeStep(multipliers: Vector, weights: Vector): void {
    const rest = this.primal;
    const rows = this.factors.rows;
    const size = this.factors.size;
    let terms = maxNorm(this.c);
    for (let j = 0; j < size; j++) rest[j] = this.c[j];
    for (let i = 0; i < this.activeCount; i++) {
      const row = this.active[i];
      addScaledAt(rest, row.from, multipliers[i], row.normal, row.from, row.to - row.from);
      terms += Math.abs(multipliers[i]) * row.length;
    }
    for (let i = this.activeCount; i < size; i++) {
      const weight = -dotAt(rows, i * size, rest, 0, size);
      const noise = ROUNDING * terms * Math.sqrt(dotAt(rows, i * size, rows, i * size, size));
      weights[i] = Math.abs(weight) > noise ? weight : 0;
    }
  }
}

function allowance(row: Inequality, size: f64): f64 {
  return row.noise + ROUNDING * (Math.abs(row.bound) + row.length * size);
}
