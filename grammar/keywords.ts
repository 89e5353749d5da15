import { tokenize, wrongSymbol } from "./lexer";
import { endsClause, isStatementKeyword, retype, type Lexeme } from "./tokens";
import type { TokenKind } from "./tree";

export const STATEMENT_KEYWORDS = [
  "param",
  "var",
  "let",
  "minimize",
  "maximize",
  "options",
  "plot",
  "show",
] as const;
const CLAUSE_KEYWORDS = ["for", "in", "where", "start", "against"] as const;
const NUMBER_KINDS = ["complex", "integer", "binary"] as const;

export const KEYWORDS: readonly TokenKind[] = [
  ...STATEMENT_KEYWORDS,
  "subject to",
  ...CLAUSE_KEYWORDS,
  ...NUMBER_KINDS,
];

/** These begin a line as keywords only where no name could stand, since older models may use them in any way. */
const YIELDING = new Set<TokenKind>(["show", "against"]);

/** The only words that are keywords wherever they stand, and only in lower case. */
const RESERVED = new Set(["for", "in", "where"]);

const KEYWORD_OF = new Map<string, TokenKind>([
  ...[...STATEMENT_KEYWORDS, ...CLAUSE_KEYWORDS].map((word) => [word, word] as const),
  ["minimise", "minimize"],
  ["maximise", "maximize"],
  ["forall", "for"],
  ["and", ","],
]);

const CLAUSES = new Set<TokenKind>([...CLAUSE_KEYWORDS, ","]);
const MAY_TAKE_COLON = new Set<TokenKind>(["minimize", "maximize", "options"]);
const HYPHENATED_VALUE = "norm-relaxed";

export function isName(text: string): boolean {
  const [token, ...others] = tokenize(text);
  return (
    token?.kind === "name" &&
    token.text === text &&
    others.length === 0 &&
    !RESERVED.has(text) &&
    text !== "∞"
  );
}

/**
 * Turns names into keywords where their place makes them so, and joins the words of `for all` and `norm-relaxed`.
 * Since place decides, `var start` and `let var = ...` work, and a new keyword breaks no model.
 */
export function markKeywords(tokens: readonly Lexeme[]): Lexeme[] {
  const marked: Lexeme[] = [];
  const usedAsNames = yieldingNamesIn(tokens);
  let statement: TokenKind | undefined;
  for (let at = 0; at < tokens.length; at++) {
    const token = tokens[at];
    const keyword = keywordOf(token);
    const numberKind = statement === "var" ? numberKindOf(token, marked.at(-1)) : undefined;
    if (keyword && isKeyword(keyword, token, { before: marked, next: tokens[at + 1], usedAsNames })) {
      retype(token, keyword);
      if (keyword === ",") token.fault = { problem: wrongSymbol(token), breaks: false };
      if (keyword === "for" && isForAll(tokens, at)) token.end = tokens[++at].end;
    } else if (keyword && (!token.startsLine || (YIELDING.has(keyword) && tokens[at + 1]?.kind !== ":")))
      usedAsNames.add(token.text);
    else if (numberKind) retype(token, numberKind);
    else if (statement === "options" && isHyphenated(tokens, at)) {
      token.text = HYPHENATED_VALUE;
      token.end = tokens[(at += 2)].end;
    }
    if (isStatementKeyword(token)) statement = token.kind;
    marked.push(token);
  }
  return marked;
}

interface Surroundings {
  readonly before: readonly Lexeme[];
  readonly next: Lexeme | undefined;
  readonly usedAsNames: ReadonlySet<string>;
}

function isKeyword(keyword: TokenKind, token: Lexeme, surroundings: Surroundings): boolean {
  const { before, next, usedAsNames } = surroundings;
  const follower = next?.startsLine ? undefined : next?.kind;
  const precedesWord = follower === "name" || follower === "number";
  if (token.startsLine || endsWithBoundary(before)) {
    if (YIELDING.has(keyword)) return !yieldsToName(token, surroundings);
    if (follower === ":") return MAY_TAKE_COLON.has(keyword);
    return RESERVED.has(token.text) || precedesWord || !usedAsNames.has(token.text);
  }
  if (RESERVED.has(token.text)) return true;
  // Two operands never stand side by side, so a word after one can only be a keyword.
  const previous = before.at(-1);
  if (endsClause(previous)) return CLAUSES.has(keyword) && (previous?.kind !== "|" || follower !== "|");
  const mayFollowComma = keyword === "for" || keyword === "start";
  return previous?.kind === "," && mayFollowComma && precedesWord && next?.text.toLowerCase() !== "in";
}

function yieldsToName(token: Lexeme, { before, next, usedAsNames }: Surroundings): boolean {
  const follower = next?.startsLine ? undefined : next;
  if (follower?.kind === "number") return false;
  if (follower?.kind === "name" && !CLAUSES.has(keywordOf(follower) ?? "name")) return false;
  const previous = before.at(-1);
  const isOperandDue = previous !== undefined && !endsClause(previous) && !endsWithBoundary(before);
  return isOperandDue || follower?.kind === ":" || usedAsNames.has(token.text);
}

function keywordOf({ kind, text }: Lexeme): TokenKind | undefined {
  return kind === "name" && text.length > 1 ? KEYWORD_OF.get(text.toLowerCase()) : undefined;
}

function numberKindOf(
  { kind, text, startsLine }: Lexeme,
  previous: Lexeme | undefined,
): TokenKind | undefined {
  if (kind !== "name" || startsLine || !endsClause(previous)) return undefined;
  return NUMBER_KINDS.find((word) => word === text.toLowerCase());
}

/** Those of the yielding words that stand before `in`, and so are names even in earlier lines. */
function yieldingNamesIn(tokens: readonly Lexeme[]): Set<string> {
  const isBound = (token: Lexeme, at: number) =>
    tokens[at + 1]?.text.length === 2 &&
    YIELDING.has(keywordOf(token) ?? "name") &&
    tokens[at + 1].text.toLowerCase() === "in";
  return new Set(tokens.filter(isBound).map(({ text }) => text));
}

function endsWithBoundary(tokens: readonly Lexeme[]): boolean {
  const last = tokens.at(-1)?.kind;
  return last === ";" || last === "subject to" || (last === ":" && tokens.at(-2)?.kind === "subject to");
}

function isForAll(tokens: readonly Lexeme[], at: number): boolean {
  const [word, name] = [tokens[at + 1], tokens[at + 2]];
  if (!word || word.startsLine || !/^(all|each|every)$/i.test(word.text)) return false;
  return name?.text.toLowerCase() !== "in";
}

function isHyphenated(tokens: readonly Lexeme[], at: number): boolean {
  if (tokens[at - 1].kind !== "=") return false;
  const words = tokens.slice(at, at + 3).map(({ text }) => text.toLowerCase());
  return words.length === 3 && words.join("") === HYPHENATED_VALUE;
}
