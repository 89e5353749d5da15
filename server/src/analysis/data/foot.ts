// The bottom of a table: what follows its last measurement.
import type { Grid } from "./grid";
import { HOW_TO_SKIP, read, refuse, skip, type Verdict } from "./verdict";
import { isEndMarker, isSetting, isStatistic, mayBeStatistic } from "./words";

export const SUMMARY = refuse("looks like a summary of the others, which is no measurement. Remove it.");

/** Whether a row that has no measurement below it could be anything but one. */
export function mayBeFoot(grid: Grid, at: number): boolean {
  const { width } = grid.layout;
  const [row, role, label] = [grid.sheet.rows[at], grid.roleOfCells(at), grid.label(at)];
  if (mayBeStatistic(label)) return true;
  if (isEndMarker(row) && (role === "text" || !/\d/.test(row))) return true;
  if (role === "data") return false;
  if (/^[-+]?\.?\d/.test(label)) return role === "mixed";
  if (!grid.isLabelled && width > 1) return true;
  const isSentence = role === "text" && /\S\s+\S/.test(row.trim());
  return isSentence && (width === 1 || grid.cells(at).length !== width);
}

/** A foot `isApart` after a gap. Where `statistics` come in numbers, `Max` is not a name. */
export function verdictAtFoot(grid: Grid, at: number, isApart: boolean, statistics: number): Verdict {
  const label = grid.label(at);
  if (mayBeStatistic(label)) {
    if (isApart || !grid.isLabelled) return skip("summary");
    if (isStatistic(label) || statistics > 1) return SUMMARY;
    return read(`may be a summary of the others, but is read. ${HOW_TO_SKIP}`);
  }
  const isAlike = grid.roleOfCells(at) === "mixed" && grid.width(at) === grid.layout.width;
  if (!isAlike || isSetting(label)) return skip("below the table");
  const lead = "has a word where the others have a number";
  if (isApart) return skip("below the table", `stands apart and ${lead}, so it is skipped. ${HOW_TO_SKIP}`);
  return read(`${lead}, but is read. ${HOW_TO_SKIP}`);
}
