import { DirectCall, Op } from "../../../../kernel/codes";
import type { Program } from "./program";
import { PRODUCT } from "./unroll";

/**
 * The Euclidean norms in an objective. Many of them are 0 at a solution, where they have no gradient, so each √u is rounded
 * off to √(u + ε²). That is what the barrier of a second-order cone does, and it costs the objective at most weight · ε.
 */
export class Norms {
  /** Per norm, its ε. */
  widths: Float64Array;
  private readonly nodes: Int32Array;

  /** The objective's nodes are those from `first` on. */
  constructor(
    private readonly program: Program,
    first: number,
  ) {
    const { ops, variants, constants, starts, operands, partials } = program.steps;
    const isSquare = (node: number) =>
      ops[node] === PRODUCT
        ? operands[starts[node]] === operands[starts[node] + 1]
        : ops[node] === Op.FixedPower && constants[node] === 2;
    const isSumOfSquares = (node: number) =>
      ops[node] === Op.Sum &&
      constants[node] === 0 &&
      operands
        .subarray(starts[node], starts[node + 1])
        .every((term, k) => partials[starts[node] + k] > 0 && isSquare(term));
    const isRoot = (node: number) => ops[node] === Op.Call && variants[node] === DirectCall.Sqrt;
    this.nodes = program.nonlinear.filter(
      (node) => node >= first && isRoot(node) && isSumOfSquares(operands[starts[node]]),
    );
    this.widths = new Float64Array(this.nodes.length);
  }

  get count(): number {
    return this.nodes.length;
  }

  /** The widths at which each norm costs 1, given the objective's derivatives by the nodes. */
  unitWidths(adjoints: Float64Array): Float64Array {
    return Float64Array.from(this.nodes, (node) => (adjoints[node] > 0 ? 1 / adjoints[node] : 0));
  }

  roundOff(widths: Float64Array): void {
    const { constants, starts, operands } = this.program.steps;
    this.widths = widths;
    this.nodes.forEach((node, k) => (constants[operands[starts[node]]] = widths[k] ** 2 / constants[node]));
  }

  cost(adjoints: Float64Array): number {
    return this.nodes.reduce((sum, node, k) => sum + Math.abs(adjoints[node]) * this.widths[k], 0);
  }
}
