import { rewrite } from "../../../../grammar/problem";
import type { Binder, Domain, Expression, Loop } from "../../../../grammar/tree";
import { rangeOver } from "../../proof/arithmetic";
import { NO_INDICES, type IndexSet, type NodeId } from "../../expression/node";
import { MAX_INDICES } from "../../model/model";
import { shown } from "../wording";
import type { OpenTest } from "./arithmetic";
import { COST } from "./budget";
import { openTestsOfWhere } from "./conditions";
import type { ExpansionContext } from "./context";
import { fail, Failure } from "./failure";
import type { Ranges, Scalar } from "./values";

const NO_GUARDS: readonly OpenTest[] = [];

export function rangeOf(context: ExpansionContext, { low, high }: Domain): Ranges[number] {
  const from = context.integer(low, "The end of a range");
  return { from, count: Math.max(context.integer(high, "The end of a range") - from + 1, 0) };
}

/** Calls `visit` with the binder's name set to each integer of `range` in turn. */
export function count(
  context: ExpansionContext,
  { name, domain }: Binder,
  range: Ranges[number],
  visit: () => void,
): void {
  const { budget, values } = context;
  budget.check("steps", range.count, "steps of one loop", domain);
  const slot = name && context.slotOf(name);
  let step = 0;
  try {
    for (; step < range.count; step++) {
      budget.spend(1);
      if (slot !== undefined) values[slot] = range.from + step;
      visit();
    }
  } catch (thrown) {
    throw thrown instanceof Failure && name ? thrown.when(name.text, range.from + step) : thrown;
  }
}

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
    for (const binder of intervals) enterInterval(context, binder, nextAxis(), cuts);
    const tests = openTestsOfWhere(context, loop.conditions);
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

/** Pushes the binder's axis. An end that depends on earlier indices gives a box around the set, and a cut. */
function enterInterval(context: ExpansionContext, binder: Binder, id: number, cuts: NodeId[]): void {
  const { arithmetic, axes } = context;
  const { name, domain } = binder;
  if (axes.length >= MAX_INDICES) tooManyIndices(binder);
  const lowEnd = context.scalar(domain.low, "The end of an interval");
  const highEnd = context.scalar(domain.high, "The end of an interval");
  const { low } = extentOf(context, lowEnd, domain.low);
  const { high } = extentOf(context, highEnd, domain.high);
  checkInterval(context, domain, low, high);
  const index = arithmetic.scalarOf(arithmetic.graph.index(id));
  axes.push({ id, name: name?.text ?? "", low, high });
  if (name) context.values[context.slotOf(name)] = index;
  const cut = (small: Scalar, large: Scalar) =>
    arithmetic.nodeOf(arithmetic.binary("-", small, large, domain), domain);
  if (typeof lowEnd !== "number") cuts.push(cut(lowEnd, index));
  if (typeof highEnd !== "number") cuts.push(cut(index, highEnd));
}

export function tooManyIndices(span: Binder | Expression): never {
  return fail(
    "too-many-indices",
    span,
    `At most ${MAX_INDICES} continuous indices can be run over at once, those of a \`max\` or \`min\` inside included.`,
  );
}

function extentOf(
  context: ExpansionContext,
  end: Scalar,
  written: Expression,
): { low: number; high: number } {
  if (typeof end === "number") return { low: end, high: end };
  const { graph } = context.arithmetic;
  context.requireFixed(end.node, written, "An interval");
  context.hasDependentInterval = true;
  context.budget.spend(COST.enclosure * graph.reach([end.node]).length);
  return rangeOver(graph, end.node, context.axes);
}

function checkInterval({ source }: ExpansionContext, domain: Domain, low: number, high: number): void {
  if (low <= high && Number.isFinite(high - low)) return;
  const ends = `[${shown(low)}, ${shown(high)}]`;
  if (!Number.isFinite(high - low))
    fail(
      "bad-interval",
      domain,
      `An index runs over a finite interval, not ${ends}. Cut it off, or substitute t = s/(1 - s) for s in [0, 1].`,
    );

  const swap = rewrite(domain, `[${source.wordsOf(domain.high)}, ${source.wordsOf(domain.low)}]`);
  fail("bad-interval", domain, `The interval ${ends} is reversed. Its lower end comes first.`, swap);
}

/** A strict test counts as its closure, and an equation as two inequalities. */
function addCuts({ arithmetic }: ExpansionContext, { test, gap }: OpenTest, cuts: NodeId[]): void {
  cuts.push(gap.node);
  if (test === "==") cuts.push(arithmetic.graph.negate(gap.node));
}
