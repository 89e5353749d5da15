import { mayBeFoot, SUMMARY, verdictAtFoot } from "./foot";
import type { Grid } from "./grid";
import { verdictAbove, verdictAtHead, type Heading } from "./head";
import { topOf, type Header } from "./header";
import { BLANKS, widthOf } from "./sheet";
import { HOW_TO_SKIP, read, skip, type Doubt, type Reason, type Verdict } from "./verdict";
import { isSurelyRemark, isTotal, mayBeStatistic } from "./words";

/**
 * The rows from a grid's first measurement to its last, and why the others are skipped. Between those two, only
 * empty rows and remarks are skipped, so that a bad row is an error and never a silent loss. Rows count from 0.
 */
export class Table {
  readonly rows: number[] = [];
  readonly skipped = new Map<number, Reason>();
  readonly doubts: Doubt[] = [];
  /** The most cells that a row may fill. */
  readonly width: number;
  private readonly heading: Heading;

  /** A header `isNamed` if the model asked for one of its headings. */
  constructor(
    readonly grid: Grid,
    readonly header: Header | undefined,
    isNamed: boolean,
  ) {
    this.heading = !header ? "none" : isNamed ? "named" : "guessed";
    const start = header ? header.row + 1 : topOf(grid);
    for (let at = 0; at < start; at++) {
      const role = at === header?.row ? "header" : grid.role(at);
      this.skipped.set(
        at,
        role === "header" || role === "empty" || role === "remark" ? role : "above the table",
      );
    }
    const words = grid.above(start);
    if (!isNamed && words >= 0) this.judge(words, verdictAbove(grid, words));
    for (let at = start; at < grid.sheet.rows.length; at++)
      if (this.judge(at, this.verdictOn(at))) this.rows.push(at);
    this.trimFoot();
    this.width = this.allowedWidth();
  }

  /** Notes the verdict, and says whether the row is a measurement. Each kind of doubt is raised once. */
  private judge(row: number, { skip: reason, doubt }: Verdict): boolean {
    if (reason) this.skipped.set(row, reason);
    if (doubt && !this.doubts.some(({ text }) => text === doubt.text)) this.doubts.push({ row, ...doubt });
    return !reason;
  }

  private verdictOn(at: number): Verdict {
    const { grid, header, rows } = this;
    if (grid.width(at) === 0) return skip("empty");
    if (!grid.isRemark(at)) return rows.length === 0 ? verdictAtHead(grid, at, this.heading) : read();
    // Among labels, `#1` is one more.
    const isAmongLabels = grid.isLabelled && (rows.length > 0 || (header && !grid.isRemark(header.row)));
    if (!isAmongLabels || isSurelyRemark(grid.sheet.rows[at]) || grid.roleOfCells(at) !== "data")
      return skip("remark");
    return read(`begins like a remark, but is read as a row with a label. ${HOW_TO_SKIP}`);
  }

  private trimFoot(): void {
    const { grid, rows } = this;
    const last = rows.findLastIndex((at) => !mayBeFoot(grid, at));
    const foot = last < 0 ? [] : rows.splice(last + 1);
    const statistics = foot.filter((at) => mayBeStatistic(grid.label(at))).length;
    const isDoubleSpaced = last > 0 && grid.isAside(rows[last] - 1);
    let isApart = false;
    for (const at of foot) {
      isApart ||= grid.isAside(at - 1) && !isDoubleSpaced;
      if (this.judge(at, verdictAtFoot(grid, at, isApart, statistics))) rows.push(at);
    }
    const total = rows.find((at) => isTotal(grid.cells(at)[0]));
    if (total !== undefined) this.judge(total, SUMMARY);
  }

  /** Only commas and blanks can split a number or a label, so only there is a longer row suspect. */
  private allowedWidth(): number {
    const { grid, header, rows } = this;
    const { separator, width } = grid.layout;
    if (header && this.heading === "named")
      return separator === BLANKS ? widthOf(header.headings) : header.headings.length;
    if (separator === BLANKS || rows.length === 0) return width;
    const lengths = Uint32Array.from(rows, (at) => grid.cells(at).length).sort();
    const usual = lengths[separator === "," ? lengths.length >> 1 : lengths.length - 1];
    return Math.max(usual, header?.headings.length ?? grid.cells(rows[0]).length);
  }
}
