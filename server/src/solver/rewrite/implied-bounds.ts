import { rangeOver } from "../../proof/arithmetic";
import { clamp } from "../vectors";
import type { Draft } from "./assemble";
import { domainOf, unguardedNodes } from "./domain";

/** Bounds each variable that is itself the argument of a function like sqrt, and then the objective by its form. */
export function withImpliedBounds(draft: Draft): Draft {
  const { graph, objective, requirements } = draft;
  const [lower, upper, start] = [draft.lower, draft.upper, draft.start].map((values) => Array.from(values));
  for (const id of unguardedNodes(graph, [objective, ...requirements.map(({ node }) => node)])) {
    const domain = domainOf(graph, id);
    const argument = domain && graph.nodes[domain.argument];
    if (!domain || argument?.kind !== "variable") continue;
    const i = argument.id;
    if (domain.low > upper[i] || domain.high < lower[i]) continue;
    lower[i] = Math.max(lower[i], domain.low);
    upper[i] = Math.min(upper[i], domain.high);
    start[i] = clamp(start[i], lower[i], upper[i]);
  }
  return { ...draft, lower, upper, start, floor: rangeOver(graph, objective, [], lower, upper).low };
}
