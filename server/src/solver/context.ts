import { copyOf } from "../expression/buffers";
import type { Numerics } from "./bridge/numerics";
import { asDense, type Problem } from "./problem";
import type { Run } from "./run";
import { Search } from "./search";
import type { Support, Separation } from "./separation";
import { numericsFor } from "./sparse";

/** A problem, with all that its solves from different starts share. */
export class Context {
  readonly problem: Problem;
  readonly numerics: Numerics;
  readonly search: Search;

  constructor(
    problem: Problem,
    readonly run: Run,
    search?: Search,
    /** Where the sizes are measured. */
    readonly centre = problem.start,
    active: Support = [],
  ) {
    // Few points pay only in the sparse solver, which Algorithm A does not use.
    this.problem = problem.isWide && run.options.inner !== "sqp" ? asDense(problem) : problem;
    this.numerics = numericsFor(this.problem, run, centre, active);
    this.search = search ?? new Search(this.problem, this.numerics.firstSampling);
  }

  /** The same problem, with its sizes measured again. */
  around(x: Float64Array, active?: Support): Context {
    return new Context(
      { ...this.problem, typical: copyOf(this.problem.typical) },
      this.run,
      this.search,
      x,
      active,
    );
  }

  /** Searches the continuum at x, and once more with greater care if x looks like an answer. */
  separate(x: Float64Array): Separation {
    this.run.checkpoint();
    const separation = this.search.separate(this.numerics, x, true);
    this.search.consider(separation);
    return separation;
  }

  /** Searches the continuum once, at a point that is no candidate for the answer. */
  separateOnce(x: Float64Array): Separation {
    return this.search.separate(this.numerics, x, false);
  }
}
