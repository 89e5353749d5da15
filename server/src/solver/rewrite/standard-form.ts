import type { Model } from "../../model/model";
import type { Requirement } from "../problem";
import type { Draft } from "./assemble";

/** Minimise f subject to g ≤ 0. A chain of relations is split, and an equality becomes two inequalities. */
export function standardForm({ graph, objective, constraints, lower, upper, start }: Model): Draft {
  const requirements: Requirement[] = [];
  constraints.forEach(({ sides, relations, set }, position) => {
    relations.forEach((relation, k) => {
      const small = sides[relation === ">=" ? k + 1 : k];
      const large = sides[relation === ">=" ? k : k + 1];
      const node = graph.binary("-", small.node, large.node);
      requirements.push({ node, set, position, equalitySide: relation === "==" ? 1 : 0 });
      if (relation === "==") requirements.push({ node: graph.negate(node), set, position, equalitySide: -1 });
    });
  });
  const sign = objective.sense === "minimize" ? 1 : -1;
  return {
    graph,
    size: start.length,
    lower,
    upper,
    start,
    objective: sign > 0 ? objective.node : graph.negate(objective.node),
    sign,
    floor: -Infinity,
    requirements,
  };
}
