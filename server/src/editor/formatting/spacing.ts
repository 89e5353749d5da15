import { endsOperand, isCloser, isOpener } from "../../../../grammar/tokens";
import type { Statement, Token } from "../../../../grammar/tree";
import { COMMENT_MARKER } from "../text";

const SUBSCRIPTS = "₀₁₂₃₄₅₆₇₈₉";

/** The colon of `subject to:` and `minimize:`, which says nothing. */
export function isIdleColon({ kind, tokens }: Statement, token: Token): boolean {
  return token.kind === ":" && token === tokens[1] && kind !== "constraint";
}

/** The plain spelling: `#` for every comment marker, `0.5` for `.5`, `1e-3` for `1.E-3`, and `*` for `.*` unless it `keepsDots`. */
export function spell({ kind, text }: Token, keepsDots: boolean): string {
  if (kind === "*" || kind === "/" || kind === "^") return keepsDots ? text : kind;
  if (kind === "closing ‖")
    return text.replace("_inf", "∞").replace(/_?(\d)/g, (_, digit) => SUBSCRIPTS[Number(digit)]);
  if (kind === "comment") return text.replace(COMMENT_MARKER, "#").trimEnd();
  if (kind === "number")
    return text
      .toLowerCase()
      .replace(/^\./, "0.")
      .replace(/\.(?!\d)/, "");
  return text;
}

/**
 * The tokens of the statement that have no space before them. Whether `*` and `/` have spaces is left to the
 * writer, who groups by it, as in `2*pi / n`. So it is with `+` and `-` in a subscript, an exponent or a range.
 */
export function tightTokensOf({ tokens }: Statement): Token[] {
  const compact = compactPlaces(tokens);
  const isSign = (i: number) => /^[-+]$/.test(tokens[i].kind) && (i === 0 || !endsOperand(tokens[i - 1]));
  const clings = (i: number) => {
    const { kind } = tokens[i];
    if (kind === "^" || kind === "..") return true;
    const isFree = kind === "*" || kind === "/" || (compact[i] && /^[-+]$/.test(kind) && !isSign(i));
    return isFree && tokens[i - 1].end >= tokens[i].start && tokens[i].end >= tokens[i + 1].start;
  };
  return tokens.filter((token, i) => {
    if (i === 0) return false;
    const previous = tokens[i - 1];
    if (isOpener(previous) || isCloser(token) || token.kind === "," || token.kind === ":") return true;
    if (previous.kind === "√" || previous.kind === "‖" || token.kind === "closing ‖" || token.kind === "'")
      return true;
    if (isOpener(token) && endsOperand(previous)) return true;
    return isSign(i - 1) || clings(i - 1) || clings(i);
  });
}

/** For each token, whether it stands in a subscript, an exponent or a range. */
function compactPlaces(tokens: readonly Token[]): boolean[] {
  const outer: { bracket: boolean; range: boolean }[] = [];
  let within = { bracket: false, range: false };
  return tokens.map((token, i) => {
    const previous = tokens[i - 1]?.kind;
    if (isOpener(token)) {
      outer.push(within);
      const begins = previous === "^" || (endsOperand(tokens[i - 1]) && token.kind === "[");
      within = { bracket: within.bracket || within.range || begins, range: false };
    } else if (isCloser(token)) within = outer.pop() ?? within;
    else if (token.kind === "in") within.range = tokens[i + 1]?.kind !== "[";
    else if (token.kind === "," || token.kind === "where") within.range = false;
    return within.bracket || within.range;
  });
}
