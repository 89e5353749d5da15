import { formatText } from "../../editor/format";
import { encode, FileError, writeFileAtomically } from "../../io";
import { loadSource } from "../../library/run";
import type { Context } from "../context";
import { printable } from "../diagnostics";
import { EXIT, STANDARD_INPUT, type FormatCommand } from "../protocol";
import { nameOf, readSource, type Source } from "../source";

export function format({ files, check }: FormatCommand, context: Context): number {
  return context.forEachFile(files, (path) => {
    try {
      return formatFile(path, check, context);
    } catch (error) {
      return context.refuse("format", nameOf(path), error);
    }
  });
}

function formatFile(path: string, onlyCheck: boolean, context: Context): number {
  const source = readSource(path, context);
  const text = isIntact(source) ? formatText(source.text) : undefined;
  const bytes = text === undefined ? source.bytes : encode({ ...source, text });
  // An editor that filters its buffer through this command gets the text back even if it cannot be parsed.
  if (path === STANDARD_INPUT && !onlyCheck) context.printBytes(bytes);
  if (text === undefined) return explainRefusal(source, context);
  if (text === source.text) return EXIT.success;
  if (onlyCheck) {
    context.print(printable(source.name));
    return EXIT.unsuccessful;
  }
  if (path !== STANDARD_INPUT) writeFileAtomically(path, bytes);
  return EXIT.success;
}

/** Decoding replaces the bytes that it cannot read, and writing the text back would lose them. */
function isIntact(source: Source): boolean {
  return encode(source).equals(source.bytes);
}

function explainRefusal(source: Source, context: Context): never {
  if (!isIntact(source)) throw new FileError(`part of it is not valid ${source.encoding.toUpperCase()}`);
  const { diagnostics } = loadSource(source.text, { baseFolder: source.folder }).analysis;
  const errors = diagnostics.filter(({ severity }) => severity === "error");
  context.showDiagnostics(source, errors);
  throw new FileError("it cannot be parsed, so it is left as it is");
}
