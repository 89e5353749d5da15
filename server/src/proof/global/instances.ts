import type { Axis, NodeId } from "../../expression/node";
import { rangeOver } from "../arithmetic";
import { Members } from "../optimality/members";
import { ConvexPlanes } from "./convex-planes";
import { Linearizer, type Plane } from "./linearizer";
import { Membership, stretched, type Stretched } from "./moving-sets";
import type { Bounds, Hint, Inequality, Program } from "./program";
import { Ranges } from "./ranges";
import { shifted, shiftsOf, type Shift } from "./shifts";
import { Tape, type Givens } from "./tape";

/** An inequality at one point that is certainly in its set, which makes it a constraint on x alone. */
export interface Instance {
  /** Shared by all the instances of the inequality. */
  readonly linearizer: Linearizer;
  readonly givens: Givens;
  /** Undefined for an inequality without indices, which has no other instance. */
  readonly at?: readonly number[];
  /** Undefined unless the inequality is convex in a way that its single operations may hide. */
  tangentAt(x: readonly number[], box: Bounds): Plane | undefined;
}

/** Turns hints into instances. An inequality with indices costs nothing until a hint names it. */
export class Instances {
  private readonly sources: (Source | undefined)[] = [];

  constructor(private readonly program: Program) {}

  /** Those of the inequalities without indices. */
  finite(): Instance[] {
    const { program } = this;
    return program.inequalities.flatMap((each) =>
      each.set.axes.length === 0 ? new Family(program, each).at([]) : [],
    );
  }

  near(hint: Hint, box: Bounds): Instance[] {
    const { program } = this;
    return (this.sources[hint.inequality] ??= new Source(
      program,
      program.inequalities[hint.inequality],
    )).near(hint, box);
  }
}

/** The instances of one inequality with indices. */
class Source {
  private readonly stretched: Stretched;
  private readonly shifts: readonly Shift[];
  private readonly fixed: Family;
  /** By the axes that are shifted. */
  private readonly following = new Map<string, Family>();

  constructor(
    private readonly program: Program,
    written: Inequality,
  ) {
    const { graph } = program;
    this.stretched = stretched(graph, written);
    this.shifts = shiftsOf(graph, this.stretched.inequality);
    this.fixed = new Family(program, this.stretched.inequality);
  }

  /** One that stays put, and one that follows x along the axes that have room for it. */
  near({ at, x }: Hint, box: Bounds): Instance[] {
    const { graph } = this.program;
    const { inequality, shares } = this.stretched;
    const { axes } = inequality.set;
    const valueOf = (node: NodeId, point: ArrayLike<number>) =>
      rangeOver(graph, node, pinned(axes, point), x, x).low;
    const point = Array.from(at);
    shares.forEach((share, k) => (point[k] = Math.min(Math.max(valueOf(share, at), 0), 1)));
    const instances = this.fixed.at(this.fixed.membership?.inward(point, Array.from(x), box) ?? point);
    const sums = point.slice();
    const shifts = this.shifts.filter(({ axis, sum, inverse }) => {
      const value = valueOf(sum, point);
      const { low, high } = rangeOver(
        graph,
        inverse,
        pinned(axes, point.with(axis, value)),
        box.lower,
        box.upper,
      );
      const hasRoom = axes[axis].low <= low && high <= axes[axis].high;
      if (hasRoom) sums[axis] = value;
      return hasRoom;
    });
    if (shifts.length === 0) return instances;
    const key = shifts.map(({ axis }) => axis).join();
    const family = this.following.get(key) ?? new Family(this.program, shifted(graph, inequality, shifts));
    this.following.set(key, family);
    return [...instances, ...family.at(sums)];
  }
}

function pinned(axes: readonly Axis[], point: ArrayLike<number>): Axis[] {
  return axes.map(({ id, name }, k) => ({ id, name, low: point[k], high: point[k] }));
}

class Family {
  /** Set where the set moves. */
  readonly membership?: Membership;
  private readonly linearizer: Linearizer;
  private readonly members: Members;
  private convex?: { readonly planes?: ConvexPlanes };

  /** The cuts that move with the variables become part of the function, which is −1 where the point is outside them. */
  constructor(
    private readonly program: Program,
    private readonly inequality: Inequality,
  ) {
    const { graph } = program;
    const { node, set } = inequality;
    const { axes, cuts } = set;
    const moving = cuts.filter((cut) => graph.degree(cut) > 0);
    const outside = moving.reduce(
      (most, cut) => graph.binary("max", most, cut),
      moving.at(0) ?? graph.constant(0),
    );
    const guarded = graph.select("<=", outside, node, graph.constant(-1));
    this.linearizer = new Linearizer(new Ranges(new Tape(graph, guarded, axes)));
    this.members = new Members(graph, { axes, cuts: cuts.filter((cut) => graph.degree(cut) === 0) });
    if (moving.length > 0) this.membership = new Membership(graph, node, outside, axes);
  }

  /** None where no point near the hint is certainly in the set. */
  at(hint: number[]): Instance[] {
    const { linearizer } = this;
    const point = this.members.near(hint);
    if (!point) return [];
    const tangentAt = (x: readonly number[], box: Bounds) =>
      (this.convex ??= { planes: ConvexPlanes.of(this.program, this.inequality) }).planes?.at(x, point, box);
    const givens = linearizer.ranges.tape.givensAt(point);
    return [{ linearizer, givens, at: hint.length > 0 ? hint : undefined, tangentAt }];
  }
}
