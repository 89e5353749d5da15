import { between, edit, error, fix, quote, rewrite, type Fix, type Problem } from "./problem";
import type { Token } from "./tree";

const CHARACTER_ADVICE: readonly (readonly [RegExp, string])[] = [
  [/^[{}]/, "Group with `( )`; a list or an interval takes `[ ]`."],
  [/^(!=|~=|≠)/, "There is no test for inequality; use `==`, `<` or `>`."],
  [/^∫/, "Write `integral(e for t in [a, b])`."],
  [/^∂/, "Write `diff(e, t)`."],
  [/^∛/, "Write `cbrt(x)`."],
  [/^[⟨⟩]/, "Write `dot(u, v)`."],
  [/^[⌊⌋⌈⌉]/, "Write `floor(x)` or `ceil(x)`."],
  [/^@/, "A matrix product is written `A * x`."],
  [/^∑/, "Write `sum(e for i in 1..n)`."],
  [/^∏/, "Write `prod(e for i in 1..n)`."],
  [/^!/, "For a factorial write `factorial(n)`."],
  [/^['′’]/, "A prime stands right after a function's name, as in `p'(t)`."],
  [/^°/, "Angles are in radians; multiply by `pi/180`."],
  [/^[.…]/, "A range is written `1..n`, and a long line goes on after an operator or a comma."],
  [/^\/\*/, "A comment begins with `#`, and ends with its line."],
  [/^`{3}/, "Remove the Markdown fence around the model."],
  [/^\\/, "A long line goes on after an operator or a comma, and LaTeX commands are not read."],
  [/^\ufffd/, "The file was probably saved in one encoding and read in another."],
];

/** Brackets from print and from LaTeX, with what takes the place of each. */
const PAIRS: ReadonlyMap<string, readonly [closer: string, opening: string]> = new Map([
  ["{", ["}", "("]],
  ["⌊", ["⌋", "floor("]],
  ["⌈", ["⌉", "ceil("]],
  ["⟨", ["⟩", "dot("]],
]);

export function unknownCharacter(token: Token, tokens: readonly Token[]): Problem {
  const at = tokens.indexOf(token);
  const set = tokens.slice(at - 1, at + 5);
  if (tokens[0].kind === "var" && set.map(({ text }) => text).join("") === "in{0,1}") {
    const span = between(set[0], set[5]);
    return error(
      "bad-domain",
      span,
      "A variable that is 0 or 1 is declared `binary`.",
      rewrite(span, "binary"),
    );
  }
  const advice = CHARACTER_ADVICE.find(([pattern]) => pattern.test(token.text))?.[1];
  const codePoint = (token.text.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, "0");
  const shown = /^[\p{C}`]/u.test(token.text) ? `The character U+${codePoint}` : quote(token.text);
  return error(
    "unknown-character",
    token,
    `${shown} has no meaning in a model.${advice ? ` ${advice}` : ""}`,
    ...pairFixes(tokens, at),
  );
}

/** Braces after `in` or `=` are a set or a list, which round brackets would not mend. */
function pairFixes(tokens: readonly Token[], at: number): Fix[] {
  const opener = tokens[at];
  const pair = PAIRS.get(opener.text);
  if (!pair || (opener.text === "{" && ["in", "="].includes(tokens[at - 1]?.kind))) return [];
  const next = tokens.slice(at + 1).find(({ text }) => text === opener.text || text === pair[0]);
  if (next?.text !== pair[0]) return [];
  return [fix(`Write ${quote(`${pair[1]}...)`)}`, edit(opener, pair[1]), edit(next, ")"))];
}
