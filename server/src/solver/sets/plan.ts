import type { NodeId } from "../../expression/node";

/** The choices that the rewritings of index sets make, as far as earlier solves have revised them. */
export interface Plan {
  /** The model's own start. The scales and shapes are taken there, so that they stay the same from solve to solve. */
  readonly reference: readonly number[];
  /** By the width of a moving set: whether to solve where it is negative, so that the set is empty. */
  readonly isNegative: ReadonlyMap<NodeId, boolean>;
  /** By the key of a moving set: the level of its image, which rises each time that fails to match it. */
  readonly levels: ReadonlyMap<string, number>;
  /** By the key of an unbounded set: distances that have turned out to matter. */
  readonly distances: ReadonlyMap<string, readonly number[]>;
  /** By the node of a limit at infinity: how far below 0 it has to stay. */
  readonly margins: ReadonlyMap<NodeId, number>;
  /** The variables that are held at 0, so that a term which would grow without limit vanishes. */
  readonly zeros: readonly number[];
}

const NONE: ReadonlyMap<never, never> = new Map<never, never>();
const NO_ZEROS: readonly number[] = [];

export function firstPlan(reference: readonly number[]): Plan {
  return { reference, isNegative: NONE, levels: NONE, distances: NONE, margins: NONE, zeros: NO_ZEROS };
}
