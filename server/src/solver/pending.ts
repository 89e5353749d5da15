import type { Graph } from "../expression/graph";
import type { IndexSet } from "../expression/node";
import { MAX_INDICES, type Model } from "../model/model";
import { Refusal } from "./refusal";

type Form<Subject> = readonly [words: string, occursIn: (subject: Subject, graph: Graph) => boolean];

const MODEL_FORMS: readonly Form<Model>[] = [
  ["more than 5,000 variables", ({ start }) => start.length > 5_000],
];

const SET_FORMS: readonly Form<IndexSet>[] = [
  ["an index set that moves", ({ cuts }, graph) => cuts.some((cut) => graph.degree(cut) > 0)],

  ["an unbounded interval", ({ axes }) => axes.some(({ low, high }) => high - low === Infinity)],

  ["an array of indices", ({ axes }) => axes.length > MAX_INDICES || axes.some(({ array }) => array)],
];

/** Refuses what the language can say and the solver cannot take. */
export function refusePending(model: Model): void {
  const { graph, objective, constraints } = model;
  const refuse = (words: string, position: number | null) => {
    throw new Refusal("unsupported", `The solver cannot take ${words}.`, { position });
  };
  for (const [words, occursIn] of MODEL_FORMS) if (occursIn(model, graph)) refuse(words, null);
  const check = (position: number | null, sets: IndexSet[], roots: number[]) => {
    const withSuprema = roots.filter((root) => graph.hasSupremum(root));
    for (const id of withSuprema.length > 0 ? graph.reach(withSuprema, (id) => !graph.hasSupremum(id)) : []) {
      const node = graph.nodes[id];
      if (node.kind === "supremum") sets.push(node.set);
    }
    for (const [words, occursIn] of SET_FORMS)
      if (sets.some((set) => occursIn(set, graph))) refuse(words, position);
  };
  check(null, [], [objective.node]);
  constraints.forEach(({ set, sides }, position) =>
    check(
      position,
      [set],
      sides.map(({ node }) => node),
    ),
  );
}
