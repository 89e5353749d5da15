// Linear models with whole numbers: see docs/internals/integers.md.

import { integerColumns } from "../../model/integers";
import type { Model } from "../../model/model";
import type { Result } from "../../model/result";
import { asConvex } from "../../proof/optimality";
import { Context } from "../context";
import type { Attempt } from "../optimality";
import { Judgement } from "../optimality/judgement";
import type { Problem } from "../problem";
import { clamp } from "../vectors";
import { OuterApproximation } from "./outer-approximation";
import { resultOfRelaxation, resultOfRunaway, resultOfSearch } from "./results";

type Solve = (context: Context) => Attempt;

/** An unbounded relaxation is followed this many times as far as its variables' sizes, or further if no point is that near. */
const BOXES = [1e7, 1e11, 1e15];

export function isLinearWithIntegers(model: Model, { kind, isConvex }: Problem): boolean {
  return kind === "linear" && isConvex && model.variables.some(({ isInteger }) => isInteger);
}

/** `solve` is a whole solve in real numbers. */
export function solveWithIntegers(context: Context, solve: Solve): Result {
  const { run } = context;
  const integers = new Set(integerColumns(run.naming.model));
  const relaxed = solveRelaxation(context, solve);
  const { status } = relaxed.result;
  if (status === "unbounded" && !run.interruption) return followRunaway(relaxed, integers, solve);
  const judgement = judge(relaxed);
  if (status === "failed" || status === "infeasible" || run.interruption)
    return resultOfRelaxation(relaxed, integers, judgement);
  const search = new OuterApproximation(context, integers, relaxed.outcome);
  return resultOfSearch(search, search.solve(), judgement?.bound ?? -Infinity);
}

function solveRelaxation(context: Context, solve: Solve): Attempt {
  return context.run.withNote("with real numbers for the whole ones", () => solve(context));
}

/** What bounds the model in real numbers bounds it in whole ones too, and rigorously. */
function judge(relaxed: Attempt): Judgement | undefined {
  const { options, naming, interruption } = relaxed.context.run;
  const isWanted = options.certify && !interruption && relaxed.result.status !== "failed";
  const model = isWanted ? asConvex(naming.model) : undefined;
  return model && new Judgement(model, relaxed, -Infinity);
}

/** The real points may run away along a ray that no whole points follow, so those are sought in a large box. */
function followRunaway(unbounded: Attempt, integers: Set<number>, solve: Solve): Result {
  const { problem, run } = unbounded.context;
  for (const factor of BOXES) {
    const context = new Context(boxed(problem, factor), run);
    const relaxed = solveRelaxation(context, solve);
    if (run.interruption) return resultOfRelaxation(relaxed, integers, undefined);
    if (relaxed.result.status === "infeasible") continue;
    const search = new OuterApproximation(context, integers, relaxed.outcome);
    const result = resultOfSearch(search, search.solve(), -Infinity);
    const { lower, upper } = context.problem;
    const isFar = search.candidates.nearest.x.some(
      (value, i) =>
        (lower[i] > problem.lower[i] && value < lower[i] / 2) ||
        (upper[i] < problem.upper[i] && value > upper[i] / 2),
    );
    return resultOfRunaway(result, unbounded.result, isFar);
  }
  // Real points exist only so far out that every double there is whole.
  return resultOfRelaxation(unbounded, integers, undefined);
}

/** With whole bounds on the model's variables, at `factor` times their sizes. */
function boxed(problem: Problem, factor: number): Problem {
  const { lower, upper, typical, modelSize } = problem;
  const within = (end: number, i: number) => {
    const sizes = [1, typical[i], lower[i], upper[i]].map(Math.abs).filter(Number.isFinite);
    const reach = i < modelSize ? Math.ceil(factor * Math.max(...sizes)) : Infinity;
    return clamp(end, -reach, reach);
  };
  return { ...problem, lower: lower.map(within), upper: upper.map(within), typical: typical.slice() };
}
