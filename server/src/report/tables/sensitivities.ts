import { flatten, partsOf } from "../../model/point";
import type { ParamOutcome, Result } from "../../model/result";
import { countOf } from "../numbers";
import { filledFields, tabulate, type Field, type Table } from "./table";

export interface RankedParam extends Pick<ParamOutcome, "name" | "line" | "value"> {
  derivative: number | null;
  /** The change of the optimum if the param grows by 1%. It ranks params that have unlike units. */
  effect: number | null;
  note: string;
}

/** The params that matter most first, and last those that have no sensitivity. */
export function rankedParams({ params = [], sensitivities = {} }: Result): RankedParam[] {
  const ranked = params.map(({ name, line, value, reason = "" }): RankedParam => {
    const entries = Object.hasOwn(sensitivities, name) ? flatten(sensitivities[name]) : [];
    const parts = entries.flatMap((entry) => (entry === null ? [] : partsOf(entry)));
    const derivative = parts.length > 0 ? parts.reduce((a, b) => (Math.abs(b) > Math.abs(a) ? b : a)) : null;
    const effect = derivative === null || value === null ? null : (derivative * value) / 100;
    const summary = parts.length > 1 ? `The largest of ${countOf(parts.length, "derivative")}.` : "";
    return { name, line, value, derivative, effect, note: [summary, reason].filter(Boolean).join(" ") };
  });
  const weight = ({ derivative, effect }: RankedParam) =>
    effect !== null ? Math.abs(effect) : derivative !== null ? -1 : -2;
  return ranked.sort((a, b) => weight(b) - weight(a));
}

const FIELDS: Field<RankedParam>[] = [
  { title: "param", help: "Those that matter most come first.", format: "text", read: (row) => row.name },
  { title: "value", help: "As used in this run.", format: "short", read: (row) => row.value },
  {
    title: "derivative",
    help: "Of the optimum, with respect to the param.",
    format: "short",
    read: (row) => row.derivative,
  },
  {
    title: "effect of 1%",
    help: "The change of the optimum, to first order, if the param is made 1.01 times as large.",
    format: "rough",
    read: (row) => row.effect,
  },
  { title: "note", help: "Why there is no derivative.", format: "text", read: (row) => row.note },
];

export function sensitivityTable(params: readonly RankedParam[]): Table {
  return tabulate("sensitivities", "Sensitivities", filledFields(FIELDS, params), params);
}
