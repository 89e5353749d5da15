// A claim that is tight along a whole curve or surface would need a patch of size 1e-3 at each of its points. Adding
// a term that is never negative on the set, and that flattens the polynomial, lets far larger patches settle.
import { Basis, ORDERS } from "../arithmetic/basis";
import { TaylorModel, add, multiply } from "../arithmetic/taylor";
import type { Budget } from "./budget";
import { quotientOf } from "./division";
import { heaviestAxis, origin, slopeBounds } from "./polynomial";
import { boundAbove } from "./quadratic";

/** Higher degrees cost more than the larger patches save. */
const MOST_DEGREE = 10;
const DIVISION_SWEEPS = 8;
/** Newton's steps go on while each leaves at most this share of the way to the level. */
const LEAST_PROGRESS = 1 / 4;
/** The passes over the coefficients that a sweep or a product takes, roughly. */
const PRODUCT_PASSES = 12;
/** The leading term must be this many times the others along its axis, or the iterations would not converge. */
const DOMINANCE = 2;

/** A bound on a model where the cuts hold; Infinity where the patch is too large for this method. */
export function boundAlongRidge(
  model: TaylorModel,
  cuts: readonly TaylorModel[],
  level: number,
  budget: Budget,
): number {
  const flat = cuts.length === 1 && flattenAcrossCut(model, cuts[0], budget);
  const bound = flat ? boundAbove(flat, level).bound : Infinity;
  return bound <= level ? bound : Math.min(bound, boundAcrossRidge(flat || model, level, budget));
}

/** g − μ·cut, with a polynomial μ ≥ 0 that makes it constant across the cut's edge. */
function flattenAcrossCut(model: TaylorModel, cut: TaylorModel, budget: Budget): TaylorModel | undefined {
  const slopes = slopeBounds(cut, 1);
  const axis = heaviestAxis(slopes);
  if (axis === undefined || slopes[axis] < (1 + DOMINANCE) * slopeBounds(cut, 2)[axis]) return undefined;
  const space = spaceFor(model.basis.plus(cut.basis).basis, MOST_DEGREE);
  const multiplier = quotientOf(model, cut, space, axis, DIVISION_SWEEPS);
  budget.chargeModel(multiplier, DIVISION_SWEEPS * PRODUCT_PASSES);
  return multiplier.range.low >= 0 ? add(model, multiply(multiplier, cut), -1) : undefined;
}

/** Bounds g + q², where Newton's method finds a q that vanishes on the ridge and makes the sum constant across it. */
function boundAcrossRidge(model: TaylorModel, level: number, budget: Budget): number {
  const { basis, coefficients } = model;
  const depths = origin();
  for (const axis of basis.axes) depths[axis] = -(coefficients[basis.along(axis).fibres[0][2]] ?? 0);
  const axis = heaviestAxis(depths);
  if (axis === undefined || 2 * depths[axis] < DOMINANCE * slopeBounds(model, 3)[axis]) return Infinity;
  const space = spaceFor(basis, MOST_DEGREE);
  let root = linearRoot(model, axis, depths[axis]);
  for (let previous = Infinity; ;) {
    const filled = add(model, multiply(root, root));
    const { bound } = boundAbove(filled, level);
    budget.chargeModel(root, 3 * PRODUCT_PASSES);
    if (bound <= level || !(bound - level < LEAST_PROGRESS * (previous - level))) return bound;
    previous = bound;
    root = add(root, quotientOf(filled, root, space, axis, 2), -0.5);
  }
}

/** The linear q that completes the square of the quadratic part, whose term in the axis is −depth·u². */
function linearRoot({ basis, coefficients }: TaylorModel, axis: number, depth: number): TaylorModel {
  const linear = spaceFor(basis, 1);
  const { face, fibres } = basis.along(axis);
  const terms = linear.zeros();
  const scale = Math.sqrt(depth);
  terms[1 + basis.axes.indexOf(axis)] = scale;
  for (let f = 0; f <= face.axes.length; f++)
    terms[fibres[f][0]] = -(coefficients[fibres[f][1]] ?? 0) / (2 * scale);
  return new TaylorModel(linear, terms, 0);
}

function spaceFor({ axes }: Basis, degree: number): Basis {
  return Basis.full(axes, Math.min(degree, ORDERS[axes.length]));
}
