// An upper bound on a model: its quadratic part by completing squares, the rest term by term. The bound is within
// O(h³) of the maximum on a box of size h, even along a ridge that follows no axis.
import { MAX_AXES } from "../arithmetic/basis";
import { addUp } from "../arithmetic/rounding";
import { inflate, type TaylorModel } from "../arithmetic/taylor";
import { origin } from "./polynomial";

export interface PolynomialBound {
  /** Rigorous, the model's error included. */
  readonly bound: number;
  /** Where the quadratic part is about largest. */
  readonly point: readonly number[];
}

// The form Σ linear[i]·u_i + Σ_{i ≤ j} square[i, j]·u_i·u_j, with `square` kept symmetric. Each call overwrites them.
const linear = new Float64Array(MAX_AXES);
const square = new Float64Array(MAX_AXES * MAX_AXES);
/** The axes in the order of their elimination. */
const order = new Int32Array(MAX_AXES);
const at = (i: number, j: number) => i * MAX_AXES + j;

export function boundAbove(model: TaylorModel, level: number): PolynomialBound {
  const first = eliminate(model, true);
  if (first.bound <= level || model.basis.axes.length < 2 || model.basis.degree < 2) return first;
  const second = eliminate(model, false);
  return second.bound < first.bound ? second : first;
}

/**
 * Removes one axis after another. With `trustsVertex`, a concave axis goes to its vertex even where that leaves the
 * box, which is exact for an inner peak; without, the box's limits are priced in, which suits a peak on its edge.
 */
function eliminate(model: TaylorModel, trustsVertex: boolean): PolynomialBound {
  const count = model.basis.axes.length;
  const point = origin();
  let gain = load(model);
  let size = model.spread;
  for (let done = 0; done < count; done++) {
    const i = takeNextAxis(done, count);
    const curvature = square[at(i, i)];
    const pull = Math.abs(linear[i]) + coupling(i, done + 1, count);
    if (isSettled(i, done + 1, count)) {
      point[i] = linear[i] < 0 ? -1 : 1;
      gain += curvature + Math.abs(linear[i]);
      for (let k = done + 1; k < count; k++) linear[order[k]] += point[i] * square[at(i, order[k])];
    } else {
      // Adding (weight + curvature)·(1 − u²) ≥ 0 leaves −weight·u² + L·u, which is at most L²/(4·weight).
      const weight = trustsVertex && curvature < 0 ? -curvature : Math.max(-curvature, pull / 2);
      gain += weight + curvature + addSquare(i, 0.25 / weight, done + 1, count);
      size += weight + (pull * 0.25 * pull) / weight;
    }
  }
  substituteBack(point, count);
  // Each elimination rounds each entry a few times, and `size` bounds the sum of all entries throughout.
  const rounding = 4 * (count + 1) * Number.EPSILON * size;
  const bound = addUp(model.centre, addUp(gain, inflate(model.error + rounding)));
  return { bound: Number.isNaN(bound) ? Infinity : bound, point };
}

/** Fills the form, and returns a bound on the terms of higher degree. */
function load({ basis, coefficients }: TaylorModel): number {
  const { axes, degrees, firstAxes, parents, isSquare, size } = basis;
  let k = 1;
  for (; k <= axes.length; k++) {
    const i = (order[k - 1] = axes[k - 1]);
    linear[i] = coefficients[k];
    for (let j = 0; j < axes.length; j++) square[at(i, axes[j])] = 0;
  }
  for (; k < size && degrees[k] === 2; k++) {
    const other = firstAxes[parents[k]];
    square[at(firstAxes[k], other)] = square[at(other, firstAxes[k])] = coefficients[k];
  }
  let rest = 0;
  for (; k < size; k++) rest += isSquare[k] ? Math.max(coefficients[k], 0) : Math.abs(coefficients[k]);
  return inflate(rest);
}

function coupling(i: number, from: number, count: number): number {
  let sum = 0;
  for (let k = from; k < count; k++) if (order[k] !== i) sum += Math.abs(square[at(i, order[k])]);
  return sum;
}

/** Whether one end of the axis is best, wherever the remaining axes are. */
function isSettled(i: number, from: number, count: number): boolean {
  return Math.abs(linear[i]) >= coupling(i, from, count) + 2 * Math.max(-square[at(i, i)], 0);
}

/** A settled axis if there is one, since it costs nothing, else the most concave. */
function takeNextAxis(done: number, count: number): number {
  let best = done;
  for (let k = done; k < count; k++) {
    const i = order[k];
    const settled = isSettled(i, done, count);
    if (settled || square[at(i, i)] < square[at(order[best], order[best])]) best = k;
    if (settled) break;
  }
  const axis = order[best];
  order[best] = order[done];
  return (order[done] = axis);
}

/** Adds factor·L² to the remaining form, where L multiplies u_i, and returns its constant term. */
function addSquare(i: number, factor: number, from: number, count: number): number {
  for (let k = from; k < count; k++) {
    const j = order[k];
    const share = factor * square[at(i, j)];
    linear[j] += 2 * share * linear[i];
    square[at(j, j)] += share * square[at(i, j)];
    for (let m = k + 1; m < count; m++)
      square[at(order[m], j)] = square[at(j, order[m])] += 2 * share * square[at(i, order[m])];
  }
  return factor * linear[i] * linear[i];
}

function substituteBack(point: number[], count: number): void {
  for (let done = count - 1; done >= 0; done--) {
    const i = order[done];
    let slope = linear[i];
    for (let k = done + 1; k < count; k++) slope += square[at(i, order[k])] * point[order[k]];
    const steepness = -2 * square[at(i, i)];
    point[i] = Math.abs(slope) < steepness ? slope / steepness : slope < 0 ? -1 : 1;
  }
}
