import { ReadingClock } from "../../library/reading-clock";
import { runSolve } from "../../library/run";
import type { SolveResult } from "../../library/types";
import type { Frame, Result } from "../../model/result";
import { iterationHeader, iterationLine, solveText } from "../../report/terminal";
import type { Context } from "../context";
import { EXIT, type SolveCommand } from "../protocol";
import { loadModel, writeReport, type LoadedModel } from "../source";
import { progressHooks } from "./progress";
import { rowPrinter } from "./rows";

export async function solve(command: SolveCommand, context: Context): Promise<number> {
  const { files, report } = command;
  const clock = new ReadingClock({ ...command.options, isCancelled: context.isCancelled });
  const loaded = loadModel(files[0], command, context, clock);
  if (!loaded) return clock.result ? printUnread(clock.result, command, context) : EXIT.badCall;
  if (report === undefined) return exitStatusOf(solveAndPrint(loaded, command, context, clock));

  const { FrameLog, solvePage } = await import("../report-page");
  const log = new FrameLog();
  const result = solveAndPrint(loaded, command, context, clock, (frame) => log.add(frame));
  const page = solvePage(loaded, result, log.frames);
  return Math.max(exitStatusOf(result), writeReport(report, files[0], page, context));
}

function solveAndPrint(
  loaded: LoadedModel,
  { options, json }: SolveCommand,
  context: Context,
  { elapsed }: ReadingClock,
  onFrame?: (frame: Frame) => void,
): Result {
  const { source, analysis, model } = loaded;
  const hooks = { ...progressHooks(context), onFrame, elapsed };
  const onRow = json ? hooks.onRow : rowPrinter(iterationHeader(), iterationLine, context);
  const result = runSolve(loaded, options, { ...hooks, onRow });

  const gap = result.iterations.length > 0 ? "\n" : "";
  if (json) context.printJson({ ...result, diagnostics: analysis.diagnostics } satisfies SolveResult);
  else context.print(gap + solveText(model, result));
  context.showDiagnostics(source, result.findings);
  return result;
}

function printUnread(result: Result, { json }: SolveCommand, context: Context): number {
  if (json) context.printJson({ ...result, diagnostics: [] } satisfies SolveResult);
  else context.print(`${result.message}\n`);
  return exitStatusOf(result);
}

function exitStatusOf({ status }: Result): number {
  return status === "optimal" ? EXIT.success : EXIT.unsuccessful;
}
