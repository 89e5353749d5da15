import type { Graph } from "../expression/graph";
import { NO_INDICES, type IndexSet, type NodeId } from "../expression/node";
import type { Tape } from "../expression/tape";
import type { Origin } from "./sets/origin";

/** `node` ≤ 0 on all of `set`. A finite constraint has a set without axes, and an equality is two conditions. */
export interface Requirement {
  readonly node: NodeId;
  readonly set: IndexSet & { readonly origin?: Origin };
  /** The place in the model's constraints of the one it comes from; null for the objective. */
  readonly position: number | null;
  /** For the two halves of an equality, 1 and −1; else 0. */
  readonly equalitySide: 1 | 0 | -1;
  /** Set where `node` is some body minus this added variable, which stands for the largest value of its bodies. */
  readonly epigraph?: number;
}

export interface Condition extends Requirement {
  /** Its place in `Problem.conditions`. */
  readonly id: number;
  /** It is the slot `output` of this tape, which may be its block's. */
  readonly tape: Tape;
  readonly output: number;
  readonly isLinear: boolean;
}

/** Conditions over one index set, which are evaluated together because they share subexpressions. */
export interface Block {
  /** Its place in `Problem.blocks`. */
  readonly id: number;
  readonly set: IndexSet;
  readonly conditions: readonly Condition[];
  readonly tape: Tape;
  /** The most variables in one of its conditions, which is about how often that can touch 0. */
  readonly variableCount: number;
}

/** The blocks that define one epigraph variable, or those that define none. */
export interface Stage {
  readonly epigraph?: number;
  readonly blocks: readonly Block[];
}

/** A model as the solver sees it: minimise a smooth f under smooth conditions and bounds. */
export interface Problem {
  readonly graph: Graph;
  /** x holds the model's variables, then the epigraph variables and the multipliers of counterparts. */
  readonly size: number;
  readonly modelSize: number;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly start: Float64Array;
  /** The order of magnitude of each variable, at first as its start and bounds suggest, and then as measured. */
  readonly typical: Float64Array;
  readonly objective: NodeId;
  readonly f: Tape;
  /** The model's objective is `sign` times f; 0 where f is an auxiliary objective. */
  readonly sign: 1 | 0 | -1;
  /** Whether f holds a maximum over an index set, so that it converges relative to its own size. */
  readonly isMinimax: boolean;
  readonly conditions: readonly Condition[];
  readonly blocks: readonly Block[];
  /** An epigraph variable's stage comes before every stage that uses the variable. */
  readonly stages: readonly Stage[];
  /** 1 for each variable that occurs other than linearly, else 0. */
  readonly curved: Float64Array;
  /** `quadratic` is a convex quadratic objective under linear conditions. */
  readonly kind: "linear" | "quadratic" | "nonlinear";
  readonly isConvex: boolean;
  /** Whether it has so many variables, and so few in each condition, that sparse matrices pay. */
  readonly isSparse: boolean;
  /** A sparse problem whose conditions have most of the variables, but need far fewer index points. */
  readonly isWide: boolean;
  /** What the form of the objective bounds it below by, whatever the conditions; often −∞. */
  readonly floor: number;
}

/** For the dense solver, with the grids and the search that it expects. */
export function asDense(problem: Problem): Problem {
  return { ...problem, isSparse: false, isWide: false };
}

/** The objective, and then the conditions. */
export function functionsOf({
  objective,
  conditions,
}: Pick<Problem, "objective" | "conditions">): Pick<Requirement, "node" | "set" | "position">[] {
  return [{ node: objective, set: NO_INDICES, position: null }, ...conditions];
}
