import { Context } from "../context";
import { onMovingKinks } from "../frameworks/optimality";
import { reduction } from "../frameworks/reduction";
import type { Outcome } from "../frameworks/state";
import type { Problem } from "../problem";
import type { Search } from "../search";
import type { Support } from "../separation";
import { runFramework, type Attempt } from "./attempt";
import { smoothIfStuck } from "./continuation";
import { isUndefinedAtStart, moveIntoDomain } from "./defined-start";
import { isStuckWhileSparse, solveDensely } from "./densify";
import { Random } from "./random";
import { isBetter, isLower } from "./ranking";
import { isOutOfScale, rescale } from "./rescale";
import { restartsFrom, type Restart } from "./restarts";
import { mayBeInfeasible, restoreFeasibility } from "./restoration";
import { followRunaway, solveInBoxes } from "./runaway";

interface Remedy {
  readonly when: (outcome: Outcome, attempt: Attempt) => boolean;
  readonly remedy: (outcome: Outcome, attempt: Attempt) => Outcome;
  readonly times: number;
}

const ends =
  (end: Outcome["end"]) =>
  (outcome: Outcome): boolean =>
    outcome.end === end;

/** What is tried when a framework ends without an answer that can be trusted. The first that applies goes first. */
const REMEDIES: readonly Remedy[] = [
  { when: isUndefinedAtStart, remedy: moveIntoDomain, times: 1 },
  { when: ends("adrift"), remedy: solveInBoxes, times: 2 },
  { when: ends("runaway"), remedy: followRunaway, times: 2 },
  { when: isStuckWhileSparse, remedy: solveDensely, times: 1 },
  { when: isOutOfScale, remedy: rescale, times: 6 },
  { when: mayBeInfeasible, remedy: restoreFeasibility, times: 1 },
  { when: isStalledOnMovingKink, remedy: finishByReduction, times: 1 },
];

const MOST_RESTARTS = 12;

/** A local minimum, or else the most that can be said near this start. */
export function solveLocally(context: Context, start: Float64Array, random: Random, held?: Support): Outcome {
  let best = smoothIfStuck(context, descend(context, start, random, held));
  /** The last end that proved to be no minimum. Nothing as high is accepted again. */
  let disproved: Outcome | undefined;
  const improve = ({ x, note, isClose, isAfresh }: Restart) => {
    const other = context.run.withNote(note, () =>
      isAfresh ? solveLocally(context.around(x), x, random) : descend(context, x, random),
    );
    if (isClose && isLower(other, best)) disproved = best;
    else if (!isBetter(other, best) || (disproved && !isLower(other, disproved))) return false;
    best = smoothIfStuck(context, other);
    return true;
  };
  // Without convexity, a saddle or a dead end says little about the points around it.
  for (let k = 0; k < MOST_RESTARTS && !context.problem.isConvex; k++)
    if (!restartsFrom(context, best, start, random).some(improve)) break;
  return best;
}

function descend(context: Context, start: Float64Array, random: Random, held?: Support): Outcome {
  const solveAuxiliary = (problem: Problem, note: string, hints?: Search) => {
    const auxiliary = new Context(problem, context.run);
    if (hints) auxiliary.search.adoptHints(hints);
    return context.run.withNote(note, () => solveLocally(auxiliary, problem.start, random));
  };
  const attempt: Attempt = { context, start, random, solveAuxiliary };
  const left = REMEDIES.map(({ times }) => times);
  let outcome = runFramework(context, start, held);
  for (;;) {
    const k = REMEDIES.findIndex(({ when }, k) => left[k] > 0 && when(outcome, attempt));
    if (k < 0) return outcome;
    left[k]--;
    outcome = REMEDIES[k].remedy(outcome, attempt);
  }
}

function isStalledOnMovingKink({ end, separation, support }: Outcome, { context }: Attempt): boolean {
  const isOnGrids = context.run.options.method === "discretization";
  return isOnGrids && end === "stalled" && onMovingKinks(separation, support).some(({ peak }) => peak);
}

function finishByReduction({ separation }: Outcome, { context }: Attempt): Outcome {
  return context.run.withNote("no grid can follow a kink that moves with x", () =>
    reduction(context, separation.x),
  );
}
