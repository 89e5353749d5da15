import type { IndexSet, NodeId } from "../../expression/node";

/** That a function is at most a small allowance on a whole index set, at a fixed x. */
export interface Claim {
  /** Holds no supremum, and no index outside `set`. */
  readonly node: NodeId;
  /** May have no axes. */
  readonly set: IndexSet;
  /** The claim holds if the function stays below this, or below a rounding error that is small beside its sides. */
  readonly allowance: number;
  /** At most `allowance`. A value above it, beyond rounding, goes back to the solver; the proof aims to get below it. */
  readonly goal: number;
  /** An allowance above this counts only as far as it is small beside the claim's sides. */
  readonly tolerance?: number;
}

export type ClaimOutcome = {
  /** A rigorous upper bound on the function over the set; Infinity where none was reached. */
  readonly bound: number;
  readonly boxes: number;
} & (
  | { readonly verdict: "proved" }
  /** Points of the set at which the function exceeds the goal, worst first. At the first it is at least `violation`. */
  | {
      readonly verdict: "violated";
      readonly witnesses: readonly number[][];
      readonly violation: number;
      /** The allowance that was applied, if not the claim's own. */
      readonly allowance?: number;
    }
  /** `node` is undefined at `at`, or has a pole within rounding of it. */
  | { readonly verdict: "undefined"; readonly node: NodeId; readonly at: readonly number[] }
  /** `isRounding` says that terms cancel so far that the function's very value is unknown. */
  | { readonly verdict: "unproved"; readonly reason: string; readonly isRounding?: true }
);
