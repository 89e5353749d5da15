import type { Model } from "../../model/model";
import { refusePending } from "../pending";
import type { Problem } from "../problem";
import { assemble, type Draft } from "./assemble";
import { withEpigraphs } from "./epigraphs";
import { withImpliedBounds } from "./implied-bounds";
import { withSmoothCuts } from "./smooth-cuts";
import { standardForm } from "./standard-form";

/**
 * In their order. Each keeps the solutions. The other files here make the auxiliary problems of strategy/: those of
 * entering a domain, of feasibility and of smoothing.
 */
const REWRITINGS: readonly ((draft: Draft) => Draft)[] = [withImpliedBounds, withSmoothCuts, withEpigraphs];

/** The model as the frameworks take it: a smooth objective to minimise, under smooth conditions and bounds. */
export function reformulate(model: Model): Problem {
  refusePending(model);
  return assemble(REWRITINGS.reduce((draft, rewrite) => rewrite(draft), standardForm(model)));
}
