import { quote } from "../../../../grammar/problem";
import { readColumn, type Column } from "./columns";
import { DataFault } from "./data-fault";
import { Grid } from "./grid";
import { likelyHeader, possibleHeaders, type Header } from "./header";
import { positionOf, unknownColumn, withoutUnit } from "./headings";
import { layoutsOf } from "./layout";
import { ONE_COLUMN, Sheet, widthOf } from "./sheet";
import { Table } from "./table";
import type { Doubt } from "./verdict";

/** One data file: finds the table that a column belongs to. What it has read, it keeps. */
export class DataFile {
  readonly sheet: Sheet;
  /** The likeliest first. */
  private readonly grids: Grid[];
  private readonly tables = new Map<string, Table>();
  private readonly columns = new Map<string, Column>();

  constructor(text: string) {
    this.sheet = new Sheet(text);
    this.grids = layoutsOf(this.sheet).map((layout) => new Grid(this.sheet, layout));
  }

  /** The numbers below a heading, or in the column at a position from 1. `file` is its name in messages. */
  column(key: string | number, file: string): Column {
    const id = JSON.stringify([key, file]);
    if (this.sheet.rows.every((row) => !/[^\s,;|]/.test(row)))
      throw new DataFault("bad-data", `${file} is empty.`);
    const column =
      this.columns.get(id) ?? (typeof key === "number" ? this.numbered(key, file) : this.named(key, file));
    this.columns.set(id, column);
    return column;
  }

  columnNames(): string[] {
    const headers = [this.grids[0], this.wholeRows()].map((grid) => grid && likelyHeader(grid));
    return headers.find((header) => header)?.headings.filter((heading) => heading !== "") ?? [];
  }

  /** A header that covers its table comes first. A narrower one is read only to say which row is too long. */
  private named(name: string, file: string): Column {
    const candidates = this.grids.flatMap((grid) =>
      possibleHeaders(grid).map((header) => ({ grid, header })),
    );
    const covers = ({ grid, header }: (typeof candidates)[number]) =>
      widthOf(header.headings) >= grid.layout.width;
    for (const { grid, header } of [
      ...candidates.filter(covers),
      ...candidates.filter((one) => !covers(one)),
    ]) {
      const position = positionOf(header.headings, name, file);
      if (position !== undefined)
        return readColumn(this.table(grid, header, true), position, quote(name), file);
    }
    throw unknownColumn(this.columnNames(), name, file);
  }

  private numbered(number: number, file: string): Column {
    const whole = number === 1 ? this.wholeRows() : undefined;
    const { grid, doubts } = whole ? this.wholeOrSplit(whole) : { grid: this.grids[0], doubts: [] };
    const header = likelyHeader(grid);
    const table = this.table(grid, header && grid.isRemark(header.row) ? undefined : header, false);
    return readColumn(table, number - 1, String(number), file, doubts);
  }

  /** The other reading of rows such as `1,5` and `100 200`, each as one number, unless a header rules it out. */
  private wholeRows(): Grid | undefined {
    const [split] = this.grids;
    if (split.layout.valued.length === 0) return undefined;
    const whole = this.grids.find(
      ({ layout }) => layout.separator === ONE_COLUMN && layout.anchor === split.layout.anchor,
    );
    const header = likelyHeader(split);
    return whole === split || (header && !split.isRemark(header.row)) ? undefined : whole;
  }

  /** Such rows are cells, unless a single word stands right above them as their heading, or all are like `1,5e-3`. */
  private wholeOrSplit(whole: Grid): { grid: Grid; doubts: Doubt[] } {
    const [split] = this.grids;
    const row = whole.layout.anchor;
    const example = quote(this.sheet.rows[row].trim());
    const hasWordsAbove = row > 0 && whole.role(row - 1) === "text";
    const heading = (hasWordsAbove && likelyHeader(whole)?.headings[0]) || "";
    if (/^[\p{L}_][\p{L}\d_]*$/u.test(withoutUnit(heading))) {
      const text = `holds ${example}, which is read as one number under the heading ${quote(heading)}. To be sure, give the column by that heading; if it is a title, put \`# \` before it.`;
      return { grid: whole, doubts: [{ row, outcome: "read", text }] };
    }
    const isScientific = (at: number) => whole.role(at) !== "data" || /^-?\d,\d+e/i.test(whole.label(at));
    if (this.sheet.rows.every((_, at) => isScientific(at))) return { grid: whole, doubts: [] };
    const isWhole = (at: number) => split.cells(at).length === 1 || /^0\d/.test(split.cells(at)[1]);
    const isLikelyWhole = this.sheet.rows.some(
      (_, at) => at >= row && split.role(at) === "data" && isWhole(at),
    );
    const text = `holds ${example}, which is read as separate cells. If it is one number, give the column by a heading; if not, put \`# \` before any title.`;
    return { grid: split, doubts: hasWordsAbove || isLikelyWhole ? [{ row, outcome: "read", text }] : [] };
  }

  private table(grid: Grid, header: Header | undefined, isNamed: boolean): Table {
    const id = JSON.stringify([this.grids.indexOf(grid), header, isNamed]);
    const table = this.tables.get(id) ?? new Table(grid, header, isNamed);
    this.tables.set(id, table);
    return table;
  }
}
