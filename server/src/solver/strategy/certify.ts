import { ProvableIntegrals } from "../../calculus";
import { copyOf } from "../../expression/buffers";
import { rangeOver } from "../../proof/arithmetic";
import type { Certificate } from "../../model/result";
import type { Context } from "../context";
import { finiteOrNull, shortNumber, type Naming } from "../outcome/naming";
import type { Condition, Problem } from "../problem";
import { Budget } from "../../proof/feasibility/budget";
import { proveOverSets } from "../../proof/sets";
import type { ClaimOutcome } from "../../proof/feasibility/claim";
import type { Singularity } from "../search";
import { claimants, goalOf, pointsFor, subjectOf } from "../sets/claims";
import { violationOf, type IndexPoint, type Separation } from "../separation";

export interface Proof {
  readonly certificate: Certificate;
  /** Points at which a condition exceeds its goal. */
  readonly witnesses: readonly IndexPoint[];
  readonly singularity?: Singularity;
  readonly cancellation?: Cancellation;
}

/** Terms cancel so far that doubles cannot tell whether a condition holds. It matters where the search sees no fault. */
export interface Cancellation {
  readonly message: string;
  /** The violation that more precision shows, or 0. */
  readonly violation: number;
}

interface Checked {
  readonly condition: Condition;
  readonly allowance: number;
  readonly outcome: ClaimOutcome;
}

// A maximum inside a constraint may be multiplied there, so its own bound has to be this much tighter.
const INNER_MAXIMUM_SHARE = 1e-3;
// The search and the proof may disagree about a violation of less than this many allowances.
const CLEARLY_BEYOND = 2;
// For the budget of a large model's proof: per box, and number in the code of its tape.
const LEAST_BOXES = 20;
const WORK_PER_STEP = 150;

/** Bounds every condition over its whole index set at the separated point. */
export function certify(context: Context, separation: Separation): Proof {
  const { problem, run, numerics } = context;
  const { graph } = problem;
  // Each epigraph variable is raised by its own bound, so that it is certainly no less than the maximum it stands for.
  const x = copyOf(separation.x);
  const integrals = new ProvableIntegrals(
    run.naming.model,
    separation.x,
    () => run.interruption !== undefined,
  );
  const results: Checked[] = [];
  for (const batch of independentBatches(problem).map(claimants)) {
    const claims = batch.map((condition) => {
      const share = isInnerMaximum(condition) ? INNER_MAXIMUM_SHARE : 1;
      const goal = goalOf(context, separation, condition);
      // A maximum in the objective is no constraint: it only has to be bounded about as closely as it is large.
      const size = condition.position === null ? numerics.conditionSizes[condition.id] : 0;
      const allowance = Math.max(goal, run.options.tolerance * Math.min(1, size));
      const { node, set, worstCase, reach } = subjectOf(context, separation, condition);
      return {
        node: integrals.of(node),
        set: integrals.ofSet(set),
        allowance,
        goal: share * goal,
        tolerance: run.options.tolerance,
        worstCase,
        reach,
      };
    });
    const outcomes = proveOverSets(graph, x, claims, () => run.interruption !== undefined, budgetFor(batch));
    batch.forEach((condition, k) => {
      const { epigraph } = condition;
      results.push({ condition, allowance: claims[k].allowance, outcome: outcomes[k] });
      if (epigraph !== undefined)
        x[epigraph] = Math.max(x[epigraph], roundedUp(separation.x[epigraph], outcomes[k].bound));
    });
  }

  // Once one claim fails outright, the proof of the others stops early.
  const failures = results.filter(({ outcome }) => outcome.verdict !== "proved");
  const witnesses = failures.flatMap(({ condition, outcome }) =>
    outcome.verdict === "violated"
      ? outcome.witnesses.flatMap((point) => pointsFor(context, condition, point, separation.x))
      : [],
  );
  const [singularity] = failures.flatMap(({ condition, outcome }) =>
    outcome.verdict === "undefined"
      ? pointsFor(context, condition, outcome.at, separation.x, true).map((point) => ({
          ...point,
          node: outcome.node,
        }))
      : [],
  );
  const bounds = results
    .filter(({ condition }) => !isInnerMaximum(condition))
    .map(({ outcome }) => outcome.bound);
  const failure = failures.find(({ outcome }) => outcome.verdict !== "unproved") ?? failures.at(0);
  const certificate: Certificate = {
    verdict: failure ? "unproved" : "proved",
    bound: finiteOrNull(bounds.reduce((a, b) => Math.max(a, b), violationOf(separation))),
    boxes: results.reduce((sum, { outcome }) => sum + outcome.boxes, 0),
  };
  if (failure)
    certificate.reason = reasonFor(failure.outcome, run.naming.constraintPhrase(failure.condition.position));
  if (!integrals.areEnclosed) {
    certificate.verdict = "unproved";
    certificate.bound = null;
    certificate.reason ??= "The error of an integral could not be bounded closely enough.";
  }
  const worstCase = problem.isMinimax
    ? rangeOver(graph, integrals.of(problem.objective), [], x, x).high
    : Infinity;
  if (Number.isFinite(worstCase) && integrals.areEnclosed)
    certificate.objectiveBound = problem.sign * worstCase + 0;
  return { certificate, witnesses, singularity, cancellation: cancellationIn(failures, run.naming) };
}

function cancellationIn(results: Checked[], naming: Naming): Cancellation | undefined {
  for (const { condition, allowance, outcome } of results) {
    if (outcome.verdict === "unproved" && outcome.isRounding)
      return { message: outcome.reason, violation: 0 };
    if (
      outcome.verdict !== "violated" ||
      outcome.violation <= CLEARLY_BEYOND * (outcome.allowance ?? allowance)
    )
      continue;
    const excess = `an excess of ${shortNumber(outcome.violation)} in ${naming.constraintPhrase(condition.position)}`;
    return {
      message: `Rounding errors hide ${excess}; write it in a form that subtracts no nearly equal numbers.`,
      violation: condition.position === null ? 0 : outcome.violation,
    };
  }
  return undefined;
}

/** The boxes of a condition grow with the turns that its variables allow, and each takes a pass over its tape. */
function budgetFor(conditions: readonly Condition[]): Budget {
  const passes = ({ set, tape }: Condition) =>
    set.axes.length > 0 ? LEAST_BOXES + tape.variables.length : 1;
  const steps = conditions.reduce((sum, each) => sum + passes(each) * each.tape.code.length, 0);
  return new Budget(Math.max(new Budget().total, WORK_PER_STEP * steps));
}

function isInnerMaximum({ epigraph, position }: Condition): boolean {
  return epigraph !== undefined && position !== null;
}

function roundedUp(value: number, increase: number): number {
  return increase > 0 ? value + increase + 2 * Number.EPSILON * (Math.abs(value) + increase) : value;
}

function reasonFor(outcome: ClaimOutcome, phrase: string): string {
  if (outcome.verdict === "unproved") return outcome.reason;
  return outcome.verdict === "undefined"
    ? `A term of ${phrase} is undefined inside its index set.`
    : `The bound on ${phrase} stays above the tolerance.`;
}

/** The conditions, in as few groups as let each epigraph variable be bounded before another condition uses it. */
function independentBatches({ stages }: Problem): Condition[][] {
  const batches: Condition[][] = [[]];
  const pending = new Set<number>();
  for (const { epigraph, blocks } of stages) {
    const conditions =
      blocks.length === 1 ? blocks[0].conditions : blocks.flatMap((block) => block.conditions);
    if (conditions.some(({ tape }) => tape.variables.some((i) => pending.has(i)))) {
      batches.push([]);
      pending.clear();
    }
    for (const condition of conditions) batches[batches.length - 1].push(condition);
    if (epigraph !== undefined) pending.add(epigraph);
  }
  return batches;
}
