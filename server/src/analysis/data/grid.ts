import type { Layout } from "./layout";
import { tidy } from "./numerals";
import { widthOf, type Row, type Sheet } from "./sheet";
import { hasRemarkMark, isRule, isSurelyRemark, isValue, kindOf, type Kind } from "./words";

/**
 * How a row compares with the table's usual one. `data` begins its numbers where the others do, or says that they are
 * missing. `mixed` has a word there and numbers later, and `text` has no number where the others have one.
 */
export type Role = "empty" | "remark" | "data" | "mixed" | "text";

/** A sheet seen in one layout. */
export class Grid {
  /** Whether rows begin with a label, and not with a number or a date. */
  readonly isLabelled: boolean;

  constructor(
    readonly sheet: Sheet,
    readonly layout: Layout,
  ) {
    this.isLabelled = layout.valued[0] !== 0;
  }

  cells(at: number): Row {
    return this.sheet.cells(at, this.layout.separator);
  }

  width(at: number): number {
    return widthOf(this.cells(at));
  }

  /** The first cell that holds something. */
  label(at: number): string {
    return tidy(this.cells(at).find((cell) => tidy(cell) !== "") ?? "");
  }

  /** Where the table has its numbers. */
  valuedCells(at: number): string[] {
    const cells = this.cells(at);
    return this.layout.valued.map((i) => tidy(cells[i] ?? ""));
  }

  kinds(at: number): Kind[] {
    return this.valuedCells(at).map(kindOf);
  }

  isRemark(at: number): boolean {
    const { rows } = this.sheet;
    if (!hasRemarkMark(rows[at])) return false;
    return isSurelyRemark(rows[at]) || !hasRemarkMark(rows[this.layout.anchor] ?? "");
  }

  role(at: number): Role {
    if (at < 0 || at >= this.sheet.rows.length || this.width(at) === 0) return "empty";
    return this.isRemark(at) ? "remark" : this.roleOfCells(at);
  }

  roleOfCells(at: number): Exclude<Role, "empty" | "remark"> {
    const kinds = this.kinds(at).filter((kind) => kind !== "empty");
    if (isRule(this.sheet.rows[at]) || (kinds[0] === "stamp" && this.width(at) === 1)) return "text";
    const first = kinds.find((kind) => kind !== "missing");
    if (first === undefined ? kinds.length > 0 : isValue(first)) return "data";
    if (this.continuesLabels(at)) return "data";
    return kinds.some(isValue) ? "mixed" : "text";
  }

  /** Whether the row is empty or a remark. */
  isAside(at: number): boolean {
    return at >= 0 && at < this.sheet.rows.length && (this.width(at) === 0 || this.isRemark(at));
  }

  /** The first row from `start` on of which something no longer holds. */
  endOf(start: number, holds: (at: number) => boolean): number {
    let at = start;
    while (at < this.sheet.rows.length && holds(at)) at++;
    return at;
  }

  /** The nearest row above that is neither empty nor a remark, or else -1. */
  above(row: number): number {
    let at = row - 1;
    while (this.isAside(at)) at--;
    return at;
  }

  /** `run1` beside `run2`. */
  private continuesLabels(at: number): boolean {
    const { anchor } = this.layout;
    if (!this.isLabelled || anchor >= this.sheet.rows.length) return false;
    const [label, usual] = [at, anchor].map((row) => tidy(this.cells(row)[0]).replace(/\d+/g, "0"));
    return label === usual && label.includes("0");
  }
}
