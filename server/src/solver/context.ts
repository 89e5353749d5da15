import { Numerics } from "./bridge/numerics";
import type { Problem } from "./problem/problem";
import type { Run } from "./run";
import { Search } from "./search";
import { isPreferred, type Survey } from "./standing";

/** A problem, with all that its solves from different starts share. */
export class Context {
  readonly numerics: Numerics;
  readonly search: Search;
  /** The best point surveyed so far, which a stopped solve hands back. */
  incumbent?: Survey;

  constructor(
    readonly problem: Problem,
    readonly run: Run,
    search?: Search,
  ) {
    this.numerics = new Numerics(problem, run);
    this.search = search ?? new Search(problem, this.numerics.firstSamples);
  }

  /** Searches the continuum at x, and once more with greater care if x looks like an answer. */
  survey(x: Float64Array): Survey {
    this.run.checkpoint();
    const survey = this.search.survey(this.numerics, x, true);
    if (!this.incumbent || isPreferred(survey, this.incumbent)) this.incumbent = survey;
    return survey;
  }

  /** Searches the continuum once, at a point that is no candidate for the answer. */
  glance(x: Float64Array): Survey {
    return this.search.survey(this.numerics, x, false);
  }
}
