import { pointOf } from "../../model/point";
import type { IterationRow, Result } from "../../model/result";
import { formatNumber, SIZE_DIGITS } from "../numbers";
import { itemOf, joined, listing, type Listing } from "../listing";
import { entryLabel, sizeOf, type NamedEntry } from "../outline";
import type { Comparison, Outline } from "../report";
import { iterationCount, METHODS } from "../wording";
import { distance } from "./iterations";
import { tabulate, type Field, type Table } from "./table";

const total = (read: (row: IterationRow) => number) => (result: Result) =>
  result.iterations.reduce((sum, row) => sum + read(row), 0);

const FIELDS: Field<Result>[] = [
  { title: "framework", help: "The framework.", format: "text", read: (result) => METHODS[result.method] },
  { title: "status", help: "How the solve ended.", format: "text", read: (result) => result.status },
  {
    title: "f",
    tex: "f",
    help: "The objective on the continuum.",
    format: "value",
    read: (r) => r.objective,
  },
  { title: "violation", help: "The largest on the continuum.", format: "size", read: (r) => r.violation },
  { title: "rows", help: "Levels, or steps of the two phases.", format: "count", read: total(() => 1) },
  { title: "Ni", tex: "N_i", help: "Inner iterations in all.", format: "count", read: iterationCount },
  {
    title: "Nf",
    tex: "N_f",
    help: "Evaluations of the objective in all.",
    format: "count",
    read: total((row) => row.objectiveEvaluations),
  },
  {
    title: "Ng",
    tex: "N_g",
    help: "Evaluations of a constraint at one index point, in all.",
    format: "count",
    read: total((row) => row.constraintEvaluations),
  },
  { title: "time", help: "With the proof.", format: "seconds", read: (result) => result.seconds },
];

export function comparisonTable({ results }: Comparison): Table {
  return tabulate("comparison", "Work and accuracy", FIELDS, results);
}

/** One per entry of x, and so two for a complex number. */
export function comparedEntries({ variables }: Outline): Listing<Pick<NamedEntry, "label" | "line">> {
  return joined(
    variables.map((block) => {
      const { line, isComplex } = block;
      const partAt = (i: number) => `${i % 2 ? "im" : "re"}(${entryLabel(block, Math.floor(i / 2))})`;
      const labelAt = isComplex ? partAt : (i: number) => entryLabel(block, i);
      return listing(sizeOf(block) * (isComplex ? 2 : 1), (i) => ({ label: labelAt(i), line }));
    }),
  );
}

export function comparedVariableTable({ outline, results, noises }: Comparison): Table {
  const entries = comparedEntries(outline);
  const points = results.map(pointOf);
  const valueOf = (run: number, entry: number) => points.at(run)?.[entry] ?? null;
  const values = results.map(({ method }, run): Field<number> => ({
    title: method,
    help: `The value that ${METHODS[method].toLowerCase()} reached.`,
    format: "value",
    noise: noises[run],
    read: (entry) => valueOf(run, entry),
  }));
  const fields: Field<number>[] = [
    {
      title: "variable",
      help: "The name and subscripts.",
      format: "text",
      read: (i) => itemOf(entries, i).label,
    },
    ...values,
    {
      title: "difference",
      help: "Large where the solution is not unique, or the frameworks reached different local optima.",
      format: "size",
      read: (entry) => distance(valueOf(0, entry), valueOf(-1, entry)),
    },
  ];
  return tabulate(
    "variables",
    "Variables",
    fields,
    listing(entries.length, (i) => i),
  );
}

/** Whether the frameworks agree, in one sentence. */
export function comparisonVerdict({ results }: Comparison): string {
  const [first, second] = results;
  if (!second) return "The comparison was stopped before the second framework ran.";
  if (first.status !== second.status)
    return `The frameworks end differently: ${first.status} and ${second.status}.`;
  const gap = distance(first.objective, second.objective);
  if (first.status !== "optimal" || gap === null) return `Both frameworks end as ${first.status}.`;
  return gap === 0
    ? "Both frameworks reach the same objective."
    : `The two optima differ by ${formatNumber(gap, SIZE_DIGITS)}.`;
}
