import { Context } from "../context";
import type { Outcome } from "../frameworks/state";
import { isCrowded } from "../frameworks/termination";
import { asDense } from "../problem";
import { typicalSizes } from "../rewrite/assemble";
import { rerun, type Attempt } from "./attempt";
import { isBetter } from "./ranking";

/** The dense solver takes seconds up to here. */
const MOST_UNKNOWNS = 1000;

export function isStuckWhileSparse(outcome: Outcome, { context: { problem, run } }: Attempt): boolean {
  const isSparse = problem.isSparse && run.options.inner === "sqp";
  const isAffordable = problem.size <= MOST_UNKNOWNS || isCrowded(problem, outcome);
  return isSparse && isAffordable && (outcome.end === "stalled" || outcome.end === "limit");
}

/** Unlike the sparse solver, the dense one measures each entry of an array, and conditions a poor basis. */
export function solveDensely(outcome: Outcome, attempt: Attempt): Outcome {
  const { problem, run, search } = attempt.context;
  const { start } = attempt;
  const typical = typicalSizes(start, problem.lower, problem.upper);
  attempt.context = new Context(asDense({ ...problem, typical }), run, search, start);
  const again = rerun(attempt.context, "with dense matrices", start);
  return isBetter(outcome, again) ? outcome : again;
}
