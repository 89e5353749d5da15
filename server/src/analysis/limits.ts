import { SYNTAX_LIMITS } from "../../../grammar/limits";
import { MAX_DERIVATIVE_ORDER } from "../calculus";
import { MAX_INDICES } from "../model/model";

/** Past any of these a model is refused. A loop that is plainly headed past one is refused on the way. */
export const LIMITS = {
  ...SYNTAX_LIMITS,
  /** Loop and subscript names in scope at once. */
  loops: 50,
  /** Continuous indices that are run over at once, an array of them counting as one. */
  indices: MAX_INDICES,
  /** The same, each entry of an array counted. */
  dimensions: 10_000,
  /** Of a derivative. */
  order: MAX_DERIVATIVE_ORDER,
  variables: 1_000_000,
  /** Constraints and plots, each member of a family counted. */
  constraints: 1_000_000,
  /** Numbers in one `param`, list or matrix product. */
  entries: 4_000_000,
  /** Distinct operations on variables and indices, once every loop and call is written out. */
  nodes: 12_000_000,
  /** Calls of `let` functions with distinct arguments. */
  calls: 3_000_000,
  /** Evaluations of a name, a number or an operation while writing them out. */
  steps: 400_000_000,
  /** In one data file. */
  dataBytes: 100_000_000,
  /** Errors, and as many warnings, reported for one model. */
  problems: 100,
} as const;

/** A `maxSteps` that keeps analysis to some tens of milliseconds. */
export const TYPING_STEPS = 100_000;
