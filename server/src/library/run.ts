// What the library, the command line and the language server share between a model's text and its result.
import { decode } from "../analysis/decode";
import { dataReader } from "../io";
import type { VaryRow } from "../model/exploration";
import type { Diagnostic, Model } from "../model/model";
import { resolveOptions, type Options } from "../model/options";
import type { Result, SweepRow } from "../model/result";
import { solveModel, sweepLevels, sweepModel, type SolveHooks } from "../solver";
import { load, type Loaded, type Parametric } from "./parametric";
import type { ReadingClock } from "./reading-clock";
import { sensitivitiesOf } from "./sensitivities";
import type { InvalidModel, ModelOptions, SolveOptions, SweepOptions, VaryOptions } from "./types";
import { varyParam } from "./vary";

export function textOf(source: string | Uint8Array): string {
  return typeof source === "string" ? source : decode(source).text;
}

export function loadSource(
  source: string | Uint8Array,
  { set, baseFolder }: ModelOptions,
  clock?: ReadingClock,
): Loaded {
  const readFile = baseFolder === undefined ? undefined : dataReader(baseFolder);
  return load(textOf(source), { set, readFile }, clock?.shouldStop);
}

export function invalid(diagnostics: Diagnostic[]): InvalidModel {
  return { status: "invalid", diagnostics };
}

export function solveParametric(parametric: Parametric, options: Options, hooks: SolveHooks): Result {
  const result = solveModel(parametric.model, options, hooks);
  return options.sensitivities ? Object.assign(result, sensitivitiesOf(parametric, result, hooks)) : result;
}

export function runSolve(parametric: Parametric, options: SolveOptions, hooks?: SolveHooks): Result {
  const { onRow, onBound, isCancelled } = options;
  const all = Object.assign({ onRow, onBound, isCancelled }, hooks);
  return solveParametric(parametric, resolveOptions(parametric.model.options, options), all);
}

export function runVary(parametric: Parametric, { over, values, onRow, ...options }: VaryOptions): VaryRow[] {
  const { isCancelled } = options;
  return varyParam(parametric, over, values, (moved) => runSolve(moved, options), { onRow, isCancelled });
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
