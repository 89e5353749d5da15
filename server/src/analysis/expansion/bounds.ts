import { between, edit, error, fix, quote, rewrite, warning } from "../../../../grammar/problem";
import type { Declarator, Expression, Span, StatementOf } from "../../../../grammar/tree";
import type { Problem } from "../problems";
import { shown } from "../wording";
import { withoutRounding, type ExpansionContext } from "./context";
import { fail, Failure } from "./failure";
import { fill } from "./ranges";
import { entryName, imaginaryPartOf, realPartOf, sizeOf, type Entry, type Ranges } from "./values";

export interface VariableFacts {
  readonly ranges: Ranges;
  /** Each entry then has two places in the lists below: its real part, and its imaginary part. */
  readonly isComplex: boolean;
  readonly isInteger: boolean;
  readonly lower: readonly number[];
  readonly upper: readonly number[];
  readonly start: readonly number[];
}

/** What the clauses of a `var` come to for one of its names. The start is moved inside the bounds, and onto a whole number where it must be one. */
export function boundsAndStart(
  context: ExpansionContext,
  statement: StatementOf<"var">,
  declarator: Declarator,
  ranges: Ranges,
): VariableFacts {
  const { initial, numberKind } = statement;
  const isComplex = numberKind === "complex";
  const isInteger = numberKind === "integer" || numberKind === "binary";
  const read = (clause: Expression | undefined, absent: number, role: string) => {
    if (!clause) return repeated(absent, sizeOf(ranges) * (isComplex ? 2 : 1));
    const constant = (entry: Entry) => context.constant(entry, clause, role);
    if (!isComplex) return fill(context, declarator, ranges, clause, constant);
    return fill(context, declarator, ranges, clause, (z) =>
      [realPartOf(z), imaginaryPartOf(z)].map(constant),
    ).flat();
  };
  const lower = read(statement.lower, -Infinity, "A bound");
  const upper = read(statement.upper, Infinity, "A bound");
  const boundsInWords = (i: number) =>
    `the bounds of ${quote(entryName(declarator.name.text, ranges, i))}, [${shown(lower[i])}, ${shown(upper[i])}]`;

  const empty = lower.findIndex((low, i) => low > upper[i] || low === Infinity || upper[i] === -Infinity);
  if (empty >= 0) throw new Failure(emptyBounds(context, statement, boundsInWords(empty)));

  const [least, most] = numberKind === "binary" ? [0, 1] : [-Infinity, Infinity];
  for (let i = 0; isInteger && i < lower.length; i++) {
    // Adding 0 turns -0 into 0.
    const low = Math.max(Math.ceil(withoutRounding(lower[i])), least) + 0;
    const high = Math.min(Math.floor(withoutRounding(upper[i])), most) + 0;
    const none = numberKind === "binary" ? "Neither 0 nor 1" : "No whole number";
    if (low > high) fail("empty-bounds", spanOfBounds(statement), `${none} lies within ${boundsInWords(i)}.`);
    lower[i] = low;
    upper[i] = high;
  }

  const wished = read(initial, 0, "A start").map((value) => (isInteger ? Math.round(value) + 0 : value));
  const start = wished.map((value, i) => Math.min(Math.max(value, lower[i]), upper[i]));
  if (initial && !start.every(Number.isFinite)) fail("infinite-value", initial, "A start must be finite.");
  const moved = start.findIndex((value, i) => value !== wished[i]);
  if (initial && moved >= 0) {
    const message = `The start ${shown(wished[moved])} is outside ${boundsInWords(moved)}, so it starts at ${shown(start[moved])}.`;
    const isUniform = statement.declarators.length === 1 && start.every((value) => value === start[0]);
    const mends = isUniform ? [rewrite(initial, String(start[0]))] : [];
    context.problems.add(warning("start-outside-bounds", initial, message, ...mends));
  }
  return { ranges, isComplex, isInteger, lower, upper, start };
}

function repeated(value: number, count: number): number[] {
  const values: number[] = [];
  while (values.length < count) values.push(value);
  return values;
}

function emptyBounds({ source }: ExpansionContext, statement: StatementOf<"var">, bounds: string): Problem {
  const { lower, upper } = statement;
  const message = `No value lies within ${bounds}.`;
  if (!lower || !upper || lower === upper) return error("empty-bounds", spanOfBounds(statement), message);
  const [low, high] = [source.wordsOf(lower), source.wordsOf(upper)];
  const mends = low === high ? [] : [fix("Swap the bounds", edit(lower, high), edit(upper, low))];
  return error("empty-bounds", spanOfBounds(statement), message, ...mends);
}

function spanOfBounds(statement: StatementOf<"var">): Span {
  const { lower, upper } = statement;
  if (!lower || !upper) return lower ?? upper ?? statement;
  return lower.start < upper.start ? between(lower, upper) : between(upper, lower);
}
