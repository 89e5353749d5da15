import { quote, rewrite } from "../../../../grammar/problem";
import type { Binder, Domain, Expression, Span } from "../../../../grammar/tree";
import type { Axis, NodeId } from "../../expression/node";
import { rangeOver, type Interval } from "../../proof/arithmetic";
import { LIMITS } from "../limits";
import { shown } from "../wording";
import { COST } from "./budget";
import type { ExpansionContext } from "./context";
import { fail } from "./failure";
import { fill, rangeOf } from "./ranges";
import { entryName, sizeOf, Tensor, type Ranges, type Scalar } from "./values";

const END = "The end of an interval";

/** The ends of the interval of each index that a binder names: of one, or of each entry of an array. */
export function intervalsOf(
  context: ExpansionContext,
  binder: Binder,
): { ranges: Ranges; lows: Scalar[]; highs: Scalar[] } {
  const { name, subscripts, domain } = binder;
  if (!name || !subscripts)
    return { ranges: [], lows: [context.scalar(domain.low, END)], highs: [context.scalar(domain.high, END)] };
  const ranges = subscripts.map((subscript) => rangeOf(context, subscript.domain));
  if (sizeOf(ranges) === 0) fail("empty-range", binder, `${quote(name.text)} has no entries to run over.`);
  context.budget.check(
    "dimensions",
    context.axes.length + sizeOf(ranges),
    "continuous indices at once",
    binder,
  );
  const [lows, highs] = [domain.low, domain.high].map((end) =>
    fill(context, { ...binder, name, subscripts }, ranges, end, (entry) => context.real(entry, end, END)),
  );
  return { ranges, lows, highs };
}

/** Gives the binder's name its value: the index with the one id, or an array of them. */
export function bindIndices(
  context: ExpansionContext,
  { name }: Binder,
  ranges: Ranges,
  ids: number[],
): Scalar[] {
  const { arithmetic } = context;
  const indices = ids.map((id) => arithmetic.scalarOf(arithmetic.graph.index(id)));
  if (name)
    context.values[context.slotOf(name)] = ranges.length > 0 ? new Tensor(ranges, indices) : indices[0];
  return indices;
}

/** Pushes the binder's axes. An end that is no constant gives a box around the set, and a cut. */
export function enterInterval(
  context: ExpansionContext,
  binder: Binder,
  nextAxis: () => number,
  cuts: NodeId[],
): void {
  const { arithmetic, axes, budget } = context;
  const { domain } = binder;
  const name = binder.name?.text ?? "";
  checkIndexCount(countIndices(axes) + 1, binder);
  const { ranges, lows, highs } = intervalsOf(context, binder);
  const array = ranges.length > 0 ? { name, ranges } : undefined;
  if (array) budget.spend(COST.member * lows.length);
  const cut = (small: Scalar, large: Scalar) =>
    cuts.push(arithmetic.nodeOf(arithmetic.binary("-", small, large, domain), domain));
  const nodeOf = (end: Scalar) => (typeof end === "number" ? arithmetic.graph.constant(end) : end.node);
  const ids = lows.map((lowEnd, i) => {
    const highEnd = highs[i];
    const { low } = extentOf(context, lowEnd, domain.low);
    const { high } = extentOf(context, highEnd, domain.high);
    let axis: Axis = { id: nextAxis(), name: entryName(name, ranges, i), low, high };
    if (typeof lowEnd !== "number" || typeof highEnd !== "number")
      axis = { ...axis, ends: { low: nodeOf(lowEnd), high: nodeOf(highEnd) } };
    if (array) axis = { ...axis, array };
    checkInterval(context, domain, axis);
    axes.push(axis);
    return axis.id;
  });
  bindIndices(context, binder, ranges, ids).forEach((index, i) => {
    if (typeof lows[i] !== "number") cut(lows[i], index);
    if (typeof highs[i] !== "number") cut(index, highs[i]);
  });
}

/** An array counts as one. */
export function countIndices(axes: readonly Axis[]): number {
  let count = 0;
  for (let i = 0; i < axes.length; i++) if (!axes[i].array || axes[i].array !== axes[i - 1]?.array) count++;
  return count;
}

export function checkIndexCount(count: number, span: Span): void {
  if (count > LIMITS.indices)
    fail(
      "too-many-indices",
      span,
      `At most ${LIMITS.indices} continuous indices can be run over at once, those of a \`max\` or \`min\` inside included. For more, write an array of them: \`for u[1..n] in [-1, 1]\`.`,
    );
}

function extentOf(context: ExpansionContext, end: Scalar, written: Expression): Interval {
  if (typeof end === "number") return { low: end, high: end };
  const { graph } = context.arithmetic;
  context.refuseExtremum(end.node, written, "An interval");
  if (graph.degree(end.node) > 0) return { low: -Infinity, high: Infinity };
  context.hasDependentInterval = true;
  context.budget.spend(COST.enclosure * graph.reach([end.node]).length);
  return rangeOver(graph, end.node, context.axes);
}

function checkInterval({ source }: ExpansionContext, domain: Domain, { name, low, high, array }: Axis): void {
  const isTooWide = Number.isFinite(low) && Number.isFinite(high) && high - low === Infinity;
  if (low <= high && low < Infinity && high > -Infinity && !isTooWide) return;
  const interval = `The interval [${shown(low)}, ${shown(high)}]${array ? ` of ${quote(name)}` : ""}`;
  if (isTooWide)
    fail("bad-interval", domain, `${interval} is too wide. For one without an end, write \`inf\`.`);
  if (low === high) fail("bad-interval", domain, `${interval} holds no finite point.`);
  const swap = rewrite(domain, `[${source.wordsOf(domain.high)}, ${source.wordsOf(domain.low)}]`);
  fail("bad-interval", domain, `${interval} is reversed. Its lower end comes first.`, swap);
}
