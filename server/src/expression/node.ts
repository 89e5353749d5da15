import type { BuiltinName } from "./names";

/** A node's place in its graph. Operands always have smaller ids than the node that uses them. */
export type NodeId = number;

export type Operator = "+" | "-" | "*" | "/" | "^" | "min" | "max";

/** How a `select` compares its gap with 0. */
export type Test = "<" | "<=" | "==";

/** A piecewise linear function. `xs` rises strictly; outside its range the function is undefined. */
export interface Table {
  readonly xs: readonly number[];
  readonly ys: readonly number[];
}

/** The values of one subscript. */
export interface Range {
  readonly from: number;
  readonly count: number;
}

export interface Axis {
  /** The `id` of the index node that runs along this axis. */
  readonly id: number;
  /** Such as `t`, or `u[3]` for an entry of an array of indices. */
  readonly name: string;
  /** Either is infinite where the interval has no end, or where that end moves with the variables. */
  readonly low: number;
  readonly high: number;
  /** The ends as written, where one is no constant. That one is also among the cuts, as low − t or t − high. */
  readonly ends?: { readonly low: NodeId; readonly high: NodeId };
  /** The array that the index is an entry of. Its axes share this record and are consecutive, the last subscript fastest. */
  readonly array?: { readonly name: string; readonly ranges: readonly Range[] };
}

/** The finite points of a box at which every cut is at most 0. Without axes it is a single point. */
export interface IndexSet {
  readonly axes: readonly Axis[];
  /** Functions of the indices and, where the set moves, of the variables. */
  readonly cuts: readonly NodeId[];
}

export const NO_INDICES: IndexSet = { axes: [], cuts: [] };

/** Equal for sets that hold the same points of the same indices, written alike. */
export function keyOfSet({ axes, cuts }: IndexSet): string {
  return `${axes.map(({ id, low, high }) => `${id} ${low} ${high}`).join()}; ${cuts.join()}`;
}

/** One index of an integral, with the nodes of its ends. */
export interface Limits {
  readonly index: NodeId;
  readonly low: NodeId;
  readonly high: NodeId;
}

/** Gauss's rule with so many points, on a part of an interval. */
export interface Panel {
  readonly low: number;
  readonly high: number;
  readonly points: number;
  /** The end from which the index grows as a square. That takes away a singularity such as 1/√s there. */
  readonly singularEnd?: "low" | "high";
}

/** An integral between finite numbers, of which a node holds an approximation. */
export interface Integral {
  readonly integrand: NodeId;
  readonly index: NodeId;
  readonly low: number;
  readonly high: number;
  readonly panels: readonly Panel[];
  /** Their rule, as it was written out. */
  readonly sum: NodeId;
  /** The integral as written, where it can be split only once the ranges of its ends are known. */
  readonly unsplit?: Limits & { readonly integrand: NodeId };
}

export type Node =
  | { readonly kind: "constant"; readonly value: number }
  | { readonly kind: "variable" | "index"; readonly id: number }
  | { readonly kind: "binary"; readonly operator: Operator; readonly left: NodeId; readonly right: NodeId }
  | { readonly kind: "call"; readonly name: BuiltinName; readonly argument: NodeId }
  | {
      readonly kind: "select";
      readonly test: Test;
      readonly gap: NodeId;
      readonly yes: NodeId;
      readonly no: NodeId;
    }
  | { readonly kind: "interp"; readonly table: Table; readonly argument: NodeId }
  /** The maximum of `body` over `set`. It cannot be evaluated: the solver first rewrites it as constraints. */
  | { readonly kind: "supremum"; readonly set: IndexSet; readonly body: NodeId };

export function operandsOf(node: Node): NodeId[] {
  switch (node.kind) {
    case "binary":
      return [node.left, node.right];
    case "call":
    case "interp":
      return [node.argument];
    case "select":
      return [node.gap, node.yes, node.no];
    case "supremum":
      return [node.body];
    default:
      return [];
  }
}

export function applyOperator(operator: Operator, a: number, b: number): number {
  switch (operator) {
    case "+":
      return a + b;
    case "-":
      return a - b;
    case "*":
      return a * b;
    case "/":
      return a / b;
    case "^":
      return a ** b;
    case "min":
      return Math.min(a, b);
    case "max":
      return Math.max(a, b);
  }
}

export function passes(test: Test, gap: number): boolean {
  return test === "<" ? gap < 0 : test === "<=" ? gap <= 0 : gap === 0;
}

/** The i for which `at` lies in [xs[i], xs[i + 1]], or the nearest such i. */
export function segmentOf({ xs }: Table, at: number): number {
  let low = 0;
  for (let high = xs.length - 1; high - low > 1;) {
    const middle = (low + high) >> 1;
    if (xs[middle] <= at) low = middle;
    else high = middle;
  }
  return low;
}

export function slopeOf(table: Table, at: number): number {
  const { xs, ys } = table;
  const i = segmentOf(table, at);
  return (ys[i + 1] - ys[i]) / (xs[i + 1] - xs[i]);
}

export function interpolate(table: Table, at: number): number {
  const { xs, ys } = table;
  if (!(at >= xs[0] && at <= xs[xs.length - 1])) return NaN;
  const i = segmentOf(table, at);
  const share = (at - xs[i]) / (xs[i + 1] - xs[i]);
  return (1 - share) * ys[i] + share * ys[i + 1];
}
