import type { Graph } from "../expression/graph";
import type { Model } from "../model/model";
import { Refusal } from "./refusal";

type Form<Subject> = readonly [words: string, occursIn: (subject: Subject, graph: Graph) => boolean];

const MODEL_FORMS: readonly Form<Model>[] = [
];

/** Refuses what the language can say and the solver cannot take. */
export function refusePending(model: Model): void {
  const { graph } = model;
  const refuse = (words: string, position: number | null) => {
    throw new Refusal("unsupported", `The solver cannot take ${words}.`, { position });
  };
  for (const [words, occursIn] of MODEL_FORMS) if (occursIn(model, graph)) refuse(words, null);
}
