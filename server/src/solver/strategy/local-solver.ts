import { copyOf } from "../../expression/buffers";
import { Context } from "../context";
import { discretization } from "../frameworks/discretization";
import { onCreases } from "../frameworks/optimality";
import { reduction } from "../frameworks/reduction";
import type { Outcome } from "../frameworks/state";
import { isDefined, isPreferred, meetsConditions, supportIn, type Support } from "../standing";
import { feasibilityProblem } from "../problem/feasibility";
import { solveInBoxes } from "./boxed";
import { continueBySoftening } from "./continuation";
import { definedStart } from "./defined-start";
import { escapesFrom } from "./escapes";
import type { Random } from "./random";
import { isBetter, isLower } from "./ranking";

const MOST_ESCAPES = 12;

/** One local solve: a framework, and what to do when it starts or ends somewhere that it should not. */
export class LocalSolver {
  constructor(
    private readonly context: Context,
    private readonly random: Random,
  ) {}

  solveFrom(start: Float64Array): Outcome {
    const { context } = this;
    let best = this.unstuck(this.descend(start));
    /** The last end that proved to be no minimum. Nothing as high is accepted again. */
    let disproved: Outcome | undefined;
    const escape = () => {
      for (const { x, note, isClose } of escapesFrom(context, best, start, this.random)) {
        const other = context.run.withNote(note, () => this.descend(x));
        if (isClose && isLower(other, best)) disproved = best;
        else if (!isBetter(other, best) || (disproved && !isLower(other, disproved))) continue;
        best = this.unstuck(other);
        return true;
      }
      return false;
    };
    // Without convexity, a saddle or a dead end says little about the points around it.
    for (let escapes = 0; !context.problem.isConvex && escapes < MOST_ESCAPES; escapes++)
      if (!escape()) break;
    return best;
  }

  /** Algorithm A stops short for many reasons, and has no use for the curvature that softening brings. */
  private unstuck(outcome: Outcome): Outcome {
    const { search, run } = this.context;
    const { end, survey } = outcome;
    const isStuck =
      end === "stalled" || end === "limit" || (end === "undefined" && !search.isIndexAtFault(survey));
    if (!isStuck || run.options.inner !== "sqp") return outcome;
    return continueBySoftening(this.context, outcome, runFramework);
  }

  /** Runs the framework; if it ends infeasible, finds the least violation, and runs it again if that is none. */
  private descend(start: Float64Array): Outcome {
    const { context } = this;
    const { problem } = context;
    const outcome = this.runFromDefinedPoint(start);
    const { end } = outcome;
    if (end === "undefined" || end === "grid limit") return outcome;
    if (end !== "infeasible" && end !== "unbounded" && outcome.survey.isFeasible) return outcome;
    // Without constraints every point is feasible, whatever the inner solver made of the epigraphs.
    const isConstrained = problem.conditions.some(({ epigraph }) => epigraph === undefined);
    if (!isConstrained) return end === "infeasible" ? { ...outcome, end: "stalled" } : outcome;

    // Far out, rounding hides a conflict between the constraints, so a runaway is checked from the start.
    const least = this.leastViolation(end === "infeasible" ? outcome.survey.x : start);
    if (!least.survey.isFeasible) {
      // The search for a feasible point knows nothing of the objective, and may end where that has no value.
      if (meetsConditions(least.survey))
        return end === "unbounded" ? outcome : { ...outcome, end: "stalled" };
      return least.end === "optimal"
        ? { ...least, end: "infeasible" }
        : { ...least, end: "stalled", support: [] };
    }
    if (end === "unbounded") return outcome;
    const again = context.run.withNote("from a feasible point", () => this.runFramework(least.survey.x));
    const isKept =
      again.end === "optimal" || again.end === "unbounded" || isPreferred(again.survey, least.survey);
    if (isKept && again.end !== "infeasible") return again;
    return { end: "stalled", survey: least.survey, support: [] };
  }

  private leastViolation(x: Float64Array): Outcome {
    const { context } = this;
    const auxiliary = new Context(feasibilityProblem(context.problem, x), context.run);
    auxiliary.search.adoptHints(context.search);
    const { end, survey, support, stationarity } = this.solveAuxiliary(auxiliary, "minimising the violation");
    const conflict = supportIn(context.problem, support).filter(
      ({ condition }) => condition.position !== null,
    );
    return { end, survey: context.survey(copyOf(survey.x, 0, x.length)), support: conflict, stationarity };
  }

  private solveAuxiliary(auxiliary: Context, note: string): Outcome {
    const solver = new LocalSolver(auxiliary, this.random);
    return auxiliary.run.withNote(note, () => solver.solveFrom(auxiliary.problem.start));
  }

  private runFromDefinedPoint(start: Float64Array): Outcome {
    const outcome = this.runFramework(start);
    if (outcome.end !== "undefined" || this.context.search.isIndexAtFault(outcome.survey)) return outcome;
    const atStart = this.context.survey(start);
    if (isDefined(atStart)) return outcome;
    const moved = definedStart(this.context, this.random, atStart, (auxiliary, note) =>
      this.solveAuxiliary(auxiliary, note),
    );
    return moved
      ? this.context.run.withNote("the start was moved to where the model is defined", () =>
          this.runFramework(moved),
        )
      : outcome;
  }

  private runFramework(start: Float64Array): Outcome {
    const outcome = runFramework(this.context, start);
    return outcome.end === "adrift"
      ? solveInBoxes(this.context, start, (boxed) => runFramework(boxed, start))
      : outcome;
  }
}

function runFramework(context: Context, start: Float64Array, held?: Support): Outcome {
  if (context.run.options.method === "reduction") return reduction(context, start, held);
  const outcome = discretization(context, start, held);
  const { survey, support } = outcome;
  if (outcome.end !== "stalled" || !onCreases(survey, support).some(({ peak }) => peak)) return outcome;
  return context.run.withNote("no grid can follow a kink that moves with x", () =>
    reduction(context, survey.x),
  );
}
