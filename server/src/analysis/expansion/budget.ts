import { error } from "../../../../grammar/problem";
import type { Span } from "../../../../grammar/tree";
import { LIMITS } from "../limits";
import type { Problem } from "../problems";

/** Thrown to end expansion altogether: past a limit, or, without a problem, past the caller's own budget. */
export class Exhaustion {
  constructor(readonly problem?: Problem) {}
}

/** What slower operations cost, in steps. A step takes some tens of nanoseconds. */
export const COST = { node: 12, call: 30, member: 20, enclosure: 30, failure: 200, dataByte: 1 } as const;

/** What adds up as a model is written out. */
const TOTALS = {
  constraints: "constraints and plots",
  nodes: "distinct operations",
  calls: "calls of functions",
  steps: "steps of writing out loops and calls",
} as const;

type Total = keyof typeof TOTALS;

export type Totals = Readonly<Record<Total, number>>;

/** About a second's work. Up to here nothing is refused on a mere forecast. */
const PATIENCE = 20_000_000;

/** Some tens of milliseconds, and more than all of a small model. */
const STEPS_PER_POLL = 500_000;

/** A loop whose members shrink, as in a triangle, does less than its early pace suggests. */
const FORECAST_MARGIN = 3;

/** Counts work rather than time, so that whether a model is accepted does not depend on the machine. */
export class Budget {
  /** What to blame for an excess. */
  statement: Span = { start: 0, end: 0 };
  private readonly totals: Record<Total, number> = { constraints: 0, nodes: 0, calls: 0, steps: 0 };
  private readonly maxSteps: number;
  private nextLook: number;

  constructor(
    maxSteps = Infinity,
    private readonly shouldStop?: () => boolean,
  ) {
    this.maxSteps = Math.min(maxSteps, LIMITS.steps);
    this.nextLook = Math.min(this.maxSteps, STEPS_PER_POLL);
  }

  spend(steps: number): void {
    if ((this.totals.steps += steps) <= this.nextLook) return;
    this.nextLook = Math.min(this.maxSteps, this.totals.steps + STEPS_PER_POLL);
    if (this.totals.steps <= this.maxSteps && !this.shouldStop?.()) return;
    this.check("steps", this.totals.steps, TOTALS.steps);
    throw new Exhaustion();
  }

  /** Counts more of something, each at a `cost` in steps. */
  add(total: Exclude<Total, "steps">, count: number, cost: number): void {
    this.check(total, (this.totals[total] += count), TOTALS[total]);
    this.spend(count * cost);
  }

  /** Ends expansion if there are more of some `things` than their limit allows. */
  check(limit: keyof typeof LIMITS, count: number, things: string, span = this.statement): void {
    if (count <= LIMITS[limit]) return;
    const message = `The model is too large. This makes more than ${LIMITS[limit].toLocaleString("en")} ${things}.`;
    throw new Exhaustion(error("too-large", span, message));
  }

  /** Refuses a loop that has yet to do so many `times` what it has done `since`, if that is far too much. Gives the totals now. */
  forecast(since: Totals | undefined, times: number): Totals {
    const { totals } = this;
    if (since && totals.steps > PATIENCE)
      for (const total of Object.keys(TOTALS) as Total[]) {
        const toCome = (totals[total] - since[total]) * times;
        this.check(total, totals[total] + toCome / FORECAST_MARGIN, TOTALS[total]);
      }
    return { ...totals };
  }
}
