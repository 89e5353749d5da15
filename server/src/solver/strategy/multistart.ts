import type { Certificate } from "../../model/result";
import type { Context } from "../context";
import type { Outcome } from "../frameworks/state";
import { isFaultOfIndex, type Singularity } from "../search";
import { certify, type Cancellation, type Proof } from "./certify";
import { solveLocally } from "./local-solve";
import { extraStart } from "./points";
import { Random } from "./random";
import { isBetter } from "./ranking";

export interface Answer {
  readonly outcome: Outcome;
  readonly certificate?: Certificate;
  readonly singularity?: Singularity;
  readonly cancellation?: Cancellation;
}

// How often the proof may send the solver back with points that it had missed.
const MOST_FEEDBACK_ROUNDS = 40;

/** A whole solve: every start, then the proof of the best, which goes back to the solver for as long as it finds faults. */
export class Multistart {
  /** One per start that has ended. */
  readonly outcomes: Outcome[] = [];
  private readonly random: Random;

  constructor(
    private readonly context: Context,
    private readonly starts = context.run.options.starts,
  ) {
    this.random = new Random(context.run.options.seed);
  }

  get best(): Outcome | undefined {
    return this.outcomes.reduce<Outcome | undefined>(
      (best, next) => (!best || isBetter(next, best) ? next : best),
      undefined,
    );
  }

  solve(): Answer {
    const { context, outcomes } = this;
    const { problem, run } = context;
    let outcome = this.solveFromEachStart();
    for (let round = 0; ; round++) {
      if (outcome.end === "undefined")
        return { outcome, singularity: context.search.singularityOf(outcome.separation) };
      if (!run.options.certify || outcome.end === "infeasible") return { outcome };
      run.hooks.onProgress?.("Proving the constraints on their whole index sets");
      const proof = certify(context, outcome.separation);
      const { singularity } = proof;
      if (singularity && isFaultOfIndex(problem, singularity))
        return { outcome: { ...outcome, end: "undefined" }, singularity };
      const missed = this.takeHints(proof, outcome);
      if (!missed || round === MOST_FEEDBACK_ROUNDS) return answerOf(missed ?? outcome, proof);

      const place = outcomes.indexOf(outcome);
      const isFresh = outcome.end === "unbounded" || singularity !== undefined;
      const [from, held] = isFresh ? [problem.start, []] : [outcome.separation.x, outcome.support];
      outcomes[place] = missed;
      run.start = place + 1;
      outcomes[place] = run.withNote("after the proof found a point that the search had missed", () =>
        solveLocally(context, from, this.random, held),
      );
      outcome = this.best ?? outcome;
    }
  }

  private solveFromEachStart(): Outcome {
    const { problem, run, search } = this.context;
    // A convex model has one minimum, wherever it is started.
    const starts = problem.isConvex ? 1 : this.starts;
    let last = solveLocally(this.context, problem.start, this.random);
    this.outcomes.push(last);
    for (let k = 1; k < starts && last.end !== "unbounded" && !search.isIndexAtFault(last.separation); k++) {
      run.start = k + 1;
      run.hooks.onProgress?.(`Start ${k + 1} of ${starts}`);
      last = solveLocally(this.context, extraStart(problem, k - 1, this.random), this.random);
      this.outcomes.push(last);
    }
    return this.best ?? last;
  }

  /** Tells the search of the proof's points. If they spoil the outcome, returns it as it now stands. */
  private takeHints({ witnesses, singularity }: Proof, outcome: Outcome): Outcome | undefined {
    const { context } = this;
    const { search, problem } = context;
    const hints = singularity?.condition
      ? [{ condition: singularity.condition, at: singularity.at }]
      : witnesses;
    if (hints.length === 0) return undefined;
    for (const { condition, at } of hints) search.hint(condition, at);
    search.incumbent = undefined;
    const separation = context.separate(outcome.separation.x);
    const isSpoilt = problem.conditions.some(({ id }) => {
      const rise = Math.max(
        separation.lift[id],
        separation.worst[id] - Math.max(0, outcome.separation.worst[id]),
      );
      return !(rise <= Math.max(outcome.separation.margins[id].aim, separation.peaks[id][0]?.rounding ?? 0));
    });
    return isSpoilt ? { end: "stalled", separation, support: [] } : undefined;
  }
}

/** A violation refutes the point once the search has seen it too, or else if it is clear and rounding hides it. */
function answerOf(outcome: Outcome, { certificate, witnesses, singularity, ...proof }: Proof): Answer {
  if (outcome.end === "unbounded") return { outcome, singularity };
  const { isFeasible } = outcome.separation;
  const cancellation = isFeasible ? proof.cancellation : undefined;
  const isRefuted = witnesses.length > 0 && (!isFeasible || (cancellation?.violation ?? 0) > 0);
  const refuted = { verdict: "refuted", reason: "A constraint is violated at this point." } as const;
  return { outcome, singularity, cancellation, certificate: { ...certificate, ...(isRefuted && refuted) } };
}
