import { between, edit, error, fix, rewrite, type Fix } from "../../../../grammar/problem";
import type { ChainOperator, Expression, Power, Span } from "../../../../grammar/tree";
import type { ArithmeticOperator } from "./complex";
import type { ExpansionContext } from "./context";
import { fail, Failure } from "./failure";
import { sameCounts, shapeInWords, Tensor, type Entry, type Value } from "./values";

/** A value, and where it is written. */
export interface Operand {
  readonly value: Value;
  readonly span: Span;
}

export function operandOf(context: ExpansionContext, expression: Expression): Operand {
  return { value: context.value(expression), span: expression };
}

/** Such as "`x` is a list of 3". */
export function described({ source }: ExpansionContext, { value, span }: Operand): string {
  return `${source.quote(span)} is ${shapeInWords(value)}`;
}

/** Fails with the shapes of both operands, and the `rule` that they break. */
export function mismatch(
  context: ExpansionContext,
  a: Operand,
  b: Operand,
  rule: string,
  ...fixes: Fix[]
): never {
  const message = `${described(context, a)}, and ${described(context, b)}. ${rule}`;
  throw new Failure(error("wrong-shape", between(a.span, b.span), message, ...fixes));
}

/** The first array among the operands, if there is one. The others must have its shape. */
export function commonShape(context: ExpansionContext, operands: readonly Operand[]): Tensor | undefined {
  const first = operands.find(({ value }) => value instanceof Tensor);
  if (!(first?.value instanceof Tensor)) return undefined;
  for (const other of operands)
    if (other.value instanceof Tensor && !sameCounts(first.value.ranges, other.value.ranges))
      mismatch(context, first, other, "Arrays that go entry by entry must have the same shape.");
  context.budget.spend(first.value.entries.length * operands.length);
  return first.value;
}

/** A single number stands for itself at every position. */
export function entryAt(value: Value, position: number): Entry {
  return value instanceof Tensor ? value.entries[position] : value;
}

/** Applies a function of single numbers at each position of the arrays among its operands. */
export function byEntry(
  context: ExpansionContext,
  operands: readonly Operand[],
  apply: (entries: Entry[]) => Entry,
): Value {
  const at = (position: number) => apply(operands.map(({ value }) => entryAt(value, position)));
  return commonShape(context, operands)?.map((_, position) => at(position)) ?? at(0);
}

export function operate(
  context: ExpansionContext,
  operator: Exclude<ChainOperator, "juxtaposed"> | Power["operator"],
  a: Operand,
  b: Operand,
): Value {
  const span = between(a.span, b.span);
  const plain = operator[operator.length - 1] as ArithmeticOperator;
  const [left, right] = [a.value, b.value];
  if (!(left instanceof Tensor || right instanceof Tensor))
    return context.complex.binary(plain, left, right, span);
  if (left instanceof Tensor && right instanceof Tensor) {
    if (operator === "*") return matrixProduct(context, a, b, left, right);
    if (operator === "/") mismatch(context, a, b, "To divide entry by entry, write `./`.", dotted(a, b, "/"));
  }
  if (operator === "^" && [left, right].some((value) => value instanceof Tensor && value.ranges.length > 1))
    fail(
      "wrong-shape",
      span,
      "The power of a matrix could mean two things. Write `A * A` for the matrix product, or `A.^2` to go entry by entry.",
      dotted(a, b, "^"),
    );
  return byEntry(context, [a, b], ([x, y]) => context.complex.binary(plain, x, y, span));
}

function dotted(a: Operand, b: Operand, operator: string): Fix {
  const gap = { start: a.span.end, end: b.span.start };
  const text = operator === "^" ? ".^" : ` .${operator} `;
  return fix(`Write \`.${operator}\`, to go entry by entry`, edit(gap, text));
}

/** A list counts as a column, and before a matrix as a row. A transposed list is always a row. */
function matrixProduct(
  context: ExpansionContext,
  a: Operand,
  b: Operand,
  left: Tensor,
  right: Tensor,
): Value {
  const [leftRank, rightRank] = [left.ranges.length, right.ranges.length];
  if (leftRank > 2 || rightRank > 2) mismatch(context, a, b, "`*` multiplies only lists and matrices.");
  const isOuter = leftRank === 1 && !left.isRow && right.isRow;
  if (leftRank === 1 && rightRank === 1 && left.isRow === right.isRow) ambiguousProduct(context, a, b);
  const [rows, inner] = leftRank === 2 ? left.counts : isOuter ? [left.counts[0], 1] : [1, left.counts[0]];
  const [depth, columns] =
    rightRank === 2 ? right.counts : right.isRow ? [1, right.counts[0]] : [right.counts[0], 1];
  if (inner !== depth)
    mismatch(
      context,
      a,
      b,
      `A matrix product needs as many columns on the left as rows on the right, not ${inner} and ${depth}.`,
    );
  const span = between(a.span, b.span);
  context.budget.check("entries", rows * columns, "entries in one array", span);
  context.budget.spend(rows * columns * inner);
  const entries: Entry[] = [];
  for (let i = 0; i < rows; i++) {
    const row = left.entries.slice(i * inner, (i + 1) * inner);
    for (let j = 0; j < columns; j++)
      entries.push(sumOfProducts(context, row, (k) => right.entries[k * columns + j], span));
  }
  const counts = [
    ...(leftRank === 2 || isOuter ? [rows] : []),
    ...(rightRank === 2 || right.isRow ? [columns] : []),
  ];
  return counts.length === 0 ? entries[0] : Tensor.of(counts, entries, left.isRow && counts.length === 1);
}

function ambiguousProduct(context: ExpansionContext, a: Operand, b: Operand): never {
  const { source } = context;
  const dot = rewrite(between(a.span, b.span), `dot(${source.wordsOf(a.span)}, ${source.wordsOf(b.span)})`);
  const rule = "Write `dot(u, v)` for their inner product, or `u .* v` to go entry by entry.";
  return mismatch(context, a, b, rule, dot, dotted(a, b, "*"));
}

/** A factor that is the number 0 adds no term, so a sparse matrix gives short sums. */
export function sumOfProducts(
  { complex }: ExpansionContext,
  factors: readonly Entry[],
  partnerAt: (position: number) => Entry,
  span: Span,
): Entry {
  return factors.reduce((sum: Entry, factor, k) => {
    const partner = partnerAt(k);
    if (factor === 0 || partner === 0) return sum;
    return complex.binary("+", sum, complex.binary("*", factor, partner, span), span);
  }, 0);
}
