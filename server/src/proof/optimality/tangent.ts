// A convex function lies above its tangents. Reverse differentiation in enclosures finds one, at kinks too.

import { zeros } from "../../expression/buffers";
import { segmentOf, type NodeId } from "../../expression/node";
import { ENCLOSURES } from "../arithmetic/builtins";
import { powerRange, tableDomain, tableSlope } from "../arithmetic/function-ranges";
import { ENTIRE, ONE, hull, magnitude, multiply, subtract, type Interval } from "../arithmetic/interval";
import { addUp, multiplyUp } from "../arithmetic/rounding";
import { curveOf } from "../convexity/curves";
import { Evaluation, type IndexPoint, type Scope, type Step } from "./evaluation";

/** A node that has a column of its own, which holds `sign` times its value. */
export interface Lift {
  readonly column: number;
  readonly sign: number;
}

/** For some slopes within the radii of these, g(origin + d) − origin[ceiling] ≥ slopes·d − slack for every d. */
export interface Tangent {
  readonly slopes: Float64Array;
  readonly radii: Float64Array;
  readonly slack: number;
}

/** The tangents of one convex function g, less the column `ceiling` if it has one. */
export class Tangents {
  /** Those that the slopes belong to. */
  readonly columns: number[];
  /** Whether g bends smoothly, only at kinks, or not at all. */
  readonly bend: "smooth" | "kinked" | "none" = "none";
  readonly cost: number;
  private readonly evaluation: Evaluation;
  /** Per step, its lift; a variable is its own. */
  private readonly lifts: (Lift | undefined)[];
  private readonly leaves: number[] = [];
  /** Per step, whether the sweep under way has reached it. */
  private readonly isLive: boolean[];
  /** What the sweep's choices at kinks may cost. */
  private loss = 0;

  constructor(
    scope: Scope,
    root: NodeId,
    lifts: ReadonlyMap<NodeId, Lift>,
    private readonly ceiling: number | undefined,
  ) {
    const { steps } = (this.evaluation = new Evaluation(scope, [root]));
    this.cost = steps.reduce((sum, { integral }) => sum + (integral?.tangent.cost ?? 1), 0);
    this.lifts = steps.map(({ id, column }) => (column >= 0 ? { column, sign: 1 } : lifts.get(id)));
    const isReached = (this.isLive = steps.map((_, k) => k === steps.length - 1));
    for (let k = steps.length - 1; k >= 0; k--) {
      const step = steps[k];
      const lift = this.lifts[k];
      if (!isReached[k] || !step.varies) continue;
      if (lift) {
        this.leaves.push(k);
        continue;
      }
      for (const operand of step.integral?.inputs ?? [step.a, step.b, step.c])
        if (operand >= 0) isReached[operand] = true;
      const bend = bendOf(step, steps);
      if (bend !== "none" && this.bend !== "smooth") this.bend = bend;
    }
    const columnOf = (leaf: number) => this.lifts[leaf]!.column;
    this.columns = this.leaves.sort((j, k) => columnOf(j) - columnOf(k)).map(columnOf);
    if (ceiling !== undefined) this.columns.push(ceiling);
  }

  /** Evaluates g, and gives its value roughly; not finite where it has none. */
  moveTo(x: ArrayLike<number>, at: IndexPoint): number {
    const { evaluation } = this;
    evaluation.run(x, at);
    return evaluation.balls.head(evaluation.roots[0]);
  }

  /** At the point last moved to. Undefined where g has no tangent there, or none could be enclosed. */
  tangent(origin: Float64Array): Tangent | undefined {
    const { balls, spare, firstAdjoint, roots } = this.evaluation;
    if (!balls.isKnown(roots[0]) || !this.sweep()) return undefined;
    const slopes = zeros(this.columns.length);
    const radii = zeros(this.columns.length);
    const level = spare + 1;
    balls.set(level, this.ceiling === undefined ? 0 : -origin[this.ceiling]);
    balls.add(level, level, roots[0]);
    for (let i = 0; i < this.leaves.length; i++) {
      const k = this.leaves[i];
      if (!this.isLive[k]) continue;
      const { column, sign } = this.lifts[k]!;
      slopes[i] = sign * balls.head(firstAdjoint + k);
      radii[i] = balls.spread(firstAdjoint + k);
      balls.set(spare, sign * origin[column]);
      balls.add(spare, spare, k, -1);
      balls.multiply(spare, spare, firstAdjoint + k);
      balls.add(level, level, spare);
    }
    if (this.ceiling !== undefined) slopes[this.leaves.length] = -1;
    const slack = addUp(-balls.range(level).low, this.loss);
    return balls.isKnown(level) && Number.isFinite(slack) ? { slopes, radii, slack } : undefined;
  }

  private sweep(): boolean {
    const { steps, balls, firstAdjoint } = this.evaluation;
    const last = steps.length - 1;
    this.loss = 0;
    this.isLive.fill(false);
    this.isLive[last] = true;
    balls.set(firstAdjoint + last, 1);
    for (let k = last; k >= 0; k--)
      if (this.isLive[k] && steps[k].varies && !this.lifts[k] && !this.passDown(k, steps[k])) return false;
    return true;
  }

  private passDown(k: number, step: Step): boolean {
    const { evaluation } = this;
    const { balls, spare, steps } = evaluation;
    const { node, a, b } = step;
    const adjoint = evaluation.firstAdjoint + k;
    if (step.integral) {
      const { inputs, slopes } = step.integral;
      return inputs.every((input, j) => this.giveSlope(input, adjoint, slopes[j]));
    }
    if (node.kind === "supremum") return this.give(a, adjoint);
    if (node.kind === "select") return this.give(evaluation.branchOf(step) ?? a, adjoint);
    if (node.kind !== "binary") return this.throughCall(k, step);
    switch (node.operator) {
      case "+":
      case "-":
        return this.give(a, adjoint) && this.give(b, adjoint, node.operator === "+" ? 1 : -1);
      case "*":
        return this.giveProduct(a, adjoint, b) && this.giveProduct(b, adjoint, a);
      case "/":
        balls.invert(spare + 1, b, spare);
        balls.multiply(spare + 1, spare + 1, adjoint);
        return this.give(a, spare + 1) && this.giveProduct(b, spare + 1, k, -1);
      case "^":
        return steps[b].varies ? this.throughExponent(k, step) : this.throughBase(k, step);
      default: {
        const { piece, doubt } = evaluation.pieceOf(step);
        return this.forgo(adjoint, doubt) && this.give(piece, adjoint);
      }
    }
  }

  private throughCall(k: number, { node, a }: Step): boolean {
    const { balls, firstAdjoint } = this.evaluation;
    const adjoint = firstAdjoint + k;
    const range = balls.range(a);
    if (node.kind === "interp") {
      const { low, high } = tableDomain(node.table);
      if (range.low < low || range.high > high) return false;
      const slopeAt = (end: number) => tableSlope(node.table, segmentOf(node.table, end));
      return this.giveSlope(a, adjoint, hull(slopeAt(range.low), slopeAt(range.high)));
    }
    if (node.kind !== "call") return false;
    if (node.name === "abs") {
      const isSigned = range.low > 0 || range.high < 0;
      return isSigned ? this.give(a, adjoint, Math.sign(range.low)) : this.forgo(adjoint, magnitude(range));
    }
    if (node.name === "sqrt" && range.low <= 0) return this.atTip(k, range);
    return this.giveSlope(a, adjoint, curveOf(node.name)?.slope(range) ?? ENTIRE);
  }

  private throughBase(k: number, step: Step): boolean {
    const { balls, spare, firstAdjoint } = this.evaluation;
    const { a, b } = step;
    const whole = this.evaluation.wholeExponentOf(step);
    if (whole === 0) return true;
    if (whole !== undefined) {
      balls.raise(spare + 1, a, whole - 1, spare);
      balls.multiply(spare + 1, spare + 1, b);
      return Number.isSafeInteger(whole) && this.giveProduct(a, firstAdjoint + k, spare + 1);
    }
    const [base, exponent] = [balls.range(a), balls.range(b)];
    if (base.low <= 0 && exponent.low > 0 && exponent.high < 1) return this.atTip(k, base);
    const slope = multiply(exponent, powerRange(base, subtract(exponent, ONE)));
    return base.low >= 0 && this.giveSlope(a, firstAdjoint + k, slope);
  }

  private throughExponent(k: number, { a, b }: Step): boolean {
    const { balls, firstAdjoint, steps } = this.evaluation;
    const slope = multiply(balls.range(k), ENCLOSURES.log.range(balls.range(a)));
    return !steps[a].varies && this.giveSlope(b, firstAdjoint + k, slope);
  }

  /** A root has no slope at 0. Where g rises with it, as with a norm, the root may be replaced by 0. */
  private atTip(k: number, base: Interval): boolean {
    const { balls, firstAdjoint } = this.evaluation;
    const rises = balls.range(firstAdjoint + k).low > 0;
    return rises && base.high >= 0 && this.forgo(firstAdjoint + k, balls.range(k).high);
  }

  /** Notes that a node was replaced by something that may fall short of it by `amount`. */
  private forgo(adjoint: number, amount: number): true {
    if (amount !== 0)
      this.loss = addUp(this.loss, multiplyUp(magnitude(this.evaluation.balls.range(adjoint)), amount));
    return true;
  }

  private giveSlope(operand: number, adjoint: number, slope: Interval): boolean {
    const { balls, spare } = this.evaluation;
    balls.enclose(spare + 1, slope);
    return balls.isKnown(spare + 1) && this.giveProduct(operand, adjoint, spare + 1);
  }

  private giveProduct(operand: number, first: number, second: number, sign = 1): true {
    const { balls, spare, steps } = this.evaluation;
    if (!steps[operand].varies) return true;
    balls.multiply(spare, first, second);
    return this.give(operand, spare, sign);
  }

  /** Adds a register to an operand's adjoint. */
  private give(operand: number, share: number, sign = 1): true {
    const { balls, firstAdjoint } = this.evaluation;
    if (this.isLive[operand]) balls.add(firstAdjoint + operand, firstAdjoint + operand, share, sign);
    else balls.copy(firstAdjoint + operand, share, sign);
    return (this.isLive[operand] = true);
  }
}

function bendOf({ node, a, b, integral }: Step, steps: readonly Step[]): Tangents["bend"] {
  if (integral) return "smooth";
  if (node.kind === "interp") return "kinked";
  if (node.kind === "call") return node.name === "abs" ? "kinked" : "smooth";
  if (node.kind !== "binary" || node.operator === "+" || node.operator === "-") return "none";
  if (node.operator === "max" || node.operator === "min") return "kinked";
  const isLinear = node.operator !== "^" && !(steps[b].varies && (node.operator === "/" || steps[a].varies));
  return isLinear ? "none" : "smooth";
}
