// Nonconvex models with the option `global`, and nonlinear ones with whole numbers: see docs/internals/global.md.

import { integerColumns } from "../../model/integers";
import type { Result } from "../../model/result";
import { MOST_VARIABLES } from "../../proof/global";
import { asConvex } from "../../proof/optimality";
import type { Context } from "../context";
import { REASONS } from "../optimality/reasons";
import { Refusal } from "../refusal";
import { Interruption } from "../run";
import { Incumbent, type Solve } from "./incumbent";
import { OBSTACLES, resultOfSearch } from "./result";
import { GlobalSearch } from "./search";

export type { Solve };

export function needsGlobalSearch({ run: { naming, options } }: Context): boolean {
  return (
    naming.model.variables.some(({ isInteger }) => isInteger) || (options.global && !asConvex(naming.model))
  );
}

/** Whether the option `global` asks for a proof of what HiGHS has found. */
export function isLeftToProve({ run, problem }: Context, { status, certificate }: Result): boolean {
  const isOpen =
    (status === "optimal" || status === "infeasible") && certificate.optimality?.verdict !== "proved";
  return run.options.global && isOpen && problem.size <= MOST_VARIABLES;
}

/** `known` is a point with whole numbers that may be the best. */
export function searchGlobally(context: Context, solve: Solve, known?: readonly number[]): Result {
  const { run, problem } = context;
  const integers = integerColumns(run.naming.model);
  const hasIntegers = integers.length > 0;
  const isTooLarge = problem.size > MOST_VARIABLES;
  if (isTooLarge && hasIntegers) {
    const message = `A model with whole numbers must be linear to have more than ${MOST_VARIABLES} variables.`;
    throw new Refusal("too-large", message, { position: null });
  }
  const first = hasIntegers
    ? run.withNote("with real numbers for the whole ones", () => solve(run.naming.model, context))
    : solve(run.naming.model, context);
  if (isTooLarge) return unsearched(first.result, OBSTACLES.tooLarge);
  if (context.search.isIndexAtFault(first.outcome.separation))
    return unsearched(first.result, REASONS.noAnswer);

  const incumbent = new Incumbent(context, integers, solve);
  if (!hasIntegers) incumbent.offer(first);
  if (known) incumbent.offer(incumbent.solveAt(known));
  const search = new GlobalSearch(context, first, integers, incumbent);
  run.hooks.onProgress?.("Searching globally");
  try {
    search.run();
  } catch (error) {
    if (!(error instanceof Interruption)) throw error;
  }
  const x = Array.from(first.outcome.separation.x);
  const held = run.interruption && { lower: x, upper: x };
  const shown = incumbent.best ?? (hasIntegers ? incumbent.solveAt(x, held) : first);
  if (search.isRunaway && first.result.status === "unbounded") {
    const { status, message, findings, runaway } = first.result;
    Object.assign(shown.result, { status, message, findings, runaway, optimality: "local", minima: [] });
  }
  const isFailure = shown.result.status === "failed" && !run.interruption;
  if (shown.result.status === "unbounded" || isFailure) return unsearched(shown.result, REASONS.noAnswer);
  search.report();
  return resultOfSearch(search, shown, hasIntegers);
}

function unsearched(result: Result, reason: string): Result {
  result.certificate = {
    ...result.certificate,
    optimality: { verdict: "skipped", bound: null, gap: null, reason },
  };
  return result;
}
