// Remez's second algorithm, for a linear problem with one active point for each variable, such as a long filter. There the
// reduced problem is a linear program with hardly more rows than variables, which one factorisation solves.

import { vectorOf } from "../../expression/buffers";
import type { Context } from "../context";
import type { Problem } from "../problem";
import type { Run } from "../run";
import { NO_POINTS, isDefined, type Evaluation, type Separation, type SupportPoint } from "../separation";
import { maxDistance } from "../vectors";
import type { Outcome } from "./state";
import { TerminationTest } from "./termination";

/** With fewer variables a first grid costs as little. Discretization keeps to its grids as long as it can afford them. */
const FEWEST_VARIABLES = { reduction: 48, discretization: 600 };
// The first fit has this many points per variable, and so many more in each interval.
const OVERSAMPLING = 1.7;
const EXTRA_POINTS = 24;
// How far its points are drawn towards Chebyshev's: a little for sums of harmonics, and else all the way, for polynomials.
const CLUSTERINGS = { harmonics: 0.15, other: 1 };
// Each of the extra points at an end is this many times nearer to it than the one before.
const CROWDING = 1.6;
const POINTS_AT_END = 6;
const MOST_STEPS = 60;
// The objective of a step may fall short of the one before by this share, for rounding.
const SLIP = 1e-3;

/** Whether the problem is of the kind, as far as its form shows: two-sided conditions along intervals. */
export function suitsMultipleExchange(
  { kind, isSparse, size, blocks, lower, upper }: Problem,
  { options }: Run,
): boolean {
  if (kind !== "linear" || isSparse || size < FEWEST_VARIABLES[options.method]) return false;
  if (options.inner !== "sqp" || options.q !== undefined || options.refine === "uniform") return false;
  if (lower.some((low, i) => low === upper[i])) return false;
  const indexed = blocks.filter(({ set }) => set.axes.length > 0);
  return (
    indexed.some(({ conditions, variableCount }) => conditions.length > 1 && 2 * variableCount >= size) &&
    indexed.every(({ set }) => set.axes.length === 1 && set.cuts.length === 0)
  );
}

/**
 * The error of a least-squares fit alternates often enough to begin with. Each step then solves the problem on the maximisers
 * alone. Undefined where they leave it unbounded, a bound gets in the way, or the steps do not converge.
 */
export function multipleExchange(context: Context, start: Float64Array): Outcome | undefined {
  const { problem, numerics, run } = context;
  const isReduction = run.options.method === "reduction";
  const termination = new TerminationTest(context);
  const grid = firstGrid(problem);
  let separation = context.separate(numerics.fit(start, grid));
  for (let k = 0, lowerBound = -Infinity; k < MOST_STEPS && isDefined(separation); k++) {
    const points = maximisersOf(problem, separation);
    if (points.length < problem.size || points.length > 2 * problem.size) break;
    const { x, multipliers, objective } = numerics.solveOnPoints(separation.x, points);
    const isWithinBounds =
      x.length > 0 && x.every((value, i) => value >= problem.lower[i] && value <= problem.upper[i]);
    if (!isWithinBounds || !(objective >= lowerBound - SLIP * Math.abs(lowerBound))) break;
    lowerBound = objective;

    const before = separation;
    if (k === 0) {
      const label = {
        stage: isReduction ? "phase 1" : "level",
        step: "grid",
        note: "a least-squares fit",
      } as const;
      run.recordRow(problem, { ...label, q: null, points: grid.length }, start, before, before);
    }
    separation = context.separate(x);
    const support = points
      .map((point, j) => ({ ...point, multiplier: multipliers[j] }))
      .filter(({ multiplier }) => multiplier > 0);
    recordStep(context, before, { ...separation, x, objective }, separation, points.length, support);
    // Once the steps stop converging quadratically, only rounding errors are left to level.
    const isLevel = separation.isNearlyMet && separation.shortfallRatio > before.shortfallRatio / 10;
    const outcome =
      termination.review({ end: "solved", separation, support }) ??
      (isLevel && termination.conclude("stalled"));
    if (outcome) return outcome.end === "optimal" ? outcome : undefined;
  }
  return undefined;
}

function recordStep(
  { problem, run }: Context,
  before: Separation,
  end: Evaluation,
  separation: Separation,
  points: number,
  support: readonly SupportPoint[],
): void {
  const { x, objective } = end;
  const stepLength = maxDistance(before.x, x, problem.modelSize);
  const z = objective - before.objective;
  run.recordIteration(problem, x, { objective, violation: 0, stepLength, z, workingSet: points });
  if (run.hooks.onFrame) run.recordFrame(problem, x, support);
  const isReduction = run.options.method === "reduction";
  const label = isReduction
    ? ({ stage: "phase 2", step: "newton" } as const)
    : ({ stage: "level", step: "grid" } as const);
  run.recordRow(problem, { ...label, q: null, points }, before.x, end, separation);
}

function maximisersOf({ conditions }: Problem, { peaks }: Separation): SupportPoint[] {
  return conditions.flatMap((condition) =>
    peaks[condition.id].map(({ at }) => ({ condition, at, multiplier: 0 })),
  );
}

/** The points of the fit, with their weights as multipliers. The conditions on one interval take turns. */
function firstGrid({ blocks, size }: Problem): SupportPoint[] {
  const lengthOf = ({ set: { axes } }: Problem["blocks"][0]) =>
    axes.length > 0 ? axes[0].high - axes[0].low : 0;
  const total = blocks.reduce((sum, block) => sum + lengthOf(block), 0);
  return blocks.flatMap((block) => {
    const { set, conditions, tape } = block;
    if (set.axes.length === 0) {
      const equalities = conditions.filter(({ equalitySide }) => equalitySide > 0);
      return equalities.map((condition) => ({ condition, at: NO_POINTS, multiplier: Math.sqrt(size) }));
    }
    const count = Math.ceil((OVERSAMPLING * size * lengthOf(block)) / total) + EXTRA_POINTS;
    const clustering =
      CLUSTERINGS[tape.instructions.some(({ harmonics }) => harmonics > 0) ? "harmonics" : "other"];
    const shares = sharesOf(count, clustering);
    const [{ low, high }] = set.axes;
    return conditions.flatMap((condition, turn) =>
      shares
        .filter((_, k) => k % conditions.length === turn)
        .map((share) => ({
          condition,
          at: vectorOf([Math.min(high, low + share * (high - low))]),
          multiplier: 1,
        })),
    );
  });
}

/** Points of [0, 1], crowded at the ends, where an error turns fastest. */
function sharesOf(count: number, clustering: number): number[] {
  const spread = Array.from({ length: count + 1 }, (_, k) => {
    const even = k / count;
    return (1 - clustering) * even + (clustering * (1 - Math.cos(Math.PI * even))) / 2;
  });
  const near = Array.from({ length: POINTS_AT_END }, (_, k) => (2.5 * spread[1]) / CROWDING ** k);
  return [...spread, ...near, ...near.map((share) => 1 - share)].sort((a, b) => a - b);
}
