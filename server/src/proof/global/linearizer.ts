// Linear underestimators of a tape, by one reverse pass: each step is replaced by a plane below or above it, as the
// sign of its adjoint asks. The planes are McCormick's, so that the error falls with the square of the box's width.

import { interpolate, passes } from "../../expression/node";
import { clamp } from "../arithmetic/interval";
import { TINY, UNIT, addDown, addUp, multiplyDown, multiplyUp } from "../arithmetic/rounding";
import { inflate } from "../arithmetic/taylor";
import { TANGENT_SHARE, higherAt, lineBelow, lineBelowTable } from "./lines";
import type { Ranges } from "./ranges";
import { Operation, type Step } from "./tape";

/** slopes·x + constant ≤ 0 at every feasible point of the box that it was made for. */
export interface Plane {
  readonly slopes: readonly number[];
  readonly constant: number;
}

export class Linearizer {
  /** Per step: its value at the point, in plain floating point. */
  readonly values: Float64Array;
  /** Per step: an estimate of what its plane loses, in the units of the result. */
  readonly errors: Float64Array;
  private readonly adjoints: Float64Array;
  private constant = 0;
  private rounding = 0;

  constructor(readonly ranges: Ranges) {
    const { length } = ranges.tape.steps;
    this.values = new Float64Array(length);
    this.errors = new Float64Array(length);
    this.adjoints = new Float64Array(length);
  }

  /** The result at x, at the index point of the ranges. */
  evaluate(x: readonly number[]): number {
    const { values } = this;
    const { steps } = this.ranges.tape;
    for (let k = 0; k < steps.length; k++) {
      const step = steps[k];
      values[k] = step.operation === Operation.Variable ? x[step.a] : this.valueOf(step, k);
    }
    return values[steps.length - 1];
  }

  /** A plane that is as high as it can be where the tape was last evaluated. Its constant may be −∞. */
  plane(size: number): Plane {
    const { adjoints, errors } = this;
    const { steps } = this.ranges.tape;
    const slopes = new Array<number>(size).fill(0);
    const { low, high } = this.ranges;
    const { test, a, b } = steps[steps.length - 1];
    // Where the first branch of an `if` cannot be at most 0, all that is left is to fail its test.
    if (test && test !== "==" && low[b] > high[steps.length - 1]) adjoints.fill(0)[a] = -1;
    else adjoints.fill(0)[steps.length - 1] = 1;
    errors.fill(0);
    this.constant = 0;
    this.rounding = this.ranges.allowance;
    for (let k = steps.length - 1; k >= 0; k--) {
      const step = steps[k];
      if (adjoints[k] === 0) continue;
      if (step.operation === Operation.Variable) slopes[step.a] = adjoints[k];
      else this.replace(step, k, adjoints[k]);
    }
    const constant = addDown(this.constant, -inflate(this.rounding));
    return { slopes, constant: Number.isFinite(constant) ? constant : -Infinity };
  }

  private valueOf({ operation, a, b, c, curve, table, test }: Step, k: number): number {
    const { values } = this;
    switch (operation) {
      case Operation.Given:
        return this.ranges.low[k] / 2 + this.ranges.high[k] / 2;
      case Operation.Add:
        return values[a] + values[b];
      case Operation.Subtract:
        return values[a] - values[b];
      case Operation.Scale:
      case Operation.Multiply:
        return values[a] * values[b];
      case Operation.Square:
        return values[a] * values[a];
      case Operation.Abs:
        return Math.abs(values[a]);
      case Operation.Max:
        return Math.max(values[a], values[b]);
      case Operation.Min:
        return Math.min(values[a], values[b]);
      case Operation.Power:
        return values[a] ** values[b];
      default:
        if (test) return values[passes(test, values[a]) ? b : c];
        return table ? interpolate(table, values[a]) : curve!.at(values[a]);
    }
  }

  /** Bounds weight times a step from below, by multiples of its operands and a constant. */
  private replace(step: Step, k: number, weight: number): void {
    const { low, high } = this.ranges;
    const { operation, a, b } = step;
    switch (operation) {
      case Operation.Given:
        return this.addConstant(weight, weight > 0 ? low[k] : high[k]);
      case Operation.Add:
      case Operation.Subtract:
        this.pass(a, weight, 0);
        return this.pass(b, operation === Operation.Add ? weight : -weight, 0);
      case Operation.Scale:
        return this.passProduct(a, weight, low[b], high[b] - low[b]);
      case Operation.Multiply: {
        // (a − p)(b − q) has the sign of the weight on the whole box, for two of its corners (p, q).
        const first = weight > 0 ? low[b] : high[b];
        const second = weight > 0 ? high[b] : low[b];
        const u = this.pointOf(a);
        const v = this.pointOf(b);
        const isLow = (u - low[a]) * Math.abs(v - first) <= (high[a] - u) * Math.abs(v - second);
        this.errors[k] = (Math.abs(weight) * (high[a] - low[a]) * (high[b] - low[b])) / 4;
        return this.replaceProduct(weight, a, isLow ? low[a] : high[a], b, isLow ? first : second);
      }
      case Operation.Square: {
        const u = this.pointOf(a);
        this.errors[k] = (weight > 0 ? TANGENT_SHARE * weight : -weight / 4) * (high[a] - low[a]) ** 2;
        return this.replaceProduct(weight, a, weight > 0 ? u : low[a], a, weight > 0 ? u : high[a]);
      }
      case Operation.Abs:
        return this.replaceKink(k, weight, 1, a, a, -1);
      case Operation.Max:
      case Operation.Min:
        return this.replaceKink(k, weight, operation === Operation.Max ? 1 : -1, a, b, 1);
      default:
        return this.replaceFunction(step, k, weight);
    }
  }

  /** a·b by q·a + p·b − p·q. */
  private replaceProduct(weight: number, a: number, p: number, b: number, q: number): void {
    this.passProduct(a, weight, q, 0);
    this.passProduct(b, weight, p, 0);
    this.addConstant(-weight, weight > 0 ? multiplyUp(p, q) : multiplyDown(p, q));
  }

  /** The larger (side 1) or the smaller (−1) of step a and `factor` times step b. */
  private replaceKink(k: number, weight: number, side: number, a: number, b: number, factor: number): void {
    const { low, high } = this.ranges;
    // The lead of the first over the second, in the direction of `side`.
    const least = addDown(low[a], factor > 0 ? -high[b] : low[b]);
    const most = addUp(high[a], factor > 0 ? -low[b] : high[b]);
    const [behind, ahead] = side > 0 ? [-least, most] : [most, -least];
    if (behind <= 0 || ahead <= 0 || weight * side > 0) {
      const isFirst = behind <= 0 || (ahead > 0 && side * (this.pointOf(a) - factor * this.pointOf(b)) >= 0);
      if (behind > 0 && ahead > 0)
        this.errors[k] = TANGENT_SHARE * Math.abs(weight) * Math.min(behind, ahead);
      return isFirst ? this.pass(a, weight, 0) : this.pass(b, factor * weight, 0);
    }
    // The chord: any mixture of the two misses the step by at most `height`. The share is one whose complement is exact.
    const rest = 1 - ahead / (ahead + behind);
    const share = 1 - rest;
    const height = Math.max(multiplyUp(share, behind), multiplyUp(rest, ahead));
    this.passProduct(a, weight, share, 0);
    this.passProduct(b, weight, factor * rest, 0);
    this.addConstant(weight, side * height);
    this.errors[k] = Math.abs(weight) * height;
  }

  private replaceFunction(step: Step, k: number, weight: number): void {
    const { ranges } = this;
    const { low, high } = ranges;
    const { a, table } = step;
    const curve = ranges.curveOf(k);
    const chosen = curve || table ? -1 : ranges.choiceOf(step);
    if (chosen >= 0) return this.pass(chosen, weight, 0);
    const sign = Math.sign(weight);
    // The backward pass leaves out a branch that was decided only later, so its range may still pass its domain.
    const range = curve ? clamp(ranges.at(a), curve.domain) : ranges.at(a);
    const point = Math.min(Math.max(this.pointOf(a), range.low), range.high);
    const flat = { slope: 0, intercept: sign > 0 ? low[k] : -high[k], error: high[k] - low[k] };
    const sloped = curve
      ? lineBelow(curve, sign, range, point)
      : table && lineBelowTable(table, sign, range, point);
    const { slope, intercept, error } = higherAt(point, sloped, flat) ?? flat;
    this.passProduct(a, Math.abs(weight), slope, 0);
    this.addConstant(Math.abs(weight), intercept);
    this.errors[k] = Math.abs(weight) * Math.min(error, sloped?.error ?? error, flat.error);
  }

  /** A step's value, moved into its range. */
  private pointOf(k: number): number {
    const { low, high } = this.ranges;
    const value = this.values[k];
    return value >= high[k] ? high[k] : value > low[k] ? value : low[k];
  }

  private addConstant(weight: number, value: number): void {
    this.constant = addDown(this.constant, multiplyDown(weight, value));
  }

  /** Adds weight times a factor, which may be wrong by `doubt`, to a step's adjoint. */
  private passProduct(k: number, weight: number, factor: number, doubt: number): void {
    const product = weight * factor;
    const isExact = factor === 0 || Math.abs(factor) === 1 || Math.abs(weight) === 1;
    this.pass(k, product, Math.abs(weight) * doubt + (isExact ? 0 : UNIT * Math.abs(product) + TINY));
  }

  private pass(k: number, amount: number, doubt: number): void {
    const { adjoints } = this;
    const { low, high } = this.ranges;
    const error = adjoints[k] === 0 ? doubt : doubt + UNIT * Math.abs(adjoints[k] + amount);
    adjoints[k] += amount;
    if (error !== 0) this.rounding += error * Math.max(-low[k], high[k]);
    if (!(Math.abs(adjoints[k]) < Infinity)) this.rounding = Infinity;
  }
}
