import { SYNTAX_LIMITS } from "../../../grammar/limits";
import { MAX_DERIVATIVE_ORDER } from "./expansion/pending-calculus";
import { MAX_INDICES } from "../model/model";

/** Past any of these a model is refused, within about a second and well under a gigabyte. */
export const LIMITS = {
  ...SYNTAX_LIMITS,
  /** Loop and subscript names in scope at once. */
  loops: 50,
  indices: MAX_INDICES,
  /** Of a derivative. */
  order: MAX_DERIVATIVE_ORDER,
  /** The solver's linear algebra is dense. */
  variables: 5_000,
  /** Constraints and plots, each member of a family counted. */
  constraints: 100_000,
  /** Numbers in one `param`, list or matrix product. */
  entries: 1_000_000,
  /** Distinct operations on variables and indices, once every loop and call is written out. */
  nodes: 1_000_000,
  /** Evaluations of a name, a number or an operation while writing them out. */
  steps: 20_000_000,
  /** In one data file. */
  dataBytes: 8_000_000,
  /** Errors, and as many warnings, reported for one model. */
  problems: 100,
} as const;

/** A `maxSteps` that keeps analysis to some tens of milliseconds. */
export const TYPING_STEPS = 100_000;
