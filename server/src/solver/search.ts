import type { NodeId } from "../expression/node";
import { singularNode } from "./singularity";
import type { Numerics } from "./bridge/numerics";
import type { Condition, Problem } from "./problem/problem";
import { isUndefined, NO_POINTS, supportIn, type SupportingSite, type Survey } from "./standing";

/** A place at which a condition, or without one the objective, has no value. */
export interface Singularity {
  readonly condition?: Condition;
  readonly node: NodeId;
  readonly at: Float64Array;
}

/**
 * The lower level of a semi-infinite program: the maximisers of every condition over its index set. The kernel finds
 * them, and this keeps what one search leaves for the next.
 */
export class Search {
  /** Points from which every search also climbs, because the samples once missed a peak there. */
  readonly hints: SupportingSite[] = [];
  private latest?: Survey;

  constructor(
    private readonly problem: Problem,
    public samples: Float64Array,
  ) {}

  hint(condition: Condition, at: Float64Array): void {
    this.hints.push({ condition, at, multiplier: 0 });
  }

  /** From the search of a related problem, whose conditions have the same places. */
  adoptHints({ hints }: Search): void {
    for (const hint of supportIn(this.problem, hints)) this.hints.push(hint);
  }

  /** Finds all the relevant local maximisers; `isCareful` has it look harder if x seems to be an answer. */
  survey(numerics: Numerics, x: Float64Array, isCareful: boolean): Survey {
    const { survey, samples } = numerics.survey(x, this.samples, this.hints, this.latest, isCareful);
    this.samples = samples;
    return (this.latest = survey);
  }

  singularityOf({ x, peaks, objective }: Survey): Singularity | undefined {
    const { graph, conditions } = this.problem;
    for (const condition of conditions) {
      const at = peaks[condition.id].find(({ value }) => isUndefined(value))?.at;
      if (at)
        return {
          condition,
          at,
          node: singularNode(graph, condition.node, condition.set.axes, x, at) ?? condition.node,
        };
    }
    const [root, at] = [this.problem.objective, NO_POINTS];
    return Number.isFinite(objective)
      ? undefined
      : { at, node: singularNode(graph, root, [], x, at) ?? root };
  }

  /** Whether the model is undefined at an index point whatever the variables are. */
  isIndexAtFault(survey: Survey): boolean {
    const singularity = survey.isFeasible ? undefined : this.singularityOf(survey);
    return singularity !== undefined && this.problem.graph.degree(singularity.node) === 0;
  }
}
