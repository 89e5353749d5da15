import { formatText } from "./editor/format";
import { checkArguments, EXPORT_OPTIONS, MODEL_OPTIONS } from "./library/arguments";
import { SOLVE_OPTIONS, SWEEP_OPTIONS, VARY_OPTIONS } from "./library/arguments";
import { codeOf } from "./library/code";
import { ReadingClock } from "./library/reading-clock";
import { invalid, loadSource, runSolve, runSweep, runVary, textOf } from "./library/run";
import type { ExportOptions, ExportResult, InvalidModel, ModelOptions } from "./library/types";
import type { SolveOptions, SolveResult, SweepOptions, VaryOptions } from "./library/types";
import { faultOfVarying } from "./library/vary";
import type { VaryRow } from "./model/exploration";
import type { Diagnostic } from "./model/model";
import type { SweepRow } from "./model/result";

export type * from "./library/types";
export type { Language, VaryRow } from "./model/exploration";
export type { Diagnostic } from "./model/model";
export type { Options } from "./model/options";
export type {
  ActivePoint,
  BoundStep,
  Certificate,
  ComplexValue,
  OptimalityCertificate,
  IterationRow,
  ParamOutcome,
  Sensitivity,
  ShownValue,
  Status,
  SweepRow,
  VariableValue,
} from "./model/result";

/**
 * Solves a model, given as text or as the bytes of a file in any encoding that the command line reads.
 * @throws TypeError for a bad or unknown option. A bad model is not thrown but returned, as `invalid`.
 */
export function solve(source: string | Uint8Array, options: SolveOptions = {}): SolveResult | InvalidModel {
  checkArguments(source, options, SOLVE_OPTIONS);
  const clock = new ReadingClock(options);
  const loaded = loadSource(source, options, clock);
  const { diagnostics } = loaded.analysis;
  const result = loaded.model ? runSolve(loaded, options, { elapsed: clock.elapsed }) : clock.result;
  return result ? Object.assign(result, { diagnostics }) : invalid(diagnostics);
}

/**
 * Solves the model once for each value of one param.
 * @throws TypeError for a bad or unknown option.
 */
export function vary(source: string | Uint8Array, options: VaryOptions): VaryRow[] | InvalidModel {
  checkArguments(source, options, VARY_OPTIONS);
  const loaded = loadSource(source, options);
  if (!loaded.model) return invalid(loaded.analysis.diagnostics);
  const faults = faultOfVarying(loaded, options.over);
  return faults.length > 0 ? invalid(faults) : runVary(loaded, options);
}

/**
 * Solves a model, and writes its variables and functions as C, Python or MATLAB that stands alone.
 * @throws TypeError for a bad or unknown option.
 */
export function exportCode(source: string | Uint8Array, options: ExportOptions): ExportResult | InvalidModel {
  checkArguments(source, options, EXPORT_OPTIONS);
  const loaded = loadSource(source, options);
  const { diagnostics } = loaded.analysis;
  if (!loaded.model) return invalid(diagnostics);
  const result = runSolve(loaded, options);
  const { code = null, omissions = [] } = codeOf(loaded, result, options.to) ?? {};
  return Object.assign(result, { code, diagnostics: [...diagnostics, ...omissions] });
}

/**
 * Solves one grid problem per `q`, each from the start point, as in the paper's Table 2.
 * @throws TypeError for a bad or unknown option.
 */
export function sweep(source: string | Uint8Array, options: SweepOptions = {}): SweepRow[] | InvalidModel {
  checkArguments(source, options, SWEEP_OPTIONS);
  const { model, diagnostics } = loadSource(source, options).analysis;
  return model ? runSweep(model, options) : invalid(diagnostics);
}

/**
 * A model's errors and warnings, in the order of its text.
 * @throws TypeError for a bad or unknown option.
 */
export function check(source: string | Uint8Array, options: ModelOptions = {}): Diagnostic[] {
  checkArguments(source, options, MODEL_OPTIONS);
  return loadSource(source, options).analysis.diagnostics;
}

/** The model laid out as the editor would, or undefined where it cannot be parsed. */
export function format(source: string | Uint8Array): string | undefined {
  checkArguments(source, {}, MODEL_OPTIONS);
  return formatText(textOf(source));
}
