import { numeralOf, tidy } from "./numerals";

export type Row = readonly string[];

export const BLANKS = " ";
/** No text has this character, so it leaves each row whole. */
export const ONE_COLUMN = "\x1f";

const DOS_END_OF_FILE = "\x1a";
const SEPARATOR = /[,;|\t]/;
const OPEN_QUOTE = /(?:^|[,;|\t]) *"(?:[^"]|"")*$/;
const CLOSING_QUOTE = /^(?:[^"]|"")*" *(?:[,;|\t]|$)/;
/** Longer lines are not searched for quotation marks that span lines: the patterns would overflow the stack. */
const LONGEST_QUOTED_LINE = 100_000;

/** A data file as rows of text. Empty rows are kept, so that a row's place is the one that a spreadsheet shows. */
export class Sheet {
  readonly rows: string[] = [];
  /** The separator that a first line such as `sep=;` names. */
  readonly declared: string | undefined;
  /** The first row of several that quotation marks would have made into one. */
  strayQuote: number | undefined;
  private readonly split = new Map<string, Row[]>();

  constructor(text: string) {
    const lines = text.replace(DOS_END_OF_FILE, "").split(/\r\n|\r|\n/);
    if (lines.at(-1) === "") lines.pop();
    this.declared = /^"?sep=(.)"?$/i.exec(lines[0] ?? "")?.[1];
    for (let at = 0; at < lines.length;) {
      const end = endOfRow(lines, at);
      const spanned = lines.slice(at, end);
      if (spanned.length > 1 && areAlike(spanned)) {
        this.strayQuote ??= this.rows.length;
        for (const line of spanned) this.rows.push(line);
      } else this.rows.push(spanned.join("\n"));
      at = end;
    }
  }

  cells(at: number, separator: string): Row {
    const known = this.split.get(separator) ?? [];
    this.split.set(separator, known);
    return (known[at] ??= cellsOf(this.rows[at], separator));
  }
}

/** A quoted cell goes on into later lines only if it is properly closed there. Any other quotation mark is text. */
function endOfRow(lines: readonly string[], start: number): number {
  const isQuoted = (line: string) => line.length < LONGEST_QUOTED_LINE && line.includes('"');
  let end = start + 1;
  let rest = lines[start];
  while (isQuoted(rest) && OPEN_QUOTE.test(rest.replace(/(^|[,;|\t]) *"(?:[^"]|"")*"(?!")/g, "$1_"))) {
    let next = end;
    while (next < lines.length && !lines[next].replaceAll('""', "").includes('"')) next++;
    const closing = next < lines.length && isQuoted(lines[next]) && CLOSING_QUOTE.exec(lines[next]);
    if (!closing) break;
    rest = lines[next].slice(closing[0].length);
    end = next + 1;
  }
  return end;
}

/** Whether each line could be a row by itself, with a number in the same cell as the others. */
function areAlike(lines: readonly string[]): boolean {
  const rows = lines.filter((line) => line !== "").map((line) => line.split(SEPARATOR));
  return rows[0].some((_, i) => rows.every((row) => row.length === rows[0].length && numeralOf(row[i])));
}

/** As a spreadsheet reads them: a quotation mark counts only at the start of a cell, and only if it is closed. */
export function cellsOf(text: string, separator: string): Row {
  const row = separator === BLANKS ? text.replace(/[ \t]+/g, BLANKS).replace(/^ | $/g, "") : text;
  const pieces = row.split(separator);
  if (!row.includes('"')) return pieces;
  const isClosing = (piece: string) => piece.replaceAll('""', "").includes('"');
  const cells: string[] = [];
  for (let i = 0; i < pieces.length; i++) {
    const opened = /^ *"(.*)$/s.exec(pieces[i])?.[1];
    let last = i;
    if (opened !== undefined && !isClosing(opened))
      do last++;
      while (last < pieces.length && !isClosing(pieces[last]));
    if (opened === undefined || last === pieces.length) cells.push(pieces[i]);
    else {
      const quoted = [opened, ...pieces.slice(i + 1, last + 1)].join(separator);
      cells.push(quoted.replace(/"("?)/g, "$1"));
      i = last;
    }
  }
  return cells;
}

/** The number of cells up to the last that holds something. */
export function widthOf(row: Row): number {
  return row.findLastIndex((cell) => tidy(cell) !== "") + 1;
}
