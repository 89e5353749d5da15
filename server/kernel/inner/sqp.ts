import { mark } from "../arena";
import { InnerEnd, Kind } from "../codes";
import { FiniteProblem, Iterate, Position, Row, PointId, Support } from "../finite/finite-problem";
import { lineariseObjective, linearisePoints, roundingIn, rowAt } from "../finite/linearise";
import { Reader, Writer } from "../message";
import { Residuals } from "../optimality/residuals";
import { Accuracy } from "../problem/accuracy";
import { Subproblem } from "../subproblem/subproblem";
import { Linearisation } from "../tape/derivatives";
import { Vector, zeros } from "../vectors";
import { Merit } from "./merit";
import { Progress } from "./progress";
import { Proximity } from "./proximity";
import { recordIteration } from "./record";
import { hasRunAway } from "./runaway";
import { Move, StepSearch } from "./step-search";
import { TrustRegion } from "./trust-region";

// The shortest share of a step that is worth taking. Where Newton's step is that poor, an exchange step does better.
const LEAST_FRACTION_ON_GRID = 1e-30;
const LEAST_FRACTION_WHEN_REDUCED = 0.2;
const MOST_DAMPINGS = 3;

/** Trust-region SQP with exact second derivatives over a working set. */
export class Sqp {
  readonly merit: Merit;
  private readonly trust: TrustRegion;
  /** The bounds that held the last step: 1 at 2i for the upper bound of variable i, and at 2i + 1 for the lower. */
  private readonly heldBounds: Vector;
  private hasNoStep: bool = false;

  /** `memory` is what an earlier solve of the same framework has learnt, or else empty. */
  constructor(
    private readonly accuracy: Accuracy,
    start: Vector,
    memory: Vector,
  ) {
    const problem = accuracy.problem;
    const count = problem.conditions.length;
    const reader = new Reader(memory);
    const isFirst = memory.length === 0;
    this.merit = isFirst ? new Merit(0, zeros(count), zeros(count)) : Merit.read(reader);
    this.trust = isFirst
      ? TrustRegion.around(problem, start, accuracy.sizes.curved)
      : TrustRegion.read(reader, problem);
    this.heldBounds = isFirst ? zeros(2 * problem.size) : reader.counted();
  }

  get memory(): Vector {
    return this.trust.write(this.merit.write(new Writer())).counted(this.heldBounds).finish();
  }

  /** Moves the position on. */
  solve(finite: FiniteProblem, position: Position, mostIterations: i32, proximity: Proximity): InnerEnd {
    const accuracy = this.accuracy;
    const problem = accuracy.problem;
    const progress = new Progress(accuracy);
    this.trust.reopen(position.iterate.evaluation.x, accuracy.sizes.curved);

    const marked = mark();
    while (true) {
      const here = position.iterate.evaluation;
      const objective = lineariseObjective(problem, here.x);
      if (position.steps > 0 && this.isSolution(finite, position, objective, progress))
        return InnerEnd.Solved;
      if (progress.isIdle) return InnerEnd.Stalled;
      if (progress.isStuck) return InnerEnd.Inconsistent;
      if (position.steps >= mostIterations) return InnerEnd.Limit;

      const rows = rowsOf(finite, position, finite.backbone.concat(finite.tops(position.iterate, -Infinity)));
      const isMet = accuracy.meetAim(rows, here.x);
      if (isMet && accuracy.isOnFloor(here.objective, roundingIn(objective.gradient, rows)))
        return InnerEnd.Solved;
      const move = this.findMove(finite, position.iterate, objective, rows, proximity);
      if (this.hasNoStep) return InnerEnd.Inconsistent;
      position.support = Support.of(rows);
      if (!move) return InnerEnd.Stalled;

      progress.note(
        move,
        this.merit.noise,
        problem.kind === Kind.Nonlinear && this.trust.share(move.step) > 0.99,
      );
      this.trust.update(move.step, move.fraction, move.ratio);
      proximity.update(move);
      recordIteration(problem, here, move.to.evaluation, move.step.change, rows);
      position.iterate = move.to;
      position.steps++;
      if (hasRunAway(problem, move.to.evaluation)) return InnerEnd.Runaway;
      position.tidy(finite, marked, []);
    }
  }

  /** Only the points that are violated or have a multiplier bear on this, so the others are not linearised. */
  private isSolution(
    finite: FiniteProblem,
    position: Position,
    objective: Linearisation,
    progress: Progress,
  ): bool {
    const here = position.iterate.evaluation;
    const rows = rowsOf(finite, position, finite.tops(position.iterate, 0));
    return (
      this.accuracy.meetAim(rows, here.x) &&
      progress.showsSolution(new Residuals(this.accuracy, here, objective, rows))
    );
  }

  /** Leaves the subproblem's multipliers in the rows. Where it has no solution, `hasNoStep` says so. */
  private findMove(
    finite: FiniteProblem,
    here: Iterate,
    objective: Linearisation,
    rows: Row[],
    proximity: Proximity,
  ): Move | null {
    for (let dampings = 0; dampings <= MOST_DAMPINGS; dampings++) {
      const subproblem = new Subproblem(
        this.accuracy,
        here.evaluation,
        objective.gradient,
        rows,
        this.trust.radii,
        this.heldBounds,
        proximity.weight,
      );
      const step = subproblem.solve();
      if (step && proximity.refuses(step)) continue;
      const search = new StepSearch(this.accuracy, finite, here, subproblem, this.merit);
      const proposal = step ? search.propose(step, objective.rounding) : null;
      this.hasNoStep = !proposal;
      if (!step || !proposal) break;
      const move = search.improve(
        proposal,
        this.trust,
        proximity.damps ? LEAST_FRACTION_WHEN_REDUCED : LEAST_FRACTION_ON_GRID,
      );
      if (move || !proximity.shorten(step)) return move;
    }
    return null;
  }
}

/** The working set: the points with multipliers, and the others that are given. */
function rowsOf(finite: FiniteProblem, position: Position, others: PointId[]): Row[] {
  const support = position.support;
  const rows = linearisePoints(finite, position.iterate, others.concat(support.pointIds));
  for (let k = 0; k < support.pointIds.length; k++) {
    const row = rowAt(rows, support.pointIds[k]);
    if (row) row.multiplier += support.multipliers[k];
  }
  return rows;
}
