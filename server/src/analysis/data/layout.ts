import { numeralOf, tidy } from "./numerals";
import { BLANKS, cellsOf, ONE_COLUMN, widthOf, type Row, type Sheet } from "./sheet";
import { hasRemarkMark, isSurelyRemark, isValue, kindOf } from "./words";

/** One way to see a table in a file, judged from a run of rows with numbers and never from the words around it. */
export interface Layout {
  readonly separator: string;
  /** The first row of the run. */
  readonly anchor: number;
  /** The cells that a row usually fills. */
  readonly width: number;
  /** The positions at which a row usually has a number, a date or a time. */
  readonly valued: readonly number[];
}

/** Rows of one style that follow each other, but for empty rows and remarks. */
interface Run {
  readonly style: string;
  readonly specimens: number[];
  length: number;
}

/** Of those that fit equally well, the first wins. */
const SEPARATORS = ["\t", ";", "|", ",", BLANKS, ONE_COLUMN];
/** Styles of rows: those that begin with a number or a date, and those that only blanks could divide. */
const VALUES = "values";
const PROSE = "prose";
const SPECIMENS = 100;
const RUNS_TRIED = 4;

const NUMBER = /(?<=^|[\s,;|"])[-+]?\.?\d[\d.']*(?:[eEdD][-+]?\d+)?(?=$|[\s,;|"])/g;
const LETTER = /(?<![\d.])\p{L}|[^\P{L}eEdDTZ]/u;

/** The likeliest comes first. A file without numbers has a layout for each separator, so that its header is found. */
export function layoutsOf(sheet: Sheet): Layout[] {
  const separators = sheet.declared ? [sheet.declared] : SEPARATORS;
  const layouts = runsOf(sheet).flatMap(({ specimens }) =>
    separators
      .map((separator) => ({ separator, fit: fitOf(sheet, specimens, separator) }))
      .filter(({ fit }) => fit > 0)
      .sort((a, b) => b.fit - a.fit)
      .map(({ separator }) => layoutOf(sheet, specimens, separator)),
  );
  if (layouts.length > 0) return layouts;
  const occurs = (separator: string) => sheet.rows.slice(0, SPECIMENS).some((row) => row.includes(separator));
  return [...separators.filter(occurs), ONE_COLUMN].map((separator) => ({
    separator,
    anchor: sheet.rows.length,
    width: 1,
    valued: [],
  }));
}

/** The best first: bare numbers before numbers with labels, which settings also are, and then the longer. */
function runsOf({ rows }: Sheet): Run[] {
  const runs: Run[] = [];
  const marked: Run = { style: "marked", specimens: [], length: 0 };
  let current: Run | undefined;
  for (const [at, row] of rows.entries()) {
    const text = tidy(row);
    const style = isSurelyRemark(text) || text.search(NUMBER) < 0 ? undefined : styleOf(row, text);
    if (hasRemarkMark(text) || !/[^\s,;|"]/.test(text)) {
      if (style !== undefined && marked.length++ < SPECIMENS) marked.specimens.push(at);
      if (text !== "" && current?.style !== VALUES) current = undefined;
      continue;
    }
    if (style === undefined) current = undefined;
    else if (current?.style !== style) runs.push((current = { style, specimens: [], length: 0 }));
    if (current && current.length++ < SPECIMENS) current.specimens.push(at);
  }
  const standsAlone = ({ specimens: [at] }: Run) => at === 0 || tidy(rows[at - 1]).search(NUMBER) < 0;
  const isHeaded = (run: Run) => {
    const [at] = run.specimens;
    const separators = (row = "") => row.split(/[\t;|,]/).length;
    return standsAlone(run) && separators(rows[at]) > 1 && separators(rows[at - 1]) === separators(rows[at]);
  };
  const ranked = runs.map((run) => {
    const isTable = run.length > 1 || (run === runs.at(-1) && standsAlone(run));
    return { run, isTable: Number(isTable), merit: meritOf(run, rows) + Number(isHeaded(run)) / 2 };
  });
  ranked.reverse().sort((a, b) => b.isTable - a.isTable || b.merit - a.merit || b.run.length - a.run.length);
  const best = ranked.slice(0, RUNS_TRIED).map(({ run }) => run);
  return marked.length > 0 ? [...best, marked] : best;
}

function styleOf(row: string, text: string): string {
  const separator = /[\t;|]/.exec(row)?.[0] ?? (row.includes(",") ? "," : undefined);
  const isLed = /^"?[-+]?\.?\d/.test(text);
  if (!LETTER.test(text) || (isLed && separator)) return VALUES;
  return separator
    ? `labels ${row.split(separator).length}`
    : `${PROSE} ${isLed} ${text.split(/\s+/).length}`;
}

function meritOf({ style, specimens }: Run, rows: readonly string[]): number {
  const text = tidy(rows[specimens[specimens.length >> 1]]);
  const numbers = text.match(NUMBER)?.length ?? 0;
  if (!LETTER.test(text)) return /[\s,;|]/.test(text) ? 5 : 4;
  if (style.startsWith(PROSE)) return 2 * numbers > text.split(/\s+/).length ? 2 : 0;
  return numbers > 1 || style === VALUES ? 3 : 1;
}

/** 0 where the separator finds no numbers. Commas and blanks also occur within cells, so the others come first. */
function fitOf(sheet: Sheet, specimens: readonly number[], separator: string): number {
  const rowsBy = (mark: string) => specimens.map((at) => sheet.cells(at, mark));
  const rows = rowsBy(separator);
  if (!mostly(rows, (row) => row.some((cell) => numeralOf(cell)))) return 0;
  if (separator === ONE_COLUMN) return specimens.some((at) => /",|,"/.test(sheet.rows[at])) ? 0 : 2;
  if (!mostly(rows, (row) => row.length > 1)) return rows.some((row) => row.length > 1) ? 1 : 0;
  if (separator === ",") return 5;
  if (separator === BLANKS) return hasDecimalCommas(rows, sheet.rows[specimens[0] - 1] ?? "") ? 6 : 4;
  const isAligned = separator === "\t" && !isEven(rows) && isEven(rowsBy(BLANKS));
  return isAligned ? 3 : 7;
}

const isEven = (rows: readonly Row[]) => rows.every((row) => row.length === rows[0].length);

/** Whether each comma is inside a number, in rows split at blanks. `Site 1,5` is that only if its header says so. */
function hasDecimalCommas(rows: readonly Row[], above: string): boolean {
  if (rows.flat().some((cell) => cell.includes(",") && !numeralOf(cell))) return false;
  const [row] = rows;
  const fits = (separator: string) =>
    !hasRemarkMark(above) && cellsOf(above, separator).length === cellsOf(row.join(BLANKS), separator).length;
  if (fits(",") !== fits(BLANKS) && kindOf(above.split(/[\s,]/)[0]) === "word" && /,/.test(row.join("")))
    return fits(BLANKS);
  const isBesideValue = (cells: Row, i: number) =>
    i === 0 || [cells[i - 1], cells[i + 1] ?? ""].map(kindOf).some(isValue);
  return rows.some((cells) =>
    cells.some((cell, i) => cell.includes(",") && (/^-|^0,/.test(cell) || isBesideValue(cells, i))),
  );
}

function layoutOf(sheet: Sheet, specimens: readonly number[], separator: string): Layout {
  const rows = specimens.map((at) => sheet.cells(at, separator));
  const width = rows.map(widthOf).sort((a, b) => a - b)[(rows.length - 1) >> 1];
  const valued = Array.from({ length: width }, (_, i) => i).filter((i) =>
    mostly(rows, (row) => isValue(kindOf(row[i] ?? ""))),
  );
  return { separator, anchor: specimens[0], width, valued };
}

function mostly<Item>(items: readonly Item[], holds: (item: Item) => unknown): boolean {
  return 2 * items.filter(holds).length >= items.length;
}
