import { between, error, quote, rewrite, type Problem } from "./problem";
import { isCloser, isOpener, isRelation } from "./tokens";
import type { Token } from "./tree";

/** Recognises `for 0 <= t <= 1`, `for t >= 0`, `var 0 <= x <= 1` and `for s, t in [0, 1]`, where the parser is stuck in one. */
export function paperSet(tokens: readonly Token[], stuck: number): Problem | undefined {
  const at = tokens.slice(0, stuck).findLastIndex(({ kind }) => kind === "for" || kind === "var");
  if (at < 0) return undefined;
  const items = splitAt(clauseFrom(tokens, at + 1), ",");
  const chain = items.map(chainedBounds).find((problem) => problem !== undefined);
  return chain ?? (tokens[at].kind === "for" ? (sharedDomain(items) ?? halfLine(items)) : undefined);
}

function chainedBounds(item: readonly Token[]): Problem | undefined {
  const parts = splitAt(item, "<=", "<");
  if (parts.length !== 3 || parts.some((part) => part.length === 0)) return undefined;
  const [low, subject, high] = parts;
  if (subject[0].kind !== "name" || splitAt(item, "in").length > 1) return undefined;
  return shouldBe(item, `${spell(subject)} in [${spell(low)}, ${spell(high)}]`, "Bounds are an interval");
}

function halfLine(items: readonly Token[][]): Problem | undefined {
  const item = items.find((item) => item.length > 2 && item[0].kind === "name" && /^[<>]/.test(item[1].kind));
  if (!item || item.slice(2).some(isRelation)) return undefined;
  const end = spell(item.slice(2));
  const interval = item[1].kind[0] === ">" ? `[${end}, inf]` : `[-inf, ${end}]`;
  return shouldBe(item, `${item[0].text} in ${interval}`, "An index runs over an interval");
}

function sharedDomain(items: readonly Token[][]): Problem | undefined {
  const last = items.findIndex((item) => item.length !== 1 || item[0].kind !== "name");
  if (last < 1 || items[last].length < 3 || items[last][1].kind !== "in") return undefined;
  const sharing = items.slice(0, last + 1);
  const domain = spell(items[last].slice(1));
  const spelling = sharing.map(([name]) => `${name.text} ${domain}`).join(", ");
  return shouldBe(sharing.flat(), spelling, "Each name has its own `in`");
}

function shouldBe(written: readonly Token[], spelling: string, rule: string): Problem {
  const span = between(written[0], written[written.length - 1]);
  return error("bad-domain", span, `${rule}: write ${quote(spelling)}.`, rewrite(span, spelling));
}

/** Up to the next clause, or the bracket that encloses this one. */
function clauseFrom(tokens: readonly Token[], from: number): readonly Token[] {
  const ends = (token: Token) =>
    token.kind === "where" ||
    token.kind === "start" ||
    (isCloser(token) && (token.partner?.start ?? -1) < tokens[from].start);
  const end = tokens.findIndex((token, at) => at >= from && ends(token));
  return tokens.slice(from, end < 0 ? undefined : end);
}

/** The stretches between separators that stand outside all brackets. */
function splitAt(tokens: readonly Token[], ...separators: Token["kind"][]): Token[][] {
  const parts: Token[][] = [[]];
  let depth = 0;
  for (const token of tokens) {
    depth += Number(isOpener(token)) - Number(isCloser(token));
    if (depth === 0 && separators.includes(token.kind)) parts.push([]);
    else parts[parts.length - 1].push(token);
  }
  return parts;
}

function spell(tokens: readonly Token[]): string {
  return tokens
    .map(({ text, start }, at) => (at > 0 && start > tokens[at - 1].end ? " " : "") + text)
    .join("");
}
