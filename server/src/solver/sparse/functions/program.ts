import { Op } from "../../../../kernel/codes";
import { NUMBERED_BUILTINS } from "../../../expression/builtins";
import { slopeOf } from "../../../expression/node";
import { markedIn, setMagnitudes } from "../algebra/lists";
import { PRODUCT, apply, passes, type Steps } from "./unroll";

/** The values of an unrolled program at a point, and the sweeps over its first derivatives. */
export class Program {
  readonly values: Float64Array;
  /** The nodes that the outputs are computed from, without the variables. */
  readonly live: Int32Array;
  /** Those of them that are no sums. */
  readonly nonlinear: Int32Array;
  /** Those that are, or are computed from, one of these. */
  readonly curved: Int32Array;
  private readonly isCurved: Uint8Array;
  /** For each nonlinear node, its second derivatives by its operands a and b: aa, ab and bb. */
  readonly curvatures: Float64Array;

  constructor(
    readonly steps: Steps,
    outputs: Int32Array,
  ) {
    const { ops, variableCount } = steps;
    this.live = markedIn(markLive(steps, outputs), variableCount);
    this.isCurved = markCurved(steps, this.live);
    this.curved = markedIn(this.isCurved);
    this.nonlinear = this.curved.filter((node) => ops[node] !== Op.Sum);
    this.values = new Float64Array(ops.length);
    this.curvatures = new Float64Array(3 * this.nonlinear.length);
  }

  isAnyCurved(nodes: Int32Array): boolean {
    return this.curved.length > 0 && nodes.some((node) => this.isCurved[node]);
  }

  evaluate(x: Float64Array): void {
    const { values, live } = this;
    const { ops, variants, constants, starts, operands, partials, tables } = this.steps;
    values.set(x);
    for (let i = 0; i < live.length; i++) {
      const node = live[i];
      const first = starts[node];
      const end = starts[node + 1];
      let value = constants[node];
      if (ops[node] === Op.Sum) for (let k = first; k < end; k++) value += partials[k] * values[operands[k]];
      else if (ops[node] === Op.Select) {
        const gap = values[operands[first + 2]];
        value = Number.isNaN(gap) ? NaN : values[operands[passes(variants[node], gap) ? first : first + 1]];
      } else
        value = apply(
          ops[node],
          variants[node],
          value,
          values[operands[first]],
          values[operands[end - 1]],
          tables,
        );
      values[node] = value;
    }
  }

  /** Fills the partial derivatives and the curvatures, at the point last evaluated. */
  differentiate(): void {
    const { values, nonlinear, curvatures } = this;
    const { ops, variants, constants, starts, operands, partials, tables } = this.steps;
    for (let i = 0; i < nonlinear.length; i++) {
      const node = nonlinear[i];
      const op: Op = ops[node];
      const k = starts[node];
      const a = values[operands[k]];
      const value = values[node];
      const constant = constants[node];
      if (op === Op.Call) {
        const builtin = NUMBERED_BUILTINS[variants[node]];
        const slope = builtin.slope(constant * a, value);
        partials[k] = constant * slope;
        curvatures[3 * i] = constant * constant * builtin.curvature(constant * a, value, slope);
      } else if (op === Op.FixedPower) {
        partials[k] = constant * (constant === 2 ? a : a ** (constant - 1));
        curvatures[3 * i] = constant === 2 ? 2 : constant * (constant - 1) * a ** (constant - 2);
      } else if (op === Op.Interp) partials[k] = slopeOf(tables[variants[node]], a);
      else this.differentiateBinary(i, a, values[operands[k + 1]]);
    }
  }

  /** Given weights on some nodes, leaves on every `live` node the derivative by it of their weighted sum. */
  sweepBack(adjoints: Float64Array, live = this.live): Float64Array {
    const { starts, operands, partials } = this.steps;
    for (let i = live.length - 1; i >= 0; i--) {
      const node = live[i];
      const adjoint = adjoints[node];
      // A branch that is not taken may have no derivative.
      if (adjoint === 0) continue;
      for (let k = starts[node]; k < starts[node + 1]; k++) adjoints[operands[k]] += adjoint * partials[k];
    }
    return adjoints;
  }

  /** The same with magnitudes, so that nothing cancels. */
  sweepMagnitudesBack(sizes: Float64Array): Float64Array {
    const { live } = this;
    const { starts, operands, partials } = this.steps;
    for (let i = live.length - 1; i >= 0; i--) {
      const node = live[i];
      const size = sizes[node];
      if (size === 0) continue;
      for (let k = starts[node]; k < starts[node + 1]; k++)
        sizes[operands[k]] += size * Math.abs(partials[k]);
    }
    return sizes;
  }

  /** To first order, the most that each node can change when each variable changes by so much. */
  changesFor(changes: Float64Array): Float64Array {
    return this.sweepMagnitudes(changes, 0);
  }

  /** Per node, an estimate of its rounding error, that of the variables included. */
  roundingErrors(): Float64Array {
    const x = this.values.subarray(0, this.steps.variableCount);
    return this.sweepMagnitudes(setMagnitudes(new Float64Array(x.length), Number.EPSILON, x), Number.EPSILON);
  }

  private sweepMagnitudes(ofVariables: Float64Array, ownShare: number): Float64Array {
    const { live, values } = this;
    const { starts, operands, partials } = this.steps;
    const sizes = new Float64Array(values.length);
    sizes.set(ofVariables);
    for (let i = 0; i < live.length; i++) {
      const node = live[i];
      let size = ownShare * Math.abs(values[node]);
      for (let k = starts[node]; k < starts[node + 1]; k++)
        size += Math.abs(partials[k]) * sizes[operands[k]];
      sizes[node] = size < Infinity ? size : 0;
    }
    return sizes;
  }

  private differentiateBinary(i: number, a: number, b: number): void {
    const { curvatures } = this;
    const { ops, variants, starts, operands, partials } = this.steps;
    const node = this.nonlinear[i];
    const op: Op = ops[node];
    const k = starts[node];
    const value = this.values[node];
    if (op === PRODUCT) {
      partials[k] = b;
      partials[k + 1] = a;
      curvatures[3 * i + 1] = 1;
    } else if (op === Op.Divide) {
      partials[k] = 1 / b;
      partials[k + 1] = -value / b;
      curvatures[3 * i + 1] = -1 / (b * b);
      curvatures[3 * i + 2] = (2 * value) / (b * b);
    } else if (op === Op.Power) {
      // At a base of 0 the limits of aᵇ·log(a) are 0.
      const logarithm = a > 0 ? Math.log(a) : 0;
      partials[k] = b * a ** (b - 1) || 0;
      partials[k + 1] = value * logarithm;
      curvatures[3 * i] = b * (b - 1) * a ** (b - 2) || 0;
      curvatures[3 * i + 1] = a ** (b - 1) * (1 + b * logarithm);
      curvatures[3 * i + 2] = value * logarithm * logarithm;
    } else {
      const isSelect = op === Op.Select;
      const isFirst = isSelect ? passes(variants[node], this.values[operands[k + 2]]) : value === a;
      partials[k] = Number(isFirst);
      partials[k + 1] = Number(!isFirst);
    }
  }
}

function markLive({ ops, starts, operands, variableCount }: Steps, outputs: Int32Array): Uint8Array {
  const isLive = new Uint8Array(ops.length);
  outputs.forEach((node) => (isLive[node] = 1));
  for (let node = ops.length - 1; node >= variableCount; node--)
    if (isLive[node]) for (let k = starts[node]; k < starts[node + 1]; k++) isLive[operands[k]] = 1;
  return isLive;
}

function markCurved({ ops, starts, operands }: Steps, live: Int32Array): Uint8Array {
  const isCurved = new Uint8Array(ops.length);
  for (let i = 0; i < live.length; i++) {
    const node = live[i];
    let mark = ops[node] === Op.Sum ? 0 : 1;
    for (let k = starts[node]; k < starts[node + 1]; k++) mark |= isCurved[operands[k]];
    isCurved[node] = mark;
  }
  return isCurved;
}
