import { between, edit, error, quote, type Problem } from "./problem";
import { isCloser, isOpener } from "./tokens";
import type { Span, Token } from "./tree";

interface Bracket {
  /** Whether commas belong here: in a list, a call or subscripts, and not in a plain `( )`. */
  takesCommas: boolean;
  /** Whether the items are free in number, so that no count would expose a decimal comma. */
  readonly isFree: boolean;
  readonly tight: number[];
  hasSpaced: boolean;
}

/** Whether `tokens[at]` is a comma with a digit hard by on each side, as in `0,5`. */
export function isTight(tokens: readonly Token[], at: number): boolean {
  const before = tokens[at - 1];
  const comma = tokens[at];
  const after = tokens[at + 1];
  if (comma.kind !== "," || before?.kind !== "number" || after?.kind !== "number") return false;
  const touches = before.end === comma.start && comma.end === after.start;
  return touches && /^\d+$/.test(before.text) && !after.text.includes(".");
}

function problemAt(tokens: readonly Token[], commas: readonly number[]): Problem {
  const [before, after] = [tokens[commas[0] - 1], tokens[commas[0] + 1]];
  const written = quote(`${before.text},${after.text}`);
  const spelled = (mark: string) => quote(before.text + mark + after.text);
  const mend = (mark: string) => ({
    title: `Write ${spelled(mark)}`,
    edits: commas.map((at) => edit(tokens[at], mark)),
  });
  const mayGroupThousands = /^\d{3}$/.test(after.text) && /^[1-9]/.test(before.text);
  const other = mayGroupThousands
    ? `or ${spelled("")} if the comma marks thousands`
    : `or ${spelled(", ")} for two numbers`;
  const message = `${written} is ambiguous. Write ${spelled(".")} with a decimal point, ${other}.`;
  const otherMend = mend(mayGroupThousands ? "" : ", ");
  return error("decimal-comma", between(before, after), message, mend("."), otherMend);
}

/** The error for decimal commas in `span`, if they explain why it has `surplus` commas too many. */
export function decimalCommaWithin(
  tokens: readonly Token[],
  span: Span,
  surplus: number,
): Problem | undefined {
  const tight = [...tokens.keys()].filter(
    (at) => tokens[at].start >= span.start && tokens[at].end <= span.end && isTight(tokens, at),
  );
  const suspects =
    tight.length === surplus ? tight : tight.filter((at) => tokens[at - 1].text === "0").slice(-1);
  return surplus > 0 && suspects.length === surplus ? problemAt(tokens, suspects) : undefined;
}

/** The error for a decimal comma that the statement's tokens alone give away. */
export function evidentDecimalComma(tokens: readonly Token[]): Problem | undefined {
  const outermost: Bracket = {
    takesCommas: tokens[0]?.kind === "plot" || tokens[0]?.kind === "show",
    isFree: false,
    tight: [],
    hasSpaced: false,
  };
  const open = [outermost];
  for (let at = 0; at < tokens.length; at++) {
    const token = tokens[at];
    const bracket = open[open.length - 1];
    if (token.kind === "where") bracket.takesCommas = true;
    else if (isOpener(token)) open.push(bracketAt(token, tokens[at - 1]));
    else if (isCloser(token) && open.length > 1) {
      open.pop();
      if (mixesStyles(bracket)) return problemAt(tokens, bracket.tight);
    } else if (token.kind === ",") {
      if (!isTight(tokens, at)) bracket.hasSpaced ||= isSpaced(token, tokens[at + 1]);
      else if (!bracket.takesCommas || /^0\d/.test(tokens[at + 1].text)) return problemAt(tokens, [at]);
      else bracket.tight.push(at);
    }
  }
  return undefined;
}

function bracketAt(opener: Token, before: Token | undefined): Bracket {
  const callee = before && ["name", "'", ")"].includes(before.kind) ? before.text : undefined;
  const isList = opener.kind === "[" && callee === undefined;
  const isFree = isList || callee === "min" || callee === "max";
  return {
    takesCommas: isList || callee !== undefined || before?.kind === "in",
    isFree,
    tight: [],
    hasSpaced: false,
  };
}

function isSpaced(comma: Token, next: Token | undefined): boolean {
  return next !== undefined && !next.startsLine && next.start > comma.end;
}

/** `[0,5, 1,5]` has spaces after some commas only. In `[0,5,1, 5]` the first two cannot both be decimal. */
function mixesStyles({ isFree, hasSpaced, tight }: Bracket): boolean {
  return isFree && hasSpaced && tight.length > 0 && tight.every((at, i) => at !== tight[i - 1] + 2);
}
