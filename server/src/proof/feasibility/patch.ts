import { inflate, trim, type TaylorModel } from "../arithmetic/taylor";
import { TRIM_SHARE } from "./enclosure";
import { face, halve, heaviestAxis, slopeBounds, type Side } from "./polynomial";

/** Dropping high degrees may use up this share of the level. */
const LEVEL_SHARE = 2 ** -8;
const SIDES = [-1, 1] as const;

/** A part of the cube [−1, 1]^d, with a model and its cuts in the part's own coordinates. */
export interface Patch {
  readonly model: TaylorModel;
  readonly cuts: readonly TaylorModel[];
  readonly centre: readonly number[];
  readonly radius: readonly number[];
}

/** Two patches that hold the maximum between them; none if splitting cannot lower the bound that `lagrangian` gave. */
export function splitPatch(patch: Patch, lagrangian: TaylorModel): Patch[] {
  const weights = slopeBounds(lagrangian, 2);
  if (weights.every((weight) => weight <= lagrangian.error)) {
    for (const cut of patch.cuts)
      slopeBounds(cut, 1).forEach((slope, k) => (weights[k] += slope / cut.spread));
  }
  const axis = heaviestAxis(weights);
  if (axis === undefined) return [];
  const narrow = isLinearAlong(patch, axis) ? toFace : toHalf;
  return SIDES.map((side) => narrow(patch, axis, side));
}

/** Drops the cuts that hold throughout, the axes along which the polynomial is monotone, and negligible degrees. */
export function simplify(whole: Patch, level: number): Patch {
  const model = trim(whole.model, Math.max(TRIM_SHARE * whole.model.error, LEVEL_SHARE * level));
  const cuts = whole.cuts.filter((cut) => cut.range.high > 0);
  let patch: Patch = { model, cuts, centre: whole.centre, radius: whole.radius };
  const bends = slopeBounds(model, 2);
  for (const [k, axis] of model.basis.axes.entries()) {
    const slope = model.coefficients[k + 1];
    if (Math.abs(slope) > inflate(bends[axis]) && isUncut(patch, axis))
      patch = toFace(patch, axis, slope < 0 ? -1 : 1);
  }
  return patch;
}

function isUncut({ cuts }: Patch, axis: number): boolean {
  return cuts.every((cut) => !cut.basis.axes.includes(axis));
}

function isLinearAlong(patch: Patch, axis: number): boolean {
  return patch.model.basis.along(axis).fibres[0].length <= 2 && isUncut(patch, axis);
}

function toFace(patch: Patch, axis: number, side: Side): Patch {
  return shrink(patch, axis, side, 0, face(patch.model, axis, side), patch.cuts);
}

function toHalf(patch: Patch, axis: number, side: Side): Patch {
  const cuts = patch.cuts.map((cut) => halve(cut, axis, side));
  return shrink(patch, axis, side, 1 / 2, halve(patch.model, axis, side), cuts);
}

/** The `share` of a patch that lies at one side of an axis. */
function shrink(
  patch: Patch,
  axis: number,
  side: Side,
  share: number,
  model: TaylorModel,
  cuts: Patch["cuts"],
): Patch {
  const centre = patch.centre.slice();
  const radius = patch.radius.slice();
  centre[axis] += side * (1 - share) * radius[axis];
  radius[axis] *= share;
  return { model, cuts, centre, radius };
}
