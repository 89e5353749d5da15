// What the lower bound is about, and how the solver's points become hints for it.

import { keyOfSet } from "../../expression/node";
import { groupBy } from "../../model/group-by";
import { withLevel, type Hint, type Inequality, type Program } from "../../proof/global";
import { hasManyEntries } from "../../proof/sets/kinds";
import type { Context } from "../context";
import type { Problem } from "../problem";
import { withWrittenSets } from "../rewrite";
import { padded } from "../rewrite/assemble";
import type { Separation } from "../separation";
import { WrittenPoints } from "../sets/points";

/** Whether the frameworks see images of the index sets, which may match them only near one point. */
export function hasImages({ conditions }: Problem): boolean {
  return conditions.some(({ set }) => set.origin);
}

export class Subject {
  readonly program: Program;
  /** Where the program has the sets as they were written: the places of its inequalities. */
  private readonly places?: Map<string, number[]>;

  constructor({ problem, run }: Context, integers: readonly number[]) {
    // The counterpart of a convex constraint is exact, and says far more than any few points of a large array.
    const isCounterpart = problem.conditions.some(
      ({ set }) => set.origin && hasManyEntries(set.origin.written.set),
    );
    const isWritten = hasImages(problem) && !(isCounterpart && problem.isConvex);
    const form = isWritten
      ? withWrittenSets(run.naming.model)
      : { ...problem, requirements: problem.conditions };
    const { graph, size, objective, requirements: inequalities } = form;
    const lower = Array.from(padded(form.lower, size, -Infinity));
    const upper = Array.from(padded(form.upper, size, Infinity));
    for (const i of integers) [lower[i], upper[i]] = [Math.ceil(lower[i]), Math.floor(upper[i])];
    const isInteger = lower.map((_, i) => integers.includes(i));
    this.program = withLevel({ graph, lower, upper, isInteger, inequalities }, objective);
    if (isWritten) this.places = groupBy(inequalities.keys(), (k) => keyOf(inequalities[k]));
  }

  /** False where a quadrature rule stands for an integral. */
  get isExact(): boolean {
    const { graph, inequalities } = this.program;
    const roots = inequalities.flatMap(({ node, set }) => [node, ...set.cuts]);
    return !graph.hasUnprovedConstant && !graph.reach(roots).some((id) => graph.integrals.has(id));
  }

  hintsOf(problem: Problem, separation: Separation): Hint[] {
    const { places, program } = this;
    const { x, peaks } = separation;
    const points = new WrittenPoints(problem, separation);
    return problem.conditions.flatMap((condition) =>
      peaks[condition.id].slice(0, program.lower.length).flatMap(({ at }) => {
        const point = places ? points.of({ condition, at }) : { condition, at };
        if (point.at.length === 0) return [];
        // Another plan for the sets makes another problem, whose conditions have other places.
        const isSame = program.inequalities[condition.id]?.node === condition.node;
        const matches = places?.get(keyOf(point.condition)) ?? (isSame && !places ? [condition.id] : []);
        return matches.map((inequality) => ({ inequality, at: point.at, x }));
      }),
    );
  }
}

function keyOf({ node, set }: Inequality): string {
  return `${node}; ${keyOfSet(set)}`;
}
