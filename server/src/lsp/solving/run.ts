import type { ReadFile } from "../../analysis";
import { dataPath, stampOf } from "../../io";
import { load, type Parametric } from "../../library/parametric";
import { solveParametric } from "../../library/run";
import { resolveOptions, type Options } from "../../model/options";
import type { BoundStep, Frame, IterationRow, Result, SweepRow } from "../../model/result";
import { buildComparison, buildDraft, buildReport, buildSweepReport } from "../../report/build";
import { FrameLog, type Source } from "../../report/build";
import { inlineSummary } from "../../report/inline";
import type { RunKind } from "../../report/messages";
import type { ParamValues } from "../../report/report";
import { progressText } from "../../report/terminal";
import { solveModel, startingFrom, sweepLevels, sweepModel } from "../../solver";
import type { DataFileRead, FinishedRun, RunOutcome, RunParams, RunUpdate, Solution } from "./protocol";

export interface RunContext {
  readFile?: ReadFile;
  send(update: RunUpdate): void;
  isCancelled(): boolean;
  /** Whether nobody waits for even the best point. */
  isAbandoned(): boolean;
}

type Run = Omit<RunParams, "id" | "uri"> & { dataFolder?: string };

/** The model of a run, as the solver and the report each need it. */
type Subject = Parametric & Source & Pick<RunParams, "start"> & { set?: ParamValues };

/** Solves, and returns the step that builds the report, which an abandoned run skips. */
type Procedure = (
  source: Subject,
  options: Options,
  context: RunContext,
) => () => Omit<FinishedRun, "type" | "dataFiles">;

const DRAFT: Partial<Options> = { certify: false, global: false, sensitivities: false, starts: 1 };

/** From a model's text to all that the editor shows of it. */
export function performRun(run: Run, context: RunContext): RunOutcome {
  const { file, dataFolder, set, start, isDraft } = run;
  const { readFile } = context;
  const dataFiles: DataFileRead[] = [];
  const noteReading = (name: string) => {
    const path = dataFolder && dataPath(dataFolder, name);
    if (path && !dataFiles.some((read) => read.path === path)) dataFiles.push({ path, stamp: stampOf(path) });
    return name;
  };
  const loaded = load(run.text, { set, readFile: readFile && ((name) => readFile(noteReading(name))) });
  const { diagnostics, syntax } = loaded.analysis;
  if (!loaded.model) return { type: "invalid", file, diagnostics };
  const options = resolveOptions(run.settings, loaded.model.options, run.choice, isDraft ? DRAFT : {});
  const procedure = isDraft ? draft : PROCEDURES[run.kind];
  const present = procedure({ ...loaded, file, tree: syntax, set, start }, options, context);
  if (context.isAbandoned()) return { type: "stopped" };
  return { type: "report", ...present(), dataFiles };
}

const solve: Procedure = (source, options, context) => {
  const { result, log } = fromLastAnswer(source, (started) => {
    const log = new FrameLog();
    return { log, result: solveAloud(started, options, context, (frame) => log.add(frame)) };
  });
  return () => ({ report: buildReport(source, result, log.frames), solution: solutionOf(source, result) });
};

const draft: Procedure = (source, options, { isCancelled }) => {
  const { result } = fromLastAnswer(source, ({ model }) => ({
    result: solveModel(model, options, { isCancelled }),
  }));
  return () => ({ report: buildDraft(source, result) });
};

/** An answer for other values of the params can be a bad start, and then the model's own start gets its turn. */
function fromLastAnswer<Attempt extends { result: Result }>(
  source: Subject,
  attempt: (started: Subject) => Attempt,
): Attempt {
  if (!source.start) return attempt(source);
  const warm = attempt({ ...source, model: startingFrom(source.model, source.start) });
  const { status, optimality } = warm.result;
  const isDoubtful =
    status === "failed" || status === "inaccurate" || (status === "infeasible" && optimality === "local");
  const cold = isDoubtful ? attempt(source) : undefined;
  return cold?.result.status === "optimal" ? cold : warm;
}

const compare: Procedure = (source, options, context) => {
  const methods = ["discretization", "reduction"] as const;
  const results = methods.map((method) => solveAloud(source, { ...options, method }, context));
  return () => ({
    report: buildComparison(source, results),
    solution: solutionOf(source, results[methods.indexOf(options.method)]),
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
  source: Parametric,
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
  const onBound = (step: BoundStep) => {
    send({ type: "bounds", steps: [step] });
    onProgress(progressText(step));
  };
  return solveParametric(source, options, { onRow, onBound, onProgress, onFrame, isCancelled });
}

function solutionOf({ model, set }: Subject, result: Result): Solution {
  return { ...inlineSummary(model, result, set), variables: result.variables };
}
