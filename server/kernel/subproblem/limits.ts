import { Inequality } from "../algebra/inequality";
import { Kind } from "../codes";
import { Problem } from "../problem/problem";
import { Vector } from "../vectors";
import { LocalBasis } from "./local-basis";

const RADIUS = -1;

/** A row that keeps one variable within its bound or its trust radius. */
export class Limit {
  /** `bound` is 2i for the upper bound of variable i, 2i + 1 for the lower, or RADIUS. */
  constructor(
    readonly inequality: Inequality,
    readonly bound: i32,
  ) {}

  get isBound(): bool {
    return this.bound !== RADIUS;
  }

  /** Whether it is a bound that stops the step. */
  get holds(): bool {
    return this.isBound && this.inequality.active;
  }
}

export function limitsOf(problem: Problem, x: Vector, basis: LocalBasis): Limit[] {
  const limits: Limit[] = [];
  const isMixed = !basis.sizes.curved.isNone;
  for (let bound = 0; bound < 2 * x.length; bound++) {
    const i = bound >> 1;
    const room = bound & 1 ? x[i] - problem.lower[i] : problem.upper[i] - x[i];
    const sign: f64 = bound & 1 ? -1 : 1;
    const hasRadius = problem.isCurved(i) && problem.kind === Kind.Nonlinear;
    // Along one axis, the nearer of the two is enough.
    const isBoundNearer = !hasRadius || room <= basis.units[i];
    if (room < Infinity && (isBoundNearer || isMixed))
      limits.push(new Limit(new Inequality(basis.axis(i, sign), room, 0), bound));
    if (hasRadius && (!isBoundNearer || isMixed))
      limits.push(new Limit(Inequality.onAxis(x.length, i, sign, 1), RADIUS));
  }
  return limits;
}
