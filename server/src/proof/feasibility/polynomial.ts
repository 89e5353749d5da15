// A model's polynomial on the cube [−1, 1]^d: its values, and its restriction to a half or a face.
import { MAX_AXES, doubles } from "../arithmetic/basis";
import { UNIT } from "../arithmetic/rounding";
import { TaylorModel } from "../arithmetic/taylor";

export type Side = 1 | -1;

const ORIGIN = doubles(MAX_AXES);

/** A zero per axis. */
export function origin(): number[] {
  return ORIGIN.slice();
}

function monomialsAt({ basis }: TaylorModel, point: readonly number[]): number[] {
  const values = basis.zeros();
  values[0] = 1;
  for (let k = 1; k < values.length; k++) values[k] = values[basis.parents[k]] * point[basis.firstAxes[k]];
  return values;
}

/** The value at a point, less the constant term. It guides the search, and no bound rests on it. */
export function riseAt(model: TaylorModel, point: readonly number[]): number {
  const values = monomialsAt(model, point);
  let sum = 0;
  for (let k = 1; k < values.length; k++) sum += model.coefficients[k] * values[k];
  return sum;
}

export function gradientAt(model: TaylorModel, point: readonly number[]): number[] {
  const { parents, firstAxes } = model.basis;
  const values = monomialsAt(model, point);
  const weights = model.coefficients.slice();
  const gradient = origin();
  for (let k = values.length - 1; k > 0; k--) {
    gradient[firstAxes[k]] += weights[k] * values[parents[k]];
    weights[parents[k]] += weights[k] * point[firstAxes[k]];
  }
  return gradient;
}

/** Per axis, the most that the terms of `leastDegree` and above add to the slope along it. */
export function slopeBounds({ basis, coefficients }: TaylorModel, leastDegree: number): number[] {
  const { axes, exponents, degrees } = basis;
  const bounds = origin();
  for (let k = basis.size - 1; k > 0 && degrees[k] >= leastDegree; k--) {
    const size = Math.abs(coefficients[k]);
    for (let i = 0; i < axes.length; i++) bounds[axes[i]] += size * exponents[k * MAX_AXES + axes[i]];
  }
  return bounds;
}

/** The model on one half of an axis, which is stretched back to [−1, 1]. */
export function halve(model: TaylorModel, axis: number, side: Side): TaylorModel {
  const { basis } = model;
  const { fibres } = basis.along(axis);
  const result = model.coefficients.slice();
  for (const fibre of fibres) {
    // p((u ± 1)/2): an exact scaling, then Horner's shift by ±1.
    const degree = fibre.length - 1;
    for (let k = 1, factor = 0.5; k <= degree; k++, factor *= 0.5) result[fibre[k]] *= factor;
    for (let low = 0; low < degree; low++) {
      let carried = result[fibre[degree]];
      for (let k = degree - 1; k >= low; k--) result[fibre[k]] = carried = result[fibre[k]] + side * carried;
    }
  }
  return new TaylorModel(basis, result, errorAfterSums(model, result[0]));
}

/** The model where an axis is at one of its ends. */
export function face(model: TaylorModel, axis: number, side: Side): TaylorModel {
  const { face: basis, fibres } = model.basis.along(axis);
  const result = basis.zeros();
  for (let i = 0; i < fibres.length; i++) {
    const fibre = fibres[i];
    for (let k = fibre.length - 1; k >= 0; k--) result[i] = model.coefficients[fibre[k]] + side * result[i];
  }
  return new TaylorModel(basis, result, errorAfterSums(model, result[0]));
}

/** A coefficient passes through at most degree + 1 additions, and the constant term only through the last. */
function errorAfterSums({ error, basis, spread }: TaylorModel, newCentre: number): number {
  return error + UNIT * ((basis.degree + 1) * spread + Math.abs(newCentre));
}

/** Undefined where no weight is positive. */
export function heaviestAxis(weights: readonly number[]): number | undefined {
  let best = 0;
  for (let axis = 1; axis < MAX_AXES; axis++) if (weights[axis] > weights[best]) best = axis;
  return weights[best] > 0 ? best : undefined;
}
