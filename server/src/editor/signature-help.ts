import type { Position, SignatureHelp, SignatureInformation } from "vscode-languageserver-types";
import { FUNCTIONS } from "../analysis";
import { commentOn } from "./comments";
import { clauseOf, framesAt, holds, isCall, nameCalledBy, statementAt, type Frame } from "./cursor";
import { callForm, callFormsOf, type CallForm } from "./descriptions";
import type { Document } from "./document";
import { documentation, type Paragraph } from "./markup";

interface Client {
  readonly markdown: boolean;
  /** Whether a parameter may be given by its offsets in the label, which is exact where its text is not. */
  readonly labelOffsets: boolean;
}

interface Callee {
  readonly forms: readonly CallForm[];
  readonly help: readonly Paragraph[];
}

/** Describes the innermost call around the position. */
export function signatureHelpAt(
  document: Document,
  position: Position,
  client: Client,
): SignatureHelp | undefined {
  const offset = document.source.offsetAt(position);
  const statement = statementAt(document, offset);
  const frames = statement ? framesAt(statement, { start: offset, end: offset }) : [];
  const frame = frames.findLast(isCall);
  const callee = frame && calleeOf(document, frame);
  if (!callee) return undefined;
  const loops = holds(frame, "for");
  const commas = [...frame.before, ...frame.after].filter(({ kind }) => kind === ",").length;
  const fitting = callee.forms.filter((candidate) => candidate.loops === loops);
  const form =
    fitting.find(({ parameters }) => parameters.length > commas) ?? fitting.at(-1) ?? callee.forms[0];
  return {
    signatures: callee.forms.map((each) => signatureOf(each, callee.help, client)),
    activeSignature: callee.forms.indexOf(form),
    activeParameter: activeParameterOf(form, frame),
  };
}

function calleeOf(document: Document, frame: Frame): Callee | undefined {
  const name = nameCalledBy(document, frame);
  if (!name) return undefined;
  const definition = document.analysis.definitionOf(name);
  if (definition?.parameters && definition.declaration !== name) {
    const primes = "'".repeat(frame.primes);
    const parameters = definition.parameters.map(({ text }) => text);
    return {
      forms: [callForm(name.text + primes, parameters)],
      help: commentOn(document, definition.statement),
    };
  }
  const builtin = document.analysis.builtinOf(name) ?? "";
  const spec = FUNCTIONS.get(builtin);
  return spec && { forms: callFormsOf(builtin), help: [{ help: spec.help }] };
}

function activeParameterOf({ loops, parameters }: CallForm, frame: Frame): number {
  if (loops) return clauseOf(frame) ? 1 : 0;
  const commas = frame.before.filter(({ kind }) => kind === ",").length;
  return parameters.at(-1) === "..." ? Math.min(commas, parameters.length - 1) : commas;
}

function signatureOf(
  { label, parameters }: CallForm,
  help: readonly Paragraph[],
  client: Client,
): SignatureInformation {
  let end = label.indexOf("(");
  return {
    label,
    documentation: documentation(help, client.markdown),
    parameters: parameters.map((parameter) => {
      const start = label.indexOf(parameter, end);
      end = start + parameter.length;
      return { label: client.labelOffsets ? [start, end] : parameter };
    }),
  };
}
