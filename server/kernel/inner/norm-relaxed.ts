// The paper's Algorithm A, a norm-relaxed method of feasible directions. docs/paper.md says where it departs from the paper.

import { mark } from "../arena";
import { InnerEnd, NONE } from "../codes";
import { Iterate, Position, Row, PointId, Support } from "../finite/finite-problem";
import { Grid } from "../finite/grid";
import { lineariseObjective, linearisePoints, rowAt } from "../finite/linearise";
import { isDefined } from "../problem/evaluation";
import { addScaled, clamp, copyOf, dot, norm, Vector } from "../vectors";
import { DampedBfgs } from "./bfgs";
import { Direction, findDirection } from "./norm-relaxed-direction";
import { recordIteration } from "./record";
import { hasRunAway } from "./runaway";
import { Units } from "./units";

const ARMIJO = 0.1;
const LEAST_ETA = 1e-3;
// The working set takes the grid's local maximisers within this distance of the largest violation.
const NEAR: f64 = 1;
// A step this short, forced by a point outside the working set, says nothing about curvature.
const TINY_STEP = 1e-3;
const SHORTEST_STEP = 4 * f64.EPSILON;

class Trial {
  /** `blocker` is the point that ruled out the last trial before this one, or NONE. */
  constructor(
    readonly to: Iterate | null,
    readonly length: f64,
    readonly blocker: PointId,
  ) {}
}

export function solveNormRelaxed(
  grid: Grid,
  position: Position,
  units: Units,
  tolerance: f64,
  mostIterations: i32,
): InnerEnd {
  const problem = grid.problem;
  const hessian = new DampedBfgs(problem.size);
  let eta: f64 = 1;
  const marked = mark();
  let kept = grid.ends();

  for (let k = 0; k < mostIterations; k++) {
    const here = position.iterate;
    const x = here.evaluation.x;
    const phi = units.violationAt(here.evaluation);
    const rows = units.rows(
      linearisePoints(grid, here, kept.concat(topsAbove(grid, here, units, phi - NEAR))),
    );
    const gradient = units.gradient(lineariseObjective(problem, x).gradient, units.objective);
    const direction = findDirection(problem, units, x, gradient, rows, phi, eta, hessian.inverseFactor());
    if (!direction) return InnerEnd.Stalled;
    const weight = direction.objectiveWeight;
    position.support = units.support(rows, weight);

    const isStationary = phi === 0 && (norm(direction.d) <= tolerance || Math.abs(direction.z) <= tolerance);
    const trial = isStationary
      ? new Trial(null, 0, NONE)
      : searchLine(grid, units, here, direction, dot(gradient, direction.d), eta);
    const to = trial.to;
    recordIteration(
      problem,
      here.evaluation,
      to ? to.evaluation : here.evaluation,
      direction.z * units.objective,
      rows,
    );
    const isBlockedFromOutside = trial.blocker !== NONE && !rowAt(rows, trial.blocker);
    if (to) {
      if (!isBlockedFromOutside || trial.length > TINY_STEP)
        updateHessian(hessian, grid, units, here, to, gradient, weight, rows);
      position.iterate = to;
      eta = units.violationAt(to.evaluation) > 0 ? 1 : clamp(norm(direction.d), LEAST_ETA, 1);
      if (hasRunAway(problem, to.evaluation)) return InnerEnd.Runaway;
    } else if (!isBlockedFromOutside) {
      return isStationary ? InnerEnd.Solved : phi > 0 ? InnerEnd.Inconsistent : InnerEnd.Stalled;
    }

    // Where a constraint is 0 on a whole stretch, no step at all may be possible until more of it is known.
    kept = trial.blocker === NONE ? [] : [trial.blocker];
    for (let j = 0; j < rows.length; j++) if (!to || rows[j].multiplier > 0) kept.push(rows[j].pointId);
    kept = position.tidy(grid, marked, kept);
  }
  return InnerEnd.Limit;
}

function topsAbove(grid: Grid, here: Iterate, units: Units, floor: f64): PointId[] {
  const tops: PointId[] = [];
  for (let id = 0; id < units.conditions.length; id++)
    grid.collectTops(here, grid.problem.conditions[id], floor * units.conditions[id], tops);
  return tops;
}

/** Halves the step until, on all of the grid, satisfied points stay so and φ, or else f, falls enough. */
function searchLine(
  grid: Grid,
  units: Units,
  here: Iterate,
  direction: Direction,
  slope: f64,
  eta: f64,
): Trial {
  const from = here.evaluation;
  const phi = units.violationAt(from);
  const step = units.step(direction.d);
  let blocker = NONE;
  for (let length: f64 = 1; length >= SHORTEST_STEP && direction.z < 0; length /= 2) {
    const to = grid.evaluate(grid.problem.along(from.x, length, step), here, here);
    if (!isDefined(to.evaluation)) continue;
    const ceiling = Math.max(0, phi + ARMIJO * length * eta * direction.z);
    const offender = grid.worstOffender(here, to, ceiling, units.conditions);
    const objective = to.evaluation.objective;
    const descends =
      phi > 0 ||
      (objective < from.objective && objective <= from.objective + ARMIJO * length * slope * units.objective);
    if (offender === NONE && descends) return new Trial(to, length, blocker);
    if (offender !== NONE) blocker = offender;
  }
  return new Trial(null, 0, blocker);
}

/** By the change in the gradient of the Lagrangian, with `weight` on the objective and the rows' multipliers. */
function updateHessian(
  hessian: DampedBfgs,
  grid: Grid,
  units: Units,
  from: Iterate,
  to: Iterate,
  gradient: Vector,
  weight: f64,
  rows: Row[],
): void {
  const change = units.gradient(lineariseObjective(grid.problem, to.evaluation.x).gradient, units.objective);
  for (let i = 0; i < change.length; i++) change[i] = weight * (change[i] - gradient[i]);
  const after = units.rows(linearisePoints(grid, to, Support.of(rows).pointIds));
  for (let j = 0; j < after.length; j++) {
    const before = rowAt(rows, after[j].pointId)!;
    addScaled(change, before.multiplier, after[j].gradient);
    addScaled(change, -before.multiplier, before.gradient);
  }
  const step = copyOf(to.evaluation.x);
  for (let i = 0; i < step.length; i++) step[i] = (step[i] - from.evaluation.x[i]) / units.variables[i];
  hessian.update(step, change);
}
