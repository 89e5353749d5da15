import type { Graph } from "../../expression/graph";
import type { Block, Requirement } from "../problem";
import { Refusal } from "../refusal";

/** In doubles, of which a node takes at least about one. The kernel gets a copy, and the proof takes time in proportion. */
const MOST_CODE = 1.2e8;
/** The forecast looks at so many requirements, and passes over the longest few, which may be exceptions. */
const [SAMPLES, EXCEPTIONS] = [32, 4];

/** Adds up the tapes of a problem. A long sum that all the members of a family share is in the tape of each. */
export class CodeLength {
  private length = 0;

  /** Refuses at once what is plainly too long. */
  constructor(graph: Graph, requirements: readonly Requirement[]) {
    if (requirements.length * graph.nodes.length <= MOST_CODE) return;
    const samples = Array.from({ length: SAMPLES }, (_, k) => {
      const { node, position } = requirements[Math.floor(((k + 0.5) * requirements.length) / SAMPLES)];
      return { position, length: graph.reach([node]).length };
    });
    const usual = samples.sort((a, b) => b.length - a.length).slice(EXCEPTIONS);
    const mean = usual.reduce((sum, { length }) => sum + length, 0) / SAMPLES;
    if (mean * requirements.length > MOST_CODE) throw tooLarge(usual[0].position);
  }

  counted(block: Block): Block {
    const { conditions, tape } = block;
    for (const own of conditions) if (own.tape !== tape) this.length += own.tape.code.length;
    if ((this.length += tape.code.length) > MOST_CODE) throw tooLarge(conditions[0].position);
    return block;
  }
}

function tooLarge(position: number | null): Refusal {
  const advice = "if they share a long sum, make it a variable with an equality of its own";
  const message = `The constraints, each written out in full, are too long for the solver's memory; ${advice}.`;
  return new Refusal("too-large", message, { position });
}
