import { analyze } from "../../server/src/analysis";
import { proveClaims } from "../../server/src/proof/feasibility";
import { Budget } from "../../server/src/proof/feasibility/budget";

export const TOLERANCE = 1e-8;

/** Claims that `body for ...` is at most `top`, at x = 1. */
export function prove(
  text: string,
  top = 0,
  { allowance = TOLERANCE, goal = Infinity, budget = new Budget(), stops = false } = {},
) {
  const [body, domain] = text.split(/ for (?=\w+ in \[)/);
  const statement = `${body} - (${top}) <= 0 ${domain ? `for ${domain}` : ""}`;
  const { model, diagnostics } = analyze(`var x\nminimize x\nsubject to\n${statement}`);
  if (!model) throw new Error(diagnostics[0].message);
  const [{ sides, set }] = model.constraints;
  const claim = { node: sides[0].node, set, allowance, goal: Math.min(goal, allowance) };
  const [outcome] = proveClaims(model.graph, [1], [claim], () => stops, budget);
  return { ...outcome, culprit: outcome.verdict === "undefined" && model.originOf(outcome.node)?.text };
}
