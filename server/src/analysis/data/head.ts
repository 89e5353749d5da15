// The top of a table: what stands between its header and its first measurement.
import type { Grid } from "./grid";
import { holdsUnits } from "./header";
import { numeralOf } from "./numerals";
import { HOW_TO_SKIP, read, refuse, skip, type Verdict } from "./verdict";
import { isRule, isSetting, isUnit, kindOf } from "./words";

/** Whether the table has a header, and whether the model confirmed it by asking for one of its headings. */
export type Heading = "named" | "guessed" | "none";

const HOW_TO_SETTLE =
  "Put `# ` before it if it is no measurement, and otherwise give the column by its heading.";
const INTERRUPTS =
  "has words between rows of numbers. If a table begins below it, give the column by its heading; if not, mend the row.";

/** Of a row that has no measurement above it. */
export function verdictAtHead(grid: Grid, at: number, heading: Heading): Verdict {
  const role = grid.roleOfCells(at);
  if (heading === "none" && grid.layout.width > 1 && grid.cells(at).length === 1)
    return skip("above the table", `is taken for a title, and is skipped. ${HOW_TO_SKIP}`);
  if (heading !== "none" && grid.layout.width > 1 && grid.cells(at).every((cell) => /^\s*-?\s*$/.test(cell)))
    return skip(
      "units",
      "has only dashes, and is taken for units. If values are missing there, fill them in.",
    );
  if (role === "text") return ofWords(grid, at);
  if (heading !== "named" && isSetting(grid.label(at)) && !isSetting(grid.label(grid.layout.anchor)))
    return skip("above the table");
  if (role === "mixed") return ofWordsAndNumbers(grid, at, heading);
  if (heading !== "none") return read();
  if (looksLikeHeadings(grid, at)) return refuse(`may hold headings that are numbers. ${HOW_TO_SETTLE}`);
  return grid.isLabelled ? ofFirstLabel(grid, at) : read();
}

/** One word in place of one number is a bad cell, unless it is a unit. */
function ofWords(grid: Grid, at: number): Verdict {
  const { width, valued } = grid.layout;
  if (isRule(grid.sheet.rows[at]) || (!grid.isLabelled && width > 1 && grid.width(at) === 1))
    return skip("above the table");
  const cells = grid.valuedCells(at);
  if (cells.every((cell) => cell === "") || cells.some((cell) => /^[-+]?\.?\d(?!\/)/.test(cell)))
    return read();
  return valued.length > 1 || lacksLabel(grid, at) || holdsUnits(grid, at) ? skip("units") : read();
}

const lacksLabel = (grid: Grid, at: number) => grid.isLabelled && kindOf(grid.cells(at)[0]) !== "word";

/** Units with a `1` among them, settings, headings, or a measurement with a bad cell. */
function ofWordsAndNumbers(grid: Grid, at: number, heading: Heading): Verdict {
  const cells = grid.valuedCells(at);
  const numbers = cells.flatMap((cell) => numeralOf(cell)?.value ?? []);
  const lead = "has a word where the others have a number";
  const kept = read(`${lead}, but is read. ${HOW_TO_SKIP}`);
  if (heading !== "none" && numbers.length > 0 && numbers.every((value) => value === 1))
    return cells.some(isUnit)
      ? skip("units")
      : refuse(`may hold units, with 1 for a pure number. ${HOW_TO_SKIP}`);
  if (heading !== "none" && grid.isLabelled) return read();
  if (heading === "named") return kept;

  const isMixed = (row: number) => grid.role(row) === "mixed";
  const isApart = grid.isAside(grid.endOf(at, isMixed));
  if (isApart || (heading === "none" && grid.width(at) !== grid.layout.width)) return skip("above the table");
  const isWhole = numbers.every(Number.isInteger);
  if (isMixed(at - 1) || isMixed(at + 1) || (isWhole && heading === "none"))
    return skip("above the table", `is taken for headings or settings, and is skipped. ${HOW_TO_SETTLE}`);
  if (heading === "guessed" && !isWhole) return kept;
  return refuse(`${lead}, so it may hold headings or settings. ${HOW_TO_SETTLE}`);
}

/** Rising whole numbers after a label or an empty corner: years, or above numbers that all have decimals. */
function looksLikeHeadings(grid: Grid, at: number): boolean {
  const [corner, ...cells] = grid.cells(at).slice(0, grid.width(at));
  const isWhole = (cell: string) => /^\s*\d+\s*$/.test(cell);
  if (!["word", "empty"].includes(kindOf(corner)) || cells.length < 2 || !cells.every(isWhole)) return false;
  if (grid.role(at + 1) !== "data" || cells.some((cell, i) => Number(cell) <= Number(cells[i - 1])))
    return false;
  const below = [at + 1, at + 2, at + 3]
    .filter((row) => grid.role(row) === "data")
    .map((row) => grid.cells(row).slice(1));
  const areYears = (row: string[]) => row.every((cell) => /^\s*(19|20)\d\d\s*$/.test(cell));
  if (areYears(cells)) return !below.some(areYears);
  return corner === "" ? grid.cells(at + 1)[0] !== "" : below.length > 1 && !below.flat().some(isWhole);
}

/** Above labelled rows, settings look like more of them, but for the gap that follows them. */
function ofFirstLabel(grid: Grid, at: number): Verdict {
  const isData = (row: number) => grid.role(row) === "data";
  const gap = grid.endOf(at, isData);
  const next = grid.endOf(gap, (row) => grid.isAside(row));
  if (!isData(next)) return read();
  if (grid.width(at) !== grid.layout.width && at < grid.layout.anchor) return skip("above the table");
  if (at < grid.layout.anchor && grid.isRemark(next - 1) && grid.width(next - 1) === grid.layout.width)
    return skip("above the table", `is taken for a setting, as a header follows it. ${HOW_TO_SETTLE}`);
  const hasMoreGaps = isData(grid.endOf(grid.endOf(next, isData), (row) => grid.isAside(row)));
  return hasMoreGaps ? read() : read(`stands apart, and may be a setting, but is read. ${HOW_TO_SKIP}`);
}

/** Of the row of words above a table that no name confirms: a bad row among the numbers must not pass for a header. */
export function verdictAbove(grid: Grid, words: number): Verdict {
  const { width, valued, anchor, separator } = grid.layout;
  const isAlike = (at: number) => at >= 0 && !grid.isRemark(at) && grid.width(at) === width;
  const isMeasured = (at: number) => isAlike(at) && grid.role(at) === "data";
  if (!grid.isLabelled) {
    for (let at = 0; at < words; at++)
      if (isMeasured(at) && grid.cells(at).every((cell) => kindOf(cell) !== "word"))
        return refuse(INTERRUPTS);
    const isShort = words === anchor - 1 && grid.width(words) > 1 && grid.width(words) < width;
    if (!isShort || separator !== "," || !/^[-+\d,\s]*$/.test(grid.sheet.rows[anchor])) return read();
    const advice = "If their commas are decimal marks, separate the cells with `;`.";
    return skip(
      "above the table",
      `is taken for a title, as it has fewer cells than the rows below. ${advice}`,
    );
  }
  const lacksNumbers = grid.valuedCells(words).every((cell) => cell === "");
  if (lacksNumbers && words === anchor - 1 && grid.cells(words).length >= width)
    return refuse(`may be a title, or a row whose numbers are missing. ${HOW_TO_SKIP}`);
  if (!isAlike(words) || !isAlike(words - 1) || holdsUnits(grid, words) || lacksLabel(grid, words))
    return read();
  let top = words - 1;
  while (isMeasured(top)) top--;
  if (top < words - 1 && isAlike(top)) return refuse(INTERRUPTS);
  if (top === words - 1 && valued.length > 1) return read();
  const advice = "To be sure, give the column by its heading.";
  return skip("header", `is taken for the header, but may be a row with a bad cell. ${advice}`);
}
