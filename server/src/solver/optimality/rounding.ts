// Estimates of rounding error. They steer the bound and word its verdict, but nothing is proved from them.

import { copyOf } from "../../expression/buffers";
import { rangeOver } from "../../proof/arithmetic";
import type { Context } from "../context";
import type { Problem } from "../problem";
import { roundingErrorsOf, type Separation, type Support } from "../separation";
import { maxOf } from "../vectors";

/** A difference of up to this many times the estimated error is put down to rounding. */
const ROUNDINGS = 30;

/** How far rounding errors in the conditions move the objective: through the multipliers, or else directly. */
export function roundingOf(problem: Problem, separation: Separation, support: Support): number {
  const errors = roundingErrorsOf(separation);
  const passedOn = support.reduce(
    (sum, { condition, multiplier }) => sum + multiplier * errors[condition.id],
    0,
  );
  const { x } = separation;
  const raised = copyOf(x);
  for (const { id, position, epigraph: i } of problem.conditions)
    if (position === null && i !== undefined) raised[i] = Math.max(raised[i], x[i] + errors[id]);
  const { low, high } = rangeOver(problem.graph, problem.objective, [], x, raised);
  return high - low < Infinity ? Math.max(passedOn, high - low) : passedOn;
}

/** Objectives this close cannot be told apart. The errors of a linear solve grow with its order. */
export function resolutionOf({ modelSize }: Problem, rounding: number): number {
  return (ROUNDINGS + modelSize) * rounding;
}

/** Far from the answer, the terms may be so large that a point passes for feasible by its rounding errors alone. */
export function isCredible({ run }: Context, separation: Separation, answer: Separation): boolean {
  const [own, usual] = [separation, answer].map((each) => maxOf(roundingErrorsOf(each)));
  return separation.isFeasible && own <= Math.max(run.options.tolerance, ROUNDINGS * usual);
}
