import type { TaylorModel } from "../arithmetic/taylor";
import type { Enclosure } from "./enclosure";

// Work is counted in operations on one coefficient. It never depends on the clock, so verdicts are reproducible.

/** What all the claims of one proof share: about two seconds. */
const TOTAL_WORK = 5e8;
/** The fixed cost of making one model. */
const MODEL_WORK = 100;
/** The passes over its coefficients that a product or a function of a model takes, roughly. */
const PRODUCT_PASSES = 6;
const FUNCTION_PASSES = 60;
/** One term of a sum of harmonics. */
const WAVE_WORK = 60;
/** What double-double multiplies that by. */
const PRECISE_FACTOR = 30;
/** About a millisecond. */
const WORK_PER_CHECKPOINT = 2e5;

export class Budget {
  spent = 0;
  /** Called as work is done, which it may end by throwing. */
  checkpoint = () => {};
  private nextCheckpoint = 0;

  constructor(readonly total = TOTAL_WORK) {}

  get isSpent(): boolean {
    return this.spent >= this.total;
  }

  chargeModel(model: TaylorModel, passes: number): void {
    this.spent += MODEL_WORK + passes * model.basis.size;
    if (this.spent < this.nextCheckpoint) return;
    this.nextCheckpoint = this.spent + WORK_PER_CHECKPOINT;
    this.checkpoint();
  }

  chargeEnclosure({ tape, route, models, isPrecise }: Enclosure): void {
    for (const { sum } of route.harmonics.values()) this.spent += WAVE_WORK * sum.waves.length;
    for (const place of route.places) {
      const { node, operands } = tape.steps[place];
      const isSum = node.kind === "binary" && (node.operator === "+" || node.operator === "-");
      const isProduct = node.kind === "binary" && (node.operator === "*" || node.operator === "^");
      let isOfLine = false;
      for (let k = 0; k < operands.length && !isSum; k++) isOfLine ||= models[operands[k]].basis.size <= 2;
      const passes = isSum || (isOfLine && !isPrecise) ? 2 : isProduct ? PRODUCT_PASSES : FUNCTION_PASSES;
      this.chargeModel(models[place], isPrecise ? PRECISE_FACTOR * passes : passes);
    }
  }
}
