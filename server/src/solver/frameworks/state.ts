import type { InnerOutcome } from "../bridge/records";
import type { Support, Survey } from "../standing";

/** Where a framework stands after one of its rows. */
export interface State {
  /**
   * How the row's finite problem ended; or `undefined` if the model has no value at its solution; or `adrift` if the
   * grids keep running away, but not along a ray of the continuum.
   */
  readonly end: InnerOutcome["end"] | "undefined" | "adrift";
  readonly survey: Survey;
  readonly support: Support;
}

/** Where a framework ended. */
export interface Outcome {
  readonly end: "optimal" | "grid limit" | Exclude<State["end"], "solved">;
  readonly survey: Survey;
  readonly support: Support;
  readonly stationarity?: number;
}
