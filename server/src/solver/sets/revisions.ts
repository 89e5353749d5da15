// What a trial suggests changing in its plan.

import { keyOfSet } from "../../expression/node";
import { copyOf } from "../../expression/buffers";
import type { Condition } from "../problem";
import { UNWEIGHTED } from "../rewrite/unbounded";
import { SAME_OBJECTIVE } from "../strategy/ranking";
import { distanceOf } from "./audit";
import type { Plan } from "./plan";
import { ON_LIMIT, WrittenPoints } from "./points";
import type { Trial } from "./trial";

export interface Revision {
  readonly plan: Plan;
  /** For the rows of its solve. */
  readonly note: string;
  /** Whether to begin again from the model's start, because the trial's point is of no use. */
  readonly isAfresh?: boolean;
  /** Whether its trial replaces the one before. */
  accepts(next: Trial): boolean;
}

/** The first samples of an unbounded axis do not resolve a distance this many times below its least scale. */
const UNRESOLVED = 100;
const HIGHEST_LEVEL = 6;
/** A limit is kept below 0 by this share of its size, and a variable below this share of its own is taken for 0. */
const MARGIN = 1e-11;
const NEGLIGIBLE = 1e-9;
/** The share of the objective that a point can owe to what lies beyond the horizon. */
const HORIZON_ERROR = 1e-3;

/** The most promising first. */
export function* revisionsOf(trial: Trial): Iterable<Revision> {
  yield* higherLevels(trial);
  yield* stricterLimits(trial);
  yield* otherScales(trial);
  yield* otherSides(trial);
}

function isLower(a: Trial, b: Trial): boolean {
  return a.objective < b.objective - SAME_OBJECTIVE * b.attempt.outcome.separation.objectiveAim;
}

function isBetter(a: Trial, b: Trial): boolean {
  return a.rank < b.rank || (a.rank === b.rank && a.rank <= 2 && isLower(a, b));
}

function conditionsIn({ attempt }: Trial, role: string): Condition[] {
  return attempt.context.problem.conditions.filter(({ set }) => set.origin?.role === role);
}

/** Where points outside a moving set hold the answer back or have no value, or a point on its edge has slipped through. */
function* higherLevels(trial: Trial): Iterable<Revision> {
  const mismatched = trial.audits.filter(
    ({ isOverconstrained, violated }) =>
      (isOverconstrained && trial.overconstrained) || (violated && trial.violated),
  );
  const isStuck = trial.rank === 2 || trial.rank === 4;
  const isOpen = trial.rank === 1 && trial.attempt.context.search.writtenHints.length > 0 && !trial.isProved;
  const form = isStuck ? "superset" : isOpen ? "disjunction" : "none";
  const doubtful = conditionsIn(trial, "image").filter(({ set }) => set.origin?.form === form);
  const suspects = mismatched.length > 0 ? mismatched.flatMap(({ conditions }) => conditions) : doubtful;
  const levels = new Map(trial.plan.levels);
  for (const { origin } of suspects.map(({ set }) => set))
    if (origin?.level !== undefined && origin.level < (origin.counterpart ? 1 : HIGHEST_LEVEL))
      levels.set(keyOfSet(origin.written.set), origin.level + 1);
  if ([...levels].every(([key, level]) => trial.plan.levels.get(key) === level)) return;
  yield {
    plan: { ...trial.plan, levels },
    note: "with a moving set followed more closely",
    accepts(next) {
      const areOptimal = [trial, next].every(({ attempt }) => attempt.result.status === "optimal");
      const werePenalised = suspects.every(({ set }) => set.origin?.form === "penalty");
      next.isSettled = areOptimal && werePenalised && !isLower(next, trial);
      return mismatched.length > 0
        ? next.rank <= trial.rank
        : isOpen
          ? next.rank === 1 && next.isProved
          : isBetter(next, trial);
    },
  };
}

/** A leading coefficient that is 0 only to within rounding may be positive, and then its term outgrows any tolerance. */
function* stricterLimits(trial: Trial): Iterable<Revision> {
  const { context, outcome } = trial.attempt;
  const { problem, numerics, run } = context;
  const { x, worst, margins } = outcome.separation;
  const isInDoubt = trial.violated !== undefined || (run.options.certify && !trial.isProved);
  const limits = conditionsIn(trial, "limit").filter(
    ({ id, epigraph }) => epigraph === undefined && worst[id] >= -ON_LIMIT * margins[id].allowance,
  );
  if (outcome.end !== "optimal" || !isInDoubt || limits.length === 0) return;
  const { plan } = trial;
  const wider = new Map(plan.margins);
  for (const { id, set, node } of limits)
    wider.set(set.origin?.subject ?? node, MARGIN * numerics.conditionSizes[id] + 2 * Math.max(0, worst[id]));
  if (plan.margins.size < wider.size)
    yield {
      plan: { ...plan, margins: wider },
      note: "with a margin at infinity",
      accepts: (next) => next.rank === 1 && (next.isProved || trial.rank > 1),
    };
  const isNegligible = (i: number) =>
    Math.abs(x[i]) <= NEGLIGIBLE * problem.typical[i] && problem.lower[i] <= 0 && problem.upper[i] >= 0;
  const zeros = limits
    .flatMap(({ node }) => variablesOf(trial, node))
    .filter((i) => isNegligible(i) && !plan.zeros.includes(i));
  // A coefficient may look negligible only because the scales are wrong, and then holding it costs much.
  const isAsLow = (next: Trial) =>
    next.objective <=
    trial.objective + (HORIZON_ERROR / run.options.tolerance) * outcome.separation.objectiveAim;
  if (zeros.length > 0)
    yield {
      plan: { ...plan, zeros: [...plan.zeros, ...zeros] },
      note: "with a leading coefficient held at 0",
      accepts: (next) =>
        next.attempt.outcome.end === "optimal" && isAsLow(next) && (next.isProved || trial.rank > 1),
    };
}

function variablesOf({ attempt }: Trial, root: number): number[] {
  const { graph, modelSize } = attempt.context.problem;
  const nodes = graph.reach([root]).map((id) => graph.nodes[id]);
  return nodes.flatMap((node) => (node.kind === "variable" && node.id < modelSize ? [node.id] : []));
}

/** Where an unbounded set is violated, or the solver struggles, at a distance that the scales did not foresee. */
function* otherScales(trial: Trial): Iterable<Revision> {
  const { context, outcome, result } = trial.attempt;
  if (trial.rank === 0 || trial.rank === 3 || (trial.rank === 1 && result.certificate.verdict !== "unproved"))
    return;
  const points = new WrittenPoints(context.problem, outcome.separation);
  const distances = new Map(trial.plan.distances);
  let isNew = false;
  for (const { written, conditions, violated } of trial.audits) {
    const ray = conditions.find(({ set }) => set.origin?.ray)?.set.origin?.ray;
    if (!ray) continue;
    const held = outcome.support.filter(({ condition }) => conditions.includes(condition));
    const found = [...(violated ? [violated] : []), ...held.map((point) => points.reported(point))]
      .map(distanceOf)
      .filter((distance) => distance > 0 && distance < ray.utmost)
      .filter((distance) => distance > ray.far / UNWEIGHTED || distance < ray.near / UNRESOLVED);
    const key = keyOfSet(written.set);
    distances.set(key, [...(distances.get(key) ?? []), ...found]);
    isNew ||= found.length > 0;
  }
  if (!isNew) return;
  yield {
    plan: { ...trial.plan, distances },
    note: "with an unbounded interval searched at another scale",
    isAfresh: outcome.end !== "optimal" || trial.violated !== undefined,
    accepts: (next) => (trial.rank === 1 ? next.rank === 1 && next.isProved : next.rank <= trial.rank),
  };
}

/** Where a moving set is about to become empty or to stop being so, or is part of a conflict. */
function* otherSides(trial: Trial): Iterable<Revision> {
  const { outcome } = trial.attempt;
  const { worst, margins } = outcome.separation;
  const pressed = new Set(outcome.support.map(({ condition }) => condition.set.origin?.written.set));
  const tried = new Set<number>();
  for (const { id, position, set } of [...conditionsIn(trial, "empty"), ...conditionsIn(trial, "width")]) {
    const { subject, role, written } = set.origin ?? {};
    const isOnEdge = worst[id] >= -ON_LIMIT * margins[id].allowance;
    const isInConflict = trial.rank >= 3 && (pressed.has(written?.set) || trial.rank === 4);
    if (subject === undefined || position === null || tried.has(subject) || !(isOnEdge || isInConflict))
      continue;
    tried.add(subject);
    yield {
      plan: { ...trial.plan, isNegative: new Map(trial.plan.isNegative).set(subject, role === "width") },
      note: role === "width" ? "where a moving set is empty" : "where a moving set is not empty",
      accepts: (next) => isBetter(next, trial) && (next.rank <= 2 || trial.rank === 4),
    };
  }
}

/** The variables from which a revision is solved. */
export function startOf(trial: Trial, { isAfresh, plan }: Revision): number[] {
  const { context, outcome, result } = trial.attempt;
  const isLost = isAfresh || result.status === "failed" || result.status === "unbounded";
  const start = Array.from(
    isLost ? plan.reference : copyOf(outcome.separation.x, 0, context.problem.modelSize),
  );
  for (const i of plan.zeros) start[i] = 0;
  return start;
}
