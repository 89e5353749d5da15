import type { Axis, NodeId, Range } from "../../expression/node";
import type { Diagnostic, Model, Place, VariableBlock } from "../../model/model";
import type { IndexValue, IndexValues, VariableValue } from "../../model/result";
import { setOwn } from "../../model/set-own";
import type { Requirement } from "../problem";
import type { Culprit } from "../refusal";

/** A number as it survives JSON, which also knows no −0. */
export function finiteOrNull(value: number): number | null {
  return Number.isFinite(value) ? value + 0 : null;
}

export function shortNumber(value: number): string {
  const rounded = Number(value.toPrecision(6));
  return rounded !== 0 && Math.abs(rounded) < 1e-3
    ? Number(value.toPrecision(3)).toExponential()
    : String(rounded);
}

const MOST_ENTRIES_SHOWN = 4;

export function shortIndex(value: IndexValue): string {
  if (!Array.isArray(value)) return typeof value === "number" ? shortNumber(value) : value;
  const shown = value.slice(0, MOST_ENTRIES_SHOWN).map(shortIndex);
  return `[${[...shown, ...(value.length > shown.length ? ["..."] : [])].join(", ")}]`;
}

/** Translates the solver's numbers into the user's names. */
export class Naming {
  constructor(readonly model: Model) {}

  constraintName(position: number | null): string {
    return position === null ? "objective" : this.model.constraints[position].name;
  }

  /** A constraint as it reads in a sentence. */
  constraintPhrase(position: number | null): string {
    const name = this.constraintName(position);
    return position === null
      ? "the objective"
      : name.startsWith("line ")
        ? `the constraint on ${name}`
        : `'${name}'`;
  }

  /** A copy of the values of a constraint's integer loops. */
  memberOf(position: number): Record<string, number> {
    const { member } = this.model.constraints[position];
    const values: Record<string, number> = {};
    for (const name in member) setOwn(values, name, member[name]);
    return values;
  }

  pointOf(
    { position, set }: Requirement,
    at: ArrayLike<number>,
  ): { position: number | null; at: IndexValues } {
    const values: IndexValues = position === null ? {} : this.memberOf(position);
    let k = 0;
    const nested = (ranges: readonly Range[]): IndexValue =>
      ranges.length === 0
        ? tidied(at[k], set.axes[k++])
        : Array.from({ length: ranges[0].count }, () => nested(ranges.slice(1)));
    while (k < set.axes.length) {
      const { name, ranges = [] }: { name: string; ranges?: readonly Range[] } =
        set.axes[k].array ?? set.axes[k];
      setOwn(values, name, nested(ranges));
    }
    return { position, at: values };
  }

  /** Such as ` at t = 0.5`; empty for a finite constraint. */
  pointPhrase(requirement: Requirement | undefined, at: ArrayLike<number>): string {
    const entries = requirement ? Object.entries(this.pointOf(requirement, at).at) : [];
    return entries.length === 0
      ? ""
      : ` at ${entries.map(([name, t]) => `${name} = ${shortIndex(t)}`).join(", ")}`;
  }

  variables(x: Float64Array): Record<string, VariableValue> {
    const variables: Record<string, VariableValue> = {};
    let next = 0;
    const take = () => x[next++] + 0;
    const nested = (block: VariableBlock, depth: number): VariableValue => {
      const { ranges, isComplex } = block;
      if (depth === ranges.length) return isComplex ? { re: take(), im: take() } : take();
      const entries: VariableValue[] = [];
      while (entries.length < ranges[depth].count) entries.push(nested(block, depth + 1));
      return entries;
    };
    for (const block of this.model.variables) setOwn(variables, block.name, nested(block, 0));
    return variables;
  }

  /** Such as `c[2, 0]` or `im(z)`, with the place of its declaration. */
  variable(index: number): { name: string; place: Place } {
    const { name, first, ranges, isComplex, place } =
      this.model.variables.findLast(({ first }) => first <= index) ?? this.model.variables[0];
    const subscripts: number[] = [];
    let rest = isComplex ? Math.floor((index - first) / 2) : index - first;
    for (const { from, count } of ranges.toReversed()) {
      subscripts.unshift(from + (rest % count));
      rest = Math.floor(rest / count);
    }
    const entry = ranges.length === 0 ? name : `${name}[${subscripts.join(", ")}]`;
    return { name: isComplex ? `${(index - first) % 2 === 0 ? "re" : "im"}(${entry})` : entry, place };
  }

  /** The user's own words for a node, where they are known. */
  expression(node: NodeId): string {
    const text = this.model.originOf(node)?.text;
    return text === undefined ? "an expression" : `'${text}'`;
  }

  placeOf({ position, node }: Culprit): Place {
    const origin = node === undefined ? undefined : this.model.originOf(node);
    return (origin ?? (position === null ? this.model.objective : this.model.constraints[position])).place;
  }
}

/** A maximiser within rounding of 0, on an axis that runs through 0, is reported as 0. */
function tidied(value: number, { low, high }: Axis): IndexValue {
  if (Math.abs(value) === Infinity) return value > 0 ? "inf" : "-inf";
  const rounding = high - low < Infinity ? Number.EPSILON * (high - low) : 0;
  return low < 0 && high > 0 && Math.abs(value) <= rounding ? 0 : value + 0;
}

export function finding(
  { line, column, endLine, endColumn }: Place,
  code: string,
  message: string,
): Diagnostic {
  return { line, column, endLine, endColumn, severity: "error", code, message };
}
