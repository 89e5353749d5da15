// The sparse gradient of every node of a program, and its Hessians as sums of outer products of these.

import { NONE, Op } from "../../../../kernel/codes";
import { integers, upTo, type Integers } from "../algebra/lists";
import { addRow, dotRow, type Rows } from "../algebra/rows";
import type { Program } from "./program";
import { PRODUCT } from "./unroll";

/** A node with more variables than this would fill the matrices, if it is bent or shared. */
export const WIDE = 16;

/** Σ weights[k]·(a·bᵀ + b·aᵀ)/2, where a and b are the vectors numbered `left[k]` and `right[k]`. */
export interface OuterProducts {
  readonly left: Int32Array;
  readonly right: Int32Array;
  readonly weights: Float64Array;
}

/**
 * A wide node is lifted: the change in it gets a column of its own after those of the variables, and a linear equation that
 * defines it. So the Hessian of norm(x) or of (Σx)² stays sparse, and Newton's step is the same.
 */
export class Gradients implements Rows {
  /** Vector v, at `starts[v]` up to `starts[v + 1]`, is the gradient of node v, or the row of its equation if it is lifted. */
  readonly starts: Int32Array;
  readonly columns: Int32Array;
  readonly values: Float64Array;
  readonly lifted: Int32Array;
  readonly columnCount: number;
  readonly hessian: OuterProducts;
  /** Per node, the vector that its users take for its gradient. */
  private readonly shown: Int32Array;
  /** The nodes whose gradients vary with x. */
  private readonly varying: Int32Array;
  /** Per product, its place in `Program.curvatures`. */
  private readonly sources: Int32Array;
  private readonly dense: Float64Array;

  /** Each variable is measured in its unit. One with the unit 0 is a constant. */
  constructor(
    private readonly program: Program,
    units: Float64Array,
  ) {
    const { ends, columns, lifted, varying } = patternsOf(program, units);
    const nodeCount = program.values.length;
    this.shown = upTo(nodeCount);
    for (let k = 0; k < lifted.length; k++) {
      ends.push(columns.push(units.length + k) + 1);
      this.shown[lifted[k]] = nodeCount + k;
    }
    this.starts = ends.finish();
    this.columns = columns.finish();
    this.values = new Float64Array(columns.length);
    this.values.set(units.filter((unit) => unit > 0));
    this.lifted = lifted;
    this.varying = varying;
    this.columnCount = units.length + lifted.length;
    this.dense = new Float64Array(this.columnCount);
    [this.hessian, this.sources] = this.productsOf(program);
  }

  /** After `Program.differentiate`. The first call must be for all the nodes. */
  update(nodes = this.varying): void {
    const { starts, columns, values, dense, shown } = this;
    const { steps } = this.program;
    for (let i = 0; i < nodes.length; i++) {
      const node = nodes[i];
      for (let k = steps.starts[node]; k < steps.starts[node + 1]; k++) {
        const partial = steps.partials[k];
        const operand = shown[steps.operands[k]];
        if (partial === 0) continue;
        for (let at = starts[operand]; at < starts[operand + 1]; at++)
          if (values[at] !== 0) dense[columns[at]] += partial * values[at];
      }
      for (let at = starts[node]; at < starts[node + 1]; at++) {
        values[at] = dense[columns[at]];
        dense[columns[at]] = 0;
      }
      if (shown[node] !== node) this.defineLift(node);
    }
  }

  /** Makes `hessian` that of the sum to which the adjoints belong. */
  weigh(adjoints: Float64Array): void {
    const { sources } = this;
    const { nonlinear, curvatures } = this.program;
    const { weights } = this.hessian;
    for (let k = 0; k < sources.length; k++) {
      const adjoint = adjoints[nonlinear[(sources[k] / 3) | 0]];
      const weight = (sources[k] % 3 === 1 ? 2 : 1) * adjoint * curvatures[sources[k]];
      // Where a curvature is infinite, as that of x^1.5 at 0, a step does better without it.
      weights[k] = Number.isFinite(weight) ? weight : 0;
    }
  }

  /** result += the Hessian times x. */
  addHessianTimes(x: Float64Array, result: Float64Array): void {
    const { left, right, weights } = this.hessian;
    for (let k = 0; k < weights.length; k++) {
      const weight = left[k] === right[k] ? weights[k] : weights[k] / 2;
      if (weight === 0) continue;
      addRow(result, weight * dotRow(this, right[k], x), this, left[k]);
      if (left[k] !== right[k]) addRow(result, weight * dotRow(this, left[k], x), this, right[k]);
    }
  }

  /** Its column keeps the unit that it first had. */
  private defineLift(node: number): void {
    const { starts, values } = this;
    const gradient = values.subarray(starts[node], starts[node + 1] - 1);
    const length = () => gradient.reduce((sum, entry) => sum + Math.abs(entry), 0);
    const unit = (values[starts[this.shown[node]]] ||= length() || Math.abs(this.program.values[node]) || 1);
    for (let k = 0; k < gradient.length; k++) gradient[k] /= unit;
    values[starts[node + 1] - 1] = -1;
  }

  private productsOf({ nonlinear, steps }: Program): [OuterProducts, Int32Array] {
    const lists: Integers[] = [integers(), integers(), integers()];
    const add = (left: number, right: number, source: number) => {
      lists[0].push(this.shown[left]);
      lists[1].push(this.shown[right]);
      lists[2].push(source);
    };
    nonlinear.forEach((node, i) => {
      const op: Op = steps.ops[node];
      const a = steps.operands[steps.starts[node]];
      const b = steps.operands[steps.starts[node + 1] - 1];
      if (op === Op.Call || op === Op.FixedPower || op === Op.Power) add(a, a, 3 * i);
      if (op === PRODUCT || op === Op.Divide || op === Op.Power) add(a, b, 3 * i + 1);
      if (op === Op.Divide || op === Op.Power) add(b, b, 3 * i + 2);
    });
    const [left, right, sources] = lists.map((list) => list.finish());
    return [{ left, right, weights: new Float64Array(left.length) }, sources];
  }
}

/** The columns of each node's gradient, which nodes are lifted, and whose gradients vary. */
function patternsOf(program: Program, units: Float64Array) {
  const { ops, starts, operands } = program.steps;
  const { live } = program;
  const isLiftable = liftableNodes(program);
  const [ends, columns, lifted, varying] = [integers(), integers(), integers(), integers()];
  const isLifted = new Uint8Array(ops.length);
  const isVarying = new Uint8Array(ops.length);
  const lastUser = new Int32Array(ops.length).fill(NONE);
  const addNode = (node: number) => {
    isVarying[node] = Number(ops[node] !== Op.Sum);
    for (let k = starts[node]; k < starts[node + 1]; k++) {
      const operand = operands[k];
      const end = ends.items[operand + 1];
      if (!isLifted[operand]) isVarying[node] |= isVarying[operand];
      for (let at = isLifted[operand] ? end - 1 : ends.items[operand]; at < end; at++) {
        const column = columns.items[at];
        if (lastUser[column] !== node) columns.push(column);
        lastUser[column] = node;
      }
    }
    if (isVarying[node]) varying.push(node);
    isLifted[node] = Number(isLiftable[node] === 1 && columns.length - ends.items[node] > WIDE);
    if (isLifted[node]) columns.push(units.length + lifted.push(node));
  };
  ends.reserve(ops.length + 1);
  columns.reserve(operands.length);
  ends.push(0);
  for (let node = 0, next = 0; node < ops.length; ends.push(columns.length), node++) {
    if (node < units.length && units[node] > 0) columns.push(node);
    else if (next < live.length && live[next] === node) addNode(live[next++]);
  }
  return { ends, columns, lifted: lifted.finish(), varying: varying.finish() };
}

/** Those that are operands of something other than one sum. */
function liftableNodes({ live, steps: { ops, starts, operands } }: Program): Uint8Array {
  const isUsed = new Uint8Array(ops.length);
  const isLiftable = new Uint8Array(ops.length);
  for (let i = 0; i < live.length; i++) {
    const node = live[i];
    for (let k = starts[node]; k < starts[node + 1]; k++) {
      isLiftable[operands[k]] |= ops[node] === Op.Sum ? isUsed[operands[k]] : 1;
      isUsed[operands[k]] = 1;
    }
  }
  return isLiftable;
}
