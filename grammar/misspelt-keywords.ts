import { STATEMENT_KEYWORDS } from "./keywords";
import { between, error, quote, rewrite, textOf } from "./problem";
import { nearest } from "./spelling";
import { isRelation, retype, type Lexeme } from "./tokens";
import type { Span, TokenKind } from "./tree";

const SYNONYMS = new Map<string, TokenKind>([
  ...["variable", "variables"].map((word) => [word, "var"] as const),
  ...["parameter", "parameters", "const", "constant"].map((word) => [word, "param"] as const),
  ...["def", "define", "function"].map((word) => [word, "let"] as const),
  ...["print", "display", "disp"].map((word) => [word, "show"] as const),
  ["min", "minimize"],
  ["max", "maximize"],
]);

const SECTION_HEADINGS = ["subject to", "subjected to", "subject", "such that", "st", "constraints"];

/**
 * Takes the first word of a statement for the keyword that it resembles, so that `minimze x` is one error and still
 * an objective. `mayBeConstraint` calls for more evidence, because a constraint starts with any name.
 */
export function mendKeyword(text: string, tokens: Lexeme[], mayBeConstraint: boolean): void {
  if (tokens[0].kind !== "name") return;
  const [first, second] = tokens;
  const heading = mayBeConstraint ? undefined : sectionHeading(text, tokens);
  if (heading) return takeFor("subject to", first, heading, text);
  const precedesWord = second?.kind === "name" || second?.kind === "number";
  const isPlausible = precedesWord || (second && second.kind !== "=" && !tokens.some(isRelation));
  if (!(mayBeConstraint ? precedesWord : isPlausible)) return;
  const resembled = nearest(first.text, STATEMENT_KEYWORDS);
  const keyword = SYNONYMS.get(first.text.toLowerCase()) ?? STATEMENT_KEYWORDS.find((k) => k === resembled);
  const isObjective = keyword === "minimize" || keyword === "maximize";
  if (!keyword || (isObjective && tokens.some(isRelation))) return;
  // Spelled right, as in `param: n = 3`, it was taken for a label, and the parser can say what is amiss.
  if (keyword === first.text.toLowerCase()) retype(first, keyword);
  else takeFor(keyword, first, first, text);
}

function sectionHeading(text: string, tokens: readonly Lexeme[]): Span | undefined {
  const isAbbreviated = /^st$/i.test(tokens[0].text);
  const words = tokens.slice(0, tokens[1]?.kind === "name" && !isAbbreviated ? 2 : 1);
  const span = between(words[0], words[words.length - 1]);
  const next = tokens[words.length]?.kind === ":" ? tokens[words.length + 1] : tokens[words.length];
  const standsAlone = next === undefined || next.startsLine;
  const precedesWord =
    (isAbbreviated || words.length > 1) && (next?.kind === "name" || next?.kind === "number");
  return (standsAlone || precedesWord) && nearest(textOf(text, span), SECTION_HEADINGS) ? span : undefined;
}

function takeFor(keyword: TokenKind, token: Lexeme, span: Span, text: string): void {
  const message = `No statement begins with ${quote(textOf(text, span))}. Did you mean ${quote(keyword)}?`;
  const problem = error("misspelt-keyword", span, message, rewrite(span, keyword));
  token.fault = { problem, breaks: keyword === "subject to" };
  retype(token, keyword);
}
