// What a global search has shown, in the user's words.

import type { OptimalityCertificate, Result } from "../../model/result";
import { MOST_VARIABLES } from "../../proof/global";
import type { Attempt } from "../optimality";
import { REASONS } from "../optimality/reasons";
import { finding, finiteOrNull, shortNumber } from "../outcome/naming";
import { stoppedVerdict } from "../outcome/verdict";
import type { Run } from "../run";
import { allowedGapOf, gapAimOf } from "./gap";
import type { GlobalSearch } from "./search";

const MOST_NAMES = 4;

export const OBSTACLES = {
  tooLarge: `The global search is limited to ${MOST_VARIABLES} variables, counting one for each abs, min and max that it rewrites.`,
  quadrature:
    "The search used a quadrature rule for an integral, and its error is not bounded away from the answer.",
};

/** `shown` is the incumbent, or without one, the attempt that stands for the model's infeasibility. */
export function resultOfSearch(search: GlobalSearch, shown: Attempt, hasIntegers: boolean): Result {
  const { incumbent, endless } = search;
  const { result, context } = shown;
  const { run, problem } = context;
  const isRigorous = search.subject.isExact;
  const isEmpty = !incumbent.best && search.bound === Infinity;
  const gap = incumbent.objective - search.bound;
  const isFinished = isEmpty || (incumbent.best !== undefined && gap <= gapAimOf(shown));
  const isProved = isRigorous && (isEmpty || gap <= allowedGapOf(shown));
  const stop =
    isFinished && result.status !== "limit" && result.status !== "cancelled" ? undefined : run.interruption;

  const bound = isRigorous ? Math.min(search.bound, incumbent.objective) : -Infinity;
  const optimality: OptimalityCertificate = {
    verdict: isProved ? "proved" : "unproved",
    bound: finiteOrNull(problem.sign * bound),
    gap: finiteOrNull(incumbent.objective - bound),
  };
  if (isFinished && !isProved) optimality.reason = isRigorous ? REASONS.rounding : OBSTACLES.quadrature;
  else if (!isProved)
    optimality.reason =
      endless.length > 0
        ? reasonOnEndless(run, endless)
        : stop
          ? REASONS.stopped
          : reasonOnUndecided(run, search.undecided);
  result.certificate = { ...result.certificate, optimality };
  result.optimality = isProved ? "global" : "local";
  result.minima.push(...incumbent.beaten);
  result.boundHistory = run.boundHistory;
  result.seconds = run.seconds;

  if (!isFinished) result.findings.push(...warningsOnEndless(run, endless));
  if (stop && !isEmpty) return Object.assign(result, stoppedVerdict(stop, run.options.timeout));
  if (!incumbent.best) return withoutPoint(result, isEmpty && isProved, hasIntegers);
  if (isProved) return asGlobal(result);
  if (result.status !== "optimal") return result;
  if ((incumbent.isHeld || search.isRunaway) && !isFinished)
    Object.assign(result, { status: "inaccurate", minima: incumbent.beaten });
  result.message = "Found a feasible point, but the global search could not prove that it is the best.";
  return result;
}

/** The solver's own test can fail at a kink or a jump, where the bound shows the point to be optimal all the same. */
function asGlobal(result: Result): Result {
  const isFeasible = result.certificate.verdict === "proved";
  if (!isFeasible && result.status !== "optimal") return result;
  result.status = "optimal";
  result.message = isFeasible
    ? "Found the global optimum, and proved that it meets the constraints everywhere."
    : "Found the global optimum, which meets the constraints wherever the search looked.";
  return result;
}

function withoutPoint(result: Result, isProved: boolean, hasIntegers: boolean): Result {
  if (!(isProved || hasIntegers)) return result;
  const point = hasIntegers ? "choice of the whole numbers" : "point";
  result.status = "infeasible";
  // The least violation that these speak of is that of one local solve.
  const message = "This constraint is violated at the near miss that is shown.";
  result.findings = result.findings.map((each) => (each.code === "conflict" ? { ...each, message } : each));
  result.message = isProved
    ? `No ${point} meets the constraints, as a search of them all has proved; loosen a constraint or a bound.`
    : `No ${point} was found that meets the constraints, but the search could not rule one out.`;
  return result;
}

function reasonOnUndecided({ naming }: Run, point: readonly number[] = []): string {
  const shown = point.slice(0, Math.min(naming.model.start.length, MOST_NAMES));
  const place = shown.map((value, i) => `${naming.variable(i).name} = ${shortNumber(value)}`).join(", ");
  return `The global search could not decide the boxes near ${place}, however small, as at a pole or a jump; bounds that leave that place out may help.`;
}

function reasonOnEndless({ naming }: Run, endless: readonly number[]): string {
  const names = endless.slice(0, MOST_NAMES).map((i) => naming.variable(i).name);
  const more = endless.length > MOST_NAMES ? ` and ${endless.length - MOST_NAMES} more` : "";
  return `The global search needs bounds on ${names.join(", ")}${more}, and the model implies none that it could find.`;
}

function warningsOnEndless({ naming }: Run, endless: readonly number[]): Result["findings"] {
  const message =
    "The global search needs bounds on this variable; give it an interval, as with `in [-10, 10]`.";
  const places = new Set(endless.map((i) => naming.variable(i).place));
  return Array.from(places, (place) => ({ ...finding(place, "needs-bounds", message), severity: "warning" }));
}
