// The upper bound of a global search: local solves from the points that its boxes suggest.

import type { Model } from "../../model/model";
import type { LocalMinimum } from "../../model/result";
import type { Bounds } from "../../proof/global";
import { Context } from "../context";
import type { Attempt } from "../optimality";
import { reformulate } from "../rewrite";
import type { Separation } from "../separation";
import { clamp } from "../vectors";
import { gapAimOf } from "./gap";
import { checkpoint, descend, restricted } from "./restriction";
import { hasImages } from "./subject";

/** A whole solve of a model, whose context is given, with its proof and from so many starts. */
export type Solve = (model: Model, context: Context, starts?: number) => Attempt;

/** The search looks for points that beat the best one by this share of the gap. */
const CUTOFF_SHARE = 0.9;

export class Incumbent {
  /** The best feasible answer so far, or one that is unbounded. */
  best?: Attempt;
  /** Whether it was held inside a box, so that it need not be even a local minimum. */
  isHeld = false;
  /** The local minima that it has replaced, best first. */
  readonly beaten: LocalMinimum[] = [];
  /** The objective that a point must get below to matter. */
  cutoff = Infinity;

  constructor(
    private readonly context: Context,
    private readonly integers: readonly number[],
    private readonly solve: Solve,
  ) {}

  get objective(): number {
    return this.best?.outcome.separation.objective ?? Infinity;
  }

  isBeatenBy({ isFeasible, objective, x }: Separation): boolean {
    return isFeasible && objective <= this.cutoff && this.integers.every((i) => Number.isInteger(x[i]));
  }

  /** Takes an answer if it is better. */
  offer(attempt: Attempt, isHeld = false): boolean {
    const { outcome, result } = attempt;
    const isSound = result.status !== "failed" && result.certificate.verdict !== "refuted";
    const isFaultless =
      result.findings.every(({ code }) => code !== "undefined-point") &&
      result.constraints.every(({ state }) => state !== "violated");
    // One that was stopped before its proof does not replace one that has it.
    const isCutShort = this.best && result.certificate.verdict !== "proved" && this.context.run.interruption;
    const isBetter = isSound && !isCutShort && isFaultless && this.isBeatenBy(outcome.separation);
    if (!isBetter && result.status !== "unbounded") return false;
    if (this.integers.length === 0 && !this.isHeld) this.beaten.unshift(...(this.best?.result.minima ?? []));
    this.best = attempt;
    this.isHeld = isHeld;
    this.cutoff = this.objective - CUTOFF_SHARE * gapAimOf(attempt);
    return true;
  }

  /** A quick local solve, which leaves no rows unless it leads to a better point. */
  tryFrom(point: ArrayLike<number>, box: Bounds): void {
    // Only a whole solve makes the images that suit the point.
    if (hasImages(this.context.problem)) return void this.offer(this.solveAt(point));
    const separation = descend(this.context, point, this.withWholeFixed(point));
    if (this.isBeatenBy(separation)) this.settle(separation, box);
  }

  /** Solves from a point that seems better. The solver may leave it for a worse one, and is then held ever nearer. */
  settle({ x }: Separation, box: Bounds): void {
    const { run } = this.context;
    const point = Array.from(x);
    const around = {
      lower: point.map((value, i) => Math.min(value, box.lower[i])),
      upper: point.map((value, i) => Math.max(value, box.upper[i])),
    };
    for (const bounds of [undefined, around, { lower: point, upper: point }]) {
      const attempt = this.solveAt(x, bounds);
      if (this.offer(attempt, bounds !== undefined)) return;
      checkpoint(run);
      // Where the proof has found what the search had missed, the point was no better after all.
      if (!hasImages(this.context.problem)) this.context.search.adoptHints(attempt.context.search);
      if (!this.isBeatenBy(this.context.separate(x))) return;
    }
  }

  /** A whole solve in the real variables, with the whole ones rounded. */
  solveAt(x: ArrayLike<number>, bounds?: Bounds): Attempt {
    const { problem, run } = this.context;
    const box = this.withWholeFixed(x, bounds);
    const [lower, upper] = [box.lower, box.upper].map((ends) => ends.slice(0, problem.modelSize));
    const model = {
      ...run.naming.model,
      lower,
      upper,
      start: lower.map((low, i) => clamp(x[i], low, upper[i])),
    };
    const context = hasImages(problem)
      ? new Context(reformulate(model), run)
      : restricted(this.context, x, box, run);
    return run.withNote("from a point that the global search found", () => this.solve(model, context, 1));
  }

  private withWholeFixed(point: ArrayLike<number>, bounds?: Bounds): Bounds {
    const { problem } = this.context;
    const [lower, upper] = [
      Array.from(bounds?.lower ?? problem.lower),
      Array.from(bounds?.upper ?? problem.upper),
    ];
    for (const i of this.integers)
      lower[i] = upper[i] = clamp(
        Math.round(point[i]),
        Math.ceil(problem.lower[i]),
        Math.floor(problem.upper[i]),
      );
    return { lower, upper };
  }
}
