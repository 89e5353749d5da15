import type { Graph } from "../expression/graph";
import type { IndexSet, NodeId, Range } from "../expression/node";
import type { Options } from "./options";

/** The most continuous indices that the search and the proof run over at once, those of a maximum inside included. */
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
  readonly ranges: readonly Range[];
  /** Each entry then takes two places: its real part, and its imaginary part. */
  readonly isComplex?: boolean;
  /** Set for `integer` and `binary`. The finite bounds and the start are then whole numbers. */
  readonly isInteger?: boolean;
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
  /** Its first MAX_INDICES axes have the ids 0, 1, ...; later ones, and those of a supremum, have ids above these. */
  readonly set: IndexSet;
  /** The whole statement. */
  readonly place: Place;
}

/** Curves over an index set. A statement makes one per value of its integer loops, and per horizontal coordinate. */
export interface Plot {
  /** Plots of either kind that have one label share a figure. */
  readonly label?: string;
  readonly curves: readonly Written[];
  /** The horizontal coordinate of curves in the plane. The set then has one axis. */
  readonly against?: Written;
  readonly member: Readonly<Record<string, number>>;
  readonly set: IndexSet;
  readonly place: Place;
}

/** A list of expressions, with the words that the user wrote for all of it. */
export interface WrittenList {
  readonly nodes: readonly NodeId[];
  readonly text: string;
  /** The subscript of the first. */
  readonly from: number;
}

/** Lists as points against another of the same length, or else as stems over their subscripts. */
export interface ArrayPlot {
  readonly label?: string;
  readonly lists: readonly WrittenList[];
  readonly against?: WrittenList;
  readonly place: Place;
}

/** An item of a `show`. A supremum may stand anywhere in it. */
export interface Shown {
  /** Its label, or else its text. */
  readonly name: string;
  /** One range per subscript; none for a single number. */
  readonly ranges: readonly Range[];
  readonly isComplex: boolean;
  /** Laid out as the entries of a variable are. */
  readonly nodes: readonly NodeId[];
  readonly place: Place;
}

/** A param with a range. */
export interface Slider {
  readonly name: string;
  /** As used in this model. One that was set from outside may lie beyond the range. */
  readonly value: number;
  readonly low: number;
  readonly high: number;
  /** Whether the range is one of integers. */
  readonly isWhole: boolean;
  /** The whole statement, and the expression that gives the value. */
  readonly place: Place;
  readonly valuePlace: Place;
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
  readonly arrayPlots: readonly ArrayPlot[];
  readonly shown: readonly Shown[];
  readonly sliders: readonly Slider[];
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
