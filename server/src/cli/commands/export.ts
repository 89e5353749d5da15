import { basename } from "node:path";
import { codeOf } from "../../library/code";
import { runSolve } from "../../library/run";
import type { Context } from "../context";
import { EXIT, type ExportCommand } from "../protocol";
import { loadModel } from "../source";
import { progressHooks } from "./progress";

export function exportCode(command: ExportCommand, context: Context): number {
  const loaded = loadModel(command.files[0], command, context);
  if (!loaded) return EXIT.badCall;
  const result = runSolve(loaded, command.options, progressHooks(context));
  const exported = codeOf(loaded, result, command.to, basename(loaded.source.name));
  if (exported) context.printBytes(exported.code);
  context.showDiagnostics(loaded.source, [...result.findings, ...(exported?.omissions ?? [])]);
  if (result.status === "optimal") return EXIT.success;
  context.tell(`${exported ? "the answer is not optimal" : "there is nothing to export"}. ${result.message}`);
  return EXIT.unsuccessful;
}
