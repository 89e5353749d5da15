import { quote, warning } from "../../../../grammar/problem";
import type { Binder, Declarator, Expression, Span, StatementOf } from "../../../../grammar/tree";
import { counted } from "../wording";
import type { ExpansionContext } from "./context";
import { fail } from "./failure";
import { count, rangeOf } from "./loops";
import { Complex, sameCounts, sizeOf, Tensor, type Entry, type Ranges, type Value } from "./values";

export function expandParam(
  context: ExpansionContext,
  { declarator, value }: StatementOf<"param">,
  override?: Value,
): Value {
  const role = "A `param`";
  if (!declarator?.subscripts.length) {
    const given = override ?? context.value(value);
    return given instanceof Tensor
      ? new Tensor(given.ranges, constantsOf(context, given, value, role), given.isRow)
      : constantOf(context, given, value, role);
  }
  const ranges = rangesOf(context, declarator);
  context.budget.check("entries", sizeOf(ranges), "entries in one `param`", declarator);
  if (!(override instanceof Tensor))
    return new Tensor(ranges, fill(context, declarator, ranges, value, role));
  const misfit = misfitOf(declarator, ranges, override);
  if (misfit) fail("bad-override", declarator, `The value set from outside ${misfit}.`);
  return new Tensor(ranges, override.entries);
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

/** A constant for each entry of what is being declared: from one formula, or from a list. */
export function fill(
  context: ExpansionContext,
  declarator: Declarator,
  ranges: Ranges,
  value: Expression,
  role: string,
): readonly Entry[] {
  const entries: Entry[] = [];
  let list: Tensor | undefined;
  const visit = (at: number): void => {
    if (list) return;
    if (at < ranges.length) return count(context, declarator.subscripts[at], ranges[at], () => visit(at + 1));
    const entry = context.value(value);
    if (entry instanceof Tensor) list = entry;
    else entries.push(constantOf(context, entry, value, role));
  };
  if (sizeOf(ranges) > 0) visit(0);
  if (!list) return entries;
  const isUsed = ({ name }: Binder) =>
    name &&
    context.table
      .definitionOf(name)
      ?.references.some(({ start }) => value.start <= start && start < value.end);
  if (declarator.subscripts.some(isUsed))
    fail("wrong-shape", value, "Give either a list of all the entries, or one formula in the subscripts.");
  const misfit = misfitOf(declarator, ranges, list);
  return misfit
    ? fail("wrong-shape", value, `This list ${misfit}.`)
    : constantsOf(context, list, value, role);
}

function constantsOf(context: ExpansionContext, { entries }: Tensor, span: Span, role: string): Entry[] {
  context.budget.spend(entries.length);
  return entries.map((entry) => constantOf(context, entry, span, role));
}

function constantOf(context: ExpansionContext, entry: Entry, span: Span, role: string): Entry {
  if (!(entry instanceof Complex)) return context.constant(entry, span, role);
  for (const part of [entry.re, entry.im]) context.constant(part, span, role);
  return entry;
}

function misfitOf({ name }: Declarator, ranges: Ranges, list: Tensor): string | undefined {
  const isFlat = list.ranges.length === 1;
  if (isFlat ? list.entries.length === sizeOf(ranges) : sameCounts(list.ranges, ranges)) return undefined;
  const size = (shape: Ranges) =>
    isFlat
      ? counted(sizeOf(shape), "entry", "entries")
      : `${shape.map(({ count }) => count).join(" by ")} entries`;
  return `has ${size(list.ranges)}, but ${quote(name.text)} has ${size(ranges)}`;
}
