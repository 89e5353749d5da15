import { isMoving } from "../../expression/graph";
import type { IndexSet, NodeId } from "../../expression/node";
import { MAX_INDICES } from "../../model/model";
import { hasManyEntries } from "../../proof/sets/kinds";
import type { Requirement } from "../problem";
import type { Draft } from "./assemble";
import { convexKinks, MOST_PIECES, type Variables } from "./kinks";

/** Splits each cut such as abs(s) + abs(t) ≤ 1 into smooth ones, so that the search can follow its edges. */
export function withSmoothCuts(draft: Draft): Draft {
  if (draft.requirements.every(({ set }) => set.cuts.length === 0)) return draft;
  const smooth = new Map<IndexSet, IndexSet>();
  const requirements = draft.requirements.map((requirement) => {
    if (requirement.set.cuts.length === 0) return requirement;
    const set = smooth.get(requirement.set) ?? smoothCuts(draft, requirement.set);
    smooth.set(requirement.set, set);
    return { ...requirement, set };
  });
  return { ...draft, requirements };
}

export function smoothCuts(variables: Variables, set: Requirement["set"]): IndexSet {
  const { graph } = variables;
  // The cuts of a set that is still to be rewritten show its shape best as they are.
  const waits = set.origin ? set.axes.length > MAX_INDICES : isMoving(graph, set) || hasManyEntries(set);
  if (set.cuts.length === 0 || waits) return set;
  const smooth: NodeId[] = [];
  const pending = [...set.cuts];
  for (let cut = pending.shift(); cut !== undefined; cut = pending.shift()) {
    const kink = convexKinks(variables, cut, set, (id) => graph.hasIndex(id)).find(
      ({ isGuarded }) => !isGuarded,
    );
    if (kink)
      for (const piece of kink.pieces) pending.push(graph.substitute(cut, new Map().set(kink.node, piece)));
    else smooth.push(cut);
    if (smooth.length + pending.length > MOST_PIECES) return set;
  }
  return { ...set, cuts: smooth };
}
