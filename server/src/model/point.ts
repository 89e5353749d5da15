import type { ComplexValue, Result, ShownValue, VariableValue } from "./result";

/** One number of a variable, or of a value that the model shows. */
export type Entry = number | ComplexValue;

export function isComplex(entry: Entry | null): entry is ComplexValue {
  return typeof entry === "object" && entry !== null;
}

export function partsOf(entry: Entry): number[] {
  return isComplex(entry) ? [entry.re, entry.im] : [entry];
}

export function flatten(value: VariableValue | ComplexValue): Entry[];
export function flatten(value: ShownValue): (Entry | null)[];
export function flatten(value: ShownValue): (Entry | null)[] {
  if (!Array.isArray(value)) return [value];
  return Array.isArray(value[0]) ? value.flatMap((row) => flatten(row)) : (value as Entry[]);
}

/** The result's point as x. No name looks like an integer, so the record keeps the order of declaration. */
export function pointOf({ variables }: Pick<Result, "variables">): number[] {
  const point: number[] = [];
  for (const value of Object.values(variables))
    for (const entry of flatten(value)) {
      if (isComplex(entry)) point.push(entry.re, entry.im);
      else point.push(entry);
    }
  return point;
}
