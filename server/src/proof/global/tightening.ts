// The work on one box: contraction, a linear relaxation, and more index points, for as long as they gain much.

import { blameVariables } from "./blame";
import { Instances, type Instance } from "./instances";
import type { Plane } from "./linearizer";
import { Polytope } from "./polytope";
import { centreOf, type Bounds, type Hint, type Program } from "./program";

export interface Cut extends Plane {
  readonly instance: Instance;
}

export interface Box extends Bounds {
  /** The constraints that may still bind here, the most useful first. */
  instances: readonly Instance[];
  cuts: readonly Cut[];
  /** Where the relaxation is least. */
  point: readonly number[];
}

/** What the search asks of the solver. Nothing of it is trusted. */
export interface Guide {
  /** The local maximisers of the inequalities at x, highest first. */
  worstPointsAt(x: readonly number[]): Hint[];
  /** For a convex program: where it is least in a box, without regard to whole numbers. Tangents there are exact. */
  minimiserIn?(box: Box): number[];
  /** Called often. It may end the search by throwing. */
  readonly checkpoint: () => void;
}

const MOST_ROUNDS = 8;
/** Another round follows one that has cut some variable's width to this share. */
const PROGRESS = 0.8;
const ROUNDS_PER_SEPARATION = 4;
const INSTANCES_PER_CHECKPOINT = 64;

export class Tightening {
  readonly instances: Instances;
  /** Per variable, after `tighten`: how much its width is to blame for the box being open. Unset if convex. */
  blame?: number[];
  /** The cuts of the last relaxation that held any vertex, with their multipliers. */
  private used: ReadonlyMap<Cut, number> = new Map();
  private readonly variables: number[];

  constructor(
    private readonly program: Program,
    private readonly guide: Guide,
  ) {
    this.instances = new Instances(program);
    this.variables = [...program.lower.keys()].slice(0, -1);
  }

  /** Narrows the box to its feasible points. False if it has none. */
  tighten(box: Box): boolean {
    const minimiser = this.guide.minimiserIn?.(box);
    const isOpen = minimiser ? this.relaxAt(box, minimiser) : this.relaxInRounds(box) && this.findBlame(box);
    if (isOpen) this.dropSparePoints(box);
    return isOpen;
  }

  private relaxAt(box: Box, minimiser: readonly number[]): boolean {
    const inside = () => minimiser.map((value, i) => Math.min(Math.max(value, box.lower[i]), box.upper[i]));
    box.point = inside();
    this.addWorstPoints(box, -Infinity);
    const tangents = box.instances.flatMap((instance): Cut[] => {
      const plane = instance.tangentAt(box.point, box);
      return plane ? [{ slopes: plane.slopes, constant: plane.constant, instance }] : [];
    });
    box.cuts = [...box.cuts, ...tangents];
    if (!this.relax(box)) return false;
    box.point = inside();
    return true;
  }

  private relaxInRounds(box: Box): boolean {
    box.point = centreOf(box);
    for (let round = 0; round < MOST_ROUNDS; round++) {
      const widths = box.lower.map((low, i) => box.upper[i] - low);
      if (!this.relax(box)) return false;
      const isShrinking = widths.some((width, i) => box.upper[i] - box.lower[i] < PROGRESS * width);
      const hasNewPoints = round % ROUNDS_PER_SEPARATION === 0 && this.addWorstPoints(box, 0);
      if (!isShrinking && !hasNewPoints) break;
    }
    return true;
  }

  /** Narrows the box to its linear relaxation, and moves its point to where that is least. */
  private relax(box: Box): boolean {
    const cuts = this.cutsOf(box);
    const polytope = cuts && new Polytope(box, this.program.isInteger, cuts);
    if (!polytope?.raiseLevel() || !polytope.tighten(this.variables, this.guide.checkpoint)) return false;
    this.used = polytope.used;
    box.point = polytope.minimiser;
    box.cuts = [...polytope.used.keys()];
    return true;
  }

  /** Contracts the box by each constraint, and gives the cuts at its point, old and new. Undefined if it is empty. */
  private cutsOf(box: Box): Cut[] | undefined {
    const cuts = box.cuts.slice();
    const binding: Instance[] = [];
    for (const instance of box.instances) {
      if (binding.length % INSTANCES_PER_CHECKPOINT === 0) this.guide.checkpoint();
      const { linearizer } = instance;
      const { ranges } = linearizer;
      ranges.forward(box, instance.givens);
      const isSlack = ranges.high[ranges.high.length - 1] <= 0;
      if (!ranges.backward(box, this.program.isInteger)) return undefined;
      if (isSlack && instance.at) continue;
      binding.push(instance);
      if (isSlack) continue;
      linearizer.evaluate(box.point);
      const { slopes, constant } = linearizer.plane(box.lower.length);
      cuts.push({ slopes, constant, instance });
    }
    box.instances = binding;
    return cuts;
  }

  /** Blankenship and Falk's step: the index points at which the box's point has a value above this join the relaxation. */
  private addWorstPoints(box: Box, above: number): boolean {
    const found = this.guide.worstPointsAt(box.point).flatMap((hint) => this.instances.near(hint, box));
    const added = found.filter((instance) => {
      if (box.instances.some((other) => isSame(instance, other))) return false;
      instance.linearizer.ranges.forward(box, instance.givens);
      return !(instance.linearizer.evaluate(box.point) <= above);
    });
    box.instances = [...added, ...box.instances];
    return added.length > 0;
  }

  /** Beyond those that its relaxation uses, a box keeps about one index point for each variable. */
  private dropSparePoints(box: Box): void {
    const used = new Set(box.cuts.map(({ instance }) => instance));
    const spare = box.instances.filter((instance) => instance.at && !used.has(instance));
    const finite = box.instances.filter((instance) => !instance.at && !used.has(instance));
    box.instances = [...used, ...spare.slice(0, box.lower.length + 2), ...finite];
  }

  /** Each constraint that the box's point violates blames the variables that loosen its plane. False if the box is empty. */
  private findBlame(box: Box): boolean {
    const { lower, upper, point } = box;
    const level = lower.length - 1;
    const multipliers = new Map<Instance, number>();
    this.used.forEach((y, { instance }) => multipliers.set(instance, y + (multipliers.get(instance) ?? 0)));
    const blame = (this.blame = lower.map(() => 0));
    for (const instance of box.instances) {
      const { linearizer } = instance;
      const { ranges } = linearizer;
      ranges.forward(box, instance.givens);
      const width = ranges.high[ranges.high.length - 1] - ranges.low[ranges.low.length - 1];
      if (!ranges.backward(box, this.program.isInteger)) return false;
      const violation = linearizer.evaluate(point);
      const y = multipliers.get(instance) ?? 0;
      if (violation <= 0 && y === 0) continue;
      linearizer.plane(lower.length);
      const loss = linearizer.errors.reduce((sum, error) => sum + error, Math.max(violation, 0));
      // The loss counts as a share of the box's gap, and as one of the constraint's own range.
      const weight = Math.min(1, (y * loss) / (upper[level] - lower[level] || 1)) + loss / width;
      blameVariables(linearizer, weight > 0 && weight < Infinity ? weight : 1, blame);
    }
    return true;
  }
}

function isSame(a: Instance, b: Instance): boolean {
  return a.linearizer === b.linearizer && (a.at ?? []).every((t, k) => t === b.at?.[k]);
}
