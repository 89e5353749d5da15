import { Matrix, SingularValueDecomposition } from "ml-matrix";
import type { Context } from "../context";
import type { Outcome } from "../frameworks/state";
import { isDefined, supportIn, type Peak, type SupportingSite, type Survey } from "../standing";
import { displaced, sizesAt } from "./points";

// How far inside its domain an argument is put, in rounding errors. A root makes much of even one.
const CLEARANCES = [0, 0.25, 1, 4, 16, 256];
// In units of the variables' sizes: a step from an edge over which a root shows its slope above its rounding errors.
const INWARD = 1e-12;

type Edge = SupportingSite & { readonly peak: Peak };

/** The solution of a softened problem, as a point of the problem itself. */
export class Landing {
  /** Its support lacks the edges, which mean nothing to the user. */
  readonly outcome: Outcome;
  private readonly edges: Edge[];
  /** Of the edges' gradients, by the variables in units of their sizes. */
  private readonly lengths: number[];
  private readonly normals?: SingularValueDecomposition;

  constructor(
    private readonly context: Context,
    soft: Context,
    private readonly found: Outcome,
  ) {
    const { problem } = context;
    const { x } = found.survey;
    this.edges = edgesAt(soft, found, problem.conditions.length);
    const sizes = sizesAt(problem, x).map((size, i) =>
      x[i] > problem.lower[i] && x[i] < problem.upper[i] ? size : 0,
    );
    const { gradients } = soft.numerics.slopesAt(x, this.edges);
    const rows = gradients.map((gradient) => Array.from(gradient, (slope, i) => slope * sizes[i]));
    this.lengths = rows.map((row) => Math.hypot(...row) || 1);
    if (rows.length > 0)
      this.normals = new SingularValueDecomposition(new Matrix(rows).divColumnVector(this.lengths), {
        autoTranspose: true,
      });
    this.outcome = { ...found, survey: this.surveyOnEdges(), support: supportIn(problem, found.support) };
  }

  /** How much the softening changes the Lagrangian here, in units of the accuracy aimed at. */
  discrepancy(): number {
    const { survey, support } = this.outcome;
    let sum = Math.abs(survey.objective - this.found.survey.objective);
    for (const {
      condition: { id },
      multiplier,
    } of support)
      sum += multiplier * Math.abs(survey.worst[id] - this.found.survey.worst[id]);
    return sum / this.accuracy();
  }

  /** A root is steeper at its edge than its chord, and may lead down from there although the chord does not. */
  fallsInward(): boolean {
    const { survey } = this.outcome;
    const floor = this.lagrangianAt(survey) - this.accuracy();
    return this.edges.some((_, k) => {
      const inside = this.moved(
        survey.x,
        this.edges.map((_, j) => (j === k ? INWARD : 0)),
      );
      return this.lagrangianAt(this.context.glance(inside)) < floor;
    });
  }

  /** The solution meets the edges only within the tolerance, so the shortest step puts it on them, and just inside. */
  private surveyOnEdges(): Survey {
    for (let k = 0; ; k++) {
      const depths = this.edges.map(
        ({ peak }, j) => (peak.value + CLEARANCES[k] * peak.rounding) / this.lengths[j],
      );
      const survey = this.context.survey(this.moved(this.found.survey.x, depths));
      if (isDefined(survey) || !this.normals || k === CLEARANCES.length - 1) return survey;
    }
  }

  /** x, taken so much further inside each of the edges. */
  private moved(x: Float64Array, depths: number[]): Float64Array {
    const step = this.normals?.solve(Matrix.columnVector(depths));
    return step ? displaced(this.context.problem, x, -1, (i) => step.get(i, 0)) : x;
  }

  private lagrangianAt({ objective, worst }: Survey): number {
    return this.outcome.support.reduce(
      (sum, { condition, multiplier }) => sum + multiplier * worst[condition.id],
      objective,
    );
  }

  private accuracy(): number {
    const { survey, support } = this.outcome;
    return support.reduce(
      (sum, { condition, multiplier }) => sum + multiplier * (survey.peaks[condition.id][0]?.rounding ?? 0),
      survey.objectiveAim + this.context.numerics.slopesAt(survey.x, []).objectiveRounding,
    );
  }
}

/** The points at which the conditions from the `first` on are violated or hold the solution back. */
function edgesAt({ problem }: Context, { survey, support }: Outcome, first: number): Edge[] {
  return problem.conditions.slice(first).flatMap((condition) => {
    const isPressed = support.some((site) => site.condition === condition);
    const margin = isPressed ? survey.margins[condition.id].aim : 0;
    return survey.peaks[condition.id]
      .filter(({ value, rounding }) => value >= -Math.max(margin, rounding))
      .map((peak) => ({ condition, at: peak.at, peak, multiplier: 0 }));
  });
}
