import { edit, fix, quote, warning, type Problem } from "./problem";
import { endsOperand } from "./tokens";
import type { Token } from "./tree";

/** Warns of `n // 2`, `i % 2` and `5%`, in which a comment hides what was meant as arithmetic. */
export function ambiguousComment(comment: Token, previous: Token | undefined): Problem | undefined {
  if (comment.startsLine || !previous || !endsOperand(previous)) return undefined;
  const marker = /^(%|\/\/)/.exec(comment.text)?.[0];
  if (!marker) return undefined;
  const rest = comment.text.slice(marker.length);
  const isPercentage = marker === "%" && previous.kind === "number" && previous.end === comment.start;
  const looksLikeDivisor = /^\s?\d+\s*($|[-+*#)=<>])/.test(rest);
  if (!isPercentage && !looksLikeDivisor) return undefined;
  const span = { start: comment.start, end: comment.start + marker.length };
  const lacking = looksLikeDivisor
    ? "For a remainder write `mod(a, b)`, and for whole division `floor(a / b)`"
    : "For a percentage write `/100`";
  const message = `${quote(marker)} starts a comment, so the rest of the line does not count. ${lacking}.`;
  return warning("ambiguous-comment", span, message, fix("Mark the comment with `#`", edit(span, "#")));
}
