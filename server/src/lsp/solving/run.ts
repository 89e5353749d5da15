import { analyze, type ReadFile } from "../../analysis";
import { dataPath } from "../../io";
import type { Model } from "../../model/model";
import { resolveOptions, type Options } from "../../model/options";
import type { Frame, IterationRow, Result, SweepRow } from "../../model/result";
import { buildComparison, buildReport, buildSweepReport, FrameLog, type Source } from "../../report/build";
import { inlineResults, objectiveSummary, statusSummary } from "../../report/inline";
import type { RunKind } from "../../report/messages";
import { progressText } from "../../report/terminal";
import { solveModel, sweepLevels, sweepModel } from "../../solver";
import type { FinishedRun, RunOutcome, RunParams, RunUpdate, Solution } from "./protocol";

export interface RunContext {
  readFile?: ReadFile;
  send(update: RunUpdate): void;
  isCancelled(): boolean;
  /** Whether nobody waits for even the best point. */
  isAbandoned(): boolean;
}

type Run = Omit<RunParams, "id" | "uri"> & { dataFolder?: string };

/** Solves, and returns the step that builds the report, which an abandoned run skips. */
type Procedure = (
  source: Source,
  options: Options,
  context: RunContext,
) => () => Omit<FinishedRun, "type" | "dataFiles">;

/** From a model's text to all that the editor shows of it. */
export function performRun(run: Run, context: RunContext): RunOutcome {
  const { file, dataFolder } = run;
  const { readFile } = context;
  const { model, diagnostics, syntax, files } = analyze(run.text, { readFile });
  if (!model) return { type: "invalid", file, diagnostics };
  const options = resolveOptions(run.settings, model.options, run.choice);
  const present = PROCEDURES[run.kind]({ file, model, tree: syntax }, options, context);
  if (context.isAbandoned()) return { type: "stopped" };
  const dataFiles = dataFolder === undefined ? [] : files.map(({ path }) => dataPath(dataFolder, path));
  return { type: "report", ...present(), dataFiles };
}

const solve: Procedure = (source, options, context) => {
  const log = new FrameLog();
  const result = solveAloud(source.model, options, context, (frame) => log.add(frame));
  return () => ({
    report: buildReport(source, result, log.frames),
    solution: solutionOf(source.model, result),
  });
};

const compare: Procedure = (source, options, context) => {
  const methods = ["discretization", "reduction"] as const;
  const results = methods.map((method) => solveAloud(source.model, { ...options, method }, context));
  return () => ({
    report: buildComparison(source, results),
    solution: solutionOf(source.model, results[methods.indexOf(options.method)]),
  });
};

const sweep: Procedure = (source, options, { send, isCancelled }) => {
  const onSweepRow = (row: SweepRow) => {
    send({ type: "sweepRows", rows: [row] });
    send({ type: "progress", text: progressText(row) });
  };
  const rows = sweepModel(source.model, options, sweepLevels(source.model), { onSweepRow, isCancelled });
  send({ type: "progress", text: "Solving on the continuum, to measure each grid's error" });
  const reference = solveModel(source.model, referenceOptions(options), { isCancelled });
  return () => ({ report: buildSweepReport(source, options, rows, reference) });
};

const PROCEDURES: Record<RunKind, Procedure> = { solve, compare, sweep };

/** The grids' errors are measured against this solve, so it must not share a loose tolerance with them. */
function referenceOptions({ starts, seed, timeout }: Options): Options {
  return resolveOptions({ starts, seed, timeout, certify: false });
}

function solveAloud(
  model: Model,
  options: Options,
  { send, isCancelled }: RunContext,
  onFrame?: (frame: Frame) => void,
): Result {
  const onProgress = (text: string) => send({ type: "progress", text });
  const onRow = (row: IterationRow) => {
    // Only the finished report opens a row into its inner iterations.
    send({ type: "rows", method: options.method, rows: [{ ...row, inner: [] }] });
    onProgress(progressText(row));
  };
  return solveModel(model, options, { onRow, onProgress, onFrame, isCancelled });
}

function solutionOf(model: Model, result: Result): Solution {
  const { status, message, findings, variables } = result;
  return {
    status,
    message,
    summary: objectiveSummary(result),
    brief: statusSummary(result),
    notes: inlineResults(model, result),
    findings,
    variables,
  };
}
