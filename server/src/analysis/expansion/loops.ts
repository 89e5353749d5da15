import type { Loop } from "../../../../grammar/tree";
import { NO_INDICES, type IndexSet, type NodeId } from "../../expression/node";
import type { OpenTest } from "./arithmetic";
import { COST } from "./budget";
import { openTestsOfWhere } from "./conditions";
import type { ExpansionContext } from "./context";
import { enterInterval } from "./intervals";
import { count, rangeOf } from "./ranges";

const NO_GUARDS: readonly OpenTest[] = [];

/**
 * Hears of one member of a loop, and of the set that its continuous indices run over. Where the loop has none, its
 * `where` may still depend on those of an outer loop, and what is left to test comes as `guards`.
 */
type MemberVisitor = (set: IndexSet, guards: readonly OpenTest[]) => void;

/** Visits each choice of the loop's integers that its `where` lets through. `nextAxis` gives the ids of each one's axes. */
export function forEachMember(
  context: ExpansionContext,
  loop: Loop,
  visit: MemberVisitor,
  nextAxis = () => context.functions.freshAxis(),
): void {
  const ranges = loop.binders.filter(({ domain }) => domain.kind === "range");
  const intervals = loop.binders.filter(({ domain }) => domain.kind === "interval");
  const { axes } = context;
  const firstAxis = axes.length;
  const visitPoint = () => {
    const guards = loop.conditions.length > 0 ? openTestsOfWhere(context, loop.conditions) : NO_GUARDS;
    if (guards) visit(NO_INDICES, guards);
  };
  const visitSet = () => {
    context.budget.spend(COST.member);
    const cuts: NodeId[] = [];
    for (const binder of intervals) enterInterval(context, binder, nextAxis, cuts);
    const tests = openTestsOfWhere(context, loop.conditions, true);
    for (const test of tests || NO_GUARDS) addCuts(context, test, cuts);
    if (tests) visit({ axes: axes.slice(firstAxis), cuts }, NO_GUARDS);
    axes.length = firstAxis;
  };
  const visitMember = intervals.length > 0 ? visitSet : visitPoint;
  const bind = (at: number): void => {
    if (at === ranges.length) return visitMember();
    const inner = at + 1 < ranges.length ? () => bind(at + 1) : visitMember;
    count(context, ranges[at], rangeOf(context, ranges[at].domain), inner);
  };
  bind(0);
}

/** A strict test counts as its closure, and an equation as two inequalities. */
function addCuts({ arithmetic }: ExpansionContext, { test, gap }: OpenTest, cuts: NodeId[]): void {
  cuts.push(gap.node);
  if (test === "==") cuts.push(arithmetic.graph.negate(gap.node));
}
