import type { IndexSet, NodeId } from "../../expression/node";
import type { Draft } from "./assemble";
import { convexKinks, MOST_PIECES, type Variables } from "./kinks";

/** Splits each cut such as abs(s) + abs(t) ≤ 1 into smooth ones, so that the search can follow its edges. */
export function withSmoothCuts(draft: Draft): Draft {
  const smooth = new Map<IndexSet, IndexSet>();
  const requirements = draft.requirements.map((requirement) => {
    if (requirement.set.cuts.length === 0) return requirement;
    const set = smooth.get(requirement.set) ?? smoothCuts(draft, requirement.set);
    smooth.set(requirement.set, set);
    return { ...requirement, set };
  });
  return { ...draft, requirements };
}

export function smoothCuts(variables: Variables, set: IndexSet): IndexSet {
  if (set.cuts.length === 0) return set;
  const { graph } = variables;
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
