// Where the curvature is steep, no floating-point x brings the gradient to 0. What rounding x explains is excused.

import { inverseFactor } from "../algebra/curvature";
import { Inequality } from "../algebra/inequality";
import { QuadraticProgram } from "../algebra/qp";
import { Row } from "../finite/finite-problem";
import { lagrangianHessian } from "../finite/second-order";
import { Conditioning } from "../problem/conditioning";
import { Problem } from "../problem/problem";
import {
  Vector,
  addScaledAt,
  blank,
  copyInto,
  copyOf,
  divide,
  maxNorm,
  multiply,
  part,
  zeros,
} from "../vectors";

// Relative to x: how far rounding may have moved it, and how far beside it the curvature is taken.
const RESOLUTION = 8 * f64.EPSILON;
const BESIDE = 1e-12;
const PROXIMITY = 1e-14;

/** The Lagrangian's curvature over the steps that only round x differently, by the conditioned variables. */
export class RoundingSteps {
  private readonly units: Vector;
  /** Row i is the change in the gradient over the i-th unit. */
  private readonly changes: Vector;

  /** The curvature is taken beside x, because at the tip of a norm it is steep enough to excuse any slope. */
  constructor(
    private readonly problem: Problem,
    private readonly conditioning: Conditioning,
    private readonly x: Vector,
    rows: Row[],
  ) {
    const n = x.length;
    const units = (this.units = blank(n));
    const beside = blank(n);
    for (let i = 0; i < n; i++) {
      units[i] = RESOLUTION * Math.abs(x[i]);
      beside[i] = BESIDE * Math.sqrt(i + 2) * (i & 1 ? -x[i] : x[i]);
    }
    conditioning.fill(units, RESOLUTION * conditioning.cancellation(x));
    const hessian = lagrangianHessian(
      problem,
      problem.along(x, 1, beside),
      rows,
      conditioning.directions(units),
    );
    const changes = (this.changes = hessian.length > 0 ? hessian : zeros(n * n));
    for (let i = 0; i < n; i++) {
      const change = part(changes, i * n, n);
      if (conditioning.isNone) divide(change, 1 / units[i]);
      conditioning.pullBack(change);
      copyInto(changes, i * n, change, 0, n);
    }
  }

  /** Per variable, the most that the gradient can change. It costs far less than `newtonChange`. */
  mostChange(): Vector {
    const n = this.x.length;
    const bounds = zeros(n);
    for (let i = 0; i < n; i++) for (let j = 0; j < n; j++) bounds[j] += Math.abs(this.changes[i * n + j]);
    return bounds;
  }

  /** The change in the gradient over Newton's step, cut short to the units. A steep valley excuses no slope along its floor. */
  newtonChange(gradient: Vector): Vector {
    const x = this.x;
    const n = x.length;
    const c = copyOf(gradient);
    multiply(c, this.units);
    const scale = maxNorm(c) || 1;
    divide(c, scale);
    const curvature = copyOf(this.changes);
    for (let i = 0; i < n; i++) for (let j = 0; j < n; j++) curvature[i * n + j] *= this.units[j] / scale;

    const program = new QuadraticProgram(inverseFactor(curvature, n, PROXIMITY, []), c);
    const isMixed = this.conditioning.fill(zeros(n), 1);
    for (let i = 0; i < n; i++) {
      program.add(Inequality.onAxis(n, i, 1, x[i] < this.problem.upper[i] ? 1 : isMixed[i]));
      program.add(Inequality.onAxis(n, i, -1, x[i] > this.problem.lower[i] ? 1 : isMixed[i]));
    }
    program.solve();
    const change = zeros(n);
    for (let i = 0; i < n; i++) addScaledAt(change, 0, program.y[i], this.changes, i * n, n);
    return change;
  }
}
