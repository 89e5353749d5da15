import { formatText } from "./editor/format";
import { checkArguments, MODEL_OPTIONS, SOLVE_OPTIONS, SWEEP_OPTIONS } from "./library/arguments";
import { analyzeSource, invalid, runSolve, runSweep, textOf } from "./library/run";
import type { InvalidModel, ModelOptions, SolveOptions, SolveResult, SweepOptions } from "./library/types";
import type { Diagnostic } from "./model/model";
import type { SweepRow } from "./model/result";

export type { InvalidModel, ModelOptions, SolveOptions, SolveResult, SweepOptions } from "./library/types";
export type { Diagnostic } from "./model/model";
export type { Options } from "./model/options";
export type {
  ActivePoint,
  BoundStep,
  Certificate,
  ComplexValue,
  OptimalityCertificate,
  IterationRow,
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
  const { model, diagnostics } = analyzeSource(source, options);
  return model ? Object.assign(runSolve(model, options), { diagnostics }) : invalid(diagnostics);
}

/**
 * Solves one grid problem per `q`, each from the start point, as in the paper's Table 2.
 * @throws TypeError for a bad or unknown option.
 */
export function sweep(source: string | Uint8Array, options: SweepOptions = {}): SweepRow[] | InvalidModel {
  checkArguments(source, options, SWEEP_OPTIONS);
  const { model, diagnostics } = analyzeSource(source, options);
  return model ? runSweep(model, options) : invalid(diagnostics);
}

/**
 * A model's errors and warnings, in the order of its text.
 * @throws TypeError for a bad or unknown option.
 */
export function check(source: string | Uint8Array, options: ModelOptions = {}): Diagnostic[] {
  checkArguments(source, options, MODEL_OPTIONS);
  return analyzeSource(source, options).diagnostics;
}

/** The model laid out as the editor would, or undefined where it cannot be parsed. */
export function format(source: string | Uint8Array): string | undefined {
  checkArguments(source, {}, MODEL_OPTIONS);
  return formatText(textOf(source));
}
