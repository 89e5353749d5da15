// Where the curvature is steep, no floating-point x brings the gradient to 0. What rounding x explains is excused.

import { inverseFactor, multiplySymmetric } from "../algebra/curvature";
import { Inequality } from "../algebra/inequality";
import { QuadraticProgram } from "../algebra/qp";
import { Row } from "../finite/finite-problem";
import { lagrangianHessian } from "../finite/second-order";
import { Problem } from "../problem/problem";
import { addScaled, blank, copyOf, divide, maxNorm, multiply, Vector, zeros } from "../vectors";

// Relative to x: how far rounding may have moved it, and how far beside it the curvature is taken.
const BLUR = 8 * f64.EPSILON;
const BESIDE = 1e-12;
const PROXIMITY = 1e-14;

export class Blur {
  private readonly hessian: Vector;

  /** The curvature is taken beside x, because at the tip of a norm it is steep enough to excuse any slope. */
  constructor(
    private readonly problem: Problem,
    private readonly x: Vector,
    private readonly rows: Row[],
  ) {
    const beside = blank(x.length);
    for (let i = 0; i < x.length; i++) beside[i] = BESIDE * Math.sqrt(i + 2) * (i & 1 ? -x[i] : x[i]);
    const hessian = lagrangianHessian(problem, problem.along(x, 1, beside), rows);
    this.hessian = hessian.length > 0 ? hessian : zeros(x.length * x.length);
  }

  /** Per variable, the most that the Lagrangian's gradient can change. It costs far less than `change`. */
  bounds(): Vector {
    const n = this.x.length;
    const bounds = zeros(n);
    for (let i = 0; i < n; i++)
      for (let j = 0; j < n; j++) bounds[i] += BLUR * Math.abs(this.hessian[i * n + j] * this.x[j]);
    return bounds;
  }

  /**
   * The change in the Lagrangian's gradient over Newton's step, if that may only round x differently. A steep valley
   * thus excuses no slope along its floor.
   */
  change(objectiveGradient: Vector): Vector {
    const x = this.x;
    const n = x.length;
    const units = blank(n);
    for (let i = 0; i < n; i++) units[i] = BLUR * Math.abs(x[i]);
    const c = copyOf(objectiveGradient);
    for (let j = 0; j < this.rows.length; j++) addScaled(c, this.rows[j].multiplier, this.rows[j].gradient);
    multiply(c, units);
    const scale = maxNorm(c) || 1;
    divide(c, scale);
    const curvature = copyOf(this.hessian);
    for (let i = 0; i < n; i++)
      for (let j = 0; j < n; j++) curvature[i * n + j] *= (units[i] / scale) * units[j];

    const program = new QuadraticProgram(inverseFactor(curvature, n, PROXIMITY, []), c);
    for (let i = 0; i < n; i++) {
      program.add(Inequality.onAxis(n, i, 1, x[i] < this.problem.upper[i] ? 1 : 0));
      program.add(Inequality.onAxis(n, i, -1, x[i] > this.problem.lower[i] ? 1 : 0));
    }
    program.solve();
    multiply(units, program.y);
    const change = blank(n);
    multiplySymmetric(this.hessian, units, 0, change);
    return change;
  }
}
