import { error, quote } from "../../../../grammar/problem";
import { nearest } from "../../../../grammar/spelling";
import type { ComplexValue } from "../../model/result";
import { LIMITS } from "../limits";
import type { Findings } from "../names/check-context";
import type { Definition } from "../names/name-table";
import { rankInWords } from "../wording";
import { Complex, stack, Tensor, type Value } from "./values";

export type ParamValue = number | Readonly<ComplexValue> | readonly ParamValue[];

/** The values that replace those of params, by the id of their definition. They come from outside, so nothing is assumed. */
export function readOverrides(
  set: Readonly<Record<string, ParamValue>>,
  findings: Findings,
): Map<number, Value> {
  const overrides = new Map<number, Value>();
  for (const name of Object.keys(set)) {
    const meaning = findings.table.lookUp(name.normalize("NFC"));
    const definition = typeof meaning === "object" ? meaning : undefined;
    const value = valueOf(set[name], 0);
    const fault =
      definition?.kind === "param" ? misfitOf(definition, value) : notAParam(name, definition, findings);
    if (fault)
      findings.problems.add(
        error(
          "bad-override",
          definition?.declaration ?? { start: 0, end: 0 },
          `Cannot set ${quote(name)}: ${fault}`,
        ),
      );
    if (fault && definition?.kind === "param") findings.faulty.add(definition.statement);
    if (!fault && definition && value !== undefined) overrides.set(definition.id, value);
  }
  return overrides;
}

function valueOf(given: unknown, depth: number): Value | undefined {
  if (typeof given === "number") return Number.isNaN(given) ? undefined : given;
  if (isComplexValue(given)) return new Complex(given.re, given.im);
  if (!Array.isArray(given) || depth > LIMITS.loops) return undefined;
  const items: Value[] = [];
  for (const item of given) {
    const value = valueOf(item, depth + 1);
    if (value === undefined) return undefined;
    items.push(value);
  }
  const stacked = stack(items);
  return stacked instanceof Tensor ? stacked : undefined;
}

function isComplexValue(given: unknown): given is ComplexValue {
  const { re, im } = Object(given) as Partial<ComplexValue>;
  return Number.isFinite(re) && Number.isFinite(im);
}

function misfitOf({ rank, statement }: Definition, value: Value | undefined): string | undefined {
  if (value === undefined)
    return "its value must be a number, a list of numbers, or a list of equally long lists.";
  const givenRank = value instanceof Tensor ? value.ranges.length : 0;
  const mayBeFlat = statement.kind === "param" && statement.declarator?.subscripts.length;
  if (rank === undefined || rank === givenRank || (mayBeFlat && givenRank === 1)) return undefined;
  return `it is ${rankInWords(rank)}, not ${rankInWords(givenRank)}.`;
}

function notAParam(name: string, definition: Definition | undefined, { table }: Findings): string {
  if (definition)
    return `it is a ${definition.kind === "variable" ? "variable" : "`let`"}, and only a \`param\` can be set.`;
  const meant = nearest(
    name,
    table.definitions.filter(({ kind }) => kind === "param").map((param) => param.name),
  );
  return `the model has no such \`param\`.${meant ? ` Did you mean ${quote(meant)}?` : ""}`;
}
