import type { InnerOutcome } from "../bridge/numerics";
import type { Support, Separation } from "../separation";

/** Where a framework stands after one of its rows. */
export interface State {
  /**
   * How the row's finite problem ended; or `undefined` if the model has no value at its solution; or `adrift` if the
   * grids keep running away, but not along a ray of the continuum.
   */
  readonly end: InnerOutcome["end"] | "undefined" | "adrift";
  readonly separation: Separation;
  readonly support: Support;
}

/** Where a framework ended. */
export interface Outcome {
  /** No framework ends `infeasible` or `unbounded`: those take more evidence than `inconsistent` and `runaway`. */
  readonly end: "optimal" | "infeasible" | "unbounded" | "grid limit" | Exclude<State["end"], "solved">;
  readonly separation: Separation;
  readonly support: Support;
  readonly stationarity?: number;
}
