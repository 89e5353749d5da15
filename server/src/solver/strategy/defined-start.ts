import { copyOf } from "../../expression/buffers";
import { Context } from "../context";
import type { Outcome } from "../frameworks/state";
import { domainProblem } from "../problem/domain";
import { isDefined, type Survey } from "../standing";
import { displaced } from "./points";
import type { Random } from "./random";

// In units of the variables' sizes.
const NUDGES = [0.1, -0.1, 1, -1, 0.01, 3, -3, 0.001];
// One round gets past one layer of nested functions, such as log(sqrt(x) - 5).
const MOST_ROUNDS = 6;

/** A point near an undefined start at which the whole model has a value. */
export function definedStart(
  context: Context,
  random: Random,
  start: Survey,
  solve: (auxiliary: Context, note: string) => Outcome,
): Float64Array | undefined {
  const nudged = nudgedIntoDomain(context, random, start.x);
  // An auxiliary problem does not get auxiliary problems of its own.
  if (nudged || context.problem.sign === 0) return nudged;
  for (let round = 0, survey = start; round < MOST_ROUNDS; round++) {
    const node = context.search.singularityOf(survey)?.node;
    if (node === undefined) return survey.x;
    const problem = domainProblem(context.problem, node, survey.x);
    if (!problem) return round > 0 ? nudgedIntoDomain(context, random, survey.x) : undefined;
    const { x } = solve(new Context(problem, context.run), "moving into the functions' domains").survey;
    survey = context.survey(copyOf(x, 0, start.x.length));
  }
  return undefined;
}

export function nudgedIntoDomain(
  context: Context,
  random: Random,
  x: Float64Array,
): Float64Array | undefined {
  for (const nudge of NUDGES) {
    const moved = displaced(context.problem, x, nudge, () => 0.5 + random.uniform());
    if (isDefined(context.survey(moved))) return moved;
  }
  return undefined;
}
