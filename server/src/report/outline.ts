import { groupBy } from "../model/group-by";
import type { Constraint, Model, Place, VariableBlock } from "../model/model";
import type { ComplexValue, Result, VariableValue } from "../model/result";
import { formatComplex } from "./numbers";
import type { Outline, VariableEntry } from "./report";

export function outlineOf(model: Model): Outline {
  const finite = (bound: number) => (Number.isFinite(bound) ? bound : null);
  const variables = model.variables.flatMap((block) =>
    entryLabels(block).map((label, offset): VariableEntry => {
      const { line } = block.place;
      if (block.isComplex) return { label, line, lower: null, upper: null, isComplex: true };
      const at = block.first + offset;
      return { label, line, lower: finite(model.lower[at]), upper: finite(model.upper[at]) };
    }),
  );
  return { sense: model.objective.sense, objectiveLine: model.objective.place.line, variables };
}

/** `a[0, 0]`, `a[0, 1]`, ... in the order of x. */
export function entryLabels({ name, ranges }: VariableBlock): string[] {
  let subscripts: number[][] = [[]];
  for (const { from, count } of ranges)
    subscripts = subscripts.flatMap((head) => Array.from({ length: count }, (_, i) => [...head, from + i]));
  return subscripts.map((entry) => (entry.length ? `${name}[${entry.join(", ")}]` : name));
}

/** One number of a variable. */
export type Entry = number | ComplexValue;

/** JSON has null for a number that is not finite. */
export function isComplex(entry: Entry | null): entry is ComplexValue {
  return typeof entry === "object" && entry !== null;
}

export function flatten(value: VariableValue | ComplexValue): Entry[] {
  return Array.isArray(value) ? value.flatMap(flatten) : [value];
}

/** As the outline lists them. No name looks like an integer, so the record keeps the order of declaration. */
export function entriesOf({ variables }: Pick<Result, "variables">): Entry[] {
  return Object.values(variables).flatMap(flatten);
}

/** The result's point as x. */
export function pointOf(result: Pick<Result, "variables">): number[] {
  return entriesOf(result).flatMap(partsOf);
}

export function partsOf(entry: Entry): number[] {
  return isComplex(entry) ? [entry.re, entry.im] : [entry];
}

/** By default with every digit. */
export function entryText(entry: Entry, write: (part: number) => string = String): string {
  return isComplex(entry) ? formatComplex(entry, write) : write(entry);
}

/** The positions of the items, gathered by the statement that made them. */
export function byStatement(items: readonly Pick<Constraint, "place">[]): number[][] {
  const keyOf = ({ line, column }: Place) => `${line}:${column}`;
  return [...groupBy(items.keys(), (position) => keyOf(items[position].place)).values()];
}

/** Ranks a constraint for attention: the lower, the sooner. One that was never measured comes last. */
export function tightness(result: Result, position: number): number {
  const outcome = result.constraints.at(position);
  if (outcome?.state === "undefined") return -Number.MAX_VALUE;
  return outcome?.state === "active" ? 0 : (outcome?.slack ?? Number.MAX_VALUE);
}

/** One `name = value` line per variable, with every digit. */
export function variablesAsText({ variables }: Result): string {
  const write = (value: VariableValue): string =>
    Array.isArray(value) ? `[${value.map(write).join(", ")}]` : entryText(value);
  return Object.entries(variables)
    .map(([name, value]) => `${name} = ${write(value)}\n`)
    .join("");
}
