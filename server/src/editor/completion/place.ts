import { endsClause } from "../../../../grammar/tokens";
import type { Span, Statement, Token } from "../../../../grammar/tree";
import { clauseOf, framesAt, statementAt, type Frame } from "../cursor";
import type { Document } from "../document";
import { isKeyword } from "../keywords";

/** Where in the grammar the cursor stands, and the text that a completion replaces. */
export type Place = { readonly word: Span } & (
  | { readonly kind: "statement" }
  | ({ readonly kind: "operand" | "after operand" | "new index" | "option" | "string" } & Inside)
);

export interface Inside {
  readonly statement: Statement;
  /** The brackets that are open before the word, outermost first, and the innermost of them. */
  readonly frames: readonly Frame[];
  readonly frame: Frame;
}

/** The first word of a `subject to` that is being typed. */
const SUBJECT = /^subject[ \t]+$/i;

/** Undefined where nothing can be offered: in a comment, a number, or a name that is being declared. */
export function placeAt(document: Document, offset: number): Place | undefined {
  const token = document.analysis.syntax.tokens.find(({ start, end }) => start < offset && offset <= end);
  if (token?.kind === "comment" || token?.kind === "number") return undefined;
  const statement = statementAt(document, offset);
  const inString = token?.kind === "string" && offset <= contentOf(token).end;
  const word = inString ? contentOf(token) : { start: wordStart(statement, offset), end: offset };
  if (!statement || word.start <= statement.start || followsSubjectTo(statement, word))
    return { kind: "statement", word };
  if (SUBJECT.test(document.analysis.syntax.text.slice(statement.start, word.start)))
    return { kind: "statement", word: { start: statement.start, end: offset } };

  const frames = framesAt(statement, inString ? token : word);
  const inside = { statement, frames, frame: frames[frames.length - 1] };
  const kind = inString ? "string" : kindOfPlace(inside);
  return kind && { kind, word, ...inside };
}

/** In the value of an option, a hyphen is part of the word. */
function wordStart(statement: Statement | undefined, offset: number): number {
  let start = offset;
  for (const token of statement?.tokens.toReversed() ?? []) {
    const joins =
      token.kind === "name" || isKeyword(token.kind) || (token.kind === "-" && statement?.kind === "options");
    if (joins && token.start < start && start <= token.end) start = token.start;
  }
  return start;
}

function followsSubjectTo(statement: Statement, word: Span): boolean {
  return statement.kind === "subject to" && word.start >= statement.end;
}

/** What lies between the quotes. A string that is being typed may lack the second. */
export function contentOf({ start, end, text }: Token): Span {
  const closed = text.length > 1 && /["'”’]$/.test(text);
  return { start: start + 1, end: closed ? end - 1 : end };
}

function kindOfPlace(inside: Inside): "operand" | "after operand" | "new index" | "option" | undefined {
  const { statement, frame } = inside;
  const previous = frame.before.at(-1);
  if (statement.kind === "options") return "option";
  if (isInHead(inside)) return undefined;
  if (endsClause(previous)) return "after operand";
  const beginsBinder = clauseOf(frame) === "for" && (previous?.kind === "for" || previous?.kind === ",");
  return beginsBinder ? "new index" : "operand";
}

/** Whether the user is choosing a name: that of a `param`, `var` or `let`, or of a function's argument. */
function isInHead({ statement, frames, frame }: Inside): boolean {
  const outer = frames[0].before;
  if (statement.kind === "let") return !outer.some(({ kind }) => kind === "=");
  if (frame.opener) return false;
  if (statement.kind === "param") return !outer.some(({ kind }) => kind === "=");
  return statement.kind === "var" && (outer.length === 1 || outer.at(-1)?.kind === ",");
}
