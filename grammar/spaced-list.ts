import { between, error, insertion, type Problem } from "./problem";
import { endsOperand } from "./tokens";
import type { Token } from "./tree";

/** The error for `[1 -2 3]`, a list as MATLAB writes it. Read as arithmetic, it could pass for a shorter list. */
export function spacedList(tokens: readonly Token[]): Problem | undefined {
  for (let at = 0; at < tokens.length; at++) {
    const { kind, partner } = tokens[at];
    if (kind !== "[" || !partner || endsOperand(tokens[at - 1])) continue;
    const gaps: number[] = [];
    let next = at + 1;
    for (let last = endOfSignedNumber(tokens, next); last >= 0; last = endOfSignedNumber(tokens, next)) {
      next = last + 1;
      if (tokens[next] === partner || tokens[next].start === tokens[last].end) break;
      gaps.push(tokens[last].end);
    }
    if (gaps.length === 0 || tokens[next] !== partner) continue;
    const mend = { title: "Insert the commas", edits: gaps.map((offset) => insertion(offset, ",")) };
    return error(
      "unexpected",
      between(tokens[at], partner),
      "The items of a list are separated by commas.",
      mend,
    );
  }
  return undefined;
}

/** The place of the number in `2` or `-2` at `tokens[at]`, or -1. */
function endOfSignedNumber(tokens: readonly Token[], at: number): number {
  const isSigned = tokens[at].kind === "-" && tokens[at].end === tokens[at + 1].start;
  const last = at + Number(isSigned);
  return tokens[last].kind === "number" ? last : -1;
}
