import type { Graph } from "../../expression/graph";
import { rangeOver } from "../arithmetic";
import { Members } from "../optimality/members";
import { Linearizer } from "./linearizer";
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
}

/** Turns hints into instances. */
export class Instances {
  /** By the place of the inequality, and the axes that are shifted. */
  private readonly families = new Map<string, Family>();
  private readonly shifts: (readonly Shift[] | undefined)[] = [];

  constructor(private readonly program: Program) {}

  /** Those at the hints, and those of the inequalities without indices. */
  first(hints: readonly Hint[]): Instance[] {
    const finite = this.program.inequalities.flatMap(({ set }, inequality) =>
      set.axes.length === 0 ? [{ inequality, at: [] }] : [],
    );
    return [...hints, ...finite].flatMap(({ inequality, at }) =>
      this.familyOf(inequality, []).at(Array.from(at)),
    );
  }

  /** At a hint that was found for x: one that stays put, and one that follows x along the axes that have room for it. */
  near({ inequality, at }: Hint, x: readonly number[], { lower, upper }: Bounds): Instance[] {
    const { graph, inequalities } = this.program;
    const { axes } = inequalities[inequality].set;
    const point = Array.from(at);
    const fixed = this.familyOf(inequality, []).at(point.slice());
    const shifts = (this.shifts[inequality] ??= shiftsOf(graph, inequalities[inequality])).filter((shift) => {
      const axis = axes[shift.axis];
      const pinned = (value: number) => [{ ...axis, low: value, high: value }];
      const sum = rangeOver(graph, shift.sum, pinned(at[shift.axis]), x, x).low;
      const { low, high } = rangeOver(graph, shift.inverse, pinned(sum), lower, upper);
      const hasRoom = axis.low <= low && high <= axis.high;
      if (hasRoom) point[shift.axis] = sum;
      return hasRoom;
    });
    return shifts.length === 0 ? fixed : [...fixed, ...this.familyOf(inequality, shifts).at(point)];
  }

  private familyOf(place: number, shifts: readonly Shift[]): Family {
    const { graph, inequalities } = this.program;
    const key = `${place} ${shifts.map(({ axis }) => axis).join()}`;
    let family = this.families.get(key);
    if (family) return family;
    family = new Family(
      graph,
      shifts.length > 0 ? shifted(graph, inequalities[place], shifts) : inequalities[place],
    );
    this.families.set(key, family);
    return family;
  }
}

class Family {
  private readonly linearizer: Linearizer;
  private readonly members: Members;

  /** The cuts that move with the variables become part of the function, which is −1 where the point is outside them. */
  constructor(graph: Graph, { node, set: { axes, cuts } }: Inequality) {
    const moving = cuts.filter((cut) => graph.degree(cut) > 0);
    const outside = moving.reduce(
      (most, cut) => graph.binary("max", most, cut),
      moving.at(0) ?? graph.constant(0),
    );
    const guarded = graph.select("<=", outside, node, graph.constant(-1));
    this.linearizer = new Linearizer(new Ranges(new Tape(graph, guarded, axes)));
    this.members = new Members(graph, { axes, cuts: cuts.filter((cut) => graph.degree(cut) === 0) });
  }

  /** None where no point near the hint is certainly in the set. */
  at(hint: number[]): Instance[] {
    const { linearizer } = this;
    const point = this.members.near(hint);
    if (!point) return [];
    return [
      { linearizer, givens: linearizer.ranges.tape.givensAt(point), at: hint.length > 0 ? hint : undefined },
    ];
  }
}
