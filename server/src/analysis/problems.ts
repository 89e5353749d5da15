import { SYNTAX_CODES, type Problem as ProblemWith } from "../../../grammar/problem";
import { LIMITS } from "./limits";

/** Every code that a diagnostic of a model can have. Users' tools match on them, so none is ever renamed. */
export const CODES = [
  ...SYNTAX_CODES,
  "ambiguous-imaginary",
  "bad-argument",
  "bad-cell",
  "bad-comparison",
  "bad-data",
  "bad-derivative",
  "bad-integral",
  "bad-interval",
  "bad-option",
  "bad-override",
  "bad-table",
  "constant-constraint",
  "divergent-integral",
  "duplicate-label",
  "duplicate-name",
  "duplicate-objective",
  "empty-bounds",
  "empty-range",
  "equality-over-interval",
  "ignored-index",
  "infinite-value",
  "misplaced-extremum",
  "missing-objective",
  "missing-operator",
  "missing-parentheses",
  "missing-subject-to",
  "no-variables",
  "not-constant",
  "not-integer",
  "not-real",
  "recursive-definition",
  "skipped-row",
  "start-outside-bounds",
  "strict-inequality",
  "subscript-out-of-range",
  "too-large",
  "too-many-indices",
  "unbound-index",
  "undefined-value",
  "unknown-column",
  "unknown-name",
  "unreadable-file",
  "unused-name",
  "used-before-declaration",
  "value-outside-range",
  "wrong-arity",
  "wrong-brackets",
  "wrong-shape",
] as const;

export type Code = (typeof CODES)[number];

export type Problem = ProblemWith<Code>;

/** Gathers a model's problems. One that several uses of a `let` run into is kept once. */
export class Problems {
  private readonly kept = new Map<string, Problem>();
  private readonly counts = { error: 0, warning: 0 };

  get hasErrors(): boolean {
    return this.counts.error > 0;
  }

  /** Whether more errors would be dropped, so that costly wording can be spared. */
  get isFull(): boolean {
    return this.counts.error >= LIMITS.problems;
  }

  add(problem: Problem): void {
    if (this.counts[problem.severity] >= LIMITS.problems) return;
    const key = `${problem.code} ${problem.start} ${problem.end || problem.message}`;
    if (this.kept.has(key)) return;
    this.kept.set(key, problem);
    this.counts[problem.severity]++;
  }

  inOrder(): Problem[] {
    return [...this.kept.values()].sort((a, b) => a.start - b.start);
  }
}
