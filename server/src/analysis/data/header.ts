import type { Grid } from "./grid";
import { tidy } from "./numerals";
import { BLANKS, cellsOf, ONE_COLUMN, widthOf, type Row } from "./sheet";
import { isRule, isUnit, kindOf, withoutRemarkMark } from "./words";

/** A row that names the columns. */
export interface Header {
  readonly row: number;
  readonly headings: readonly string[];
}

/** How far above the numbers a header is sought. */
const MOST_ROWS_ABOVE = 200;

/** The first of the rows with numbers that lead down to the layout's own. */
export function topOf(grid: Grid): number {
  let top = grid.layout.anchor;
  for (let at = grid.above(top); at >= 0 && grid.role(at) !== "text"; at = grid.above(at)) top = at;
  return top;
}

/** The row of words above the numbers that is as wide as they are and holds no units, or else such a remark. */
export function likelyHeader(grid: Grid): Header | undefined {
  const top = topOf(grid);
  const stack: number[] = [];
  for (const at of rowsAbove(top)) {
    const role = grid.role(at);
    if (role === "data" || role === "mixed" || (role === "empty" && stack.length > 0)) break;
    if (role !== "text" || isRule(grid.sheet.rows[at])) continue;
    if (grid.width(at) >= grid.layout.width) stack.push(at);
    else if (stack.length > 0) break;
  }
  const row = stack.find((at) => !holdsUnits(grid, at)) ?? stack.at(-1);
  if (row !== undefined) return headersIn(grid, row)[0];
  let first = top;
  while (first < grid.layout.anchor && grid.role(first) !== "data") first++;
  return rowsAbove(first)
    .filter((at) => grid.role(at) === "remark")
    .flatMap((at) => headersIn(grid, at))
    .find(({ headings }) => isAsWide(grid, headings) && headings.every((cell) => kindOf(cell) !== "number"));
}

/** Every row that a heading asked for by name could be in, the likeliest first. */
export function possibleHeaders(grid: Grid): Header[] {
  const likely = likelyHeader(grid);
  const top = topOf(grid);
  const { anchor } = grid.layout;
  // Headings may be numbers, but not in a row that continues a table.
  const startsTable = (at: number) => {
    const above = grid.above(at);
    const followsAlike = above >= 0 && above === at - 1 && grid.width(above) === grid.width(at);
    return !followsAlike && grid.cells(at).some((cell) => kindOf(cell) === "word");
  };
  const rows = rowsAbove(Math.min(anchor + 1, grid.sheet.rows.length), top - MOST_ROWS_ABOVE).filter((at) => {
    const role = grid.role(at);
    return role === "text" || role === "remark" || (role !== "empty" && startsTable(at));
  });
  return [...(likely ? [likely] : []), ...rows.flatMap((at) => headersIn(grid, at))];
}

function rowsAbove(row: number, limit = row - MOST_ROWS_ABOVE): number[] {
  return Array.from({ length: row - Math.max(limit, 0) }, (_, i) => row - 1 - i);
}

export function holdsUnits(grid: Grid, at: number): boolean {
  const cells = grid.valuedCells(at);
  return (
    2 * cells.filter((cell) => isUnit(cell) || kindOf(cell) !== "word").length >= Math.max(cells.length, 1)
  );
}

const isAsWide = ({ layout }: Grid, headings: Row) => widthOf(headings) === layout.width;

/** The ways to read a row as headings. A remark need not use the table's separator, nor blanks end a heading. */
function headersIn(grid: Grid, row: number): Header[] {
  const { separator } = grid.layout;
  const text = grid.sheet.rows[row];
  const asHeader = (cells: Row) => ({ row, headings: cells.map(tidy) });
  const spaced = (line: string) => [line.split(/\s+(?![\s[(])/), line.split(/ {2,}|\s*\t\s*/)];
  if (grid.role(row) !== "remark") {
    const cells = grid.cells(row);
    const others = separator === BLANKS && !isAsWide(grid, cells) ? spaced(text.trim()) : [];
    return [...others.filter((other) => isAsWide(grid, other)), cells].map(asHeader);
  }
  const bare = withoutRemarkMark(text);
  const lines = [bare, bare.trim(), bare.replace(/^\s*\w+:\s+/, "")];
  const readings = lines.flatMap((line) =>
    separator === ONE_COLUMN || (grid.isLabelled && separator === ",")
      ? [cellsOf(line, separator)]
      : [cellsOf(line, separator), cellsOf(line, ","), ...spaced(line.trim())],
  );
  // The mark itself may be a heading, or begin one: `#,x` and `% yield,x`.
  const fitting = [...readings, grid.cells(row)].filter((cells) => isAsWide(grid, cells));
  return [...fitting, readings[0]].map(asHeader);
}
