import { BUILTINS } from "../../expression/builtins";
import type { Graph } from "../../expression/graph";
import type { Integral, NodeId } from "../../expression/node";
import { nodeRange } from "../../proof/arithmetic";
import { ENCLOSURES } from "../../proof/arithmetic/builtins";
import { absModel, powerModel, tableModel } from "../../proof/arithmetic/function-models";
import { isInteger, tableDomain } from "../../proof/arithmetic/function-ranges";
import * as intervals from "../../proof/arithmetic/interval";
import {
  ENTIRE,
  NOT_NEGATIVE,
  exactly,
  intersect,
  middleOf,
  type Interval,
} from "../../proof/arithmetic/interval";
import { decide } from "../../proof/arithmetic/operator-ranges";
import { UNKNOWN, divide } from "../../proof/arithmetic/series";
import * as taylor from "../../proof/arithmetic/taylor";
import type { TaylorModel } from "../../proof/arithmetic/taylor";
import { Steps, type Step } from "../steps";

/** What stays fixed while some indices run over boxes. */
export interface Surroundings {
  readonly x: ArrayLike<number>;
  /** The other indices. */
  readonly at: ReadonlyMap<NodeId, Interval>;
  /** A bound on the error of a rule inside the expressions. */
  errorOf(integral: Integral): number;
}

/** High degrees are dropped while that adds at most this share to a model's error. */
const TRIM_SHARE = 1 / 32;
/** In evaluations of one node in doubles: a Taylor model, and each multiplication of its coefficients. */
const [MODEL_WORK, PRODUCT_WORK] = [20, 1 / 8];

/** A range and a Taylor model for each node of some expressions. The k-th of the indices runs along axis k. */
export class Models {
  work = 0;
  readonly steps: Steps;
  private readonly ranges: Interval[] = [];
  private readonly models: TaylorModel[] = [];
  /** Per step, whether an argument may leave its domain. Ranges and models hold only where it does not. */
  private readonly doubts: boolean[] = [];
  private readonly varying: number[];
  private box: readonly Interval[] = [];

  constructor(
    private readonly graph: Graph,
    roots: readonly NodeId[],
    private readonly indices: readonly NodeId[],
    private readonly surroundings: Surroundings,
  ) {
    this.steps = new Steps(graph, roots);
    this.varying = this.steps.changingWith(indices);
    const varying = new Set(this.varying);
    for (const place of this.steps.list.keys()) if (!varying.has(place)) this.enclose(place);
  }

  over(box: readonly Interval[]): this {
    this.box = box;
    for (const place of this.varying) this.enclose(place);
    return this;
  }

  readonly rangeOf = (id: NodeId): Interval => this.ranges[this.steps.placeOf(id)];

  modelOf(id: NodeId): TaylorModel {
    return this.models[this.steps.placeOf(id)];
  }

  mayBeUndefined(id: NodeId): boolean {
    return this.doubts[this.steps.placeOf(id)];
  }

  private enclose(place: number): void {
    const step = this.steps.list[place];
    const { id, node, operands } = step;
    const axis = node.kind === "index" ? this.indices.indexOf(id) : -1;
    const integral = this.graph.integrals.get(id);
    const chosen = this.choiceOf(step);
    let plain = nodeRange(node, this.rangeOf);
    if (node.kind === "variable") plain = exactly(this.surroundings.x[node.id]);
    else if (node.kind === "index") plain = this.box[axis] ?? this.surroundings.at.get(id) ?? ENTIRE;
    else if (integral) plain = ENTIRE;
    let model = UNKNOWN;
    if (axis >= 0) model = taylor.coordinate(axis, middleOf(plain), taylor.radiusOf(plain));
    else if (integral) model = taylor.shift(this.models[operands[0]], 0, this.surroundings.errorOf(integral));
    else if (chosen !== undefined) model = this.models[chosen];
    else if (operands.length > 0) model = this.combined(step);
    const range = (this.ranges[place] = intersect(plain, sharpRangeOf(model)) ?? plain);
    // At a point the model is kept even so: its error is what the models of small boxes tend to.
    const isPoint = this.box.length > 0 && this.box.every(({ low, high }) => low === high);
    const isUseful = model.error < (isPoint ? Infinity : (range.high - range.low) / 2);
    this.models[place] = isUseful ? taylor.trim(model, TRIM_SHARE * model.error) : taylor.fromInterval(range);
    const live = node.kind === "select" && chosen !== undefined ? [operands[0], chosen] : operands;
    this.doubts[place] = live.some((operand) => this.doubts[operand]) || this.leavesDomain(step);
    this.work += MODEL_WORK + PRODUCT_WORK * this.productsIn(step, model);
  }

  /** Roughly. A function of anything but a line goes through Horner's scheme. */
  private productsIn({ node, operands }: Step, { basis }: TaylorModel): number {
    const operator = node.kind === "binary" && node.operator;
    const sizes = operands.map((operand) => this.models[operand].basis.size);
    if (operator === "+" || operator === "-" || sizes.length === 0) return basis.size;
    if (operator === "*") return (sizes[0] * sizes[1]) / 2;
    return basis.size * (10 + (basis.degree * Math.max(...sizes)) / 2);
  }

  private choiceOf({ node, operands: [a, b, c] }: Step): number | undefined {
    const passes = node.kind === "select" ? decide(node.test, this.ranges[a]) : undefined;
    return passes === undefined ? undefined : passes ? b : c;
  }

  private combined({ node, operands }: Step): TaylorModel {
    const [a, b] = operands.map((operand) => this.models[operand]);
    const [first, second] = operands.map((operand) => this.ranges[operand]);
    if (node.kind === "call") return ENCLOSURES[node.name].model(a, first);
    if (node.kind === "interp") return tableModel(node.table, a, first);
    if (node.kind !== "binary") return UNKNOWN;
    const { operator } = node;
    if (operator === "+" || operator === "-") return taylor.add(a, b, operator === "+" ? 1 : -1);
    if (operator === "*") return taylor.multiply(a, b);
    if (operator === "/") return divide(a, b);
    if (operator === "^") return powerModel(a, first, b, second);
    const gap = taylor.add(a, b, -1);
    const gaps = intersect(intervals.subtract(first, second), sharpRangeOf(gap)) ?? ENTIRE;
    if (gaps.low >= 0 || gaps.high <= 0) return gaps.low >= 0 === (operator === "max") ? a : b;
    return taylor.scale(taylor.add(taylor.add(a, b), absModel(gap, gaps), operator === "max" ? 1 : -1), 0.5);
  }

  private leavesDomain({ node, operands: [a, b] }: Step): boolean {
    if (node.kind === "constant") return Number.isNaN(node.value);
    const isRoot = node.kind === "binary" && node.operator === "^" && !isInteger(this.ranges[b]);
    const domain =
      node.kind === "call"
        ? BUILTINS[node.name].domain
        : node.kind === "interp"
          ? tableDomain(node.table)
          : isRoot && NOT_NEGATIVE;
    return domain ? this.ranges[a].low < domain.low || this.ranges[a].high > domain.high : false;
  }
}

/** A polynomial of one axis whose slope keeps its sign has its extremes at the ends. That decides a kink beside a cell. */
function sharpRangeOf(model: TaylorModel): Interval {
  const { basis, coefficients: c, range } = model;
  if (basis.axes.length !== 1 || !(range.low < 0 && range.high > 0 && model.error < Infinity)) return range;
  let [even, odd, bend] = [0, 0, 0];
  for (let k = c.length - 1; k >= 0; k--) {
    if (k % 2 === 0) even += c[k];
    else odd += c[k];
    if (k > 1) bend += k * Math.abs(c[k]);
  }
  const radius = taylor.inflate(model.error + 2 * c.length * Number.EPSILON * model.norm);
  const ends = intervals.interval(even - Math.abs(odd) - radius, even + Math.abs(odd) + radius);
  return Math.abs(c[1]) > taylor.inflate(bend) ? (intersect(ends, range) ?? range) : range;
}
