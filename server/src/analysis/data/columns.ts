import { quote } from "../../../../grammar/problem";
import type { Code } from "../problems";
import { counted } from "../wording";
import { DataFault } from "./data-fault";
import { habitsOf, numeralOf, settle, tidy, type Habits } from "./numerals";
import { BLANKS, widthOf, type Row } from "./sheet";
import type { Table } from "./table";
import type { Doubt } from "./verdict";

export interface Column {
  /** As messages call it. */
  readonly name: string;
  /** Counted from 0. */
  readonly position: number;
  /** One for each of the table's rows. */
  readonly values: readonly number[];
  readonly table: Table;
  readonly warnings: readonly DataWarning[];
}

export interface DataWarning {
  readonly code: Extract<Code, "skipped-row" | "bad-data">;
  readonly message: string;
}

const PLAIN_NUMBERS = "Save the file with decimal points and without thousands separators.";

const habitsOfTables = new WeakMap<Table, Habits>();

/** Messages count rows from 1, as a spreadsheet does. */
export function readColumn(
  table: Table,
  position: number,
  name: string,
  file: string,
  known: readonly Doubt[] = [],
): Column {
  const { grid, rows, width } = table;
  const doubts = [...known, ...table.doubts, ...gapIn(table), ...strayQuoteIn(table)];
  const refusal = doubts.find(({ outcome }) => outcome === "refused");
  const faultAt = (row: number, text: string) =>
    new DataFault("bad-cell", `In ${file}, row ${row + 1}, column ${name}: ${text}`);
  if (position < 0 || position >= width)
    throw new DataFault("unknown-column", `${file} has only ${counted(width, "column")}.`);
  // Before a number, the mark may have been meant to keep a decimal comma from splitting it.
  const unclosed = rows.find((at) =>
    grid.cells(at).some((cell) => cell[0] === '"' && numeralOf(cell.slice(1))),
  );
  if (unclosed !== undefined)
    throw new DataFault(
      "bad-data",
      `Row ${unclosed + 1} of ${file} opens a quotation mark that is never closed.`,
    );
  if (refusal) throw faultAt(refusal.row, `this row ${refusal.text}`);
  if (rows.length === 0) throw new DataFault("bad-data", `The column ${name} of ${file} has no numbers.`);

  const numerals = rows.map((at) => {
    const row = grid.cells(at);
    const cell = row[position] ?? "";
    const numeral = numeralOf(cell);
    const fault = widthFault(row, width, grid.layout.separator);
    if (fault) throw faultAt(at, fault);
    if (numeral && Number.isFinite(numeral.value)) return numeral;
    const shown = quote(tidy(cell));
    if (numeral) throw faultAt(at, `${shown} is too large for a number.`);
    throw faultAt(at, tidy(cell) === "" ? "the cell is empty." : `${shown} is not a number.`);
  });

  const wholes = numerals.filter(({ decimalMark, doubt }) => !decimalMark && !doubt);
  const setting = {
    separator: grid.layout.separator,
    hasWholes: wholes.length > 0,
    hasHundreds: wholes.some(({ value }) => Math.abs(value) >= 100),
  };
  let isWarned = false;
  const values = numerals.map(({ value, doubt }, i) => {
    if (!doubt) return value;
    const meaning = settle(doubt.mark, habitsIn(table), setting);
    if (meaning === "decimal" || meaning === "grouped") return meaning === "decimal" ? value : doubt.grouped;
    const cell = quote(tidy(grid.cells(rows[i])[position]));
    if (meaning === "open")
      throw faultAt(rows[i], `${cell} may mean ${value} or ${doubt.grouped}. ${PLAIN_NUMBERS}`);
    const text = `holds ${cell}, which is read as ${value} but may mean ${doubt.grouped}. ${PLAIN_NUMBERS}`;
    if (!isWarned) doubts.push({ row: rows[i], outcome: "read", text });
    isWarned = true;
    return value;
  });
  const warnings = doubts.map(({ row, outcome, text }): DataWarning => {
    return {
      code: outcome === "skipped" ? "skipped-row" : "bad-data",
      message: `Row ${row + 1} of ${file} ${text}`,
    };
  });
  return { name, position, values, table, warnings };
}

function habitsIn(table: Table): Habits {
  const habits = habitsOfTables.get(table) ?? habitsOf(table.rows.map((at) => table.grid.cells(at)));
  habitsOfTables.set(table, habits);
  return habits;
}

/** In a table of one column, an empty row may stand for a missing value. One that is double-spaced has no gap. */
function gapIn({ grid, header, rows, skipped }: Table): Doubt[] {
  if ((header ? widthOf(header.headings) : grid.layout.width) > 1) return [];
  if (rows.length > 2 && rows.every((at, i) => at === rows[0] + 2 * i)) return [];
  const text = "is empty, and is skipped. If a value is missing there, fill it in; if not, remove the row.";
  for (let row = rows[0]; row < rows[rows.length - 1]; row++)
    if (skipped.get(row) === "empty") return [{ row, outcome: "skipped", text }];
  return [];
}

function strayQuoteIn({ grid, rows }: Table): Doubt[] {
  const row = grid.sheet.strayQuote;
  const text =
    "opens a quotation mark that a later row closes. Each line is read as a row; if they are one cell, remove its line breaks.";
  return row !== undefined && rows.includes(row) ? [{ row, outcome: "read", text }] : [];
}

function widthFault(row: Row, width: number, separator: string): string | undefined {
  const cells = widthOf(row);
  // Between blanks an empty cell leaves no trace, and the later ones would move to the left.
  if (cells === width || (cells < width && separator !== BLANKS)) return undefined;
  const advice =
    cells > width
      ? "If commas are decimal marks, separate the cells with `;`."
      : "Blanks do not show which cell is missing, so separate the cells with `,`.";
  return `the row has ${counted(cells, "cell")}, but the table has ${counted(width, "column")}. ${advice}`;
}
