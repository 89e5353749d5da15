import { dirname } from "node:path";
import { decode, type Decoded } from "../analysis/decode";
import { checkFileSize, FileError, FileTooLarge, isSameFile, readBytes, writeFileAtomically } from "../io";
import type { Parametric } from "../library/parametric";
import type { ReadingClock } from "../library/reading-clock";
import { invalid, loadSource } from "../library/run";
import type { ModelOptions } from "../library/types";
import type { Diagnostic } from "../model/model";
import type { Context } from "./context";
import { EXIT, STANDARD_INPUT } from "./protocol";

export interface Source extends Decoded {
  /** As diagnostics call it. */
  readonly name: string;
  /** Where its data files are. For standard input, the current folder. */
  readonly folder: string;
  readonly bytes: Uint8Array;
}

export interface LoadedModel extends Parametric {
  readonly source: Source;
  readonly set: ModelOptions["set"];
}

/** Throws a FileError. */
export function readSource(path: string, context: Context): Source {
  const bytes = path === STANDARD_INPUT ? context.input : readBytes(path);
  checkFileSize(bytes.length);
  return { name: nameOf(path), folder: dirname(path), bytes, ...decode(bytes) };
}

export function nameOf(path: string): string {
  return path === STANDARD_INPUT ? "<stdin>" : path;
}

/** Shows the model's diagnostics. Gives undefined, having said why, where there is nothing to solve. */
export function loadModel(
  path: string,
  { set, json }: { set?: ModelOptions["set"]; json?: boolean },
  context: Context,
  clock?: ReadingClock,
): LoadedModel | undefined {
  try {
    const source = readSource(path, context);
    const loaded = loadSource(source.text, { set, baseFolder: source.folder }, clock);
    if (loaded.model || clock?.result) context.showDiagnostics(source, loaded.analysis.diagnostics);
    else refuseModel(source, loaded.analysis.diagnostics, json, context);
    return loaded.model && { ...loaded, source, set };
  } catch (error) {
    if (error instanceof FileTooLarge)
      refuseModel({ name: nameOf(path), text: "" }, [tooLarge(error)], json, context);
    else context.refuse("read", nameOf(path), error);
    return undefined;
  }
}

/** Gives the exit status. */
export function refuseModel(
  source: Pick<Source, "name" | "text">,
  diagnostics: Diagnostic[],
  json: boolean | undefined,
  context: Context,
): number {
  context.showDiagnostics(source, diagnostics);
  if (json) context.printJson(invalid(diagnostics));
  return EXIT.badCall;
}

/** Gives the exit status. */
export function writeReport(path: string, modelPath: string, page: string, context: Context): number {
  try {
    if (isSameFile(path, modelPath)) throw new FileError("it is the model itself");
    writeFileAtomically(path, page);
    return EXIT.success;
  } catch (error) {
    return context.refuse("write", path, error);
  }
}

function tooLarge(error: FileTooLarge): Diagnostic {
  const place = { line: 1, column: 1, endLine: 1, endColumn: 1 };
  return {
    ...place,
    severity: "error",
    code: "file-too-large",
    message: `The model cannot be read: ${error.message}.`,
  };
}
