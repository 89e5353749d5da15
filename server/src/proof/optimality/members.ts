import { BUILTINS } from "../../expression/builtins";
import type { Graph } from "../../expression/graph";
import type { IndexSet } from "../../expression/node";
import { MAX_INDICES } from "../../model/model";
import { exactly, interval, middleOf, type Interval } from "../arithmetic/interval";
import { Evaluation, type IndexPoint } from "./evaluation";

const MOST_NUDGES = 40;
const INWARD = 1 - 2 ** -36;
/** As shares of an axis: the step of a difference quotient, and the furthest to look for a change of sign. */
const DIFFERENCE_STEP = 1e-8;
const WIDEST_BRACKET = 1e-5;

/** Finds points that certainly belong to an index set. A hint on the edge of a `where` often lies just outside it. */
export class Members {
  private readonly evaluation?: Evaluation;
  /** The places among the cuts of the two that make up an equation, h ≤ 0 and −h ≤ 0. */
  private readonly equation: number[] = [];

  constructor(
    graph: Graph,
    private readonly set: IndexSet,
  ) {
    const { axes, cuts } = set;
    if (cuts.length === 0) return;
    this.evaluation = new Evaluation({ graph, axes, isStrict: true }, cuts);
    const opposites = cuts.map((cut) => cuts.indexOf(graph.negate(cut)));
    const first = opposites.findIndex((place) => place >= 0);
    const isContinuous = (cut: number) => graph.reach([cut]).every((id) => isUnbroken(graph, id));
    if (first >= 0 && isContinuous(cuts[first])) this.equation = [first, opposites[first]];
  }

  near(hint: readonly number[]): IndexPoint | undefined {
    let point = this.clamped(hint);
    if (!point.every(Number.isFinite) || this.set.axes.some(({ low, high }) => low > high)) return undefined;
    for (let nudges = 0; nudges < MOST_NUDGES; nudges++) {
      const box = point.map(exactly);
      const cuts = this.cutsOn(box);
      if (cuts.every(isMet)) return box;
      const broken = cuts.findIndex((cut, k) => !isMet(cut) && !this.equation.includes(k));
      if (broken < 0) return this.aroundRoot(point);
      // A nudge takes a pass per index, and most sets with many lie around 0.
      const inward =
        point.length > MAX_INDICES && this.clamped(point.map((value) => INWARD * value)).map(exactly);
      if (inward && this.cutsOn(inward).every(isMet)) return inward;
      point = this.nudged(point, broken, cuts[broken].high, Number.EPSILON * 2 ** nudges);
      if (!point.every(Number.isFinite)) break;
    }
    return undefined;
  }

  /** A Newton step to where a cut is 0, and `margin` further. */
  private nudged(point: number[], cut: number, excess: number, margin: number): number[] {
    const descent = this.slopesAt(point, cut).map((slope, k) => {
      const { low, high } = this.set.axes[k];
      return point[k] === (slope > 0 ? low : high) ? 0 : -slope;
    });
    const steepness = Math.hypot(...descent);
    const length = (excess / steepness + margin) / steepness;
    return this.clamped(point.map((value, k) => value + length * descent[k] * this.widthOf(k)));
  }

  /** A short segment along one axis on which the equation changes sign, and so has a root. */
  private aroundRoot(point: number[]): IndexPoint | undefined {
    const slopes = this.slopesAt(point, this.equation[0]);
    const steepestFirst = [...slopes.keys()].sort((j, k) => Math.abs(slopes[k]) - Math.abs(slopes[j]));
    for (const k of steepestFirst) {
      const along = (side: Interval) => point.map(exactly).with(k, side);
      const signAt = (value: number) => {
        const { low, high } = this.cutsOn(along(exactly(value)))[this.equation[0]];
        return low > 0 ? 1 : high < 0 ? -1 : 0;
      };
      const reach = WIDEST_BRACKET * this.widthOf(k);
      let [low, high] = [-reach, reach].map((step) => this.clamped(point.with(k, point[k] + step))[k]);
      const sign = signAt(high);
      if (sign === 0 || signAt(low) !== -sign) continue;
      // Each end closes in on the stretch where rounding hides the sign.
      high = lastWith((value) => signAt(value) === sign, high, low);
      low = lastWith((value) => signAt(value) === -sign, low, high);
      const box = along(interval(low, high));
      const isInside = (cut: Interval, j: number) =>
        this.equation.includes(j) ? cut.high - cut.low < Infinity : isMet(cut);
      if (this.cutsOn(box).every(isInside)) return box;
    }
    return undefined;
  }

  /** Per share of each axis. */
  private slopesAt(point: number[], cut: number): number[] {
    const valueAt = (at: number[]) => middleOf(this.cutsOn(at.map(exactly))[cut]);
    const value = valueAt(point);
    return point.map((coordinate, k) => {
      const step = coordinate > middleOf(this.set.axes[k]) ? -DIFFERENCE_STEP : DIFFERENCE_STEP;
      return (valueAt(point.with(k, coordinate + step * this.widthOf(k))) - value) / step;
    });
  }

  private cutsOn(box: IndexPoint): Interval[] {
    const { evaluation } = this;
    if (!evaluation) return [];
    evaluation.run([], box);
    return evaluation.roots.map((root) => evaluation.balls.range(root));
  }

  private clamped(point: readonly number[]): number[] {
    return this.set.axes.map(({ low, high }, k) => Math.min(Math.max(point[k], low), high));
  }

  private widthOf(k: number): number {
    const { low, high } = this.set.axes[k];
    return high - low < Infinity ? high - low : 1;
  }
}

function isMet({ high }: Interval): boolean {
  return high <= 0;
}

function isUnbroken(graph: Graph, id: number): boolean {
  const node = graph.nodes[id];
  return node.kind === "call" ? BUILTINS[node.name].degree !== 0 : node.kind !== "select";
}

/** Bisects from a value that passes towards one that does not, and gives the last that passed. */
function lastWith(passes: (value: number) => boolean, good: number, bad: number): number {
  for (let halvings = 0; halvings < 48; halvings++) {
    const middle = good / 2 + bad / 2;
    if (passes(middle)) good = middle;
    else bad = middle;
  }
  return good;
}
