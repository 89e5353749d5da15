import Papa from "papaparse";
import type { Table } from "./table";

/** A spreadsheet runs text that begins so as a formula. Numbers are not text, and keep their sign. */
const FORMULA_START = /^\s*[=+\-@]|^[\t\r]/;

/** Without it, Excel reads UTF-8 in the local code page and garbles Σ|Ω|. */
const BYTE_ORDER_MARK = "\uFEFF";

/** The table with every digit of its numbers. */
export function toCsv({ columns, rows }: Table): string {
  const fields = columns.map(({ title, format }) => (format === "seconds" ? `${title} (s)` : title));
  return `${BYTE_ORDER_MARK}${Papa.unparse([fields, ...rows.slice()], { escapeFormulae: FORMULA_START })}\r\n`;
}
