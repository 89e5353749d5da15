import type { Block } from "../problem";
import { Refusal } from "../refusal";

/** In doubles. The kernel gets a copy, and the proof takes time in proportion. */
const MOST_CODE = 1.2e8;
/** From here on, a model that is headed for twice the limit is refused on the way. */
const FORECAST_FROM = 2e7;

/** Adds up the tapes of a problem. A long sum that all the members of a family share is in the tape of each. */
export class CodeLength {
  private length = 0;
  private compiled = 0;

  constructor(private readonly conditionCount: number) {}

  counted(block: Block): Block {
    const { conditions, tape } = block;
    this.length += conditions.reduce(
      (sum, own) => sum + (own.tape === tape ? 0 : own.tape.code.length),
      tape.code.length,
    );
    this.compiled += conditions.length;
    const latest = tape.code.length / conditions.length;
    const forecast = Math.min(latest, this.length / this.compiled) * (this.conditionCount - this.compiled);
    if (this.length <= MOST_CODE && (this.length <= FORECAST_FROM || forecast <= 2 * MOST_CODE)) return block;
    const advice = "if they share a long sum, make it a variable with an equality of its own";
    const message = `The constraints, each written out in full, are too long for the solver's memory; ${advice}.`;
    throw new Refusal("too-large", message, { position: conditions[0].position });
  }
}
