import type { Context } from "../context";
import type { Problem } from "../problem";
import { MOST_DENSE } from "../rewrite/assemble";
import { isPreferred } from "../separation";
import { judge } from "./optimality";
import type { Outcome, State } from "./state";

// A row makes progress if it cuts the least shortfall so far to this share.
const PROGRESS = 0.9;
// The rows without progress to put up with once an acceptable point is in hand, or the inner solver has stalled.
const SHORT_PATIENCE = 4;
// The finite problems that may run out of iterations before the framework does.
const MOST_UNFINISHED = 4;

/** Whether a problem that looked wide has the many active points or turns of a fit, on which dense matrices are the faster. */
export function isCrowded(
  { isWide, size, conditions }: Problem,
  { separation, support }: State | Outcome,
): boolean {
  if (!isWide || size > MOST_DENSE) return false;
  const long = conditions.filter(({ tape }) => 2 * tape.variables.length >= size);
  const turns = long.reduce((sum, { id }) => sum + separation.peaks[id].length, 0);
  return 3 * Math.max(support.length, turns) > size;
}

/** Decides after each row whether a framework is done, and remembers its best row. */
export class TerminationTest {
  private best?: State;
  private acceptable?: Outcome;
  private leastShortfall = Infinity;
  private idleRows = 0;
  private unfinished = 0;

  constructor(private readonly context: Context) {}

  /** The outcome, or undefined to go on. `isNewton` marks a row of Phase 2 proper, which stops after a few steps. */
  review(state: State, isNewton = false): Outcome | undefined {
    const { problem } = this.context;
    const { end, separation, support } = state;
    if (end !== "solved" && end !== "stalled" && end !== "limit")
      return this.acceptable ?? { end, separation, support };
    if (!this.best || !isPreferred(this.best.separation, separation)) this.best = state;

    const shortfall = separation.shortfallRatio;
    if (end !== "limit" && separation.isNearlyMet) {
      const { residuals, support: judged } = judge(this.context, separation, support);
      if (residuals.isAcceptable) {
        this.acceptable = {
          end: "optimal",
          separation,
          support: judged,
          stationarity: residuals.stationarity,
        };
        // With the aim met, another row could only sharpen the gap, and only if the inner solver can still move.
        if (shortfall <= 1 && (residuals.gapRatio <= 1 || end === "stalled")) return this.acceptable;
      }
    }
    if (isCrowded(problem, state)) return this.acceptable ?? { end: "limit", separation, support };
    // Newton's iterates may be feasible and far from optimal, so their shortfall is no measure of progress.
    if (isNewton && !this.acceptable) return undefined;

    this.idleRows = shortfall < PROGRESS * this.leastShortfall ? 0 : this.idleRows + 1;
    if (this.idleRows === 0) this.leastShortfall = shortfall;
    if (end === "limit" && ++this.unfinished >= MOST_UNFINISHED) return this.conclude("limit");
    // Exchange steps can wander for a few times as many rows as there are variables before they close in.
    const patience = this.acceptable || end === "stalled" ? SHORT_PATIENCE : 30 + 3 * problem.size;
    return this.idleRows >= patience ? this.conclude("stalled") : undefined;
  }

  /** The outcome of a framework that can get no further. */
  conclude(end: "stalled" | "limit" | "grid limit"): Outcome {
    if (this.acceptable) return this.acceptable;
    if (!this.best) throw new Error("A framework ended before its first row.");
    const { separation, support } = this.best;
    return {
      end,
      separation,
      support,
      stationarity: judge(this.context, separation, support).residuals.stationarity,
    };
  }
}
