import type { Call, Expression, Statement } from "../../../grammar/tree";
import { DataFault } from "../analysis/data/data-fault";
import { DataFiles } from "../analysis/data/data-files";
import type { Column } from "../analysis/data/columns";
import { BLANKS, ONE_COLUMN } from "../analysis/data/sheet";
import { counted } from "../analysis/wording";
import { groupBy } from "../model/group-by";
import { touches } from "./cursor";
import type { Document } from "./document";
import type { Paragraph } from "./markup";
import { excerpt } from "./text";

const MOST_RANGES = 6;
const VALUES_AT_EACH_END = 3;
const MOST_CALLS = 4;
const WIDTH = 400;

const SEPARATORS: Record<string, string> = {
  ",": "commas",
  ";": "semicolons",
  "\t": "tabs",
  "|": "bars",
  [BLANKS]: "blanks",
};

/** What the statement's `csv` calls read: all of them, or the one at an offset. */
export function describeReading(document: Document, statement: Statement, offset?: number): Paragraph[] {
  const calls = csvCallsIn(document, statement).filter(
    (call) => offset === undefined || touches(call, offset),
  );
  const files = new DataFiles(document.data?.read);
  return calls.slice(0, MOST_CALLS).flatMap(({ arguments: [path, column] }) => {
    const key = column && keyOf(document, column);
    if (path?.kind !== "string" || key === undefined) return [];
    try {
      return describeColumn(
        files.column(path.value, key, () => {}),
        path.value,
      );
    } catch (thrown) {
      // The diagnostic beside the hover says what is wrong.
      if (thrown instanceof DataFault) return [];
      throw thrown;
    }
  });
}

/** In the order of the text. */
function csvCallsIn({ analysis }: Document, statement: Statement): Call[] {
  const calls: Call[] = [];
  const parts = new Set<object>([{ ...statement, tokens: undefined }]);
  for (const part of parts) {
    if (isCall(part) && analysis.builtinOf(part.name) === "csv") calls.push(part);
    for (const child of Object.values(part)) if (typeof child === "object" && child) parts.add(child);
  }
  return calls.sort((a, b) => a.start - b.start);
}

const isCall = (part: object): part is Call => "kind" in part && part.kind === "call";

/** A heading, or a number that is written out or held by a param. */
function keyOf({ analysis }: Document, column: Expression): string | number | undefined {
  if (column.kind === "string" || column.kind === "number") return column.value;
  const definition = column.kind === "name" ? analysis.definitionOf(column) : undefined;
  const facts = definition && analysis.valueOf(definition);
  return facts?.ranges.length === 0 && Number.isInteger(facts.values[0]) ? facts.values[0] : undefined;
}

function describeColumn({ position, values, table }: Column, path: string): Paragraph[] {
  const { header, rows, skipped, grid } = table;
  const { separator } = grid.layout;
  const heading = header?.headings[position] ? ` (${header.headings[position]})` : "";
  const cells =
    separator === ONE_COLUMN ? "one cell to a row" : `separated by ${SEPARATORS[separator] ?? separator}`;
  const inOrder = [...skipped.keys()].sort((a, b) => a - b);
  const reasons = [...groupBy(inOrder, (row) => skipped.get(row))].map(
    ([why, some]) => `${rowsText(some)} (${why})`,
  );
  const ends =
    values.length > 2 * VALUES_AT_EACH_END
      ? [...values.slice(0, VALUES_AT_EACH_END), "…", ...values.slice(-VALUES_AT_EACH_END)]
      : values;
  return [
    `Column ${position + 1}${heading} of ${path}, ${cells}.`,
    `Read: ${rowsText(rows)}. ${counted(values.length, "value")}: ${ends.join(", ")}`,
    `Skipped: ${reasons.join("; ") || "nothing"}.`,
  ].map((text) => ({ text: excerpt(text, WIDTH) }));
}

/** `rows 3–7, 9`, counted from 1. */
function rowsText(rows: readonly number[]): string {
  const firsts = rows.filter((row, i) => rows[i - 1] !== row - 1);
  const lasts = rows.filter((row, i) => rows[i + 1] !== row + 1);
  const range = (i: number) =>
    firsts[i] === lasts[i] ? `${firsts[i] + 1}` : `${firsts[i] + 1}–${lasts[i] + 1}`;
  const ranges = firsts.slice(0, MOST_RANGES).map((_, i) => range(i));
  if (firsts.length > MOST_RANGES) ranges.splice(-2, 2, "…", range(firsts.length - 1));
  return `${rows.length === 1 ? "row" : "rows"} ${ranges.join(", ")}`;
}
