import { Shape } from "../../../kernel/codes";
import { ACCEPTED_GAP, ACCEPTED_STATIONARITY, AIM, LEAST_STATIONARITY } from "../../../kernel/tolerances";
import type * as records from "../../wasm/records";
import { Numerics, type GridOutcome, type InnerOutcome, type ReducedOutcome } from "../bridge/numerics";
import type { Problem } from "../problem";
import { Refusal } from "../refusal";
import type { Run } from "../run";
import { NO_POINTS, isUndefined, type Evaluation, type Separation, type Support } from "../separation";
import { FiniteProblem } from "./finite-problem";
import { Functions, type Points } from "./functions";
import { solveByInteriorPoint, type Solution } from "./interior-point";
import { NewtonSystem } from "./interior-point/newton-system";
import { gridPoints, multipliersIn, supportPoints } from "./points";
import { ReducedProblem, type History } from "./reduced";
import { Residuals } from "./residuals";
import { solveBySimplex } from "./simplex";
import { sizesAround, type Sizes } from "./sizes";

/** Past this many multiplications per factorisation, the simplex method is likely to be the faster. */
const MOST_WORK_IF_LINEAR = 1e9;

interface KeptSolution extends Solution {
  readonly rows: Points;
  /** The same, after they have followed their maximisers. */
  readonly points: Points;
  readonly history?: History;
}

/** The solution behind a support, with the multipliers that were too small to be part of it. */
const solutions = new WeakMap<Support, KeptSolution>();

/** The operations on a large problem. The kernel still searches the continuum, and all else is sparse. */
export class SparseNumerics extends Numerics {
  private readonly measured: Sizes;
  /** A grid's solution is judged on the same points. */
  private latest?: Functions;

  constructor(
    problem: Problem,
    private readonly run: Run,
    centre: Float64Array,
  ) {
    const sizes = sizesAround(problem, run, centre);
    super(problem, run, centre, [], sizes);
    this.measured = sizes;
  }

  override solveGrid(x: Float64Array, plan: records.GridPlan, support: Support): GridOutcome {
    const { problem } = this;
    const points = gridPoints(problem, plan);
    const size = points.at.length;
    const functions = this.functionsAt(x, points);
    const fault = points.at.findIndex((_, k) => isUndefined(functions.valueOf(k)));
    if (fault >= 0) return { size, fault: { condition: points.conditions[fault], at: points.at[fault] } };
    if (!Number.isFinite(functions.objectiveValue)) return { size };

    const solution = this.solveFinite(functions, x, support);
    return {
      size,
      inner: this.outcomeAt({ ...solution, rows: points, points }, evaluationAt(functions, solution.x)),
    };
  }

  /** One Newton step, whose subproblem has the model's own functions of x. */
  override solveReduced(from: Separation, _: records.Sampling, support: Support): ReducedOutcome {
    const last = solutions.get(support);
    const before = last?.rows ?? supportPoints(support).points;
    const reduced = new ReducedProblem(this.problem, from, support, before, last?.history);
    const { points, bends, history } = reduced;
    const functions = new Functions(this.problem, points, () => this.run.checkpoint(), bends);
    functions.levelBendsAt(from.x);
    const solution = this.solveFinite(functions, from.x, support);
    const iterate = evaluationAt(functions, solution.x);
    const inner = this.outcomeAt(
      { ...solution, rows: points, points: reduced.pointsAfter(functions), history },
      iterate,
    );
    return { size: points.at.length, damping: 0, inner };
  }

  /** The rows of a step include all those before, so no step loses ground. */
  override isSetback(): boolean {
    return false;
  }

  override judge(at: Separation, support: Support): records.Judgement {
    const { tolerance } = this.run.options;
    if (at.objective - this.problem.floor <= at.objectiveAim)
      return { stationarity: 0, gapRatio: 0, isAcceptable: true, multipliers: NO_POINTS };
    const solution = solutions.get(support);
    const { points, multipliers } = solution ?? supportPoints(support);
    const functions = this.functionsAt(at.x, points, solution?.widths);
    functions.program.differentiate();
    const unit = at.objectiveAim / (AIM * tolerance);
    const residuals = new Residuals(functions, this.measured, multipliers, unit, tolerance);
    const stationarity =
      solution?.end === "solved" ? residuals.stationarityBeyondRounding : residuals.stationarity;
    // A violation anywhere has yet to be paid for.
    const gap = support.reduce(
      (sum, { condition, multiplier }) => sum + multiplier * Math.max(0, at.worst[condition.id]),
      residuals.gap,
    );
    const gapRatio = gap / residuals.gapAim;
    const isStationary = stationarity <= ACCEPTED_STATIONARITY * Math.max(tolerance, LEAST_STATIONARITY);
    return {
      stationarity,
      gapRatio,
      isAcceptable: isStationary && gapRatio <= ACCEPTED_GAP,
      multipliers: NO_POINTS,
    };
  }

  /** The inertia of the last Newton system shows a minimum, but no way down from any other point. */
  override curvatureAt(_: Evaluation, __: Float64Array, support: Support): records.CurvatureReply {
    return {
      shape: solutions.get(support)?.isStrict ? Shape.Positive : Shape.Singular,
      direction: NO_POINTS,
    };
  }

  override pushesAt(x: Float64Array, support: Support): { sums: Float64Array; terms: Float64Array } {
    const { points, multipliers } = supportPoints(support);
    const functions = this.functionsAt(x, points);
    const { program } = functions;
    program.differentiate();
    const weights = () => functions.lagrangian(multipliers, 0);
    return { sums: program.sweepBack(weights()), terms: program.sweepMagnitudesBack(weights()) };
  }

  private functionsAt(x: Float64Array, points: Points, widths?: Float64Array): Functions {
    if (this.latest?.points !== points) this.latest = undefined;
    const functions = (this.latest ??= new Functions(this.problem, points, () => this.run.checkpoint()));
    functions.norms.roundOff(widths ?? new Float64Array(functions.norms.count));
    functions.program.evaluate(x);
    return functions;
  }

  private outcomeAt(solution: KeptSolution, iterate: Evaluation): InnerOutcome {
    const { end, steps, active, multipliers, points } = solution;
    const support = active.map((k) => {
      const { id } = points.conditions[k];
      const condition = this.problem.conditions[multipliers[k] < 0 ? id + 1 : id];
      return { condition, at: points.at[k], multiplier: Math.abs(multipliers[k]) };
    });
    solutions.set(support, solution);
    return { end, steps, iterate, support };
  }

  private solveFinite(functions: Functions, start: Float64Array, support: Support): Solution {
    const { problem, run } = this;
    const { points, isLinear } = functions;
    run.hooks.onProgress?.(`Solving on ${points.at.length.toLocaleString("en")} points`);
    const isWarm = support.length > 0 && (solutions.get(support)?.end ?? "solved") === "solved";
    const held = isWarm ? multipliersIn(points, support, problem.conditions.length) : undefined;
    const x = held ? start : withEpigraphsMet(functions, start);
    const finite = new FiniteProblem(functions, this.measured, x);
    let made: NewtonSystem | undefined;
    const newtonSystem = () => (made ??= new NewtonSystem(finite, () => run.checkpoint()));
    if (isLinear && (problem.isWide || newtonSystem().work > MOST_WORK_IF_LINEAR)) {
      const solution = solveBySimplex(finite, run, x);
      if (solution) return solution;
    }
    const system = newtonSystem();
    if (system.work === Infinity) {
      const message =
        "The variables are so interlinked that the solver's matrices do not fit in memory; use fewer of them, or constraints that each tie together only neighbouring ones.";
      throw new Refusal("too-dense", message, { position: null });
    }
    let solution = solveByInteriorPoint(finite, system, run, x, held);
    if (held && solution.end !== "solved") solution = solveByInteriorPoint(finite, system, run, x);
    const isStuck = solution.end === "stalled" || solution.end === "limit";
    return (isLinear && isStuck && solveBySimplex(finite, run, x)) || solution;
  }
}

/** x with each epigraph variable raised as far as its rows ask, at the point at which they have been evaluated. */
function withEpigraphsMet(functions: Functions, x: Float64Array): Float64Array {
  const errors = functions.program.roundingErrors();
  const raised = x.slice();
  functions.points.conditions.forEach(({ epigraph }, k) => {
    const excess = functions.valueOf(k) + errors[functions.rows[k]];
    if (epigraph !== undefined && excess < Infinity)
      raised[epigraph] = Math.max(raised[epigraph], x[epigraph] + excess);
  });
  return raised;
}

function evaluationAt(functions: Functions, found: Float64Array): Evaluation {
  const { program, problem, points } = functions;
  program.evaluate(found);
  const x = withEpigraphsMet(functions, found);
  program.evaluate(x);
  const worst = new Float64Array(problem.conditions.length).fill(-Infinity);
  points.conditions.forEach(({ id, equalitySide }, k) => {
    worst[id] = Math.max(worst[id], functions.valueOf(k));
    if (equalitySide > 0) worst[id + 1] = Math.max(worst[id + 1], -functions.valueOf(k));
  });
  return {
    x,
    worst,
    lift: new Float64Array(worst.length),
    objective: program.values[functions.ownObjective],
  };
}
