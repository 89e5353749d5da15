import type { VariableBlock } from "../../model/model";
import { isComplex, type Entry } from "../../model/point";
import { entryText } from "../../report/outline";

/** Four numbers at full precision fill a line. */
const NUMBERS_PER_LINE = 4;
const INDENT = "  ";

/** A variable's entries as the language writes them, with every digit: a number, a list or nested lists. */
export function startLiteral(values: readonly Entry[], ranges: VariableBlock["ranges"], indent = ""): string {
  const listed = (entries: readonly Entry[]) => entries.map((entry) => entryText(entry)).join(", ");
  const perLine = isComplex(values[0]) ? NUMBERS_PER_LINE / 2 : NUMBERS_PER_LINE;
  if (ranges.length === 0) return listed(values);
  if (ranges.length === 1 && values.length <= perLine) return `[${listed(values)}]`;
  const deeper = indent + INDENT;
  const lines =
    ranges.length === 1
      ? chunks(values, perLine).map(listed)
      : chunks(values, values.length / ranges[0].count).map((row) =>
          startLiteral(row, ranges.slice(1), deeper),
        );
  return `[\n${lines.map((line) => deeper + line).join(",\n")}\n${indent}]`;
}

function chunks(values: readonly Entry[], size: number): Entry[][] {
  return Array.from({ length: Math.ceil(values.length / size) }, (_, i) =>
    values.slice(i * size, (i + 1) * size),
  );
}
