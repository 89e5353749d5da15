import type { TextEdit } from "vscode-languageserver-types";
import { isWellFormed, parse } from "../../../grammar";
import type { Statement } from "../../../grammar/tree";
import { analyze } from "../analysis";
import { rangeOf, type Document } from "./document";
import { linesOf } from "./formatting/lines";
import { printLines } from "./formatting/print";
import { isIdleColon, spell } from "./formatting/spacing";
import { lineEndOf } from "./text";

const BYTE_ORDER_MARK = "\uFEFF";

/** The model in the standard layout and plain spellings; undefined where it cannot be parsed. */
export function formatText(text: string): string | undefined {
  const syntax = parse(text);
  if (!isWellFormed(syntax)) return undefined;
  const lineEnd = lineEndOf(text);
  // Between arrays `.*` goes entry by entry, and between numbers it is just `*`.
  const keepsDots =
    syntax.tokens.some(({ kind, text }) => text === `.${kind}`) &&
    analyze(text, { maxSteps: 0 }).computesWithArrays;
  const lines = printLines(linesOf(syntax, keepsDots)).map((line) => line + lineEnd);
  const formatted = (text.startsWith(BYTE_ORDER_MARK) ? BYTE_ORDER_MARK : "") + lines.join("");
  // `sip format` overwrites the file, so the new text is read back, and used only if it says the same.
  return wordsOf(parse(formatted).statements, keepsDots) === wordsOf(syntax.statements, keepsDots)
    ? formatted
    : text;
}

export function formattingEdits(document: Document): TextEdit[] {
  const text = document.source.getText();
  const newText = formatText(text) ?? text;
  return newText === text ? [] : [{ range: rangeOf(document, { start: 0, end: text.length }), newText }];
}

function wordsOf(statements: readonly Statement[], keepsDots: boolean): string {
  const words = (statement: Statement) => statement.tokens.filter((token) => !isIdleColon(statement, token));
  return statements
    .map((statement) =>
      words(statement)
        .map((token) => spell(token, keepsDots))
        .join(" "),
    )
    .join("\n");
}
