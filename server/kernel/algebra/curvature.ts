// Of a symmetric matrix, only the lower triangle is read.

import { NONE, Shape } from "../codes";
import { lowestEigenpair } from "../host";
import { addScaledAt, blank, dotAt, maxNorm, EMPTY, norm, part, Vector, zeros } from "../vectors";
import { ActiveFactors } from "./active-factors";
import { cholesky, diagonalMatrix, invertLower, leftDivide, modifiedCholesky } from "./cholesky";

/** matrix += weight·v·vᵀ. */
export function addOuterProduct(matrix: Vector, weight: f64, v: Vector): void {
  for (let i = 0, n = v.length; i < n; i++) addScaledAt(matrix, i * n, weight * v[i], v, 0, i + 1);
}

/**
 * K with (KᵀK)⁻¹ = B, a positive definite matrix near H + shift·I. Where H is positive definite along the null space
 * of the normals, B agrees with it there, so that Newton's method keeps its rate.
 */
export function inverseFactor(hessian: Vector, n: i32, shift: f64, normals: Vector[]): Vector {
  const lower = cholesky(hessian, n, shift);
  if (lower) return invertLower(lower, n);
  const space = new SplitSpace(normals, n);
  const modified = modifiedCholesky(restrict(hessian, n, space.basis, n), n, space.free, shift);
  return leftDivide(modified, n, n, space.basis);
}

/**
 * For a positive shape, the rows v of `directions` satisfy Σ v·vᵀ = Z(ZᵀHZ)⁻¹Zᵀ for a basis Z of the null space. A negative
 * shape has one, along which H curves down.
 */
export class FreeCurvature {
  constructor(
    readonly shape: Shape,
    readonly directions: Vector,
  ) {}
}

/** How H curves along the null space of the normals; eigenvalues within `margin` of 0 count as 0. */
export function freeCurvature(hessian: Vector, n: i32, normals: Vector[], margin: f64): FreeCurvature {
  const space = new SplitSpace(normals, n);
  const free = space.free;
  const reduced = restrict(hessian, n, space.basis, free);
  if (!isFinite(maxNorm(reduced))) return new FreeCurvature(Shape.Singular, EMPTY);
  const lower = cholesky(reduced, free, -margin) ? cholesky(reduced, free, 0) : null;
  if (lower) {
    leftDivide(lower, free, n, space.basis);
    return new FreeCurvature(Shape.Positive, part(space.basis, 0, free * n));
  }
  const lowest = blank(free);
  if (cholesky(reduced, free, 2 * margin) || !(lowestEigenpair(reduced, lowest) < -margin))
    return new FreeCurvature(Shape.Singular, EMPTY);
  const direction = zeros(n);
  for (let k = 0; k < free; k++) addScaledAt(direction, 0, lowest[k], space.basis, k * n, n);
  return new FreeCurvature(Shape.Negative, direction);
}

/** Per normal, the shortest vector whose product with it is 1 and with the others 0; zeros for a dependent normal. */
export function dualBasis(normals: Vector[], n: i32): Vector[] {
  const factors = new ActiveFactors(n, diagonalMatrix(n, 1));
  const places = factorise(normals, factors);
  const duals: Vector[] = [];
  for (let k = 0; k < places.length; k++) {
    const weights = zeros(n);
    if (places[k] !== NONE) weights[places[k]] = 1;
    factors.solveTransposed(weights);
    duals.push(blank(n));
    factors.combine(weights, 0, factors.count, duals[k]);
  }
  return duals;
}

/** Appends the normals. Gives each one's place in the factors, or NONE if the ones before it span it. */
function factorise(normals: Vector[], factors: ActiveFactors): StaticArray<i32> {
  const image = blank(factors.size);
  const direction = blank(factors.size);
  const places = new StaticArray<i32>(normals.length);
  for (let k = 0; k < normals.length; k++) {
    const isFree = factors.appendIfFree(normals[k], 1e-10 * norm(normals[k]), image, direction);
    places[k] = isFree ? factors.count - 1 : NONE;
  }
  return places;
}

/** An orthonormal basis, one vector per row, whose first `free` vectors span the null space of the normals. */
class SplitSpace {
  readonly basis: Vector;
  readonly free: i32;

  constructor(normals: Vector[], n: i32) {
    const factors = new ActiveFactors(n, diagonalMatrix(n, 1));
    factorise(normals, factors);
    const basis = normals.length > 0 ? zeros(n * n) : factors.rows;
    for (let i = 0; i < n && normals.length > 0; i++)
      addScaledAt(basis, i * n, 1, factors.rows, (n - 1 - i) * n, n);
    this.basis = basis;
    this.free = n - factors.count;
  }
}

/** Q·H·Qᵀ for the first `count` vectors of a basis. */
function restrict(hessian: Vector, n: i32, basis: Vector, count: i32): Vector {
  const restricted = blank(count * count);
  const product = blank(n);
  for (let k = 0; k < count; k++) {
    multiplySymmetric(hessian, basis, k * n, product);
    for (let j = 0; j <= k; j++)
      restricted[k * count + j] = restricted[j * count + k] = dotAt(basis, j * n, product, 0, n);
  }
  return restricted;
}

/** product = H times the vector that begins at `at`. */
export function multiplySymmetric(hessian: Vector, vectors: Vector, at: i32, product: Vector): void {
  for (let i = 0, n = product.length; i < n; i++) {
    product[i] = dotAt(hessian, i * n, vectors, at, i + 1);
    addScaledAt(product, 0, vectors[at + i], hessian, i * n, i);
  }
}
