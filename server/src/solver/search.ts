import { zeros } from "../expression/buffers";
import type { NodeId } from "../expression/node";
import { evaluateOver } from "../wasm/evaluate";
import type { Sampling } from "../wasm/records";
import type { Numerics } from "./bridge/numerics";
import type { Condition, Problem } from "./problem";
import type { WrittenHint } from "./sets/origin";
import { singularNode } from "./singularity";
import {
  NO_POINTS,
  isPreferred,
  isUndefined,
  supportIn,
  type SupportPoint,
  type Separation,
} from "./separation";

/** A place at which a condition, or without one the objective, has no value. */
export interface Singularity {
  readonly condition?: Condition;
  readonly node: NodeId;
  readonly at: Float64Array;
}

/** Whether no x can mend it: the term holds no variable, or it divides by what is 0 at this point for any x. */
export function isFaultOfIndex({ graph, size }: Problem, { condition, node, at }: Singularity): boolean {
  const term = graph.nodes[node];
  if (graph.degree(node) === 0) return true;
  if (!condition || term.kind !== "binary" || term.operator !== "/") return false;
  if (graph.degree(term.right) === 0) return true;
  const generic = zeros(size).map((_, i) => Math.sqrt(i + Math.E));
  return evaluateOver(graph, [term.right], condition.set.axes, generic, at)[0][0] === 0;
}

/**
 * The lower level of a semi-infinite program: the maximisers of every condition over its index set. The kernel finds
 * them, and this keeps what one search leaves for the next.
 */
export class Search {
  /** Points from which every search also climbs, because the samples once missed a peak there. */
  readonly hints: SupportPoint[] = [];
  /** The same in the indices of a set as it was written, which a condition may cover only in part. */
  readonly writtenHints: WrittenHint[] = [];
  /** The best point so far, which a stopped solve hands back. */
  incumbent?: Separation;
  private latest?: Separation;

  constructor(
    private readonly problem: Problem,
    public sampling: Sampling,
  ) {}

  hint(condition: Condition, at: Float64Array): void {
    this.hints.push({ condition, at, multiplier: 0 });
  }

  /** From the search of a related problem, whose conditions have the same places. */
  adoptHints({ hints }: Search): void {
    for (const hint of supportIn(this.problem, hints)) this.hints.push(hint);
  }

  /** Finds all the relevant local maximisers; `isCareful` has it look harder if x seems to be an answer. */
  separate(numerics: Numerics, x: Float64Array, isCareful: boolean): Separation {
    const { separation, sampling } = numerics.separate(x, this.sampling, this.hints, this.latest, isCareful);
    this.sampling = sampling;
    return (this.latest = separation);
  }

  consider(separation: Separation): void {
    if (!this.incumbent || isPreferred(separation, this.incumbent)) this.incumbent = separation;
  }

  singularityOf({ x, peaks, objective }: Separation): Singularity | undefined {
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
  isIndexAtFault(separation: Separation): boolean {
    const singularity = separation.isFeasible ? undefined : this.singularityOf(separation);
    return singularity !== undefined && isFaultOfIndex(this.problem, singularity);
  }
}
