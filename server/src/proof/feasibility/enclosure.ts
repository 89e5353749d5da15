import { ENCLOSURES } from "../arithmetic/builtins";
import { absModel, powerModel, tableModel } from "../arithmetic/function-models";
import { tableRange } from "../arithmetic/function-ranges";
import { ENTIRE, NOT_POSITIVE, clamp, contains, exactly, hull, intersect } from "../arithmetic/interval";
import { middleOf, type Interval } from "../arithmetic/interval";
import { decide, operatorRange } from "../arithmetic/operator-ranges";
import { UNKNOWN, divide } from "../arithmetic/series";
import * as taylor from "../arithmetic/taylor";
import type { TaylorModel } from "../arithmetic/taylor";
import type { Operator } from "../../expression/node";
import { everyStepOf, modelOfHarmonics, rangeOfHarmonics, routeOf, type Route } from "./harmonics";
import { holesOf, type Hole } from "./holes";
import { entropyRange, withoutFactors } from "./holes/entropy";
import { PreciseModel, preciseModelOf } from "./precise";
import type { Condition, Step, Tape } from "./tape";

/** An interval per axis. */
export type Box = readonly Interval[];

/** One side of a condition that the box may cross: `model` is at most 0 at the points that count. */
export interface Cut {
  readonly step: number;
  readonly model: TaylorModel;
}

/** High degrees are dropped while that adds at most this share to a model's error. */
export const TRIM_SHARE = 1 / 32;
/** A long tape asks whether to stop once in so many steps. */
const STEPS_PER_CHECKPOINT = 64;

/**
 * A range and a Taylor model for every step of a tape. They hold at those points of the box that are in the index
 * set and meet the conditions, wherever the step is defined.
 */
export class Enclosure {
  readonly cuts: Cut[] = [];
  /** Whether the conditions may exclude a point of the box. */
  isPartial = false;
  readonly isPoint: boolean;
  private preciseTwin?: Enclosure;
  /** By the place of their `select`: the holes of the tape, and those near which the whole box lies. */
  private holes?: ReadonlyMap<number, readonly Hole[]>;
  private filled?: Map<number, Hole>;
  /** Double-double takes every step. */
  route: Route;

  private constructor(
    readonly tape: Tape,
    readonly box: Box,
    readonly conditions: readonly Condition[],
    readonly ranges: Interval[],
    readonly models: TaylorModel[],
    /** Set where the models are computed in double-double, and only then rounded. */
    private readonly preciseModels?: PreciseModel[],
  ) {
    this.isPoint = box.every(({ low, high }) => low === high);
    this.route = everyStepOf(tape);
  }

  /** Encloses the steps that depend on no index, once for all boxes. */
  static ofFixedSteps(tape: Tape): Enclosure {
    const conditions = tape.cuts.map((step) => ({ step, within: NOT_POSITIVE }));
    const fixed = new Enclosure(tape, [], conditions, [], []);
    for (const step of tape.steps) {
      const range = step.axes === 0 ? fixed.rangeOf(step) : ENTIRE;
      fixed.ranges.push(range);
      fixed.models.push(step.axes === 0 ? taylor.fromInterval(range) : UNKNOWN);
    }
    fixed.holes = holesOf(fixed);
    fixed.route = routeOf(fixed);
    return fixed;
  }

  get isPrecise(): boolean {
    return this.preciseModels !== undefined;
  }

  /** For the fixed steps: the same in double-double, as is every enclosure that is made from it. */
  get precise(): Enclosure {
    if (this.preciseTwin) return this.preciseTwin;
    const { tape, conditions, ranges, models } = this;
    const twin = new Enclosure(tape, [], conditions, [...ranges], [...models], models.map(PreciseModel.of));
    twin.holes = this.holes;
    tape.steps.forEach(
      ({ axes, operands }, place) => axes === 0 && operands.length > 0 && twin.enclose(place),
    );
    return (this.preciseTwin = twin);
  }

  /** Undefined where no point of the box meets the conditions. */
  over(box: Box, conditions = this.conditions): Enclosure | undefined {
    const { tape } = this;
    const { ranges, models, preciseModels } = this;
    const enclosure = new Enclosure(
      tape,
      box,
      conditions,
      ranges.slice(),
      models.slice(),
      preciseModels?.slice(),
    );
    enclosure.route = this.route;
    const pending = conditions.toSorted((a, b) => b.step - a.step);
    const imposeUpTo = (place: number) => {
      for (let next = pending.at(-1); next && next.step <= place; pending.pop(), next = pending.at(-1))
        if (!enclosure.impose(next)) return false;
      return true;
    };
    for (const place of this.route.places) {
      if (pending.length > 0 && !imposeUpTo(place - 1)) return undefined;
      if (this.holes?.size) for (const hole of this.holes.get(place) ?? []) enclosure.fill(place, hole);
      enclosure.enclose(place);
    }
    return imposeUpTo(Infinity) ? enclosure : undefined;
  }

  /** The range at the end of a path of steps, each an operand of the next, where the first is `within` an interval. */
  rangeAlong([first, ...rest]: readonly number[], within: Interval): Interval {
    const narrowed = new Enclosure(this.tape, this.box, this.conditions, this.ranges.slice(), this.models);
    let range = (narrowed.ranges[first] = clamp(this.ranges[first], within));
    for (const place of rest) range = narrowed.ranges[place] = narrowed.rangeOf(this.tape.steps[place]);
    return range;
  }

  /** Whether a condition rules out that a step is 0. */
  isNonzero(place: number): boolean {
    return this.conditions.some(({ step, isNonzero }) => {
      if (!isNonzero || step === place) return isNonzero;
      const { core, factor } = withoutFactors(this, place);
      return core === step && !contains(factor, 0);
    });
  }

  /** The operand that a `select`, `min` or `max` takes on the whole box, if there is one. */
  choiceOf({ node, operands: [a, b, c] }: Step): number | undefined {
    if (node.kind === "select") {
      const passed = decide(node.test, this.ranges[a], this.isNonzero(a));
      return passed === undefined ? undefined : passed ? b : c;
    }
    if (node.kind !== "binary" || c === undefined) return undefined;
    const { low, high } = this.ranges[c];
    if (low < 0 && high > 0) return undefined;
    return low >= 0 === (node.operator === "max") ? a : b;
  }

  /** `root` and the steps that it is computed from, without the branches that are not chosen or that a hole replaces; operands first. */
  liveSteps(root: number): number[] {
    const live = new Set([root]);
    for (const place of live) {
      const step = this.tape.steps[place];
      const chosen = step.node.kind === "select" ? this.choiceOf(step) : undefined;
      const hole = this.filled?.get(place);
      const operands = chosen === undefined ? step.operands : [step.operands[0], chosen];
      operands.forEach((operand, k) => {
        if (k > 0 && operand === hole?.branch) for (const input of hole.inputs) live.add(input);
        else live.add(operand);
      });
    }
    return [...live].sort((a, b) => a - b);
  }

  private impose({ step, within, isNonzero }: Condition): boolean {
    const range = this.ranges[step];
    const kept = intersect(range, within);
    if (!kept || (isNonzero && kept.low === 0 && kept.high === 0)) return false;
    const model = this.models[step];
    if (range.high > within.high) this.cuts.push({ step, model: taylor.shift(model, -within.high) });
    if (range.low < within.low)
      this.cuts.push({ step, model: taylor.shift(taylor.scale(model, -1), within.low) });
    this.isPartial ||= this.cuts.length > 0 || (isNonzero === true && contains(kept, 0));
    this.ranges[step] = kept;
    if (kept.low === kept.high && model.basis.size === 1) this.models[step] = taylor.constant(kept.low);
    return true;
  }

  private fill(select: number, hole: Hole): void {
    const { ranges, models, preciseModels } = this;
    const { branch } = hole;
    const model = hole.modelOf(ranges, models);
    if (!model) return;
    (this.filled ??= new Map()).set(select, hole);
    if (!(model.error < models[branch].error)) return;
    ranges[branch] = intersect(ranges[branch], model.range) ?? model.range;
    models[branch] = model;
    if (preciseModels) preciseModels[branch] = PreciseModel.of(model);
  }

  private enclose(place: number): void {
    const step = this.tape.steps[place];
    const harmonics = this.route.harmonics.get(place);
    const plain = harmonics ? rangeOfHarmonics(harmonics) : this.rangeOf(step);
    if (place % STEPS_PER_CHECKPOINT === 0 || this.isPrecise) this.tape.checkpoint();
    const model = harmonics
      ? modelOfHarmonics(harmonics, this.models)
      : this.refine(place, this.modelOf(step));
    // The two can only be disjoint where the step is nowhere defined, and then either will do.
    const range = intersect(plain, model.range) ?? plain;
    this.ranges[place] = range;
    // At a point the model is kept even so: its error is what the models of small boxes tend to.
    const isUseful = model.error < (this.isPoint ? Infinity : (range.high - range.low) / 2);
    this.models[place] = isUseful ? taylor.trim(model, TRIM_SHARE * model.error) : taylor.fromInterval(range);
  }

  /** The better of a step's model in doubles and, if there is one, that in double-double. */
  private refine(place: number, model: TaylorModel): TaylorModel {
    const { preciseModels } = this;
    if (!preciseModels) return model;
    const step = this.tape.steps[place];
    const chosen = this.choiceOf(step);
    const precise =
      chosen === undefined ? preciseModelOf(step, preciseModels, this.ranges) : preciseModels[chosen];
    const isBetter = precise !== undefined && precise.error < Infinity && !(model.error < precise.error);
    preciseModels[place] = isBetter ? precise : PreciseModel.of(model);
    return isBetter ? precise.rounded : model;
  }

  private rangeOf(step: Step): Interval {
    const { node, operands } = step;
    const { ranges } = this;
    switch (node.kind) {
      case "binary": {
        const a = operands[0];
        const b = operands[1];
        const range = operatorRange(node.operator, ranges[a], ranges[b], node.left === node.right);
        if (node.operator !== "*" || range.high - range.low < Infinity) return range;
        return entropyRange(this, a, b) ?? entropyRange(this, b, a) ?? range;
      }
      case "call":
        return ENCLOSURES[node.name].range(ranges[operands[0]]);
      case "interp":
        return tableRange(node.table, ranges[operands[0]]);
      case "select": {
        const chosen = this.choiceOf(step);
        return chosen === undefined ? hull(ranges[operands[1]], ranges[operands[2]]) : ranges[chosen];
      }
      case "constant":
        return exactly(node.value);
      default:
        return this.box[node.id];
    }
  }

  private modelOf(step: Step): TaylorModel {
    const { node, operands } = step;
    const { ranges, models } = this;
    switch (node.kind) {
      case "binary":
        return this.operatorModel(node.operator, step);
      case "call":
        return ENCLOSURES[node.name].model(models[operands[0]], ranges[operands[0]]);
      case "interp":
        return tableModel(node.table, models[operands[0]], ranges[operands[0]]);
      case "index":
        return taylor.coordinate(node.id, middleOf(this.box[node.id]), taylor.radiusOf(this.box[node.id]));
      default: {
        const chosen = this.choiceOf(step);
        return chosen === undefined ? UNKNOWN : models[chosen];
      }
    }
  }

  private operatorModel(operator: Operator, step: Step): TaylorModel {
    const { operands } = step;
    const { ranges, models } = this;
    const a = models[operands[0]];
    const b = models[operands[1]];
    switch (operator) {
      case "+":
        return taylor.add(a, b);
      case "-":
        return taylor.add(a, b, -1);
      case "*":
        return taylor.multiply(a, b);
      case "/":
        return divide(a, b);
      case "^":
        return powerModel(a, ranges[operands[0]], b, ranges[operands[1]]);
      default: {
        const chosen = this.choiceOf(step);
        if (chosen !== undefined) return models[chosen];
        const distance = absModel(models[operands[2]], ranges[operands[2]]);
        return taylor.scale(taylor.add(taylor.add(a, b), distance, operator === "max" ? 1 : -1), 0.5);
      }
    }
  }
}
