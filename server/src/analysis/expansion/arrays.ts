import { quote, rewrite } from "../../../../grammar/problem";
import type { Call, Expression, List, Slice, Subscripted } from "../../../../grammar/tree";
import { divideUp } from "../../proof/arithmetic/rounding";
import { counted, shown } from "../wording";
import type { ExpansionContext } from "./context";
import { fail } from "./failure";
import { forEachMember } from "./loops";
import { described, mismatch, operandOf, sumOfProducts } from "./operators";
import { rangeOf } from "./ranges";
import { entriesOf, rangesInWords, shapeInWords, stack, Tensor } from "./values";
import type { Entry, Ranges, Scalar, Value } from "./values";

/** `[a, b]` or `[e for i in 1..n]`. */
export function list(context: ExpansionContext, written: List): Tensor {
  const { budget } = context;
  const items: Value[] = [];
  let size = 0;
  const add = (expression: Expression) => {
    const item = context.value(expression);
    const { length } = entriesOf(item);
    budget.check("entries", (size += length || 1), "entries in one list", written);
    budget.spend(length);
    items.push(item);
  };
  const { loop } = written;
  if (!loop) written.items.forEach(add);
  else {
    if (loop.conditions.length === 0)
      budget.check("entries", rangeOf(context, loop.binders[0].domain).count, "entries in one list", written);
    forEachMember(context, loop, (_, guards) => {
      if (guards.length > 0)
        fail(
          "not-constant",
          loop,
          "The length of a list cannot depend on a continuous index, but this `where` does.",
        );
      add(written.items[0]);
    });
  }
  const stacked = stack(items);
  if (stacked instanceof Tensor) return stacked;
  const message = `This item is ${shapeInWords(items[stacked])}, but the first is ${shapeInWords(items[0])}. A matrix is rectangular.`;
  return fail("wrong-shape", written.items[loop ? 0 : stacked], message);
}

/** `a[i, j]`, or a part such as `x[2..n]`, which counts from 1 again. */
export function subscripted(context: ExpansionContext, written: Subscripted): Value {
  const { subscripts } = written;
  const array = context.value(written.array);
  if (!(array instanceof Tensor) || array.ranges.length !== subscripts.length) {
    const takes =
      array instanceof Tensor
        ? `${counted(array.ranges.length, "subscript")}, not ${subscripts.length}`
        : "no subscript";
    return fail(
      "wrong-shape",
      written,
      `${described(context, { value: array, span: written.array })}, so it takes ${takes}.`,
    );
  }
  const { ranges, entries } = array;
  if (subscripts.some(({ kind }) => kind === "range")) return part(context, written, array);
  let position = 0;
  for (let i = 0; i < ranges.length; i++)
    position =
      position * ranges[i].count + offsetOf(context, written, ranges, i, subscripts[i] as Expression);
  return entries[position];
}

function part(context: ExpansionContext, written: Subscripted, { ranges, entries }: Tensor): Tensor {
  const counts: number[] = [];
  let positions = [0];
  written.subscripts.forEach((subscript: Expression | Slice, i) => {
    const count = subscript.kind === "range" ? rangeOf(context, subscript).count : 1;
    const ends = subscript.kind === "range" ? [subscript.low, subscript.high] : [subscript];
    const [first] = count > 0 ? ends.map((end) => offsetOf(context, written, ranges, i, end)) : [];
    if (subscript.kind === "range") counts.push(count);
    positions = positions.flatMap((outer) =>
      Array.from({ length: count }, (_, k) => outer * ranges[i].count + first + k),
    );
  });
  context.budget.spend(positions.length);
  return Tensor.of(
    counts,
    positions.map((position) => entries[position]),
  );
}

/** How far into the range of subscript `i` an expression points. */
function offsetOf(
  context: ExpansionContext,
  { array }: Subscripted,
  ranges: Ranges,
  i: number,
  written: Expression,
): number {
  const { from, count } = ranges[i];
  const subscript = context.integer(written, "A subscript");
  if (subscript >= from && subscript - from < count) return subscript - from;
  const declared = quote(`${context.source.wordsOf(array)}[${rangesInWords(ranges)}]`);
  return fail("subscript-out-of-range", written, `The subscript ${shown(subscript)} is outside ${declared}.`);
}

/** It does not conjugate. */
export function dot(context: ExpansionContext, call: Call): Entry {
  const [a, b] = call.arguments.map((argument) => operandOf(context, argument));
  const [u, v] = [a.value, b.value];
  if (u instanceof Tensor && v instanceof Tensor && u.ranges.length === 1 && v.ranges.length === 1)
    if (u.entries.length === v.entries.length) {
      context.budget.spend(u.entries.length);
      return sumOfProducts(context, u.entries, (k) => v.entries[k], call);
    }
  return mismatch(context, a, b, "`dot` takes two lists of the same length.");
}

export function transpose(context: ExpansionContext, { arguments: [argument] }: Call): Value {
  const array = context.value(argument);
  if (!(array instanceof Tensor)) return array;
  const { counts, entries, isRow } = array;
  if (counts.length === 1) return Tensor.of(counts, entries, !isRow);
  if (counts.length > 2)
    fail(
      "wrong-shape",
      argument,
      `\`transpose\` takes a list or a matrix, but ${described(context, { value: array, span: argument })}.`,
    );
  const [rows, columns] = counts;
  context.budget.spend(entries.length);
  return Tensor.of(
    [columns, rows],
    entries.map((_, at) => entries[(at % rows) * columns + Math.floor(at / rows)]),
  );
}

/** `norm(v)` or `norm(v, p)`. */
export function norm(context: ExpansionContext, call: Call): Scalar {
  const { arithmetic, complex, source } = context;
  const [argument, order] = call.arguments;
  const value = context.value(argument);
  if (value instanceof Tensor && value.ranges.length > 1) {
    const frobenius = `sqrt(sum(abs(${source.wordsOf(argument)}).^2))`;
    const message = `\`norm\` takes a list, but ${described(context, { value, span: argument })}. Its Frobenius norm is ${quote(frobenius)}.`;
    fail("wrong-shape", call, message, ...(order ? [] : [rewrite(call, frobenius)]));
  }
  const p = order ? context.constant(context.scalar(order), order, "The order of a norm") : 2;
  if (p < 1) fail("bad-argument", order, `The order of a norm is at least 1, or \`inf\`, not ${shown(p)}.`);
  const entries = entriesOf(value);
  context.budget.spend(entries.length);
  if (p === 2) return complex.norm(entries, call);
  const sizes = entries.map((entry) => complex.modulus(entry, call));
  if (sizes.length < 2) return sizes[0] ?? 0;
  if (p === Infinity) return sizes.reduce((most, size) => arithmetic.binary("max", most, size, call));
  const powers = sizes.map((size) => complex.binary("^", size, p, call) as Scalar);
  const sum = powers.reduce((sum, power) => arithmetic.binary("+", sum, power, call));
  // With 1/p rounded down, the norm would fall just short of being convex.
  return p === 1 ? sum : arithmetic.binary("^", sum, divideUp(1, p), call);
}
