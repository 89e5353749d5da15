// The inner solver for large problems: see docs/internals/sparse.md.

import { Numerics } from "../bridge/numerics";
import type { Problem } from "../problem";
import { Refusal } from "../refusal";
import { MOST_DENSE } from "../rewrite/assemble";
import type { Run } from "../run";
import type { Support } from "../separation";
import { SparseNumerics } from "./numerics";

/** Algorithm A has only dense matrices. */
export function numericsFor(problem: Problem, run: Run, centre: Float64Array, active: Support): Numerics {
  if (problem.isSparse && run.options.inner === "sqp") return new SparseNumerics(problem, run, centre);
  if (problem.size <= MOST_DENSE) return new Numerics(problem, run, centre, active);
  const limit = `${MOST_DENSE.toLocaleString("en")} variables, each abs, min and max counted`;
  const message = `The norm-relaxed inner solver takes at most ${limit}; use inner = sqp.`;
  throw new Refusal("too-large-for-norm-relaxed", message, { position: null });
}
