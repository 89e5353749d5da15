import type { IndexSet, NodeId } from "../../expression/node";

/** `node` ≤ 0 on a set that moves, has no end or has many indices. */
export interface Written {
  readonly node: NodeId;
  readonly set: IndexSet;
  readonly position: number | null;
  readonly equalitySide: 1 | 0 | -1;
  readonly epigraph?: number;
}

/** How a set that the frameworks can take stands for a written one. */
export interface Origin {
  readonly written: Written;
  /**
   * An `image` is the requirement itself, in other indices, and a `limit` its leading term at infinity. A `width` keeps
   * a moving set from being empty, and `empty` keeps it so. An `entry` is the part that depends on one entry of an array.
   */
  readonly role: "image" | "limit" | "width" | "empty" | "entry";
  /** The written indices, from x and the set's own; for an `entry`, only that one. */
  readonly indices: readonly NodeId[];
  /** The set's own indices, from x and the written ones. */
  readonly inverse: readonly NodeId[];
  /** The limit's or the width's node, by which a plan knows it. */
  readonly subject?: NodeId;
  /** How the image stands for a moving set, where it is no exact map of it. */
  readonly form?: "superset" | "penalty" | "disjunction";
  /** With `form`: how far that has been tightened, from 0 for a superset. */
  readonly level?: number;
  /** What the image's function has been divided by. */
  readonly weight?: NodeId;
  /** The distance along an unbounded axis is near·sinh of the index at `place`. Past `far` the function has a weight. */
  readonly ray?: {
    readonly place: number;
    readonly near: number;
    readonly far: number;
    readonly horizon: number;
    /** No horizon can lie further out. */
    readonly utmost: number;
  };
  readonly counterpart?: {
    /** Per cut of the arrays, its multiplier; none for a ball. */
    readonly multipliers: readonly (NodeId | undefined)[];
    /** Per written axis, the variable that stands for the maximum along it, if one does. */
    readonly epigraphs: readonly (number | undefined)[];
    readonly isConcave: boolean;
    /** Whether it is the maximum at any x, with no variables of its own to be minimised over. */
    readonly isClosedForm: boolean;
    /** Whether variables stand in for squares that couple the entries. */
    readonly hasSquares: boolean;
  };
}

/** A point of a written set that the proof has found. */
export interface WrittenHint {
  readonly written: Written;
  readonly at: Float64Array;
  /** The x at which a term has no value there, if that is what the proof found. */
  readonly undefinedAt?: Float64Array;
}
