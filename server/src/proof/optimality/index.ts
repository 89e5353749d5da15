// A bound on the optimum of a convex model: see docs/internals/optimality.md.

import type { IndexSet } from "../../expression/node";
import type { NodeId } from "../../expression/node";
import { rangeOver } from "../arithmetic";
import type { ConvexModel } from "./convex-model";
import { CuttingPlanes } from "./cutting-planes";
import { Effort, Exhaustion } from "./effort";
import { epigraphOf, setsOf, type Goal } from "./epigraph";
import { pointIn } from "./instances";
import { Members } from "./members";
import { Relaxation, type Hints } from "./relaxation";

export { asConvex, type ConvexModel } from "./convex-model";
export type { PointHint } from "./instances";
export type { Hints };

/** The matrices are dense, and the time grows with the cube of their order. */
export const MOST_COLUMNS = 1000;
/** Each takes about 200 bytes while it is evaluated. */
const MOST_NODES = 1.5e6;

/** Told at once, so that a large model loses no time to a bound that it cannot have. */
export function isTooLarge({ graph, lower }: Pick<ConvexModel, "graph" | "lower">): boolean {
  return lower.length >= MOST_COLUMNS || graph.nodes.length > MOST_NODES;
}

export interface LowerBound {
  /** No feasible point has a lower value, with rounding accounted for; −∞ where none was reached. */
  readonly bound: number;
  /** Where the bound falls short of its aim: the variables at which the relaxation is least. */
  readonly minimiser?: Float64Array;
}

/** Bounds the objective from below, and stops once the bound reaches `aim`. */
export function boundObjective(
  model: ConvexModel,
  hints: Hints,
  aim: number,
  shouldStop: () => boolean,
): LowerBound {
  if (isTooLarge(model) || model.graph.hasUnprovedConstant) return { bound: -Infinity };
  const plain = plainBound(model, hints);
  if (plain >= aim) return { bound: plain };
  const { bound, minimiser } = boundGoal(model, "objective", hints, aim, shouldStop);
  return { bound: Math.max(bound, plain), minimiser };
}

/** Bounds the largest violation of a constraint from below. A positive bound proves that no point is feasible. */
export function boundViolation(model: ConvexModel, hints: Hints, shouldStop: () => boolean): LowerBound {
  if (isTooLarge(model) || model.graph.hasUnprovedConstant) return { bound: -Infinity };
  return boundGoal(model, "violation", hints, Number.MIN_VALUE, shouldStop);
}

function boundGoal(
  model: ConvexModel,
  goal: Goal,
  hints: Hints,
  aim: number,
  shouldStop: () => boolean,
): LowerBound {
  const epigraph = epigraphOf(model, goal, hints.x);
  const effort = new Effort(epigraph.size, shouldStop);
  let planes: CuttingPlanes | undefined;
  try {
    if (epigraph.size <= MOST_COLUMNS)
      planes = new CuttingPlanes(new Relaxation(model, epigraph, hints, effort), aim, effort);
    planes?.run();
  } catch (error) {
    if (!(error instanceof Exhaustion)) throw error;
  }
  return { bound: planes?.bound ?? -Infinity, minimiser: planes?.minimiser?.subarray(0, hints.x.length) };
}

/** By intervals alone, which know that an error is never negative. A maximum over an empty set would be lower. */
function plainBound({ graph, objective, lower, upper }: ConvexModel, { points }: Hints): number {
  // An integral lies in the range of its integrand, times its length. Its index, which several pieces may share, is left free.
  const withoutRules = (root: NodeId): NodeId => {
    const means = new Map<NodeId, NodeId>();
    for (const id of graph.integrals.size > 0 ? graph.reach([root], (id) => graph.integrals.has(id)) : []) {
      const integral = graph.integrals.get(id);
      if (!integral) continue;
      means.set(
        id,
        graph.binary("*", graph.constant(integral.high - integral.low), withoutRules(integral.integrand)),
      );
    }
    return means.size > 0 ? graph.substitute(root, means) : root;
  };
  const sets = graph.hasSupremum(objective) ? setsOf(graph, graph.reach([objective])) : [];
  const hasMember = (set: IndexSet) => {
    const hint = points.find(({ axes }) => axes.some(({ id }) => id === set.axes.at(0)?.id));
    return hint !== undefined && new Members(graph, set).near(pointIn(hint, set)) !== undefined;
  };
  return sets.every((set) => set.cuts.length === 0 || hasMember(set))
    ? rangeOver(graph, withoutRules(objective), [], lower, upper).low
    : -Infinity;
}
