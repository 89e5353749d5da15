import type { Span, StatementOf } from "../../../../grammar/tree";
import type { ExpansionContext } from "./context";
import { fail } from "./failure";
import { fill, misfitOf, rangesOf } from "./ranges";
import { Complex, sizeOf, Tensor, type Entry, type Value } from "./values";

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
    return new Tensor(
      ranges,
      fill(context, declarator, ranges, value, (entry) => constantOf(context, entry, value, role)),
    );
  const misfit = misfitOf(declarator, ranges, override);
  if (misfit) fail("bad-override", declarator, `The value set from outside ${misfit}.`);
  return new Tensor(ranges, override.entries);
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
