import type { Graph } from "../../expression/graph";
import type { IndexSet } from "../../expression/node";
import { groupBy } from "../../model/group-by";
import { middleOf } from "../arithmetic/interval";
import type { Cut } from "./cut";
import { setsOf, type Epigraph, type Requirement } from "./epigraph";
import type { IndexPoint } from "./evaluation";
import { Members } from "./members";
import { Tangents } from "./tangent";

/** A place at which a constraint, or a supremum in it or in the objective, may be active. Nothing of it is trusted. */
export interface PointHint {
  /** The place of the constraint in the model; null for the objective. */
  readonly position: number | null;
  readonly axes: readonly { readonly id: number }[];
  readonly at: ArrayLike<number>;
}

/** A hint's coordinates along the axes of a set. */
export function pointIn(hint: PointHint, { axes }: IndexSet): number[] {
  return axes.map((axis) => hint.at[hint.axes.findIndex(({ id }) => id === axis.id)] ?? middleOf(axis));
}

/** A requirement at one point that is certainly in its set, which makes it a convex function of x alone. */
export interface Instance {
  readonly requirement: Requirement;
  readonly tangents: Tangents;
  readonly at: IndexPoint;
  /** All that it has given so far. The first touches it at the origin, if one does. */
  readonly cuts: Cut[];
}

/** What all the instances of one requirement share. */
interface Family {
  /** With the axes of the suprema that run inside it. Any point of theirs gives a function that is no larger. */
  readonly set: IndexSet;
  readonly members: Members;
  readonly tangents: Tangents;
  readonly instances: Map<string, Instance | undefined>;
}

/** Turns hints into instances. A requirement costs nothing until a hint names it. */
export class Instances {
  private readonly families = new Map<Requirement, Family>();
  private readonly byPosition: Map<number | undefined, Requirement[]>;
  private readonly byFirstAxis: Map<number | undefined, Requirement[]>;

  constructor(
    private readonly graph: Graph,
    private readonly epigraph: Epigraph,
  ) {
    this.byPosition = groupBy(epigraph.requirements, ({ position }) => position);
    this.byFirstAxis = groupBy(this.byPosition.get(undefined) ?? [], ({ set }) => set.axes.at(0)?.id);
  }

  /** Those that define a column and have no index, which no hint needs to name. */
  definitions(): Instance[] {
    const hint = { position: null, axes: [], at: [] };
    return (this.byFirstAxis.get(undefined) ?? []).flatMap((each) => this.instanceOf(each, hint) ?? []);
  }

  /** Each once. */
  at(hints: readonly PointHint[]): Set<Instance> {
    const instances = new Set<Instance>();
    const take = (requirements: Requirement[] | undefined, hint: PointHint) => {
      for (const requirement of requirements ?? []) {
        const isCovered = requirement.set.axes.every(({ id }) => hint.axes.some((axis) => axis.id === id));
        const instance = isCovered && this.instanceOf(requirement, hint);
        if (instance) instances.add(instance);
      }
    };
    for (const hint of hints) {
      if (hint.position !== null) take(this.byPosition.get(hint.position), hint);
      for (const { id } of hint.axes) take(this.byFirstAxis.get(id), hint);
    }
    return instances;
  }

  private instanceOf(requirement: Requirement, hint: PointHint): Instance | undefined {
    const { set, members, tangents, instances } = this.familyOf(requirement);
    const point = pointIn(hint, set);
    const key = point.join();
    if (!instances.has(key)) {
      const at = members.near(point);
      instances.set(key, at && { requirement, tangents, at, cuts: [] });
    }
    return instances.get(key);
  }

  private familyOf(requirement: Requirement): Family {
    const { graph } = this;
    const { lifts } = this.epigraph;
    const known = this.families.get(requirement);
    if (known) return known;
    const isLifted = (id: number) => graph.nodes[id].kind === "supremum" && lifts.has(id);
    const below = graph.reach([requirement.node], (id) => isLifted(id) || !graph.hasSupremum(id));
    const sets = [
      requirement.set,
      ...setsOf(
        graph,
        below.filter((id) => !isLifted(id)),
      ),
    ];
    const set = { axes: sets.flatMap(({ axes }) => axes), cuts: sets.flatMap(({ cuts }) => cuts) };
    const scope = { graph, axes: set.axes, columnOf: (id: number) => lifts.get(id)?.column };
    const tangents = new Tangents(scope, requirement.node, lifts, requirement.ceiling);
    const family = { set, members: new Members(graph, set), tangents, instances: new Map() };
    this.families.set(requirement, family);
    return family;
  }
}
