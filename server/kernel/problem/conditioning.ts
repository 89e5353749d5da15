import { Reader, Writer } from "../message";
import { canAfford } from "../meter";
import { addScaled, addScaledAt, blank, divide, dot, dotAt, norm, Vector, zeros } from "../vectors";

// A change of variables is worth its cost where a column keeps less than this share of its length.
const ILL_CONDITIONED = 1e-3;
// A column that keeps less than this is a combination of the others, but for rounding.
const DEPENDENT = 4 * f64.EPSILON;
// A longer direction brings so much rounding error into the rows that it should be the last resort.
const LONGEST_DIRECTION = 1e12;

/**
 * A change of some linear variables that makes the columns of the conditions' Jacobian orthonormal. It turns monomials
 * into orthogonal polynomials, for example, without knowing either.
 */
export class Conditioning {
  private readonly gathered: Vector;

  /** Row k of the triangle is the change in the first k + 1 `variables` that a unit of the k-th new one makes. */
  constructor(
    readonly variables: i32[],
    private readonly triangle: Vector,
  ) {
    this.gathered = blank(variables.length);
  }

  static read(reader: Reader): Conditioning {
    const variables = new Array<i32>(reader.integer());
    for (let k = 0; k < variables.length; k++) variables[k] = reader.integer();
    return new Conditioning(variables, reader.counted());
  }

  write(writer: Writer): Writer {
    writer.number(this.variables.length);
    for (let k = 0; k < this.variables.length; k++) writer.number(this.variables[k]);
    return writer.counted(this.triangle);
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
 * The triangle of a Conditioning, for the columns of a Jacobian, which are overwritten. It is empty where the variables
 * are well enough conditioned as they are.
 */
export function conditioningTriangle(columns: Vector[], typical: Vector): Vector {
  const count = typical.length;
  const lengths = blank(count);
  for (let k = 0; k < count; k++) {
    const length = norm(columns[k]);
    lengths[k] = length > 0 ? length : 1 / typical[k];
    if (!isFinite(lengths[k])) return blank(0);
    divide(columns[k], lengths[k]);
  }
  const triangle = blank(startOfRow(count));
  if (orthonormalise(columns, triangle) > ILL_CONDITIONED) return blank(0);
  for (let k = 0; k < count; k++) for (let j = 0; j <= k; j++) triangle[startOfRow(k) + j] /= lengths[j];
  return triangle;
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
