import { error, quote, type Problem } from "./problem";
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

export function unknownCharacter(token: Token): Problem {
  const advice = CHARACTER_ADVICE.find(([pattern]) => pattern.test(token.text))?.[1];
  const codePoint = (token.text.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, "0");
  const shown = /^[\p{C}`]/u.test(token.text) ? `The character U+${codePoint}` : quote(token.text);
  return error(
    "unknown-character",
    token,
    `${shown} has no meaning in a model.${advice ? ` ${advice}` : ""}`,
  );
}
