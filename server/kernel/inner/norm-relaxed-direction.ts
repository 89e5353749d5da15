import { Inequality } from "../algebra/inequality";
import { QuadraticProgram } from "../algebra/qp";
import { QpEnd } from "../codes";
import { Row } from "../finite/finite-problem";
import { Problem } from "../problem/problem";
import { copyInto, extended, norm, part, unitVector, Vector, zeros } from "../vectors";
import { Units } from "./units";

export class Direction {
  /** `objectiveWeight` is the multiplier of the objective's row. Those of the other rows are written into them. */
  constructor(
    readonly d: Vector,
    readonly z: f64,
    readonly objectiveWeight: f64,
  ) {}
}

// The dual method needs curvature in z too. This much only rescales H by 1 + Z_CURVATURE·z.
const Z_CURVATURE = 1e-6;

/**
 * Algorithm A's subproblem, given K with KᵀK = H⁻¹:
 *
 *     minimise z + ½ dᵀHd   subject to   ∇fᵀd ≤ z + cφ   and   ḡ + ∇gᵀd ≤ ηz on the working set,
 *
 * where ḡ = g − φ at violated points and g elsewhere. Bounds are linear, and are kept exactly.
 */
export function findDirection(
  problem: Problem,
  units: Units,
  x: Vector,
  objectiveGradient: Vector,
  rows: Row[],
  phi: f64,
  eta: f64,
  inverseFactor: Vector,
): Direction | null {
  const n = x.length;
  const factor = zeros((n + 1) * (n + 1));
  for (let i = 0; i < n; i++) copyInto(factor, i * (n + 1), inverseFactor, i * n, n);
  const steepness = Math.max(1, norm(objectiveGradient));
  factor[factor.length - 1] = steepness / Math.sqrt(Z_CURVATURE);

  const program = new QuadraticProgram(factor, unitVector(n + 1, n, 1));
  const objectiveRow = program.add(new Inequality(extended(objectiveGradient, -1), 2 * steepness * phi, 0));
  for (let j = 0; j < rows.length; j++) {
    const value = rows[j].value;
    program.add(new Inequality(extended(rows[j].gradient, -eta), value > 0 ? phi - value : -value, 0));
  }
  for (let i = 0; i < n; i++) {
    if (problem.upper[i] < Infinity)
      program.add(Inequality.onAxis(n + 1, i, 1, (problem.upper[i] - x[i]) / units.variables[i]));
    if (problem.lower[i] > -Infinity)
      program.add(Inequality.onAxis(n + 1, i, -1, (x[i] - problem.lower[i]) / units.variables[i]));
  }
  if (program.solve() !== QpEnd.Solved) return null;
  for (let j = 0; j < rows.length; j++) rows[j].multiplier = program.rows[j + 1].multiplier;
  return new Direction(part(program.y, 0, n), program.y[n], objectiveRow.multiplier);
}
