import { copyOf } from "../../expression/buffers";
import { Context } from "../context";
import { judge } from "../frameworks/optimality";
import type { Outcome } from "../frameworks/state";
import type { Problem } from "../problem";
import { holdsFarOut, isDefined, isEmpty, type Separation } from "../separation";
import { maxOf } from "../vectors";
import { rerun, type Attempt } from "./attempt";
import { sizesAt } from "./points";
import { RESCALED } from "./rescale";

// A ray is followed in steps of this factor, for as long as doubles can hold its points.
const RAY_STEP = 1e20;
const LARGEST = 1e280;
// Past this size a square overflows, so that a solve may stop for no other reason.
const OVERFLOWING = 1e150;

/**
 * A large number is no evidence: the answer may be that large. So this follows the runaway to the end of the doubles,
 * along a ray if the conditions allow and else by solving on, and calls it unbounded only if the objective keeps falling.
 */
export function followRunaway(first: Outcome, attempt: Attempt): Outcome {
  const { problem } = attempt.context;
  // A maximum over no points is −∞, which the verdict puts down to its `where`.
  if (problem.stages.some((stage) => isEmpty(stage, first.separation))) return { ...first, end: "unbounded" };
  const path = [first.separation];
  let outcome = first;
  while (outcome.end === "runaway" && furthestOf(problem, outcome.separation) < LARGEST) {
    const { separation, support } = outcome;
    if (problem.floor === -Infinity && fallsAlongRay(attempt.context, separation))
      return { ...first, end: "unbounded" };
    attempt.context = attempt.context.around(separation.x);
    outcome = rerun(attempt.context, RESCALED, separation.x, support);
    if (!(outcome.separation.objective < separation.objective)) break;
    if (outcome.end === "runaway") path.push(outcome.separation);
  }
  const last = path[path.length - 1];
  const isAtEnd = furthestOf(problem, last) > OVERFLOWING && outcome.end !== "optimal";
  if (isAtEnd && problem.floor === -Infinity && fallsSteadily(path)) return { ...first, end: "unbounded" };
  return outcome.end === "runaway" || !isDefined(outcome.separation)
    ? { end: "stalled", separation: last, support: [] }
    : outcome;
}

function furthestOf({ modelSize }: Problem, { x, objective }: Separation): number {
  return Math.max(-objective, maxOf(x.subarray(0, modelSize).map(Math.abs)));
}

function fallsAlongRay(context: Context, from: Separation): boolean {
  const { problem } = context;
  const runners = new Set(runnersAt(problem, from.x));
  const path = [from];
  for (let last = from; furthestOf(problem, last) < LARGEST; path.push(last)) {
    const next = context.separateOnce(last.x.map((value, i) => (runners.has(i) ? RAY_STEP * value : value)));
    if (!isDefined(next)) {
      const hasOverflowed =
        next.objective === -Infinity || furthestOf(problem, last) * RAY_STEP > OVERFLOWING;
      return hasOverflowed && holdsFarOut(path.length > 1 ? last : next, from) && fallsSteadily(path);
    }
    if (!holdsFarOut(next, from) || !(next.objective < last.objective)) return false;
    last = next;
  }
  return fallsSteadily(path);
}

/** An objective that only nears a limit falls by ever less. A logarithm falls by about the same amount each time. */
function fallsSteadily(path: Separation[]): boolean {
  const falls = path.slice(1).map(({ objective }, k) => path[k].objective - objective);
  return falls.every((fall, k) => k === 0 || fall > falls[k - 1] / 2);
}

/** The variables that have gone furthest where no bound stops them. */
export function runnersAt({ start, typical, modelSize, lower, upper }: Problem, x: Float64Array): number[] {
  const moves = x.subarray(0, modelSize).map((value, i) => {
    const isFree = !Number.isFinite(value > start[i] ? upper[i] : lower[i]);
    return isFree ? Math.abs(value - start[i]) / typical[i] : 0;
  });
  // A path such as y = x² takes one variable only the square root as far as the other.
  const least = maxOf(moves) ** 0.45;
  return [...moves.keys()].filter((i) => moves[i] > 0 && moves[i] >= least);
}

// The half-widths of the boxes around the start, in units of the variables' sizes.
const REACHES = [1e1, 1e3, 1e5, 1e7, 1e9, 1e12, 1e15];

/**
 * For a model whose grids all run away, although the continuum does not bear them out: solves it within wider and
 * wider boxes, until the box no longer matters. This keeps the iterates where rounding cannot hide a violation.
 */
export function solveInBoxes(_: Outcome, { context, start }: Attempt): Outcome {
  const { problem, run } = context;
  const sizes = sizesAt(problem, start);
  const solveWithin = (reach: number): Outcome => {
    const bound = (limit: number, i: number, sign: number) =>
      i < problem.modelSize ? sign * Math.min(sign * limit, sign * start[i] + reach * sizes[i]) : limit;
    const lower = problem.lower.map((limit, i) => bound(limit, i, -1));
    const upper = problem.upper.map((limit, i) => bound(limit, i, 1));
    const boxed = new Context(
      { ...problem, lower, upper, typical: copyOf(problem.typical) },
      run,
      context.search,
    );
    return rerun(boxed, "within a box, because the grids were unbounded", start);
  };
  for (let k = 0; ; k++) {
    const outcome = solveWithin(REACHES[k]);
    const isWidest = k === REACHES.length - 1;
    if (outcome.end === "inconsistent" && !isWidest) continue;
    if (outcome.end !== "optimal") return outcome;
    if (judge(context, outcome.separation, outcome.support).residuals.isAcceptable) return outcome;
    if (isWidest) return { ...outcome, end: "runaway" };
  }
}
