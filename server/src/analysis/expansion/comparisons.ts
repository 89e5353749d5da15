import type { Comparison, Expression, Span } from "../../../../grammar/tree";
import { withoutGroups } from "../names/check-context";
import type { ExpansionContext } from "./context";
import { commonShape, entryAt, operandOf, type Operand } from "./operators";
import { Complex, entryName, imaginaryPartOf, isScalar, realPartOf, subscriptsOf, Tensor } from "./values";
import type { Scalar } from "./values";

/** Which real number of a value is meant: the entry at a position of an array, and a part of a complex number. */
export interface Component {
  readonly position?: number;
  readonly part?: "re" | "im";
}

/** One of the comparisons of real numbers that a comparison of values comes to. */
export interface RealComparison extends Component {
  readonly sides: readonly Scalar[];
  /** Tells it from the others: by its subscripts, and by whether it compares imaginary parts. */
  readonly label: readonly (readonly [name: string, value: number])[];
}

/** A comparison of arrays holds for each entry, and an equation of complex numbers for both parts. */
export function realComparisons(
  context: ExpansionContext,
  operands: readonly Operand[],
  isEquation: boolean,
): RealComparison[] {
  const values = operands.map(({ value }) => value);
  if (values.every(isScalar)) return [{ sides: values, label: [] }];
  const shape = commonShape(context, operands);
  const at = (position: number | undefined): RealComparison[] => {
    const entries = values.map((value) => entryAt(value, position ?? 0));
    const label = shape ? labelOf(subscriptsOf(shape.ranges, position ?? 0)) : [];
    if (!isEquation || entries.every((entry) => imaginaryPartOf(entry) === 0)) {
      const sides = entries.map((entry, i) =>
        context.real(entry, operands[i].span, "Each side of an inequality"),
      );
      return [{ sides, position, label }];
    }
    const parts: RealComparison[] = [
      { sides: entries.map(realPartOf), position, part: "re", label: [...label, ["imaginary", 0]] },
      { sides: entries.map(imaginaryPartOf), position, part: "im", label: [...label, ["imaginary", 1]] },
    ];
    return parts.filter(({ sides }) => sides.some((side) => side !== sides[0]));
  };
  return shape ? shape.entries.flatMap((_, position) => at(position)) : at(undefined);
}

function labelOf(subscripts: readonly number[]): RealComparison["label"] {
  const names = subscripts.length === 1 ? ["entry"] : ["row", "column"];
  return subscripts.map((subscript, i) => [names[i] ?? `subscript${i + 1}`, subscript]);
}

export function sidesOf(context: ExpansionContext, { sides }: Comparison): Operand[] {
  return sides.map((side) => operandOf(context, side));
}

/** The user's words for one real number of what is `written` as `text`: `x[2]` of `x`, or `re(z)` of `z`. */
export function componentText(
  { source }: ExpansionContext,
  written: Expression,
  text: string,
  { value }: Operand,
  { position = 0, part }: Component,
): string {
  const inner = withoutGroups(written);
  if (value instanceof Tensor) {
    const isListed = inner.kind === "list" && !inner.loop && value.ranges.length === 1;
    const isAtom = inner.kind === "name" || inner.kind === "call" || inner !== written;
    const item: Span | false = isListed && inner.items[position];
    text = item ? source.wordsOf(item) : entryName(isAtom ? text : `(${text})`, value.ranges, position);
  }
  const isReal = !(entryAt(value, position) instanceof Complex);
  return !part || (isReal && part === "re") ? text : `${part}(${text})`;
}
