import { NONE } from "../codes";
import { Evaluation } from "../generated/records";
import { valueAt } from "../tape/derivatives";
import { copyOf, larger, EMPTY, Vector, zeros } from "../vectors";
import { Block, Problem } from "./problem";

export function isDefined(evaluation: Evaluation): bool {
  return violationOf(evaluation) < Infinity && isFinite(evaluation.objective);
}

/** The largest violation of a condition. */
export function violationOf(evaluation: Evaluation): f64 {
  let violation: f64 = 0;
  for (let id = 0; id < evaluation.worst.length; id++) violation = larger(violation, evaluation.worst[id]);
  return violation;
}

export interface Gauge {
  /** Measures the block's conditions at x, and writes the largest value of each into `worst`. */
  measure(block: Block, x: Vector, worst: Vector): void;
  /** Lowers all that has been measured of the block. */
  lower(block: Block, amount: f64): void;
}

/**
 * Measures every block. With `tighten`, each epigraph variable is first set to the maximum that it stands for, so
 * that the objective and the other conditions take the values that the user wrote.
 */
export function measureStages(problem: Problem, given: Vector, gauge: Gauge, tighten: bool): Evaluation {
  const x = copyOf(given);
  const worst = zeros(problem.conditions.length);
  const evaluation = new Evaluation(x, worst, zeros(worst.length), 0);
  for (let s = 0; s < problem.stages.length; s++) {
    const stage = problem.stages[s];
    const epigraph = tighten ? stage.epigraph : NONE;
    // From 0, the maximum comes out free of the rounding error that a far-off old value would bring.
    if (epigraph !== NONE) x[epigraph] = 0;
    for (let b = 0; b < stage.blocks.length; b++) gauge.measure(stage.blocks[b], x, worst);
    if (epigraph === NONE) continue;
    let highest: f64 = -Infinity;
    for (let k = 0; k < stage.conditions.length; k++)
      highest = larger(highest, worst[stage.conditions[k].id]);
    // A maximum over no points is left where it was; the search of the continuum will supply some.
    x[epigraph] = isFinite(highest) ? highest : given[epigraph];
    for (let b = 0; b < stage.blocks.length; b++) gauge.lower(stage.blocks[b], x[epigraph]);
    for (let k = 0; k < stage.conditions.length; k++) {
      worst[stage.conditions[k].id] -= x[epigraph];
      evaluation.lift[stage.conditions[k].id] = x[epigraph] - given[epigraph];
    }
  }
  evaluation.objective = valueAt(problem.f, x, EMPTY);
  return evaluation;
}
