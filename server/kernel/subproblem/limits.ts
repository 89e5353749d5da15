import { Inequality } from "../algebra/inequality";
import { Kind } from "../codes";
import { Problem } from "../problem/problem";
import { Vector } from "../vectors";
import { LocalBasis } from "./local-basis";

const RADIUS = -1;

/** A row that keeps one variable within its bound or its trust radius, whichever is nearer. */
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
  for (let bound = 0; bound < 2 * x.length; bound++) {
    const i = bound >> 1;
    const room = bound & 1 ? x[i] - problem.lower[i] : problem.upper[i] - x[i];
    const radius = problem.isCurved(i) && problem.kind === Kind.Nonlinear ? basis.units[i] : Infinity;
    if (Math.min(room, radius) === Infinity) continue;
    const inequality = new Inequality(basis.axis(i, bound & 1 ? -1 : 1), Math.min(room, radius), 0);
    limits.push(new Limit(inequality, room <= radius ? bound : RADIUS));
  }
  return limits;
}
