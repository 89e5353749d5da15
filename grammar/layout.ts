import { edit, fix, insertion, warning, type Problem } from "./problem";
import { endsClause, isCloser, isOpener, isOperator, isRelation } from "./tokens";
import { isStatementKeyword, startsLabel, type Lexeme } from "./tokens";
import type { Token, TokenKind } from "./tree";

/** Besides operators, what carries a statement on at the start of a line. */
const LEADING = new Set<TokenKind>(["for", "where", "in", "start", "against", ",", "="]);
/** Besides operators, what carries it on at the end of a line, whatever the next line holds. */
const TRAILING = new Set<TokenKind>([",", "where", ":"]);
/** Other languages' marks for a line that goes on. Each is an error, but just one. */
const CONTINUATION_MARKS = new Set(["...", "…", "\\"]);
const TAB_WIDTH = 4;

/** What is known of the statement that is being gathered. */
interface Draft {
  readonly tokens: Lexeme[];
  /** Open brackets that will be closed. */
  depth: number;
  hasUnclosed: boolean;
  hasRelation: boolean;
}

const newDraft = (): Draft => ({ tokens: [], depth: 0, hasUnclosed: false, hasRelation: false });

/** Cuts paired tokens into statements, leaving out the `;` between them. */
export function splitStatements(text: string, tokens: readonly Lexeme[], problems: Problem[]): Lexeme[][] {
  const statements: Lexeme[][] = [];
  let draft = newDraft();
  for (let at = 0; at < tokens.length; at++) {
    const token = tokens[at];
    const isSeparator = token.kind === ";" && draft.depth === 0;
    if (draft.tokens.length > 0 && draft.depth === 0 && (isSeparator || endsBefore(draft, tokens, at))) {
      if (isSignedLine(token) && isCompleteConstraint(draft) && isIndentedDeeper(text, token, draft))
        problems.push(ambiguousLine(text, token, draft));
      statements.push(draft.tokens);
      draft = newDraft();
    }
    if (!isSeparator) add(draft, token);
  }
  if (draft.tokens.length > 0) statements.push(draft.tokens);
  return statements;
}

function add(draft: Draft, token: Lexeme): void {
  draft.tokens.push(token);
  if (token.partner) draft.depth += isCloser(token) ? -1 : 1;
  else if (isOpener(token)) draft.hasUnclosed = true;
  else if (draft.depth === 0 && isRelation(token)) draft.hasRelation = true;
}

function endsBefore(draft: Draft, tokens: readonly Lexeme[], at: number): boolean {
  const token = tokens[at];
  const first = draft.tokens[0];
  if (isStatementKeyword(token)) return true;
  if (first.kind === "subject to") return token.kind !== ":" || draft.tokens.length > 1;
  if (!token.startsLine) return false;
  const last = tokens[at - 1];
  if (startsLabel(tokens, at)) return first.kind !== "show" || last.kind !== ",";
  if (CONTINUATION_MARKS.has(last.text)) return false;
  if (isSignedLine(token))
    return (
      (draft.hasRelation || isStatementKeyword(first)) && endsClause(last) && holdsComparison(tokens, at)
    );
  if (isOperator(token) || LEADING.has(token.kind)) return false;
  if (!draft.hasUnclosed && (isOperator(last) || TRAILING.has(last.kind))) return false;
  // A statement that is plainly unfinished goes on, unless that would swallow the next constraint.
  const isUnfinished = draft.hasUnclosed || !(endsClause(last) || last.kind === "unknown");
  return !isUnfinished || holdsComparison(tokens, at);
}

function isSignedLine(token: Token): boolean {
  return token.startsLine && (token.kind === "-" || token.kind === "+");
}

function isCompleteConstraint({ tokens, hasRelation }: Draft): boolean {
  return hasRelation && !isStatementKeyword(tokens[0]);
}

/** Whether the line from `from` on, with what its brackets and trailing operators draw in, compares two sides. */
function holdsComparison(tokens: readonly Token[], from: number): boolean {
  let depth = 0;
  for (let at = from; at < tokens.length; at++) {
    const token = tokens[at];
    const startsAnother = at > from && token.startsLine && !isOperator(tokens[at - 1]);
    if (depth === 0 && (startsAnother || ["for", "where", ";"].includes(token.kind))) return false;
    if (depth === 0 && isRelation(token)) return true;
    if (token.partner) depth += isCloser(token) ? -1 : 1;
  }
  return false;
}

function lineBefore(text: string, { start }: Token): string {
  let from = start;
  while (from > 0 && text[from - 1] !== "\n" && text[from - 1] !== "\r") from--;
  return text.slice(from, start);
}

function isIndentedDeeper(text: string, token: Token, draft: Draft): boolean {
  const widthBefore = (word: Token) => lineBefore(text, word).replaceAll("\t", " ".repeat(TAB_WIDTH)).length;
  return widthBefore(token) > widthBefore(draft.tokens[0]);
}

function ambiguousLine(text: string, sign: Token, { tokens }: Draft): Problem {
  const indentation = { start: sign.start - lineBefore(text, sign).length, end: sign.start };
  return warning(
    "ambiguous-line",
    sign,
    `This line holds a comparison of its own, so it is a new constraint, though it is indented like a continuation. To continue the line above, end that line with the \`${sign.kind}\`.`,
    fix("Align it as a new constraint", edit(indentation, lineBefore(text, tokens[0]).replace(/\S/g, " "))),
    fix("Continue the line above", insertion(tokens[tokens.length - 1].end, ` ${sign.kind}`), edit(sign, "")),
  );
}
