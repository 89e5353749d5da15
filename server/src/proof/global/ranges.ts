import { ENTIRE, NOT_NEGATIVE, absolute, contains, divide, hull, interval } from "../arithmetic/interval";
import { intersect, type Interval } from "../arithmetic/interval";
import { powerRange, sqrtRange, tableDomain, tableRange } from "../arithmetic/function-ranges";
import { decide } from "../arithmetic/operator-ranges";
import { addDown, addUp, multiplyDown, multiplyUp } from "../arithmetic/rounding";
import { onEitherSide, type Curve } from "./curves";
import { narrowTo, type Bounds } from "./program";
import { Operation, type Givens, type Step, type Tape } from "./tape";

/** What the backward pass knows of a step: nothing, that it has a value at every feasible point, or also less of it. */
const enum Mark {
  Unused,
  Needed,
  Narrowed,
}

/** The sides of a constraint may differ by this share, or 0.1·x ≤ 0.3 would rule out x = 3. */
export const DECIMAL_ERROR = 2 ** -48;

/** An interval for each step of a tape, which holds at the points of a box where the tape's result is at most 0. */
export class Ranges {
  readonly low: Float64Array;
  readonly high: Float64Array;
  /** What the last backward pass let the result exceed 0 by. */
  allowance = 0;
  private readonly marks: Uint8Array;
  private givens: Givens = { ranges: [], curves: [] };

  constructor(readonly tape: Tape) {
    const { length } = tape.steps;
    this.low = new Float64Array(length);
    this.high = new Float64Array(length);
    this.marks = new Uint8Array(length);
  }

  at(k: number): Interval {
    return interval(this.low[k], this.high[k]);
  }

  /** The function of one argument that a step is at this index point, if any. */
  curveOf(k: number): Curve | undefined {
    return this.tape.steps[k].curve ?? this.givens.curves[k];
  }

  /** The step whose value a `select` or a power takes on the whole box; −1 if there is none. */
  choiceOf({ operation, test, a, b, c }: Step): number {
    if (operation === Operation.Power) return this.low[a] > 0 ? c : -1;
    const passes = test && decide(test, this.at(a));
    return passes === undefined ? -1 : passes ? b : c;
  }

  /** Encloses every step on the whole box. */
  forward({ lower, upper }: Bounds, givens: Givens): void {
    const { low, high } = this;
    const { steps } = this.tape;
    this.givens = givens;
    for (let k = 0; k < steps.length; k++) {
      const step = steps[k];
      const { a, b } = step;
      switch (step.operation) {
        case Operation.Variable:
          low[k] = lower[a];
          high[k] = upper[a];
          break;
        case Operation.Add:
          low[k] = addDown(low[a], low[b]);
          high[k] = addUp(high[a], high[b]);
          break;
        case Operation.Subtract:
          low[k] = addDown(low[a], -high[b]);
          high[k] = addUp(high[a], -low[b]);
          break;
        case Operation.Scale:
        case Operation.Multiply:
          low[k] = -mostOfProduct(-high[a], -low[a], low[b], high[b]);
          high[k] = mostOfProduct(low[a], high[a], low[b], high[b]);
          break;
        case Operation.Square: {
          const least = Math.max(low[a], -high[a], 0);
          const most = Math.max(-low[a], high[a]);
          low[k] = multiplyDown(least, least);
          high[k] = multiplyUp(most, most);
          break;
        }
        default: {
          const range = this.rangeOf(step, k);
          low[k] = range.low;
          high[k] = range.high;
        }
      }
    }
  }

  /**
   * After `forward`: narrows the steps and then the box to where the result is defined and at most 0, as in Benhamou
   * and others' HC4. False if that leaves nothing.
   */
  backward(box: Bounds, isInteger: readonly boolean[]): boolean {
    const { low, high, marks } = this;
    const { steps } = this.tape;
    marks.fill(Mark.Unused);
    const { operation, a, b } = steps[steps.length - 1];
    const isSum = operation === Operation.Add || operation === Operation.Subtract;
    this.allowance = isSum ? DECIMAL_ERROR * Math.max(low[a], -high[a], low[b], -high[b], 0) : 0;
    if (!this.narrow(steps.length - 1, -Infinity, this.allowance)) return false;
    for (let k = steps.length - 1; k >= 0; k--) {
      const step = steps[k];
      const { operation, a, b } = step;
      if (marks[k] === Mark.Unused || operation === Operation.Given) continue;
      if (operation === Operation.Variable) {
        if (!narrowTo(box, a, low[k], high[k], isInteger[a])) return false;
      } else if (marks[k] === Mark.Needed && operation <= Operation.Min) {
        marks[a] ||= Mark.Needed;
        if (b >= 0) marks[b] ||= Mark.Needed;
      } else if (!this.narrowOperands(step, k)) return false;
    }
    return true;
  }

  private rangeOf(step: Step, k: number): Interval {
    const { low, high } = this;
    const { a, b, c, table } = step;
    switch (step.operation) {
      case Operation.Given:
        return this.givens.ranges[a];
      case Operation.Abs:
        return absolute(this.at(a));
      case Operation.Max:
        return interval(Math.max(low[a], low[b]), Math.max(high[a], high[b]));
      case Operation.Min:
        return interval(Math.min(low[a], low[b]), Math.min(high[a], high[b]));
      case Operation.Power:
        return powerRange(this.at(a), this.at(b));
      case Operation.Select: {
        const chosen = this.choiceOf(step);
        return chosen < 0 ? hull(this.at(b), this.at(c)) : this.at(chosen);
      }
      default:
        return table
          ? tableRange(table, this.at(a))
          : (step.curve ?? this.givens.curves[k]!).range(this.at(a));
    }
  }

  private narrowOperands(step: Step, k: number): boolean {
    const { low, high } = this;
    const { a, b } = step;
    switch (step.operation) {
      case Operation.Add:
        return (
          this.narrow(a, addDown(low[k], -high[b]), addUp(high[k], -low[b])) &&
          this.narrow(b, addDown(low[k], -high[a]), addUp(high[k], -low[a]))
        );
      case Operation.Subtract:
        return (
          this.narrow(a, addDown(low[k], low[b]), addUp(high[k], high[b])) &&
          this.narrow(b, addDown(low[a], -high[k]), addUp(high[a], -low[k]))
        );
      case Operation.Scale:
        return this.narrowFactor(a, b, k);
      case Operation.Multiply:
        return this.narrowFactor(a, b, k) && this.narrowFactor(b, a, k);
      case Operation.Square:
      case Operation.Abs: {
        const sizes = step.operation === Operation.Abs ? this.at(k) : sqrtRange(this.at(k));
        return this.keep(a, onEitherSide(this.at(a), sizes, sizes));
      }
      case Operation.Max:
        return (
          this.narrow(a, high[b] < low[k] ? low[k] : -Infinity, high[k]) &&
          this.narrow(b, high[a] < low[k] ? low[k] : -Infinity, high[k])
        );
      case Operation.Min:
        return (
          this.narrow(a, low[k], low[b] > high[k] ? high[k] : Infinity) &&
          this.narrow(b, low[k], low[a] > high[k] ? high[k] : Infinity)
        );
      default:
        return this.narrowArgument(step, k);
    }
  }

  private narrowArgument(step: Step, k: number): boolean {
    const { a, table } = step;
    if (table) return this.keep(a, tableDomain(table));
    const curve = this.curveOf(k);
    if (curve) {
      if (!this.keep(a, curve.domain)) return false;
      if (curve.hasPoleAtZero && this.low[a] === 0 && this.high[a] === 0) return false;
      return this.marks[k] === Mark.Needed || this.keep(a, curve.preimage(this.at(k), this.at(a)));
    }
    if (step.operation === Operation.Select && !this.narrowTest(step, k)) return false;
    const chosen = this.choiceOf(step);
    return this.keep(a, ENTIRE) && (chosen < 0 || this.keep(chosen, this.at(k)));
  }

  /** A branch whose values the step cannot take is not taken. */
  private narrowTest({ test, a, b, c }: Step, k: number): boolean {
    const mayPass = intersect(this.at(b), this.at(k)) !== undefined;
    const mayFail = intersect(this.at(c), this.at(k)) !== undefined;
    if (test === "==") return mayFail || this.narrow(a, 0, 0);
    return (mayPass || this.keep(a, NOT_NEGATIVE)) && (mayFail || this.narrow(a, -Infinity, 0));
  }

  private narrowFactor(factor: number, other: number, k: number): boolean {
    const product = this.at(k);
    const divisor = this.at(other);
    if (!contains(divisor, 0)) return this.keep(factor, divide(product, divisor));
    if (contains(product, 0)) return this.keep(factor, ENTIRE);
    const byPositive = divisor.high > 0 ? absolute(divide(product, interval(0, divisor.high))) : undefined;
    const byNegative = divisor.low < 0 ? absolute(divide(product, interval(0, -divisor.low))) : undefined;
    const [below, above] = product.low > 0 ? [byNegative, byPositive] : [byPositive, byNegative];
    return this.keep(factor, onEitherSide(this.at(factor), below, above));
  }

  private keep(k: number, range: Interval | undefined): boolean {
    return range !== undefined && this.narrow(k, range.low, range.high);
  }

  private narrow(k: number, least: number, most: number): boolean {
    const { low, high, marks } = this;
    if (least > low[k] || most < high[k]) marks[k] = Mark.Narrowed;
    else marks[k] ||= Mark.Needed;
    if (least > low[k]) low[k] = least;
    if (most < high[k]) high[k] = most;
    return !(low[k] > high[k]);
  }
}

/** The upper end of [a, b] times [c, d]. */
function mostOfProduct(a: number, b: number, c: number, d: number): number {
  if (c >= 0) return multiplyUp(b, b < 0 ? c : d);
  if (d <= 0) return multiplyUp(a, a < 0 ? c : d);
  return Math.max(multiplyUp(a, c), multiplyUp(b, d));
}
