import { copyOf } from "../../expression/buffers";
import type { Hints, PointHint } from "../../proof/optimality";
import type { Condition } from "../problem";
import { Interruption } from "../run";
import type { Separation } from "../separation";
import type { Attempt } from "./attempt";
import { isCredible } from "./rounding";

/** What the solver tells the bound: its answer, the active points, and on request the worst points at another x. */
export class SolverHints implements Hints {
  readonly x: Float64Array;
  readonly points: PointHint[];
  /** The best feasible point that the bound has asked about. */
  best?: Separation;

  constructor(private readonly attempt: Attempt) {
    const { conditions, modelSize } = attempt.context.problem;
    const { separation, support } = attempt.outcome;
    const supported = new Set(support.map(({ condition }) => condition.id));
    this.x = copyOf(separation.x, 0, modelSize);
    this.points = support.map(({ condition, at }) => hintOf(condition, at));
    for (const condition of conditions) {
      const top = separation.peaks[condition.id].at(0);
      if (top && top.at.length > 0 && !supported.has(condition.id))
        this.points.push(hintOf(condition, top.at));
    }
  }

  worstPointsAt(variables: Float64Array): PointHint[] {
    const { context, outcome } = this.attempt;
    const x = copyOf(outcome.separation.x);
    x.set(variables);
    try {
      const separation = context.separateOnce(x);
      const isLower = separation.objective < (this.best?.objective ?? Infinity);
      if (isLower && isCredible(context, separation, outcome.separation)) this.best = separation;
      return context.problem.conditions.flatMap((condition) =>
        separation.peaks[condition.id]
          .filter(({ at, value }) => at.length > 0 || !(value < 0))
          .map(({ at }) => hintOf(condition, at)),
      );
    } catch (error) {
      if (error instanceof Interruption) return [];
      throw error;
    }
  }
}

function hintOf({ position, set }: Condition, at: Float64Array): PointHint {
  return { position, axes: set.axes, at };
}
