import type { Syntax } from "../../../../grammar";
import { isCloser, isOpener } from "../../../../grammar/tokens";
import type { Statement, Token } from "../../../../grammar/tree";
import { LINE_BREAK } from "../text";
import { isIdleColon, spell, tightTokensOf } from "./spacing";

export interface Line {
  /** The level of indentation. A line without code takes that of its neighbours. */
  readonly level: number;
  /** Whether a blank line comes before it. */
  readonly apart: boolean;
  /** Whether it was indented as written. */
  readonly indented: boolean;
  /** The kind of the last statement on it. */
  statement?: Statement["kind"];
  code: string;
  comment?: string;
}

interface Slot {
  readonly statement: Statement;
  readonly level: number;
  readonly tight: boolean;
}

/** Line breaks can carry meaning, so they stay where they were. Only `subject to` is given a line of its own. */
export function linesOf({ text, tokens, statements }: Syntax, keepsDots: boolean): Line[] {
  const slots = new Map(statements.flatMap(slotsOf));
  const lines: Line[] = [];
  let previousEnd = 0;
  for (const token of tokens) {
    const slot = slots.get(token);
    const gap = text.slice(previousEnd, token.start).split(LINE_BREAK);
    previousEnd = token.end;
    if (slot && isIdleColon(slot.statement, token)) continue;

    let line = lines.at(-1);
    if (!line || token.startsLine || (slot && [line.statement, token.kind].includes("subject to"))) {
      const apart = line !== undefined && gap.length > 2;
      line = { level: slot?.level ?? 0, apart, indented: token.startsLine && gap.at(-1) !== "", code: "" };
      lines.push(line);
    }
    if (token.kind === "comment") line.comment = spell(token, keepsDots);
    else line.code += (line.code === "" || !slot || slot.tight ? "" : " ") + spell(token, keepsDots);
    line.statement = slot?.statement.kind ?? line.statement;
  }
  return lines;
}

/** A line goes one level deeper than the line that opened its bracket, or else than the statement's first. */
function slotsOf(statement: Statement): [Token, Slot][] {
  const tight = new Set(tightTokensOf(statement));
  const base = statement.kind === "constraint" ? 1 : 0;
  const openedAt: number[] = [];
  let level = base;
  return statement.tokens.map((token, i) => {
    const closes = isCloser(token) ? openedAt.pop() : undefined;
    if (i > 0 && token.startsLine) level = closes ?? (openedAt.at(-1) ?? base) + 1;
    if (isOpener(token)) openedAt.push(level);
    return [token, { statement, level, tight: tight.has(token) }];
  });
}
