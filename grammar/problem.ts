import type { Span } from "./tree";

export const SYNTAX_CODES = [
  "absolute-bars",
  "ambiguous-comment",
  "ambiguous-line",
  "ambiguous-root",
  "bad-domain",
  "bad-number",
  "colon-range",
  "decimal-comma",
  "file-too-large",
  "incomplete",
  "mismatched-bracket",
  "missing-keyword",
  "misspelt-keyword",
  "nested-too-deeply",
  "reserved-word",
  "single-equals",
  "unclosed-bracket",
  "unclosed-string",
  "unexpected",
  "unknown-character",
  "wrong-symbol",
] as const;

export type SyntaxCode = (typeof SYNTAX_CODES)[number];

export interface Edit extends Span {
  readonly text: string;
}

export interface Fix {
  readonly title: string;
  readonly edits: readonly Edit[];
}

/** A message marks code with backticks. The best fix comes first. */
export interface Problem<Code extends string = SyntaxCode> extends Span {
  readonly severity: "error" | "warning";
  readonly code: Code;
  readonly message: string;
  readonly fixes: readonly Fix[];
}

export function error<Code extends string>(
  code: Code,
  { start, end }: Span,
  message: string,
  ...fixes: Fix[]
): Problem<Code> {
  return { severity: "error", code, start, end, message, fixes };
}

export function warning<Code extends string>(
  code: Code,
  span: Span,
  message: string,
  ...fixes: Fix[]
): Problem<Code> {
  return { ...error(code, span, message, ...fixes), severity: "warning" };
}

export function between(first: Span, last: Span): Span {
  return { start: first.start, end: last.end };
}

export function edit({ start, end }: Span, text: string): Edit {
  return { start, end, text };
}

export function insertion(offset: number, text: string): Edit {
  return { start: offset, end: offset, text };
}

export function fix(title: string, ...edits: Edit[]): Fix {
  return { title, edits };
}

/** The commonest fix: writing something else in place of a stretch. */
export function rewrite(span: Span, text: string): Fix {
  return fix(`Write ${quote(text)}`, edit(span, text));
}

const LONGEST_QUOTE = 60;

/** A piece of a model as a message shows it: short, and on one line. */
export function quote(code: string): string {
  const shown = code.length > LONGEST_QUOTE ? `${code.slice(0, LONGEST_QUOTE - 3)}...` : code;
  return `\`${shown.replace(/[\s\p{Cc}]+/gu, " ").replaceAll("`", "'")}\``;
}

export function textOf(text: string, { start, end }: Span): string {
  return text.slice(start, end);
}
