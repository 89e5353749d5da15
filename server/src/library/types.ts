import type { Language, VaryRow } from "../model/exploration";
import type { Diagnostic } from "../model/model";
import type { Options } from "../model/options";
import type { BoundStep, IterationRow, Result, SweepRow, VariableValue } from "../model/result";

export interface ModelOptions {
  /** New values for the model's `param`s, by name. */
  set?: Readonly<Record<string, VariableValue>>;
  /** The folder from which `csv` paths are resolved. Without it no file is read. */
  baseFolder?: string;
}

interface RunOptions<Row> extends ModelOptions {
  /** Called with each row as soon as it is known. */
  onRow?: (row: Row) => void;
  /** Asked often. Once it gives true, the run ends as `cancelled`. */
  isCancelled?: () => boolean;
}

/** These beat the model's own `options`. */
export interface SolveOptions extends Partial<Options>, RunOptions<IterationRow> {
  /** Called during a global search, whenever its best point or its bound has improved. */
  onBound?: (step: BoundStep) => void;
}

export interface SweepOptions extends Partial<Omit<Options, "q">>, RunOptions<SweepRow> {
  /** The steps per index of each grid; by default the paper's, from 10 to 10,000, or fewer for several indices. */
  q?: number | readonly number[];
}

export interface VaryOptions extends Partial<Options>, RunOptions<VaryRow> {
  /** The name of a param that holds one number. */
  over: string;
  values: readonly number[];
}

export interface ExportOptions extends SolveOptions {
  to: Language;
}

export interface ExportResult extends SolveResult {
  /** Null where the model is infeasible or unbounded, or the solve has failed. */
  code: string | null;
}

export interface SolveResult extends Result {
  /** Warnings about the model's text. */
  diagnostics: Diagnostic[];
}

/** A solve's fields are absent, and typed so: `result.objective` can be read before `status` is tested. */
export interface InvalidModel extends Partial<Record<Exclude<keyof Result, "status">, undefined>> {
  status: "invalid";
  /** At least one is an error. */
  diagnostics: Diagnostic[];
}
