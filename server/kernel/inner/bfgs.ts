import { cholesky, diagonalMatrix, invertLower } from "../algebra/cholesky";
import { addOuterProduct, multiplySymmetric } from "../algebra/curvature";
import { addScaled, blank, copyInto, dot, Vector } from "../vectors";

// Powell's (1978) damping keeps at least this share of the present curvature along a step.
const LEAST_CURVATURE = 0.2;

/** A positive definite estimate H of a Hessian, of which only the lower triangle is kept. */
export class DampedBfgs {
  private readonly matrix: Vector;

  constructor(private readonly size: i32) {
    this.matrix = diagonalMatrix(size, 1);
  }

  /** The gradient changed by `change` over `step`. Overwrites `change`. */
  update(step: Vector, change: Vector): void {
    const image = blank(this.size);
    multiplySymmetric(this.matrix, step, 0, image);
    const present = dot(step, image);
    const measured = dot(step, change);
    if (!(present > 0 && isFinite(measured))) return;
    if (measured < LEAST_CURVATURE * present) {
      const share = ((1 - LEAST_CURVATURE) * present) / (present - measured);
      for (let i = 0; i < this.size; i++) change[i] *= share;
      addScaled(change, 1 - share, image);
    }
    addOuterProduct(this.matrix, -1 / present, image);
    addOuterProduct(this.matrix, 1 / dot(step, change), change);
  }

  /** K with KᵀK = H⁻¹. Where rounding has cost H its definiteness, it starts afresh. */
  inverseFactor(): Vector {
    const lower = cholesky(this.matrix, this.size, 0);
    if (lower) return invertLower(lower, this.size);
    const identity = diagonalMatrix(this.size, 1);
    copyInto(this.matrix, 0, identity, 0, identity.length);
    return identity;
  }
}
