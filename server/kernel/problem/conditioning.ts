import { Reader, Writer } from "../message";
import { canAfford } from "../meter";
import {
  EMPTY,
  Vector,
  addScaled,
  addScaledAt,
  blank,
  copyInto,
  divide,
  dot,
  dotAt,
  norm,
  unitVector,
  zeros,
} from "../vectors";

// A column that keeps less than this is a combination of the others, but for rounding.
const DEPENDENT = 4 * f64.EPSILON;
// A longer direction brings so much rounding error into the rows that it should be the last resort.
const LONGEST_DIRECTION = 1e12;

/**
 * A change of some variables that makes the columns of a Jacobian orthonormal. It turns monomials
 * into orthogonal polynomials, for example, without knowing either.
 */
export class Conditioning {
  private readonly gathered: Vector;

  /**
   * Row k of the triangle is the change in the first k + 1 `variables` that a unit of the k-th new one makes. The
   * `lengths` are those of their columns.
   */
  constructor(
    readonly variables: i32[],
    private readonly triangle: Vector,
    private readonly lengths: Vector,
  ) {
    this.gathered = blank(variables.length);
  }

  static none(): Conditioning {
    return new Conditioning([], EMPTY, EMPTY);
  }

  /** None if each of the `columns` keeps the `least` share of its length beside those before it. They are overwritten. */
  static of(variables: i32[], columns: Vector[], typical: Vector, least: f64): Conditioning {
    const count = variables.length;
    const lengths = blank(count);
    for (let k = 0; k < count; k++) {
      const length = norm(columns[k]);
      lengths[k] = length > 0 ? length : 1 / typical[variables[k]];
      if (!isFinite(lengths[k])) return Conditioning.none();
      divide(columns[k], lengths[k]);
    }
    const triangle = blank(startOfRow(count));
    if (orthonormalise(columns, triangle) > least) return Conditioning.none();
    for (let k = 0; k < count; k++) for (let j = 0; j <= k; j++) triangle[startOfRow(k) + j] /= lengths[j];
    return new Conditioning(variables, triangle, lengths);
  }

  static read(reader: Reader): Conditioning {
    const variables = new Array<i32>(reader.integer());
    for (let k = 0; k < variables.length; k++) variables[k] = reader.integer();
    return new Conditioning(variables, reader.counted(), reader.counted());
  }

  write(writer: Writer): Writer {
    writer.number(this.variables.length);
    for (let k = 0; k < this.variables.length; k++) writer.number(this.variables[k]);
    return writer.counted(this.triangle).counted(this.lengths);
  }

  get isNone(): bool {
    return this.variables.length === 0;
  }

  /** Sets the entries of its variables. */
  fill(vector: Vector, value: f64): Vector {
    for (let k = 0; k < this.variables.length; k++) vector[this.variables[k]] = value;
    return vector;
  }

  /** How large the terms are, in the new variables' units, that cancel at x and in a unit step from it. */
  cancellation(x: Vector): f64 {
    let sum: f64 = 0;
    for (let j = 0; j < this.variables.length; j++) {
      let size = Math.abs(x[this.variables[j]]);
      for (let k = j; k < this.variables.length; k++)
        size = Math.max(size, Math.abs(this.triangle[startOfRow(k) + j]));
      sum += this.lengths[j] * size;
    }
    return sum;
  }

  /** Row i is the step that the i-th of the `units` makes, in the new variables where there are any. Empty for none. */
  directions(units: Vector): Vector {
    const n = units.length;
    const directions = blank(this.isNone ? 0 : n * n);
    for (let i = 0; i < n && !this.isNone; i++) {
      const direction = unitVector(n, i, units[i]);
      this.pushForward(direction);
      copyInto(directions, i * n, direction, 0, n);
    }
    return directions;
  }

  /** Overwrites a gradient by the old variables with the gradient by the new. */
  pullBack(gradient: Vector): void {
    const variables = this.variables;
    for (let k = 0; k < variables.length; k++) this.gathered[k] = gradient[variables[k]];
    for (let k = 0; k < variables.length; k++)
      gradient[variables[k]] = dotAt(this.triangle, startOfRow(k), this.gathered, 0, k + 1);
  }

  /** Overwrites a step in the new variables with the same step in the old. */
  pushForward(step: Vector): void {
    const variables = this.variables;
    const sum = zeros(variables.length);
    for (let k = 0; k < variables.length; k++)
      addScaledAt(sum, 0, step[variables[k]], this.triangle, startOfRow(k), k + 1);
    for (let k = 0; k < variables.length; k++) step[variables[k]] = sum[k];
  }
}

function startOfRow(k: i32): i32 {
  return (k * (k + 1)) >> 1;
}

/**
 * Modified Gram–Schmidt on unit columns, which are overwritten. It writes how each was combined into the triangle, and
 * gives the least length that an independent column kept. A stopped solve gets 1, and so no change of variables: it
 * needs none to report its start.
 */
function orthonormalise(columns: Vector[], triangle: Vector): f64 {
  const directions: Vector[] = [];
  const independent: i32[] = [];
  let leastKept: f64 = 1;
  for (let k = 0; k < columns.length; k++) {
    if (!canAfford(f64(k) * columns[k].length)) return 1;
    const column = columns[k];
    const direction = zeros(k + 1);
    direction[k] = 1;
    for (let i = 0; i < independent.length; i++) {
      const overlap = dot(columns[independent[i]], column);
      addScaled(column, -overlap, columns[independent[i]]);
      addScaled(direction, -overlap, directions[independent[i]]);
    }
    directions.push(direction);
    const kept = norm(column);
    const isIndependent = kept > DEPENDENT * Math.sqrt(k + 1) * norm(direction);
    if (isIndependent) {
      leastKept = Math.min(leastKept, kept);
      independent.push(k);
      divide(column, kept);
      divide(direction, kept);
    }
    const factor = isIndependent ? Math.min(1, LONGEST_DIRECTION / norm(direction)) : 1 / norm(direction);
    for (let j = 0; j <= k; j++) triangle[startOfRow(k) + j] = factor * direction[j];
  }
  return leastKept;
}
