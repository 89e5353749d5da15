import { copyOf, vectorOf } from "../../expression/buffers";
import { rangeOver } from "../../proof/arithmetic";
import type { Requirement } from "../problem";
import { clamp } from "../vectors";
import type { Draft } from "./assemble";
import { domainOf, unguardedNodes } from "./domain";

/** Bounds each variable that is itself the argument of a function like sqrt, and then the objective by its form. */
export function withImpliedBounds(draft: Draft): Draft {
  const { graph, objective, requirements } = draft;
  const lower = vectorOf(draft.lower);
  const upper = vectorOf(draft.upper);
  const start = vectorOf(draft.start);
  const roots = requirements.map(({ node }) => node).concat(objective);
  for (const id of unguardedNodes(
    graph,
    roots.filter((root) => graph.degree(root) > 2),
  )) {
    const domain = domainOf(graph, id);
    const argument = domain && graph.nodes[domain.argument];
    if (!domain || argument?.kind !== "variable") continue;
    const i = argument.id;
    if (domain.low > upper[i] || domain.high < lower[i]) continue;
    lower[i] = Math.max(lower[i], domain.low);
    upper[i] = Math.min(upper[i], domain.high);
    start[i] = clamp(start[i], lower[i], upper[i]);
  }
  const least = copyOf(lower);
  for (const i of errorBoundsIn(draft)) least[i] = Math.max(least[i], 0);
  return { ...draft, lower, upper, start, floor: rangeOver(graph, objective, [], least, upper).low };
}

/** The variables d of abs(e) <= d and of -d <= e <= d, on a set that cannot be empty. */
function errorBoundsIn({ graph, requirements }: Draft): number[] {
  const sidesOf = (requirement?: Requirement) => {
    const node = requirement?.set.cuts.length === 0 ? graph.nodes[requirement.node] : undefined;
    return node?.kind === "binary" && node.operator === "-" ? node : undefined;
  };
  const bounds: number[] = [];
  requirements.forEach((requirement, k) => {
    const sides = sidesOf(requirement);
    const bound = sides && graph.nodes[sides.right];
    if (!sides || bound?.kind !== "variable") return;
    const error = graph.nodes[sides.left];
    const below = requirements[k - 1]?.set === requirement.set ? sidesOf(requirements[k - 1]) : undefined;
    const isMirrored = below?.right === sides.left && below.left === graph.negate(sides.right);
    if (isMirrored || (error.kind === "call" && error.name === "abs")) bounds.push(bound.id);
  });
  return bounds;
}
