// The verdicts that point at parts of the model.

import type { Diagnostic } from "../../model/model";
import type { ActivePoint, Result, Status } from "../../model/result";
import type { Context } from "../context";
import type { Outcome } from "../frameworks/state";
import type { Singularity } from "../search";
import { isEmpty, violationOf } from "../separation";
import { writtenSingularity } from "../sets/singularity";
import { runnersAt } from "../strategy/runaway";
import { finding, shortIndex, shortNumber } from "./naming";
import { diagnose } from "./undefined";

/** How a solve ended, in the user's words. */
export interface Verdict {
  readonly status: Status;
  readonly message: string;
  readonly findings?: Diagnostic[];
  readonly runaway?: Result["runaway"];
}

export function undefinedVerdict(
  context: Context,
  found: Singularity,
  { end, separation }: Outcome,
): Verdict {
  const { naming } = context.run;
  const singularity = writtenSingularity(context.problem, found, separation.x);
  const { condition, node } = singularity;
  const place = naming.placeOf({ position: condition?.position ?? null, node });
  const { fault, advice } = diagnose(context, singularity, separation.x);
  const message = `On line ${place.line}, ${naming.expression(node)} ${fault}; ${advice}.`;
  const findings = [finding(place, "undefined-point", `This ${fault}.`)];
  return { status: end === "undefined" ? "failed" : "inaccurate", message, findings };
}

export function infeasibleVerdict(context: Context, outcome: Outcome, active: ActivePoint[]): Verdict {
  const { naming } = context.run;
  const least = shortNumber(violationOf(outcome.separation));
  const pointsOf = (name: string) => {
    const points = active.filter(({ constraint }) => constraint === name).map(({ at }) => Object.entries(at));
    const phrases = points
      .filter((entries) => entries.length > 0)
      .map((entries) => entries.map(([index, t]) => `${index} = ${shortIndex(t)}`));
    return phrases.length === 0
      ? ""
      : ` at ${listed(phrases.map((parts) => (parts.length > 1 ? `(${parts.join(", ")})` : parts[0])))}`;
  };
  const involved = [...new Map(active.map((point) => [point.constraint, point])).values()];
  const bounds = boundsInConflict(context, outcome).map((i) => naming.variable(i).name);
  const parties = involved.map(
    ({ position, constraint }) => naming.constraintPhrase(position) + pointsOf(constraint),
  );
  if (bounds.length > 0) parties.push(`the bounds of ${listed(bounds)}`);
  const [scope, advice] = context.problem.isConvex
    ? ["No point meets", "loosen"]
    : ["No point was found that meets", "try more starts, or loosen"];
  return {
    status: "infeasible",
    message: `${scope} ${parties.length > 0 ? listed(parties) : "the constraints"}: the least violation is ${least}, so ${advice} a constraint.`,
    findings: involved.map(({ position, constraint }) =>
      finding(
        naming.placeOf({ position }),
        "conflict",
        `This constraint is part of a conflict${pointsOf(constraint)}: the least violation that can be reached is ${least}.`,
      ),
    ),
  };
}

/** The variables that the conflicting points push against their bounds. */
function boundsInConflict({ problem, numerics }: Context, { separation: { x }, support }: Outcome): number[] {
  const { sums, terms } = numerics.pushesAt(x, support);
  return Array.from({ length: problem.modelSize }, (_, i) => i).filter((i) => {
    if (x[i] > problem.lower[i] && x[i] < problem.upper[i]) return false;
    return Math.abs(sums[i]) > 1e-6 * terms[i];
  });
}

/** A maximum over no points is −∞, which looks like a runaway but is surely a slip in a `where`. */
export function emptyMaximumVerdict({ problem, run }: Context, { separation }: Outcome): Verdict | undefined {
  const empty = problem.stages.find((stage) => isEmpty(stage, separation))?.blocks[0].conditions;
  if (!empty) return undefined;
  const place = run.naming.placeOf({ position: empty[0].position });
  const message = `On line ${place.line}, no point meets the where of the max or min, so it has no value; loosen the where.`;
  return {
    status: "failed",
    message,
    findings: [finding(place, "empty-set", "No point meets the where here.")],
  };
}

export function unboundedVerdict({ problem, run }: Context, { separation }: Outcome): Verdict {
  const { start, sign } = problem;
  const runners = runnersAt(problem, separation.x).map((i) => ({
    ...run.naming.variable(i),
    rises: separation.x[i] > start[i],
  }));
  const phrases = runners.map(({ name, rises }) => `${name} ${rises ? "grows" : "falls"}`);
  const cause = phrases.length > 0 ? ` as ${listed(phrases)}` : "";
  return {
    status: "unbounded",
    message: `The objective ${sign > 0 ? "falls" : "grows"} without limit${cause}; add a bound or a constraint that stops it.`,
    runaway: runners.map(({ name, rises }) => ({ variable: name, direction: rises ? "up" : "down" })),
    findings: runners
      .slice(0, MOST_LISTED)
      .map(({ place }, k) =>
        finding(place, "runaway", `The objective improves without limit as ${phrases[k]}.`),
      ),
  };
}

const MOST_LISTED = 6;

function listed(items: string[]): string {
  const shown =
    items.length > MOST_LISTED
      ? [...items.slice(0, MOST_LISTED - 1), `${items.length - MOST_LISTED + 1} more`]
      : items;
  return shown.length > 1 ? `${shown.slice(0, -1).join(", ")} and ${shown[shown.length - 1]}` : shown[0];
}
