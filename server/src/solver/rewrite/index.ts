import type { Model } from "../../model/model";
import type { Problem } from "../problem";
import { firstPlan, type Plan } from "../sets/plan";
import { assemble, type Draft } from "./assemble";
import { withEpigraphs } from "./epigraphs";
import { withImpliedBounds } from "./implied-bounds";
import { withIndexSets } from "./index-sets";
import { withLocalPieces } from "./pieces";
import { withSmoothCuts } from "./smooth-cuts";
import { standardForm } from "./standard-form";

/**
 * In their order. Each keeps the solutions, or else sets/ audits them. Other files here make the auxiliary problems of strategy/: those of
 * entering a domain, of feasibility and of smoothing.
 */
const REWRITINGS: readonly ((draft: Draft, plan: Plan) => Draft)[] = [
  withImpliedBounds,
  withSmoothCuts,
  withEpigraphs,
  withIndexSets,
  withLocalPieces,
];

/** The model with its maxima and kinks as requirements, but with its index sets as they were written. */
export function withWrittenSets(model: Model): Draft {
  const rewritings = REWRITINGS.filter((rewrite) => rewrite !== withIndexSets);
  return rewritings.reduce((draft, rewrite) => rewrite(draft, firstPlan(model.start)), standardForm(model));
}

/** The model as the frameworks take it: a smooth objective to minimise, under smooth conditions and bounds. */
export function reformulate(model: Model, plan = firstPlan(model.start)): Problem {
  return assemble(REWRITINGS.reduce((draft, rewrite) => rewrite(draft, plan), standardForm(model)));
}
