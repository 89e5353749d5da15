// Branch and bound on a model's polynomial alone, which is far cheaper than enclosing the expression again.
import type { TaylorModel } from "../arithmetic/taylor";
import type { Budget } from "./budget";
import type { Cut } from "./enclosure";
import { CUT_MARGIN, moveInside, relax } from "./lagrangian";
import { simplify, splitPatch, type Patch } from "./patch";
import { origin, riseAt } from "./polynomial";
import { Queue } from "./queue";
import { boundAlongRidge } from "./ridges";

/** A maximum above the level is located to this share of its height. */
export const PEAK_ACCURACY = 2 ** -10;
/** After this many splits the caller had better split its box. */
const MOST_SPLITS = 2000;
/** The work allowed once the budget is spent, or a value has shown that the bound cannot get down to the level. */
const LITTLE_WORK = 1e5;
/** The costly bound for ridges is tried once in so many splits, and so many more times after each success. */
const SPLITS_PER_TRY = 16;
const TRIES_PER_SUCCESS = 4;

export interface Maximum {
  /** A rigorous bound on the modelled function where the cuts hold. */
  readonly bound: number;
  /** The polynomial's largest value found inside the cuts, and where; −Infinity if none was. */
  readonly value: number;
  readonly point: readonly number[];
  /** Whether it is the polynomial's shape, and no model's error, that kept the bound above the level. */
  readonly isCutShort: boolean;
}

interface Bounded {
  readonly patch: Patch;
  readonly bound: number;
  /** The model that gave the bound. */
  readonly lagrangian: TaylorModel;
}

/** Works until the bound is at most `level`, or as near to the maximum as the models' errors allow. */
export function maximize(model: TaylorModel, cuts: readonly Cut[], level: number, budget: Budget): Maximum {
  const whole = { model, cuts: cuts.map((cut) => cut.model), centre: origin(), radius: origin().fill(1) };
  return new Subdivision(level, budget).run(whole);
}

class Subdivision {
  private readonly queue = new Queue<Bounded>((a, b) => a.bound > b.bound);
  private value = -Infinity;
  private point: readonly number[] = origin();
  private ridgeTries = 0;

  constructor(
    private readonly level: number,
    private readonly budget: Budget,
  ) {}

  run(whole: Patch): Maximum {
    const { queue, budget } = this;
    const start = budget.spent;
    this.enter(whole);
    for (let splits = 0, top = queue.pop(); top; splits++, top = queue.pop()) {
      const { patch, bound, lagrangian } = top;
      const enough = this.enoughFor(top);
      if (!(bound > enough) || !patch.cuts.every(isSharp)) return this.result(bound, false);
      const isHopeless = this.value + patch.model.error > this.level;
      const isFutile = (isHopeless || budget.isSpent) && budget.spent - start > LITTLE_WORK;
      if (isFutile || splits >= MOST_SPLITS) return this.result(bound, !isHopeless);
      if (this.settlesAsRidge(top, enough)) continue;
      const parts = splitPatch(patch, lagrangian);
      if (parts.length === 0) return this.result(bound, false);
      budget.chargeModel(patch.model, patch.model.basis.degree);
      for (const part of parts) this.enter(part);
    }
    return this.result(-Infinity, false);
  }

  private get target(): number {
    return Math.max(this.level, this.value + PEAK_ACCURACY * Math.max(this.value, 0));
  }

  /** A bound that meets the target, or that the errors of the models could account for. */
  private enoughFor({ patch: { model }, lagrangian }: Bounded): number {
    const fromCuts = lagrangian.error - model.error;
    return Math.max(this.target, this.value + 2 * model.error + (CUT_MARGIN + 1) * fromCuts);
  }

  private enter(whole: Patch): void {
    if (whole.cuts.some((cut) => cut.range.low > 0)) return;
    const patch = simplify(whole, this.level);
    const { model, cuts, centre, radius } = patch;
    const { bound, point, lagrangian } = relax(model, cuts.filter(isSharp), this.target, this.budget);
    this.queue.push({ patch, bound, lagrangian });
    const inside = bound > this.target && moveInside(point, cuts);
    if (!inside) return;
    const value = model.centre + riseAt(model, inside);
    if (!(value > this.value)) return;
    this.value = value;
    this.point = inside.map((u, axis) => centre[axis] + radius[axis] * u);
  }

  private settlesAsRidge({ patch, lagrangian }: Bounded, enough: number): boolean {
    this.ridgeTries += 1 / SPLITS_PER_TRY;
    if (this.ridgeTries < 1 || patch.model.basis.axes.length < 2) return false;
    const bound = boundAlongRidge(patch.model, patch.cuts, enough, this.budget);
    this.ridgeTries += bound <= enough ? TRIES_PER_SUCCESS : -1;
    if (bound <= enough) this.queue.push({ patch, bound, lagrangian });
    return bound <= enough;
  }

  private result(bound: number, isCutShort: boolean): Maximum {
    return { bound, value: this.value, point: this.point, isCutShort };
  }
}

/** Whether a cut's polynomial still tells the points of a patch apart. */
function isSharp(cut: TaylorModel): boolean {
  return cut.spread > CUT_MARGIN * cut.error;
}
