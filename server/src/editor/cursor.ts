import { isCloser, isOpener } from "../../../grammar/tokens";
import type { Name, Span, Statement, Token, TokenKind } from "../../../grammar/tree";
import type { Document } from "./document";

/** A bracket that is open at the cursor, or the statement around them all. */
export interface Frame {
  readonly opener?: Token;
  /** The name before the bracket, as in `sin(` or `c[`. */
  readonly owner?: Token;
  /** How many primes stand between the two, as in `p''(`. */
  readonly primes: number;
  /** Its tokens before the cursor, and after it, without what inner brackets hold. */
  readonly before: Token[];
  readonly after: Token[];
}

export function touches({ start, end }: Span, offset: number): boolean {
  return start <= offset && offset <= end;
}

/** Between two names, the cursor belongs to the later. */
export function nameAt({ analysis }: Document, offset: number): Name | undefined {
  const touched = analysis.names.filter((name) => touches(name, offset));
  return touched.find((name) => offset < name.end) ?? touched[0];
}

export function labelAt(document: Document, offset: number): Name | undefined {
  const statement = statementAt(document, offset);
  return statement && labelsOf(statement).find((label) => touches(label, offset));
}

export function labelsOf(statement: Statement): Name[] {
  if (statement.kind === "show") return statement.items.flatMap(({ label }) => label ?? []);
  return (statement.kind === "constraint" || statement.kind === "plot") && statement.label
    ? [statement.label]
    : [];
}

/** The token that holds the character at the offset. */
export function tokenAt({ analysis }: Document, offset: number): Token | undefined {
  return analysis.syntax.tokens.find(({ start, end }) => start <= offset && offset < end);
}

export function statementAt({ analysis }: Document, offset: number): Statement | undefined {
  const statement = analysis.syntax.statements.findLast(({ start }) => start <= offset);
  return statement && offset <= statement.reach ? statement : undefined;
}

/**
 * Those around a word, outermost first and without the word itself. They are read from the tokens, so they are
 * right however broken the statement is.
 */
export function framesAt({ tokens }: Statement, word: Span): Frame[] {
  const open: Frame[] = [{ primes: 0, before: [], after: [] }];
  let atCursor: Frame[] | undefined;
  for (const token of tokens) {
    if (token.end > word.start) atCursor ??= [...open];
    if (token.end > word.start && token.start < word.end) continue;
    if (isCloser(token) && open.length > 1) open.pop();
    const { before, after } = open[open.length - 1];
    const last = before.at(-1);
    const primes = last?.kind === "'" ? last.text.length : 0;
    const head = primes > 0 ? before.at(-2) : last;
    const owner = head?.kind === "name" ? head : undefined;
    (atCursor ? after : before).push(token);
    if (isOpener(token)) open.push({ opener: token, owner, primes, before: [], after: [] });
  }
  return atCursor ?? open;
}

export function isCall({ opener, owner }: Frame): boolean {
  return opener?.kind === "(" && owner !== undefined;
}

export function nameCalledBy(document: Document, frame: Frame): Name | undefined {
  return frame.owner && isCall(frame) ? nameAt(document, frame.owner.start) : undefined;
}

/** Whether the frame has such a token, on either side of the cursor. */
export function holds({ before, after }: Frame, ...kinds: TokenKind[]): boolean {
  return [...before, ...after].some(({ kind }) => kinds.includes(kind));
}

/** The part of `e for ... where ...` that the cursor is in, if it is past `e`. */
export function clauseOf({ before }: Frame): "for" | "where" | undefined {
  return before.map(({ kind }) => kind).findLast((kind) => kind === "for" || kind === "where");
}
