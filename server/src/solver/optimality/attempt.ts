import type { Result } from "../../model/result";
import type { Context } from "../context";
import type { Outcome } from "../frameworks/state";

/** One whole solve, with its proof of feasibility. */
export interface Attempt {
  readonly context: Context;
  readonly outcome: Outcome;
  readonly result: Result;
}
