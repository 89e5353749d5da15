import { quote, warning } from "../../../../grammar/problem";
import type { Binder, Declarator, Domain, Expression } from "../../../../grammar/tree";
import type { Range } from "../../expression/node";
import { counted } from "../wording";
import type { Totals } from "./budget";
import type { ExpansionContext } from "./context";
import { fail, Failure } from "./failure";
import { sameCounts, sizeOf, Tensor, type Entry, type Ranges } from "./values";

/** The first steps of a loop make the calls and nodes that later ones share, so they say little of its pace. */
const FIRST_FORECAST = 8;

export function rangeOf(context: ExpansionContext, { low, high }: Domain): Range {
  const from = context.integer(low, "The end of a range");
  return { from, count: Math.max(context.integer(high, "The end of a range") - from + 1, 0) };
}

export function rangesOf(context: ExpansionContext, { name, subscripts }: Declarator): Ranges {
  return subscripts.map(({ domain }) => {
    const range = rangeOf(context, domain);
    if (range.count > 0) return range;
    const to = context.integer(domain.high, "The end of a range");
    const message = `The range ${range.from}..${to} is empty, so ${quote(name.text)} has no entries. A range runs upwards.`;
    // `1..0` is the usual way for a count of 0 to come out; anything lower is a mistake.
    if (to < range.from - 1) fail("empty-range", domain, message);
    context.problems.add(warning("empty-range", domain, message));
    return range;
  });
}

/** Calls `visit` with the binder's name set to each integer of `range` in turn. */
export function count(
  context: ExpansionContext,
  { name, domain }: Binder,
  range: Range,
  visit: () => void,
): void {
  const { budget, values } = context;
  budget.check("steps", range.count, "steps of one loop", domain);
  const slot = name && context.slotOf(name);
  let step = 0;
  let halfway: Totals | undefined;
  try {
    for (let next = FIRST_FORECAST; step < range.count; step++) {
      if (step === next) {
        halfway = budget.forecast(halfway, (range.count - step) / (step / 2));
        next *= 2;
      }
      budget.spend(1);
      if (slot !== undefined) values[slot] = range.from + step;
      visit();
    }
  } catch (thrown) {
    throw thrown instanceof Failure && name ? thrown.when(name.text, range.from + step) : thrown;
  }
}

/** A value for each entry of what is being declared: from one formula, or from a list. */
export function fill<Item>(
  context: ExpansionContext,
  declarator: Declarator,
  ranges: Ranges,
  value: Expression,
  accept: (entry: Entry) => Item,
): Item[] {
  const items: Item[] = [];
  let list: Tensor | undefined;
  const visit = (at: number): void => {
    if (list) return;
    if (at < ranges.length) return count(context, declarator.subscripts[at], ranges[at], () => visit(at + 1));
    const entry = context.value(value);
    if (entry instanceof Tensor) list = entry;
    else items.push(accept(entry));
  };
  if (sizeOf(ranges) > 0) visit(0);
  if (!list) return items;
  const isUsed = ({ name }: Binder) =>
    name &&
    context.table
      .definitionOf(name)
      ?.references.some(({ start }) => value.start <= start && start < value.end);
  if (declarator.subscripts.some(isUsed))
    fail("wrong-shape", value, "Give either a list of all the entries, or one formula in the subscripts.");
  const misfit = misfitOf(declarator, ranges, list);
  if (misfit) fail("wrong-shape", value, `This list ${misfit}.`);
  context.budget.spend(list.entries.length);
  return list.entries.map(accept);
}

export function misfitOf({ name }: Declarator, ranges: Ranges, list: Tensor): string | undefined {
  const isFlat = list.ranges.length === 1;
  if (isFlat ? list.entries.length === sizeOf(ranges) : sameCounts(list.ranges, ranges)) return undefined;
  const size = (shape: Ranges) =>
    isFlat
      ? counted(sizeOf(shape), "entry", "entries")
      : `${shape.map(({ count }) => count).join(" by ")} entries`;
  return `has ${size(list.ranges)}, but ${quote(name.text)} has ${size(ranges)}`;
}
