import { DirectCall, Op } from "../../../../kernel/codes";
import { dot } from "../../../proof/arithmetic/dot";
import { clamp } from "../../vectors";
import { upTo } from "../algebra/lists";
import type { Program } from "./program";
import { PRODUCT } from "./unroll";

/** √(offset + |v|²) at one point, where `offset` is the square of the step in the length of a path, or 0. */
interface Norm {
  /** Its place among the nonlinear nodes, and the node of the sum under the root. */
  readonly place: number;
  readonly sum: number;
  readonly offset: number;
  /** The dual variable, which tends to v over the norm. */
  readonly dual: number[];
  /** Where it was last linearised. */
  v: number[];
  length: number;
}

/**
 * The Euclidean norms in an objective. Many of them are 0 at a solution, where they have no gradient, so each √u is rounded
 * off to √(u + ε²). That is what the barrier of a second-order cone does, and it costs the objective at most weight · ε.
 *
 * A norm is almost flat along its own vector, so Newton's method overshoots. The primal-dual method of Chan, Golub and Mulet
 * (1999) takes that curvature from a dual variable instead, which is kept in the unit ball as by Hintermüller and Stadler (2006).
 */
export class Norms {
  /** Per norm, its ε. */
  widths: Float64Array;
  private readonly all: Norm[];

  /** The objective's nodes are those from `first` on. */
  constructor(
    private readonly program: Program,
    first: number,
  ) {
    const { nonlinear } = program;
    const { ops, variants, constants, starts, operands, partials } = program.steps;
    const isSquare = (node: number) =>
      ops[node] === PRODUCT
        ? operands[starts[node]] === operands[starts[node] + 1]
        : ops[node] === Op.FixedPower && constants[node] === 2;
    const isSumOfSquares = (node: number) =>
      ops[node] === Op.Sum &&
      constants[node] >= 0 &&
      operands
        .subarray(starts[node], starts[node + 1])
        .every((term, k) => partials[starts[node] + k] > 0 && isSquare(term));
    const isRoot = (node: number) => ops[node] === Op.Call && variants[node] === DirectCall.Sqrt;
    const isNorm = (node: number) => node >= first && isRoot(node) && isSumOfSquares(operands[starts[node]]);
    const places = upTo(nonlinear.length).filter((place) => isNorm(nonlinear[place]));
    this.all = Array.from(places, (place) => {
      const sum = operands[starts[nonlinear[place]]];
      const dual = Array.from({ length: starts[sum + 1] - starts[sum] }, () => NaN);
      return { place, sum, offset: constants[sum], dual, v: [], length: NaN };
    });
    this.widths = new Float64Array(places.length);
  }

  get count(): number {
    return this.all.length;
  }

  /** The widths at which each norm costs 1, given the objective's derivatives by the nodes. */
  unitWidths(adjoints: Float64Array): Float64Array {
    return Float64Array.from(this.all, (norm) => Math.max(0, 1 / (adjoints[this.nodeOf(norm)] || Infinity)));
  }

  roundOff(widths: Float64Array): void {
    const { constants } = this.program.steps;
    this.widths = widths;
    this.all.forEach(
      (norm, k) => (constants[norm.sum] = norm.offset + widths[k] ** 2 / constants[this.nodeOf(norm)]),
    );
  }

  cost(adjoints: Float64Array): number {
    return this.all.reduce((sum, norm, k) => sum + Math.abs(adjoints[this.nodeOf(norm)]) * this.widths[k], 0);
  }

  /** For a cold start. Otherwise the duals begin where they end. */
  forgetDuals(): void {
    for (const { dual } of this.all) dual.fill(0);
  }

  /** After `Program.differentiate`: of each root's own curvature, keeps the share that its dual has reached. */
  temper(): void {
    const { values, curvatures } = this.program;
    for (const norm of this.all) {
      const v = (norm.v = this.vectorOf(norm));
      const length = (norm.length = Math.sqrt(values[norm.sum]));
      v.forEach((entry, j) => Number.isNaN(norm.dual[j]) && (norm.dual[j] = entry / length));
      curvatures[3 * norm.place] *= clamp((length * dot(norm.dual, v)) / dot(v, v), 0, 1) || 0;
    }
  }

  /** Newton's step on length · dual = v, once the program has been evaluated at the end of this share of a step. */
  follow(share: number): void {
    for (const norm of this.all) {
      const { dual, v, length } = norm;
      const change = this.vectorOf(norm).map((entry, j) => entry - v[j]);
      const growth = dot(v, change) / length;
      dual.forEach(
        (old, j) => (dual[j] += share * (v[j] / length - old) + (change[j] - old * growth) / length),
      );
      const size = Math.max(1, Math.sqrt(dot(dual, dual)));
      dual.forEach((entry, j) => (dual[j] = entry / size));
    }
  }

  private nodeOf({ place }: Norm): number {
    return this.program.nonlinear[place];
  }

  private vectorOf({ sum, dual }: Norm): number[] {
    const { values, steps } = this.program;
    const { starts, operands, partials } = steps;
    const first = starts[sum];
    return dual.map((_, j) => Math.sqrt(partials[first + j]) * values[operands[starts[operands[first + j]]]]);
  }
}
