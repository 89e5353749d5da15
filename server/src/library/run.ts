// What the library and the command line share between a model's text and its result.
import { analyze, type Analysis } from "../analysis";
import { decode } from "../analysis/decode";
import { dataReader } from "../io";
import type { Diagnostic, Model } from "../model/model";
import { resolveOptions } from "../model/options";
import type { Result, SweepRow } from "../model/result";
import { solveModel, sweepLevels, sweepModel, type SolveHooks } from "../solver";
import type { InvalidModel, ModelOptions, SolveOptions, SweepOptions } from "./types";

export function textOf(source: string | Uint8Array): string {
  return typeof source === "string" ? source : decode(source).text;
}

export function analyzeSource(source: string | Uint8Array, { set, baseFolder }: ModelOptions): Analysis {
  return analyze(textOf(source), {
    set,
    readFile: baseFolder === undefined ? undefined : dataReader(baseFolder),
  });
}

export function invalid(diagnostics: Diagnostic[]): InvalidModel {
  return { status: "invalid", diagnostics };
}

export function runSolve(model: Model, options: SolveOptions, hooks?: SolveHooks): Result {
  const { onRow, onBound, isCancelled } = options;
  const own = { onRow, onBound, isCancelled };
  return solveModel(model, resolveOptions(model.options, options), { ...own, ...hooks });
}

export function runSweep(
  model: Model,
  { q = sweepLevels(model), ...options }: SweepOptions,
  hooks?: SolveHooks,
): SweepRow[] {
  const { onRow: onSweepRow, isCancelled } = options;
  const resolved = resolveOptions(model.options, options);
  return sweepModel(model, resolved, [q].flat(), { onSweepRow, isCancelled, ...hooks });
}
