import { NO_INDICES } from "../../expression/node";
import { maxOf } from "../vectors";
import { assembleAuxiliary } from "./assemble";
import type { Problem, Requirement } from "../problem";

// A condition this much smaller than another is in other units, and its violation would go unheeded.
const OUT_OF_PROPORTION = 1e-3;

/**
 * Minimise the largest violation, given the conditions' `sizes`. The conditions keep their places, and one more keeps
 * the violation from going below 0.
 */
export function feasibilityProblem(problem: Problem, x: Float64Array, sizes: Float64Array): Problem {
  const largest = maxOf(sizes.filter((_, id) => problem.conditions[id].epigraph === undefined));
  const { graph, size } = problem;
  const violation = graph.variable(size);
  const requirements = problem.conditions.map((condition): Requirement => {
    if (condition.epigraph !== undefined) return condition;
    const share = sizes[condition.id] / largest;
    const weight = graph.constant(share < OUT_OF_PROPORTION ? 1 / share : 1);
    return {
      ...condition,
      node: graph.binary("-", graph.binary("*", weight, condition.node), violation),
      equalitySide: 0,
      epigraph: size,
    };
  });
  requirements.push({
    node: graph.negate(violation),
    set: NO_INDICES,
    position: null,
    equalitySide: 0,
    epigraph: size,
  });
  return assembleAuxiliary(problem, x, requirements);
}
