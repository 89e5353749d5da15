import type { VaryRow } from "../../model/exploration";
import { filledFields, tabulate, type Field, type Table } from "./table";

/** Whether the row's objective and values say anything about the optimum. */
export function hasAnswer({ status }: VaryRow): boolean {
  return status === "optimal" || status === "inaccurate";
}

/** The objective, and each real number that the model shows. */
export function measuresOf(rows: readonly VaryRow[]): Field<VaryRow>[] {
  const isNumber = (name: string) => rows.some(({ values }) => typeof values[name] === "number");
  const names = [...new Set(rows.flatMap(({ values }) => Object.keys(values)))].filter(isNumber);
  const measure = (title: string, help: string, read: (row: VaryRow) => unknown): Field<VaryRow> => ({
    title,
    help,
    format: "value",
    read: (row) => (hasAnswer(row) && typeof read(row) === "number" ? (read(row) as number) : null),
  });
  return [
    measure("objective", "The optimum at this value.", (row) => row.objective),
    ...names.map((name) => measure(name, "What the model shows there.", (row) => row.values[name])),
  ];
}

export function tradeOffTable(name: string, rows: readonly VaryRow[]): Table {
  const proof: Field<VaryRow> = {
    title: "proof",
    help: "Whether the point is proved to meet the constraints everywhere.",
    format: "text",
    read: ({ verdict }) => (verdict === "skipped" ? "" : verdict),
  };
  const fault: Field<VaryRow> = {
    title: "note",
    help: "Why the solve failed.",
    format: "text",
    read: ({ status, message }) => (status === "failed" ? message : ""),
  };
  const fields: Field<VaryRow>[] = [
    { title: name, help: "The param's value.", format: "value", read: (row) => row.value },
    { title: "status", help: "How the solve ended.", format: "text", read: (row) => row.status },
    ...measuresOf(rows),
    ...filledFields([proof, fault], rows),
  ];
  return tabulate(`vary-${name}`, `The optimum against ${name}`, fields, rows);
}
