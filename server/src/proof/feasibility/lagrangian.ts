// Where every cut is at most 0, g ≤ g − Σ μ·cut for any μ ≥ 0. Any multipliers give a rigorous bound, so the search
// for good ones needs no care about rounding.
import { add, type TaylorModel } from "../arithmetic/taylor";
import type { Budget } from "./budget";
import { MasterProblem } from "./master-problem";
import { gradientAt, riseAt } from "./polynomial";
import { boundAbove, type PolynomialBound } from "./quadratic";

const ROUNDS_PER_CUT = 40;
/** The search ends once better multipliers could close no more than this share of the way to the level. */
const WORTHWHILE_SHARE = 1 / 4;
/** The passes over the coefficients that one bound takes. */
const BOUND_PASSES = 6;
/** The same for a cut in one round, its row of the linear program included. */
const CUT_PASSES = 60;

/** A point counts as inside a cut only by this many times the cut's error, so that it stays inside once rounded. */
export const CUT_MARGIN = 4;
const EDGE_ROUNDS = 3;
const PROJECTION_ROUNDS = 6;
/** Newton's step stops just outside a convex set, so it is lengthened a little. */
const OVERSHOOT = 1.01;

export interface Relaxation extends PolynomialBound {
  /** The model that gave the bound. */
  readonly lagrangian: TaylorModel;
}

/** Bounds a model where the cuts hold. It stops trying once the bound is at most `level`. */
export function relax(
  model: TaylorModel,
  cuts: readonly TaylorModel[],
  level: number,
  budget: Budget,
): Relaxation {
  const boundBy = (lagrangian: TaylorModel): Relaxation => {
    budget.chargeModel(lagrangian, BOUND_PASSES);
    const { bound, point } = boundAbove(lagrangian, level);
    return { bound, point, lagrangian };
  };
  let best = boundBy(model);
  if (cuts.length === 0 || best.bound <= level || best.bound === Infinity) return best;

  const unit = best.bound - level + model.spread;
  const valueAt = (point: readonly number[]) => riseAt(model, point) / unit;
  const cutsAt = (point: readonly number[]) =>
    cuts.map((cut) => (cut.centre - cut.error + riseAt(cut, point)) / cut.spread);
  const master = new MasterProblem(best.point, valueAt(best.point), cutsAt(best.point));
  let leastDual = valueAt(best.point);
  for (let round = 0; round < ROUNDS_PER_CUT * cuts.length; round++) {
    const prices = master.prices();
    if ((leastDual - prices[cuts.length]) * unit < WORTHWHILE_SHARE * (best.bound - level)) break;
    let lagrangian = model;
    for (const [j, cut] of cuts.entries()) {
      budget.chargeModel(cut, CUT_PASSES);
      if (prices[j] > 0) lagrangian = add(lagrangian, cut, (-prices[j] * unit) / cut.spread);
    }
    const trial = boundBy(lagrangian);
    if (trial.bound <= level) return trial;
    if (trial.bound < best.bound) best = trial;
    const value = valueAt(trial.point);
    const values = cutsAt(trial.point);
    leastDual = Math.min(
      leastDual,
      values.reduce((sum, cut, j) => sum - prices[j] * cut, value),
    );
    if (!master.add(trial.point, value, values)) break;
  }
  const prices = master.prices();
  const binding = cuts.filter((_, j) => prices[j] > 0);
  return { bound: best.bound, point: moveToEdges(master.mean(), binding), lagrangian: best.lagrangian };
}

/** A mean of points lies off a curved edge, while the maximum lies on it. */
function moveToEdges(start: readonly number[], cuts: readonly TaylorModel[]): readonly number[] {
  let point = start;
  for (let round = 0; round < EDGE_ROUNDS; round++)
    for (const cut of cuts) point = descend(point, gradientAt(cut, point), cut.centre + riseAt(cut, point));
  return point;
}

/** A point of the cube near `start` that is safely inside all cuts, if a few Newton steps find one. */
export function moveInside(
  start: readonly number[],
  cuts: readonly TaylorModel[],
): readonly number[] | undefined {
  let point = start;
  for (let round = 0; round < PROJECTION_ROUNDS; round++) {
    const before = point;
    for (const cut of cuts) {
      const excess = cut.centre + riseAt(cut, point) + CUT_MARGIN * cut.error;
      if (!(excess <= 0)) point = descend(point, gradientAt(cut, point), OVERSHOOT * excess + cut.error);
    }
    if (point === before) return point;
  }
  return undefined;
}

function descend(point: readonly number[], gradient: readonly number[], drop: number): number[] {
  const free = gradient.map((slope, axis) => (point[axis] === -Math.sign(slope * drop) ? 0 : slope));
  const step = drop / free.reduce((sum, slope) => sum + slope * slope, 0);
  return Number.isFinite(step)
    ? point.map((u, axis) => Math.min(Math.max(u - step * free[axis], -1), 1))
    : [...point];
}
