import type { Problem } from "../problem";
import type { Singularity } from "../search";
import { singularNode } from "../singularity";
import { writtenPoint } from "./points";

/** The term and the point that the user wrote, for a singularity of an image. */
export function writtenSingularity(problem: Problem, found: Singularity, x: Float64Array): Singularity {
  if (!found.condition?.set.origin) return found;
  const { condition, at } = writtenPoint(problem, { condition: found.condition, at: found.at }, x);
  const node =
    at.length > 0 ? singularNode(problem.graph, condition.node, condition.set.axes, x, at) : undefined;
  return { condition, at, node: node ?? found.node };
}
