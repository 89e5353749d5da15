import { copyOf } from "../../expression/buffers";
import { NO_INDICES } from "../../expression/node";
import { Context } from "../context";
import type { Outcome } from "../frameworks/state";
import { domainProblem, type DomainFault } from "../rewrite/domain";
import { isDefined } from "../separation";
import { clamp } from "../vectors";
import { rerun, type Attempt } from "./attempt";
import { displaced } from "./points";
import { Random } from "./random";

// In units of the variables' sizes.
const NUDGES = [0.1, -0.1, 1, -1, 0.01, 3, -3, 0.001];
// A start in the wrong units is multiplied by these.
const FACTORS = [0, 1e-4, 1e4, 1e-8, 1e8, 1e-12, 1e12, 1e-18, 1e18, 1e-24, 1e24];
// One round gets past one layer of nested functions, such as log(sqrt(x) - 5).
const MOST_ROUNDS = 6;

export function isUndefinedAtStart({ end, separation }: Outcome, { context, start }: Attempt): boolean {
  return (
    end === "undefined" && !context.search.isIndexAtFault(separation) && !isDefined(context.separate(start))
  );
}

/** Starts again from a point at which the whole model has a value, if it finds one. */
export function moveIntoDomain(outcome: Outcome, attempt: Attempt): Outcome {
  const { context, random, start } = attempt;
  const { problem } = context;
  const scaled = (factor: number) =>
    start.map((value, i) => clamp(factor * value, problem.lower[i], problem.upper[i]));
  const moved =
    nudgedIntoDomain(context, random, start) ??
    // An auxiliary problem does not get auxiliary problems of its own.
    (problem.sign === 0 ? undefined : solvedIntoDomain(attempt)) ??
    FACTORS.map(scaled).find((x) => isDefined(context.separate(x)));
  if (!moved) return outcome;
  attempt.context = context.around(moved);
  return rerun(attempt.context, "the start was moved to where the model is defined", moved);
}

export function nudgedIntoDomain(
  context: Context,
  random: Random,
  x: Float64Array,
): Float64Array | undefined {
  for (const nudge of NUDGES) {
    const moved = displaced(context.problem, x, nudge, () => 0.5 + random.uniform());
    if (isDefined(context.separate(moved))) return moved;
  }
  return undefined;
}

function solvedIntoDomain({ context, random, start, solveAuxiliary }: Attempt): Float64Array | undefined {
  const faults: DomainFault[] = [];
  for (let separation = context.separate(start); faults.length < MOST_ROUNDS;) {
    const singularity = context.search.singularityOf(separation);
    if (!singularity) return separation.x;
    faults.push({ node: singularity.node, set: singularity.condition?.set ?? NO_INDICES });
    const problem = domainProblem(context.problem, faults, separation.x);
    if (!problem) return faults.length > 1 ? nudgedIntoDomain(context, random, separation.x) : undefined;
    const { x } = solveAuxiliary(problem, "moving into the functions' domains").separation;
    separation = context.separate(copyOf(x, 0, start.length));
  }
  return undefined;
}
