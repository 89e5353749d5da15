import { Matrix, SingularValueDecomposition } from "ml-matrix";
import type { Context } from "../context";
import type { Outcome } from "../frameworks/state";
import { isDefined, supportIn, type Peak, type SupportPoint, type Separation } from "../separation";
import { displaced, sizesAt } from "./points";

// How far inside its domain an argument is put, in rounding errors. A root makes much of even one.
const CLEARANCES = [0, 0.25, 1, 4, 16, 256];
// In units of the variables' sizes: a step from an edge over which a root shows its slope above its rounding errors.
const INWARD = 1e-12;

const MOST_WORK = 3e7;

type Edge = SupportPoint & { readonly peak: Peak };

/** The solution of a smoothed problem, as a point of the problem itself. */
export class Projection {
  /** Its support lacks the edges, which mean nothing to the user. */
  readonly outcome: Outcome;
  private readonly edges: Edge[];
  /** Of the edges' gradients, by the variables in units of their sizes. */
  private readonly lengths: number[];
  private readonly normals?: SingularValueDecomposition;

  /** Its matrices are dense, and their decomposition cannot be stopped. */
  static isAffordable({ problem }: Context, smooth: Context, found: Outcome): boolean {
    return edgesAt(smooth, found, problem.conditions.length).length ** 2 * problem.size <= MOST_WORK;
  }

  constructor(
    private readonly context: Context,
    smooth: Context,
    private readonly found: Outcome,
  ) {
    const { problem } = context;
    const { x } = found.separation;
    this.edges = edgesAt(smooth, found, problem.conditions.length);
    const sizes = sizesAt(problem, x).map((size, i) =>
      x[i] > problem.lower[i] && x[i] < problem.upper[i] ? size : 0,
    );
    const { gradients } = smooth.numerics.slopesAt(x, this.edges);
    const rows = gradients.map((gradient) => Array.from(gradient, (slope, i) => slope * sizes[i]));
    this.lengths = rows.map((row) => Math.hypot(...row) || 1);
    if (rows.length > 0)
      this.normals = new SingularValueDecomposition(new Matrix(rows).divColumnVector(this.lengths), {
        autoTranspose: true,
      });
    this.outcome = {
      ...found,
      separation: this.separateOnEdges(),
      support: supportIn(problem, found.support),
    };
  }

  /** How much the smoothing changes the Lagrangian here, in units of the accuracy aimed at. */
  discrepancy(): number {
    const { separation, support } = this.outcome;
    let sum = Math.abs(separation.objective - this.found.separation.objective);
    for (const {
      condition: { id },
      multiplier,
    } of support)
      sum += multiplier * Math.abs(separation.worst[id] - this.found.separation.worst[id]);
    return sum / this.accuracy();
  }

  /** A root is steeper at its edge than its chord, and may lead down from there although the chord does not. */
  fallsInward(): boolean {
    const { separation } = this.outcome;
    const floor = this.lagrangianAt(separation) - this.accuracy();
    return this.edges.some((_, k) => {
      const inside = this.moved(
        separation.x,
        this.edges.map((_, j) => (j === k ? INWARD : 0)),
      );
      return this.lagrangianAt(this.context.separateOnce(inside)) < floor;
    });
  }

  /** The solution meets the edges only within the tolerance, so the shortest step puts it on them, and just inside. */
  private separateOnEdges(): Separation {
    for (let k = 0; ; k++) {
      const depths = this.edges.map(
        ({ peak }, j) => (peak.value + CLEARANCES[k] * peak.rounding) / this.lengths[j],
      );
      const separation = this.context.separate(this.moved(this.found.separation.x, depths));
      if (isDefined(separation) || !this.normals || k === CLEARANCES.length - 1) return separation;
    }
  }

  /** x, taken so much further inside each of the edges. */
  private moved(x: Float64Array, depths: number[]): Float64Array {
    const step = this.normals?.solve(Matrix.columnVector(depths));
    return step ? displaced(this.context.problem, x, -1, (i) => step.get(i, 0)) : x;
  }

  private lagrangianAt({ objective, worst }: Separation): number {
    return this.outcome.support.reduce(
      (sum, { condition, multiplier }) => sum + multiplier * worst[condition.id],
      objective,
    );
  }

  private accuracy(): number {
    const { separation, support } = this.outcome;
    return support.reduce(
      (sum, { condition, multiplier }) =>
        sum + multiplier * (separation.peaks[condition.id][0]?.rounding ?? 0),
      separation.objectiveAim + this.context.numerics.slopesAt(separation.x, []).objectiveRounding,
    );
  }
}

/** The points at which the conditions from the `first` on are violated or hold the solution back. */
function edgesAt({ problem }: Context, { separation, support }: Outcome, first: number): Edge[] {
  return problem.conditions.slice(first).flatMap((condition) => {
    const isPressed = support.some((point) => point.condition === condition);
    const margin = isPressed ? separation.margins[condition.id].aim : 0;
    return separation.peaks[condition.id]
      .filter(({ value, rounding }) => value >= -Math.max(margin, rounding))
      .map((peak) => ({ condition, at: peak.at, peak, multiplier: 0 }));
  });
}
