import { copyOf } from "../../expression/buffers";
import { Context } from "../context";
import { isPreferred, type Separation } from "../separation";
import { Multistart, type Answer } from "../strategy/multistart";
import type { RowPool } from "./rows";

/** A solve with the whole numbers fixed, and its proof. */
export interface Candidate {
  readonly context: Context;
  readonly answer: Answer;
}

/** Tries choices of the whole numbers on the continuum, keeps the best, and gives the pool the points that judge each. */
export class Candidates {
  /** The best that is feasible, or one that ends the search: it is unbounded, or undefined whatever x is. */
  incumbent?: Candidate;
  /** The best of all, which is the least infeasible until there is an incumbent. */
  nearest: Separation;
  private readonly tried = new Set<string>();
  private readonly hasReals: boolean;

  /** Begins at the nearest whole numbers to x. */
  constructor(
    private readonly context: Context,
    private readonly integers: ReadonlySet<number>,
    x: Float64Array,
  ) {
    const { lower, upper, stages } = context.problem;
    const epigraphs = new Set(stages.map(({ epigraph }) => epigraph));
    this.hasReals = lower.some((low, i) => low < upper[i] && !integers.has(i) && !epigraphs.has(i));
    this.nearest = context.separateOnce(x.map((value, i) => (integers.has(i) ? Math.round(value) : value)));
  }

  get count(): number {
    return this.tried.size;
  }

  get objective(): number {
    return this.incumbent?.answer.outcome.separation.objective ?? Infinity;
  }

  get isFinal(): boolean {
    const end = this.incumbent?.answer.outcome.end;
    return end === "unbounded" || end === "undefined";
  }

  try(x: Float64Array, pool: RowPool): void {
    const separation = this.context.separateOnce(x);
    pool.addViolated(separation);
    const key = Array.from(this.integers, (i) => x[i]).join();
    if (this.tried.has(key)) return;
    this.tried.add(key);
    if (!this.incumbent && isPreferred(separation, this.nearest)) this.nearest = separation;
    // Without real variables there is nothing to solve for, and only a better point is worth its proof.
    if (!this.hasReals && !(separation.isFeasible && separation.objective < this.objective)) return;

    const candidate = this.solveAt(separation.x);
    const { outcome } = candidate.answer;
    pool.add([...outcome.support, ...this.context.search.hints]);
    pool.addViolated(outcome.separation);
    if (!this.incumbent && isPreferred(outcome.separation, this.nearest)) this.nearest = outcome.separation;
    if (!this.isImprovement(candidate)) return;
    this.incumbent = candidate;
    this.nearest = outcome.separation;
  }

  private solveAt(x: Float64Array): Candidate {
    const { problem, run, search } = this.context;
    const [lower, upper] = [problem.lower, problem.upper].map((ends) =>
      ends.map((end, i) => (this.integers.has(i) ? x[i] : end)),
    );
    const fixed = { ...problem, lower, upper, start: copyOf(x), typical: copyOf(problem.typical) };
    // The search keeps the points that proofs have found, but its best x belongs to other bounds.
    search.incumbent = undefined;
    const context = new Context(fixed, run, search);
    const answer = run.withNote("with the whole numbers fixed", () => new Multistart(context).solve());
    return { context, answer };
  }

  private isImprovement({ context, answer: { outcome, certificate } }: Candidate): boolean {
    const { end, separation } = outcome;
    if (end === "unbounded" || end === "undefined") return true;
    if (certificate?.verdict === "refuted") return false;
    // A point whose proof was cut short does not displace one that has its proof.
    const isCutShort = certificate?.verdict === "unproved" && context.run.interruption !== undefined;
    return separation.isFeasible && separation.objective < this.objective && !(isCutShort && this.incumbent);
  }
}
