import { LEAST_ERROR } from "../arithmetic/taylor";
import { boundOf, type Bounds, type Program } from "./program";
import type { Box } from "./tightening";

/** Nearer than this to a whole number, a relaxed value counts as whole. */
const WHOLE = 1e-6;
/** An interval is not divided once it is this narrow beside its ends. */
const NARROWEST = 64 * Number.EPSILON;
/** One whose ends are this many times apart is divided at their geometric mean. */
const WIDE_RATIO = 1e3;
/** The cut is moved this share of the way from the middle to the box's point. */
const PULL = 0.2;
/** Every variable has this share of the blame, so that none is passed over for ever. */
const LEAST_BLAME = 0.01;
/** A variable with this much of it is divided even where a whole one could be rounded. */
const URGENT_BLAME = 0.05;

/** How far a whole variable was moved from its relaxed value to make a box, and the bound before that. */
interface Rounding {
  readonly variable: number;
  readonly distance: number;
  readonly bound: number;
}

export class Branching {
  /** The variables that occur other than linearly, or are whole. Dividing any other gains nothing. */
  private readonly candidates: number[];
  /** The widths that later ones are measured against: the first finite ones. */
  private readonly widths: number[] = [];
  /** Bénichou's pseudocosts: per whole variable, the rise of the bound and the distances that have caused it. */
  private readonly rises: number[];
  private readonly distances: number[];
  private readonly roundings = new WeakMap<Box, Rounding>();

  constructor(private readonly program: Program) {
    const { isInteger } = program;
    const curved = curvedVariables(program);
    this.candidates = [...isInteger.keys()].filter((i) => isInteger[i] || curved.has(i));
    this.rises = isInteger.map(() => 0);
    this.distances = isInteger.map(() => 0);
  }

  canDivide(box: Bounds): boolean {
    return this.candidates.some((i) => isDivisible(box, i));
  }

  /** Takes note of the bound that a box has reached. */
  learn(box: Box, bound: number): void {
    const rounding = this.roundings.get(box);
    if (!rounding || !Number.isFinite(bound - rounding.bound)) return;
    this.rises[rounding.variable] += Math.max(bound - rounding.bound, 0);
    this.distances[rounding.variable] += rounding.distance;
  }

  /**
   * Two boxes that hold all the points of this one; none if it cannot be divided. `blame` is each variable's part in
   * the errors of the relaxation, and is left out where those do not matter.
   */
  divide(box: Box, blame?: readonly number[]): Box[] {
    const { lower, upper, point } = box;
    const i = this.choose(box, blame);
    if (i === undefined) return [];
    const isRounded = this.fractionOf(box, i) > 0;
    const at = isRounded ? point[i] : placeOf(lower[i], upper[i], point[i]);
    const below = this.program.isInteger[i] ? Math.min(Math.floor(at), upper[i] - 1) : at;
    const above = this.program.isInteger[i] ? below + 1 : at;
    const parts = [
      { ...box, lower: lower.slice(), upper: upper.with(i, below) },
      { ...box, lower: lower.with(i, above), upper: upper.slice() },
    ];
    for (const [k, distance] of isRounded ? [at - below, above - at].entries() : [])
      this.roundings.set(parts[k], { variable: i, distance, bound: boundOf(box) });
    return parts;
  }

  private choose(box: Box, blame: readonly number[] = []): number | undefined {
    const { lower, upper } = box;
    const divisible = this.candidates.filter((i) => isDivisible(box, i));
    const shareOf = (i: number) => (upper[i] - lower[i]) / (this.widths[i] ??= upper[i] - lower[i]);
    const total = divisible.reduce((sum, i) => sum + (blame[i] ?? 0), 0) || 1;
    const narrowing = divisible.map((i) => ((blame[i] ?? 0) / total + LEAST_BLAME) * Math.sqrt(shareOf(i)));
    const fractional = divisible.filter((i) => this.fractionOf(box, i) > 0);
    const worst = placeOfLargest(narrowing);
    if (fractional.length === 0 || narrowing[worst] > URGENT_BLAME) return divisible.at(worst);
    return fractional[placeOfLargest(fractional.map((i) => this.promiseOf(box, i)))];
  }

  /** The product of the rises that the two parts are expected to show. An untried variable goes first. */
  private promiseOf(box: Box, i: number): number {
    const fraction = this.fractionOf(box, i);
    if (this.distances[i] === 0) return Number.MAX_VALUE * fraction;
    return (this.rises[i] / this.distances[i] + LEAST_ERROR) * Math.sqrt(fraction * (1 - fraction));
  }

  /** The distance from a whole variable's relaxed value to the nearest whole number; else 0. */
  private fractionOf({ point, lower, upper }: Box, i: number): number {
    const fraction = Math.abs(point[i] - Math.round(point[i]));
    const isInside = point[i] > lower[i] && point[i] < upper[i];
    return this.program.isInteger[i] && isInside && fraction > WHOLE ? fraction : 0;
  }
}

function curvedVariables({ graph, inequalities }: Program): Set<number> {
  const isBend = (id: number) => {
    const node = graph.nodes[id];
    if (node.kind !== "binary") return graph.degree(id) > 1;
    const [left, right] = [node.left, node.right].map((operand) => graph.degree(operand) > 0);
    if (node.operator === "*") return left && right;
    return node.operator === "/" ? right : (left || right) && node.operator !== "+" && node.operator !== "-";
  };
  const roots = inequalities.map(({ node }) => node);
  const bends = graph.reach(roots, (id) => graph.degree(id) <= 1 || isBend(id)).filter(isBend);
  const below = graph
    .reach([...bends, ...inequalities.flatMap(({ set }) => set.cuts)])
    .map((id) => graph.nodes[id]);
  return new Set(below.flatMap((node) => (node.kind === "variable" ? node.id : [])));
}

function placeOfLargest(values: readonly number[]): number {
  return values.reduce((best, value, k) => (value > values[best] ? k : best), 0);
}

function isDivisible({ lower, upper }: Bounds, i: number): boolean {
  const width = upper[i] - lower[i];
  return width < Infinity && width > NARROWEST * Math.abs(lower[i]) + LEAST_ERROR;
}

function placeOf(low: number, high: number, point: number): number {
  if (low > 0 && high > WIDE_RATIO * low) return Math.sqrt(low) * Math.sqrt(high);
  if (high < 0 && low < WIDE_RATIO * high) return -Math.sqrt(-low) * Math.sqrt(-high);
  return (1 - PULL) * (low / 2 + high / 2) + PULL * Math.min(Math.max(point, low), high);
}
