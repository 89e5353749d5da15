// Claims over sets that move, have no end or have many indices: see docs/internals/index-sets.md.

import type { Graph } from "../../expression/graph";
import { MAX_INDICES } from "../../model/model";
import { proveClaims, type Claim, type ClaimOutcome } from "../feasibility";
import { Budget } from "../feasibility/budget";
import { proveOverArrays, type WorstCase } from "./arrays";
import { isOrdinary, isUnbounded } from "./kinds";
import { setAt } from "./moving";
import { withOnePeriod } from "./periods";
import { withoutTail } from "./tail";

/** A claim over a set as it was written. What the solver adds only steers the proof. */
export interface SetClaim extends Claim {
  /** Given where the arrays of indices are to be bounded by duality. */
  readonly worstCase?: WorstCase;
  /** How far along an unbounded axis to look for a violation, if the tail has no bound. */
  readonly reach?: number;
}

const EMPTY_SET: ClaimOutcome = { verdict: "proved", bound: -Infinity, boxes: 0 };
const TOO_MANY: ClaimOutcome = {
  verdict: "unproved",
  bound: Infinity,
  boxes: 0,
  reason: `Branch and bound takes at most ${MAX_INDICES} indices.`,
};
const BY_SEVERITY: readonly ClaimOutcome["verdict"][] = ["proved", "unproved", "violated", "undefined"];

/** `proveClaims` for any index set. */
export function proveOverSets(
  graph: Graph,
  x: ArrayLike<number>,
  claims: readonly SetClaim[],
  shouldStop: () => boolean,
  budget = new Budget(),
): ClaimOutcome[] {
  if (claims.every(({ set }) => isOrdinary(graph, set)))
    return proveClaims(graph, x, claims, shouldStop, budget);
  const parts = claims.map((claim): { claim?: Claim; outcome?: ClaimOutcome } => {
    if (isOrdinary(graph, claim.set)) return { claim };
    const set = setAt(graph, claim.set, x);
    if (!set) return { outcome: EMPTY_SET };
    const { worstCase, ...fixed } = { ...claim, set };
    if (worstCase) {
      const prove = (graph: Graph, x: ArrayLike<number>, claims: Claim[]) =>
        proveOverSets(graph, x, claims, shouldStop, budget);
      return { outcome: proveOverArrays(graph, x, fixed, worstCase, prove) };
    }
    if (set.axes.length > MAX_INDICES) return { outcome: TOO_MANY };
    if (!set.axes.some(isUnbounded)) return { claim: fixed };
    const folded = { ...fixed, set: withOnePeriod(graph, x, claim.node, set) };
    return folded.set.axes.some(isUnbounded)
      ? withoutTail(graph, x, folded, claim.reach ?? 1, shouldStop)
      : { claim: folded };
  });
  const ordinary = parts.flatMap(({ claim }) => claim ?? []);
  const outcomes = proveClaims(graph, x, ordinary, shouldStop, budget).reverse();
  return parts.map(({ claim, outcome = EMPTY_SET }) =>
    combined((claim && outcomes.pop()) ?? EMPTY_SET, outcome),
  );
}

/** The outcome on the union of two sets. */
function combined(a: ClaimOutcome, b: ClaimOutcome): ClaimOutcome {
  const worse = BY_SEVERITY.indexOf(b.verdict) > BY_SEVERITY.indexOf(a.verdict) ? b : a;
  return { ...worse, bound: Math.max(a.bound, b.bound), boxes: a.boxes + b.boxes };
}
