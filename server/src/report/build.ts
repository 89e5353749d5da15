import type { VaryRow } from "../model/exploration";
import type { Model } from "../model/model";
import type { Options } from "../model/options";
import { pointOf } from "../model/point";
import type { Frame, Result, SweepRow } from "../model/result";
import { figuresOf, MOST_FIGURES } from "./charts/figures";
import { replayOf } from "./charts/replay";
import { subjectsOf } from "./charts/subjects";
import { noiseOf } from "./noise";
import { outlineOf } from "./outline";
import { packResult } from "./packing";
import type { Comparison, ParamValues, SolveReport, SweepReport, VaryReport } from "./report";
import { typeset, type ModelText } from "./typeset/statements";

export { FrameLog } from "./charts/replay";

/** Evaluations of a node for all the figures. A report's takes some tenths of a second where it is all spent. */
const WORK = { report: 40e6, draft: 2e6 };

export interface Source extends ModelText {
  /** The model's name, as shown to the reader. */
  file: string;
  model: Model;
}

export function buildReport(source: Source, result: Result, frames: readonly Frame[] = []): SolveReport {
  return { ...solveReport(source, result, frames, WORK.report), ...aboutModel(source) };
}

/** Only what must follow a slider while it is dragged. */
export function buildDraft(source: Source, result: Result): SolveReport {
  return {
    ...solveReport(source, result, [], WORK.draft),
    file: source.file,
    mathematics: [],
    isDraft: true,
  };
}

function solveReport({ model, set }: Source, result: Result, frames: readonly Frame[], work: number) {
  const x = new Float64Array(pointOf(result));
  const subjects = subjectsOf(model, result, x);
  const drawn = subjects.slice(0, MOST_FIGURES);
  return {
    kind: "solve" as const,
    ...packResult(result),
    set: numbersIn(set),
    noise: noiseOf(model, result),
    outline: outlineOf(model),
    figures: figuresOf(drawn, result, x, work),
    undrawn: subjects.length - drawn.length,
    replay: replayOf(drawn, result, x, frames),
  };
}

function numbersIn(set: Source["set"] = {}): ParamValues {
  return Object.fromEntries(
    Object.entries(set).filter((entry): entry is [string, number] => typeof entry[1] === "number"),
  );
}

export function buildComparison(source: Source, results: Result[]): Comparison {
  const noises = results.map((result) => noiseOf(source.model, result));
  const packings = results.map(packResult);
  return {
    kind: "compare",
    ...aboutModel(source),
    results: packings.map(({ result }) => result),
    packed: packings.map(({ packed }) => packed ?? null),
    noises,
    outline: outlineOf(source.model),
  };
}

/** `reference` is a solve on the continuum; it gives each grid's true error. */
export function buildSweepReport(
  source: Source,
  options: Options,
  rows: SweepRow[],
  reference?: Result,
): SweepReport {
  const optimum = reference?.status === "optimal" ? reference.objective : null;
  return { kind: "sweep", ...aboutModel(source), options, rows, optimum };
}

export function buildVaryReport(source: Source, name: string, rows: VaryRow[]): VaryReport {
  return {
    kind: "vary",
    ...aboutModel(source),
    tradeOff: { name, set: numbersIn(source.set), rows, isDone: true },
  };
}

function aboutModel(source: Source) {
  return { file: source.file, mathematics: typeset(source) };
}
