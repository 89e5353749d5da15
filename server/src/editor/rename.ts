import { TextDocument } from "vscode-languageserver-textdocument";
import type { Position, Range, TextEdit, WorkspaceEdit } from "vscode-languageserver-types";
import { isName } from "../../../grammar";
import type { Name, Token } from "../../../grammar/tree";
import { analyze, type Analysis, type Definition } from "../analysis";
import { labelAt, labelsOf, nameAt } from "./cursor";
import { isUnknown, lineOf, rangeOf, type Document } from "./document";
import { occurrencesOf } from "./references";

/** Why there will be no rename, in a sentence for the user. */
export interface Refusal {
  readonly refusal: string;
}

interface Target {
  readonly name: Name;
  readonly occurrences: readonly Name[];
}

export function prepareRenameAt(document: Document, position: Position): Range | Refusal {
  const target = targetAt(document, position);
  return "refusal" in target ? target : rangeOf(document, target.name);
}

/** Renames only if, in the renamed text, every name still means what it meant. */
export function renameAt(document: Document, position: Position, newName: string): WorkspaceEdit | Refusal {
  const target = targetAt(document, position);
  if ("refusal" in target) return target;
  if (!isName(newName))
    return { refusal: `"${newName}" cannot be a name: use letters, digits and _, and no keyword.` };
  const edits = editsFor(document, target, newName);
  const before = resolve(document.source.getText());
  const after = resolve(TextDocument.applyEdits(document.source, edits));
  const harm = newError(before, after) ?? changedMeaning(document, before, after);
  if (harm) return { refusal: `Cannot rename ${target.name.text} to ${newName}. ${harm}` };
  return { changes: { [document.source.uri]: edits } };
}

function targetAt(document: Document, position: Position): Target | Refusal {
  const offset = document.source.offsetAt(position);
  const label = labelAt(document, offset);
  if (label) return { name: label, occurrences: namesakesOf(document, label) };
  const name = nameAt(document, offset);
  if (!name) return { refusal: "There is no name to rename here." };
  const definition = document.analysis.definitionOf(name);
  if (definition)
    return { name, occurrences: [...earlyUsesOf(document, definition), ...occurrencesOf(definition)] };
  const reason = document.analysis.builtinOf(name) ? "is built in" : "is not declared";
  return { refusal: `${name.text} ${reason}, so it cannot be renamed.` };
}

/** Plots with one label share a figure, and go on sharing it. */
function namesakesOf({ analysis }: Document, label: Name): Name[] {
  const ofPlots = analysis.syntax.statements.filter(({ kind }) => kind === "plot").flatMap(labelsOf);
  return ofPlots.includes(label) ? ofPlots.filter(({ text }) => text === label.text) : [label];
}

/** A use above the declaration is an error, but it is plain what it means. */
function earlyUsesOf(document: Document, { binder, kind, declaration }: Definition): Name[] {
  if (binder || kind === "argument") return [];
  return document.analysis.names.filter(
    (name) => name.text === declaration.text && isUnknown(document, name),
  );
}

/** Few letters can be raised, so a superscript that holds the name is written out: `xⁿ` becomes `x^size`. */
function editsFor(document: Document, { occurrences }: Target, newText: string): TextEdit[] {
  const pending = new Map(occurrences.map((name) => [name.start, name]));
  const isOccurrence = ({ kind, start }: Token) => kind === "name" && pending.has(start);
  const edits: TextEdit[] = [];
  for (const raised of superscriptsIn(document.analysis.syntax.tokens)) {
    if (!raised.some(isOccurrence)) continue;
    const range = rangeOf(document, { start: raised[0].start, end: raised[raised.length - 1].end });
    edits.push({
      range,
      newText: raised.map((token) => (isOccurrence(token) ? newText : token.text)).join(""),
    });
    for (const { start } of raised.filter(isOccurrence)) pending.delete(start);
  }
  return [...edits, ...[...pending.values()].map((name) => ({ range: rangeOf(document, name), newText }))];
}

/** The tokens of each superscript, from the `^` that it implies. */
function superscriptsIn(tokens: readonly Token[]): Token[][] {
  return tokens.flatMap(({ kind, start, end }, i) => {
    if (kind !== "^" || start < end) return [];
    const last = Math.max(i + 1, tokens.indexOf(tokens[i + 1].partner ?? tokens[i + 1], i));
    return [tokens.slice(i, last + 1)];
  });
}

function resolve(text: string): Analysis {
  return analyze(text, { maxSteps: 0 });
}

function newError(before: Analysis, after: Analysis): string | undefined {
  const errorsOf = ({ diagnostics }: Analysis) => diagnostics.filter(({ severity }) => severity === "error");
  const known = new Set(errorsOf(before).map(({ line, code }) => `${line} ${code}`));
  const error = errorsOf(after).find(({ line, code }) => !known.has(`${line} ${code}`));
  return error && `Line ${error.line} would have an error: ${error.message}`;
}

/** A name that was unknown may gain a meaning: to rename an index to the name in use is a fair mend. */
function changedMeaning(document: Document, before: Analysis, after: Analysis): string | undefined {
  const [was, is] = [before, after].map(meaningsOf);
  const changed = was.find(({ meaning }, i) => meaning !== undefined && meaning !== is[i]?.meaning)?.name;
  return (
    changed && `The ${changed.text} on line ${lineOf(document, changed.start) + 1} would mean something else.`
  );
}

/** In the order of the text, each name with the built-in that it means, or the place of its declaration. */
function meaningsOf(analysis: Analysis): { name: Name; meaning: string | number | undefined }[] {
  const names = analysis.names.toSorted((a, b) => a.start - b.start);
  const places = new Map(names.map((name, place) => [name, place]));
  return names.map((name) => {
    const definition = analysis.definitionOf(name);
    return { name, meaning: definition ? places.get(definition.declaration) : analysis.builtinOf(name) };
  });
}
