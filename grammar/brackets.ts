import { error, fix, insertion, quote, rewrite, type Problem } from "./problem";
import {
  endsOperand,
  isCloser,
  isOpener,
  isRelation,
  isStatementKeyword,
  startsLabel,
  type Lexeme,
} from "./tokens";
import type { Token } from "./tree";

/** How far to look for the bracket that explains a mismatch. It keeps a file full of them linear. */
const SEARCH = 100;

const closerOf = (opener: Token) => (opener.kind === "(" ? ")" : "]");

/** Sets `partner` on each pair. No pair reaches into a line that plainly starts a statement. */
export function pairBrackets(tokens: readonly Lexeme[]): void {
  const open: Lexeme[] = [];
  for (let at = 0; at < tokens.length; at++) {
    const token = tokens[at];
    if (isOpener(token)) open.push(token);
    else if (open.length === 0) continue;
    else if (isCloser(token)) close(open, tokens, at);
    else if (isStatementKeyword(token) || startsLabel(tokens, at)) open.length = 0;
  }
}

function close(open: Lexeme[], tokens: readonly Lexeme[], at: number): void {
  const closer = tokens[at];
  let level = open.length - 1;
  if (closerOf(open[level]) !== closer.kind) {
    const surplus = closersLeftOnLine(tokens, at) - open.length;
    const nearby = open.slice(-SEARCH);
    const match = nearby.findLastIndex((opener) => closerOf(opener) === closer.kind);
    if (surplus > 0) return;
    if (surplus < 0 && match >= 0) level = open.length - nearby.length + match;
    else closer.fault = { problem: mismatched(open[level], closer), breaks: true };
  }
  closer.partner = open[level];
  open[level].partner = closer;
  open.length = level;
}

function closersLeftOnLine(tokens: readonly Lexeme[], from: number): number {
  let count = 1;
  for (const token of tokens.slice(from + 1, from + SEARCH)) {
    if (token.startsLine) break;
    count += Number(isCloser(token)) - Number(isOpener(token));
  }
  return count;
}

function mismatched(opener: Lexeme, closer: Lexeme): Problem {
  const message = `${quote(opener.kind)} is closed by ${quote(closer.kind)}. An interval is written \`[a, b]\`, with both ends.`;
  const mends = [rewrite(closer, closerOf(opener)), rewrite(opener, closer.kind === ")" ? "(" : "[")];
  return error("mismatched-bracket", closer, message, ...(opener.kind === "[" ? mends : mends.reverse()));
}

/** The error for the last bracket that a statement leaves open, if there is one. */
export function unclosedBracket(tokens: readonly Token[]): Problem | undefined {
  const unpaired = tokens.findLastIndex((token) => isOpener(token) && !token.partner);
  if (unpaired < 0) return undefined;
  const at = culpritAfter(tokens, unpaired);
  const closer = closerOf(tokens[at]);
  const mend = fix(`Add the missing ${quote(closer)}`, insertion(likelyEnd(tokens, at), closer));
  const message = `This ${quote(tokens[at].kind)} is never closed by a ${quote(closer)}.`;
  return error("unclosed-bracket", tokens[at], message, mend);
}

/** In `max(abs(e for t in [0, 1])` the bracket left over is that of `max`, but it is `abs` that lacks its own. */
function culpritAfter(tokens: readonly Token[], unpaired: number): number {
  const open = [unpaired];
  for (let at = unpaired + 1; at < tokens.length && open.length > 0; at++) {
    const innermost = open[open.length - 1];
    if (isOpener(tokens[at])) open.push(at);
    else if (isCloser(tokens[at])) open.pop();
    else if (
      tokens[at].kind === "for" &&
      !mayHoldLoop(tokens[innermost - 1]) &&
      !opensList(tokens, innermost)
    )
      return innermost;
  }
  return unpaired;
}

function opensList(tokens: readonly Token[], at: number): boolean {
  return tokens[at].kind === "[" && !endsOperand(tokens[at - 1]) && tokens[at - 1]?.kind !== "in";
}

/** Whether a bracket after this word may hold a `for`. Only the recovery from an unclosed bracket asks. */
export function mayHoldLoop(word: Token | undefined): boolean {
  return word !== undefined && ["sum", "prod", "min", "max", "integral"].includes(word.text);
}

function likelyEnd(tokens: readonly Token[], opener: number): number {
  const word = tokens[opener - 1];
  let holdsRelations = word?.text === "if";
  let depth = 0;
  for (let at = opener + 1; at < tokens.length; at++) {
    const token = tokens[at];
    depth += Number(isOpener(token)) - Number(isCloser(token));
    if (depth > 0) continue;
    const isClause = ["for", "where", "start", "="].includes(token.kind);
    const ends = isClause ? !mayHoldLoop(word) : isRelation(token) && !holdsRelations;
    if (ends || depth < 0) return tokens[at - 1].end;
    holdsRelations ||= token.kind === "where";
  }
  return tokens[tokens.length - 1].end;
}
