import type { Graph } from "../expression/graph";
import type { IndexSet, NodeId } from "../expression/node";
import type { Options } from "./options";

/** The most continuous indices that one constraint may run over, those of a maximum inside it included. */
export const MAX_INDICES = 8;

/** A stretch of the model's text. Lines and columns count from 1, and the end is exclusive. */
export interface Place {
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
}

/** An expression, with the words that the user wrote for it. */
export interface Written {
  readonly node: NodeId;
  readonly text: string;
}

/** A declared variable. Its entries are consecutive in x, the last subscript running fastest. */
export interface VariableBlock {
  readonly name: string;
  readonly first: number;
  /** One range per subscript; none for a scalar. */
  readonly ranges: readonly { readonly from: number; readonly count: number }[];
  /** Each entry then takes two places: its real part, and its imaginary part. */
  readonly isComplex?: boolean;
  readonly place: Place;
}

export interface Objective extends Written {
  readonly sense: "minimize" | "maximize";
  readonly place: Place;
}

export type Relation = "<=" | ">=" | "==";

/** `sides[0] relations[0] sides[1] ...` on all of `set`. A statement with an integer loop makes one per value. */
export interface Constraint {
  /** The label, or else `line 7`. The members of a family share it. */
  readonly name: string;
  /** The values of the statement's integer loops for this member. */
  readonly member: Readonly<Record<string, number>>;
  readonly sides: readonly Written[];
  readonly relations: readonly Relation[];
  /** Its axes have the ids 0, 1, ...; those of a supremum have ids from MAX_INDICES up. */
  readonly set: IndexSet;
  /** The whole statement. */
  readonly place: Place;
}

export interface Plot {
  readonly curves: readonly Written[];
  readonly member: Readonly<Record<string, number>>;
  readonly set: IndexSet;
  readonly place: Place;
}

/**
 * A model with every loop expanded and every name resolved. A supremum occurs only where a smaller value of it is
 * better, below sums, constant weights, `min`, `max` and other suprema.
 */
export interface Model {
  readonly graph: Graph;
  readonly variables: readonly VariableBlock[];
  /** Per entry of x. The start lies within the bounds. */
  readonly lower: readonly number[];
  readonly upper: readonly number[];
  readonly start: readonly number[];
  readonly objective: Objective;
  readonly constraints: readonly Constraint[];
  readonly plots: readonly Plot[];
  /** What the file's `options` statements set. */
  readonly options: Partial<Options>;
  /** Where a node that can be undefined (a quotient, power, call or `interp`) was first written. */
  readonly originOf: (node: NodeId) => { readonly text: string; readonly place: Place } | undefined;
}

/** A problem with a model, as the library and `--json` report it. */
export interface Diagnostic extends Place {
  readonly severity: "error" | "warning";
  readonly code: string;
  readonly message: string;
}
