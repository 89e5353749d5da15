import { copyOf } from "../../expression/buffers";
import type { Hints, PointHint } from "../../proof/optimality";
import { Interruption } from "../run";
import type { IndexPoint, Separation } from "../separation";
import { WrittenPoints } from "../sets/points";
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
    const written = new WrittenPoints(attempt.context.problem, separation, support);
    this.points = support.map((point) => hintOf(written.of(point)));
    for (const condition of conditions) {
      const top = separation.peaks[condition.id].at(0);
      const point = top && !supported.has(condition.id) && written.of({ condition, at: top.at });
      // A finite condition may be tight without a multiplier, and a solve that has stalled may have none at all.
      if (point && (point.at.length > 0 || top.value >= -separation.margins[condition.id].allowance))
        this.points.push(hintOf(point));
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
      const written = new WrittenPoints(context.problem, separation);
      return context.problem.conditions.flatMap((condition) =>
        separation.peaks[condition.id]
          .filter(({ at, value }) => at.length > 0 || !(value < 0))
          .map(({ at }) => hintOf(written.of({ condition, at }))),
      );
    } catch (error) {
      if (error instanceof Interruption) return [];
      throw error;
    }
  }
}

function hintOf({ condition: { position, set }, at }: IndexPoint): PointHint {
  return { position, axes: set.axes, at };
}
