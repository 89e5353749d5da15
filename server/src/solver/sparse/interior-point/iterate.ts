// Minimise f(x) subject to c(x) + s = 0, with s ≥ 0 for an inequality and s = 0 for an equality.
// Nocedal and Wright, Numerical Optimization, ch. 19, with y for the multipliers.

import { clamp } from "../../vectors";
import { dot, maxNorm, setMultiple, setProduct, setSum } from "../algebra/lists";
import { dotRow } from "../algebra/rows";
import type { FiniteProblem } from "../finite-problem";
import type { NewtonSystem } from "./newton-system";

// Newton's equations are solved to this share of the residuals that the step is to remove.
const FORCING = 1e-4;

// A warm start widens the slacks by this many times the largest violation, and at least by so much. A new row then gets this
// share of the usual multiplier.
const WARMTH = 2;
const LEAST_WARM_SHIFT = 1e-7;
const WARM_SHARE = 0.3;

export class Step {
  /** The changes in the columns, and then those in y. */
  readonly all: Float64Array;
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly s: Float64Array;

  constructor({ columnCount, rowCount }: FiniteProblem) {
    this.all = new Float64Array(columnCount + rowCount);
    this.x = this.all.subarray(0, columnCount);
    this.y = this.all.subarray(columnCount);
    this.s = new Float64Array(rowCount);
  }
}

export class Iterate {
  /** In the user's units, unlike the rest. */
  x: Float64Array;
  readonly s: Float64Array;
  readonly y: Float64Array;
  /** The gradient of the Lagrangian, and c + s. */
  readonly dualResidual: Float64Array;
  readonly primalResidual: Float64Array;
  readonly inequalityCount: number;
  /** The terms of the barrier function, each of which costs the objective μ. */
  readonly barrierCount: number;
  /** δ: where it is positive, the rows but for the bounds ask only c + s = δ·y, as under the penalty (c + s)²/2δ. */
  relaxation = 0;
  private readonly given: Float64Array;

  constructor(
    readonly finite: FiniteProblem,
    readonly system: NewtonSystem,
    x: Float64Array,
  ) {
    const { rowCount, columnCount } = finite;
    this.x = x;
    [this.s, this.y] = [new Float64Array(rowCount), new Float64Array(rowCount)];
    this.dualResidual = new Float64Array(columnCount);
    this.primalResidual = new Float64Array(rowCount);
    this.inequalityCount = finite.firstLift - finite.firstInequality;
    this.barrierCount = this.inequalityCount + finite.functions.norms.count;
    this.given = new Float64Array(columnCount + rowCount);
  }

  /** The mean of s·y. */
  get complementarity(): number {
    return dot(this.s, this.y) / Math.max(1, this.inequalityCount);
  }

  get violation(): number {
    return maxNorm(setSum(this.given.subarray(0, this.s.length), this.finite.values, 1, this.s));
  }

  /** Once the finite problem has been evaluated at x. */
  linearise(): void {
    const { finite, s, y, primalResidual } = this;
    const { ratios } = this.system;
    finite.linearise(y);
    finite.gradient(this.dualResidual, y);
    setSum(primalResidual, finite.values, 1, s);
    this.setRatios();
    for (let i = 0; i < finite.firstBound && this.relaxation > 0; i++) {
      primalResidual[i] -= this.relaxation * y[i];
      ratios[i] += this.relaxation;
    }
  }

  /**
   * Newton's step towards s·y = μ, from the system's factor. It allows for the products of the changes in a `predicted`
   * step. A rough one is not refined.
   */
  findStep(
    step: Step,
    mu: number,
    { predicted, isRough, residual = this.primalResidual }: StepOptions = {},
  ): void {
    const { s, given, dualResidual } = this;
    const { columnCount } = this.finite;
    this.aimSlacks(step.s, mu, predicted);
    setMultiple(given.subarray(0, columnCount), -1, dualResidual);
    const byRow = setSum(given.subarray(columnCount), residual, 1, step.s);
    setMultiple(byRow, -1, byRow);
    const size = () =>
      Math.sqrt(dot(dualResidual, dualResidual) + dot(residual, residual) + mu * mu * s.length);
    this.system.solve(given, step.all, isRough ? Infinity : FORCING * size());
    this.correctSlacks(step);
  }

  /** The longest share of a change, up to all of it, that takes no inequality's entry more than `most` of its way to 0. */
  longestShare(values: Float64Array, changes: Float64Array, most: number): number {
    let share = 1;
    for (let i = this.finite.firstInequality, end = this.finite.firstLift; i < end; i++)
      if (-changes[i] * share > most * values[i]) share = (-most * values[i]) / changes[i];
    return share;
  }

  /** A new point. */
  along(share: number, step: Step): Float64Array {
    const move = setProduct(new Float64Array(this.x.length), this.finite.units, step.x);
    return setSum(move, this.x, share, move);
  }

  withinBounds(x: Float64Array): Float64Array {
    const { lower, upper } = this.finite.functions.problem;
    const inside = x.slice();
    for (let j = 0; j < x.length; j++) inside[j] = clamp(x[j], lower[j], upper[j]);
    return inside;
  }

  /**
   * A warm start from the multipliers in y, once the finite problem has been evaluated: every slack is widened by more than
   * the violations that are to be mended, so that new rows share the multipliers of their neighbours. Returns μ.
   */
  recentre(): number {
    const { finite, s, y } = this;
    const { values, firstInequality, firstBound, firstLift } = finite;
    finite.linearise(y);
    const pushes = finite.gradient(this.dualResidual, y);
    for (let i = firstBound; i < firstLift; i++) {
      const push = -dotRow(finite.jacobian, i, pushes);
      y[i] = push > -values[i] ? push : 0;
    }
    let [violation, sum, count] = [0, 0, 0];
    for (let i = firstInequality; i < firstLift; i++) {
      violation = Math.max(violation, values[i]);
      sum += y[i];
      if (y[i] > 0) count++;
    }
    const usual = sum / count || 1;
    const shift = clamp(WARMTH * violation, LEAST_WARM_SHIFT, 1);
    const mu = usual * shift * WARM_SHARE;
    for (let i = firstInequality; i < firstLift; i++) {
      s[i] = Math.max(0, -values[i]) + shift;
      y[i] = Math.max(y[i], mu / s[i]);
    }
    return mu;
  }

  private setRatios(): void {
    const { finite, s, y } = this;
    const ratios = this.system.ratios.fill(0, 0, finite.firstInequality);
    for (let i = finite.firstInequality, end = finite.firstLift; i < end; i++) ratios[i] = s[i] / y[i];
  }

  /** The changes that would make s·y = μ if y stayed. */
  private aimSlacks(changes: Float64Array, mu: number, predicted?: Step): void {
    const { finite, s, y } = this;
    for (let i = finite.firstInequality, end = finite.firstLift; i < end; i++)
      changes[i] = (mu - (predicted ? predicted.s[i] * predicted.y[i] : 0)) / y[i] - s[i];
  }

  private correctSlacks(step: Step): void {
    const { finite, s, y } = this;
    for (let i = finite.firstInequality, end = finite.firstLift; i < end; i++)
      step.s[i] -= (s[i] / y[i]) * step.y[i];
  }
}

interface StepOptions {
  readonly predicted?: Step;
  readonly isRough?: boolean;
  /** In the place of c + s. */
  readonly residual?: Float64Array;
}
