import type { Expression, StatementOf } from "../../../../grammar/tree";
import type { ArrayPlot, Plot, Written, WrittenList } from "../../model/model";
import { componentText } from "./comparisons";
import type { ExpansionContext } from "./context";
import { fail } from "./failure";
import { countMembers, forEachOfFamily } from "./families";
import { forEachMember } from "./loops";
import { commonShape, described, entryAt, mismatch, operandOf, type Operand } from "./operators";
import { checkExtrema } from "./polarity";
import { rangeOf } from "./ranges";
import {
  Complex,
  entriesOf,
  imaginaryPartOf,
  partsOf,
  realPartOf,
  Tensor,
  type Entry,
  type Scalar,
} from "./values";

const HORIZONTAL = "What stands after `against`";

/** A plot over intervals. An array after `against` pairs off with the arrays before it, entry by entry. */
export function expandCurves(context: ExpansionContext, statement: StatementOf<"plot">): Plot[] {
  const { curves, against, loop } = statement;
  const frame = frameOf(context, statement);
  const plots: Plot[] = [];
  forEachOfFamily(context, loop, (member, set) => {
    const operands = curves.map((curve) => operandOf(context, curve));
    const horizontal = against && operandOf(context, against);
    const add = (positionsOf: (operand: Operand) => number[], coordinate?: Written) => {
      const drawn = operands.flatMap((operand, i) =>
        positionsOf(operand).flatMap((position) => curvesAt(context, curves[i], operand, position)),
      );
      countMembers(context, drawn.length - 1);
      if (drawn.length > 0)
        plots.push({ ...frame, curves: drawn, ...(coordinate && { against: coordinate }), member, set });
    };
    const all = ({ value }: Operand) => [...entriesOf(value).keys()];
    if (!against || !horizontal) return add(all);
    const isPaired = horizontal.value instanceof Tensor;
    if (isPaired) commonShape(context, [...operands, horizontal]);
    entriesOf(horizontal.value).forEach((entry, position) => {
      const node = plotted(context, context.real(entry, against, HORIZONTAL), against);
      const text = componentText(context, against, context.source.wordsOf(against), horizontal, { position });
      add(isPaired ? () => [position] : all, { node, text });
    });
  });
  return plots;
}

/** One for a real entry, and one for each part of a complex one. */
function curvesAt(
  context: ExpansionContext,
  curve: Expression,
  operand: Operand,
  position: number,
): Written[] {
  const entry = entryAt(operand.value, position);
  const parts = entry instanceof Complex ? (["re", "im"] as const) : [undefined];
  return parts.map((part) => ({
    node: plotted(context, part === "im" ? imaginaryPartOf(entry) : realPartOf(entry), curve),
    text: componentText(context, curve, context.source.wordsOf(curve), operand, { position, part }),
  }));
}

/** A plot without an interval: of lists, or of what an integer loop gives. A single number spreads over the others. */
export function expandPoints(context: ExpansionContext, statement: StatementOf<"plot">): ArrayPlot {
  const { curves, against } = statement;
  const operands = pointsOf(context, statement, against ? [...curves, against] : curves);
  const horizontal = against && operands.at(-1);
  const pattern = [horizontal, ...operands].find((operand) => operand?.value instanceof Tensor)?.value;
  if (!(pattern instanceof Tensor) && !against)
    fail(
      "bad-interval",
      statement,
      "A plot runs over an interval, as in `plot e for t in [0, 1]`, or draws a list. For a single number, write `show`.",
    );
  const range = pattern instanceof Tensor ? pattern.ranges[pattern.ranges.length - 1] : { from: 1, count: 1 };
  const arrayOf = ({ value }: Operand) =>
    value instanceof Tensor ? value : new Tensor([range], Array<Entry>(range.count).fill(value));
  const lists = curves.flatMap((curve, i) => listsOf(context, curve, arrayOf(operands[i])));
  countMembers(context, lists.length);
  if (!against || !horizontal) return { ...frameOf(context, statement), lists };
  const { ranges, entries } = arrayOf(horizontal);
  if (ranges.length > 1)
    fail("wrong-shape", against, `${HORIZONTAL} must be a list, but ${described(context, horizontal)}.`);
  const odd = operands.find((operand) => arrayOf(operand).counts.at(-1) !== entries.length);
  if (odd) mismatch(context, odd, horizontal, "A plot needs as many values as places to put them.");
  const real = new Tensor(
    ranges,
    entries.map((entry) => context.real(entry, against, HORIZONTAL)),
  );
  return { ...frameOf(context, statement), lists, against: listsOf(context, against, real)[0] };
}

/** With a loop, each expression gives a list. That counts as the loop does, if it is a plain range. */
function pointsOf(
  context: ExpansionContext,
  { loop }: StatementOf<"plot">,
  written: readonly Expression[],
): Operand[] {
  if (!loop) return written.map((expression) => operandOf(context, expression));
  const columns = written.map((): Entry[] => []);
  forEachMember(context, loop, () =>
    written.forEach((expression, i) => {
      const { value } = operandOf(context, expression);
      columns[i].push(value instanceof Tensor ? context.scalar(expression, "A point of a plot") : value);
      context.budget.check("entries", columns[i].length, "entries in one list", loop);
    }),
  );
  const isPlain = loop.binders.length === 1 && loop.conditions.length === 0;
  const from = isPlain ? rangeOf(context, loop.binders[0].domain).from : 1;
  return columns.map((entries, i) => ({
    value: new Tensor([{ from, count: entries.length }], entries),
    span: written[i],
  }));
}

/** One for a list, or for each row of a matrix; and twice as many where it is complex. */
function listsOf(context: ExpansionContext, written: Expression, array: Tensor): WrittenList[] {
  const { ranges } = array;
  if (ranges.length > 2)
    fail(
      "wrong-shape",
      written,
      `A plot draws lists and matrices, but ${described(context, { value: array, span: written })}.`,
    );
  context.budget.spend(array.entries.length);
  const { from, count } = ranges[ranges.length - 1];
  const words = context.source.wordsOf(written);
  const whole = written.kind === "name" ? words : `(${words})`;
  const rows =
    ranges.length === 1
      ? [words]
      : Array.from(
          { length: ranges[0].count },
          (_, i) => `${whole}[${ranges[0].from + i}, ${from}..${from + count - 1}]`,
        );
  const parts = partsOf(array);
  return rows.flatMap((text, row) =>
    parts.map((part, k) => ({
      nodes: part.slice(row * count, (row + 1) * count).map((value) => plotted(context, value, written)),
      text: parts.length === 1 ? text : `${k === 0 ? "re" : "im"}(${text})`,
      from,
    })),
  );
}

function plotted(context: ExpansionContext, value: Scalar, written: Expression): number {
  const node = context.arithmetic.nodeOf(value, written);
  checkExtrema(context, [node, 0], written, 0, "plot");
  return node;
}

function frameOf({ source }: ExpansionContext, statement: StatementOf<"plot">) {
  return { ...(statement.label && { label: statement.label.text }), place: source.placeOf(statement) };
}
