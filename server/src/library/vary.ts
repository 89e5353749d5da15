import type { VaryRow } from "../model/exploration";
import type { Diagnostic, Slider } from "../model/model";
import type { Result } from "../model/result";
import { withParams, type Parametric } from "./parametric";

export const DEFAULT_STEPS = 20;

/** A range of integers that is no longer than this gets each of them. */
const MOST_WHOLE_STEPS = 100;

/** Evenly spread values, both ends among them. */
export function valuesAlong(
  { low, high, isWhole }: Pick<Slider, "low" | "high" | "isWhole">,
  steps?: number,
) {
  const width = Math.abs(high - low);
  const count = steps ?? (isWhole && width <= MOST_WHOLE_STEPS ? Math.max(width, 1) : DEFAULT_STEPS);
  // With 15 digits of the larger end, 0.1 + 0.2 comes out as 0.3, and -0.3 + 3 * 0.1 as 0.
  const size = Math.max(Math.abs(low), Math.abs(high));
  const tidy = (value: number) => (Math.abs(value) < 1e-15 * size ? 0 : Number(value.toPrecision(15)));
  const inner = Array.from({ length: count - 1 }, (_, k) => low + ((high - low) * (k + 1)) / count);
  return [...new Set([low, ...inner.map(isWhole ? Math.round : tidy), high])];
}

/** The error of varying a name that is no param, or one that holds an array. */
export function faultOfVarying(parametric: Parametric, name: string): Diagnostic[] {
  const { diagnostics } = withParams(parametric, { [name]: 1 }).analysis;
  return diagnostics.filter(({ code }) => code === "bad-override");
}

/** One row per value, each as a solve of its own would give it. A value that spoils the model gives a `failed` row. */
export function varyParam(
  parametric: Parametric,
  name: string,
  values: readonly number[],
  solve: (parametric: Parametric) => Result,
  { onRow, isCancelled }: { onRow?(row: VaryRow): void; isCancelled?(): boolean },
): VaryRow[] {
  const rows: VaryRow[] = [];
  for (const value of values) {
    const loaded = withParams(parametric, { [name]: value });
    const row = loaded.model ? rowOf(value, solve(loaded)) : failedRow(value, loaded.analysis.diagnostics);
    rows.push(row);
    onRow?.(row);
    if (isCancelled?.()) break;
  }
  return rows;
}

function rowOf(value: number, result: Result): VaryRow {
  const { status, message, objective, variables, values = {}, sensitivities, certificate, seconds } = result;
  const row = { value, status, message, objective, variables, values, verdict: certificate.verdict, seconds };
  return sensitivities ? { ...row, sensitivities } : row;
}

function failedRow(value: number, diagnostics: readonly Diagnostic[]): VaryRow {
  const [{ line, message }] = diagnostics.filter(({ severity }) => severity === "error");
  const nothing = { objective: null, variables: {}, values: {}, verdict: "skipped", seconds: 0 } as const;
  return { value, status: "failed", message: `Line ${line}: ${message}`, ...nothing };
}
