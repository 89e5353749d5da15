import { SymbolKind, type DocumentSymbol } from "vscode-languageserver-types";
import type { Span, Statement } from "../../../grammar/tree";
import { rangeOf, textOf, type Document } from "./document";
import { excerpt } from "./text";

const ENTRY_WIDTH = 60;

/** The declarations, the objective, and the constraints under their `subject to`. */
export function outlineOf(document: Document): DocumentSymbol[] {
  const outline: DocumentSymbol[] = [];
  let section: DocumentSymbol | undefined;
  for (const statement of document.analysis.syntax.statements) {
    const entries = entriesFor(document, statement);
    if (statement.kind === "constraint" && section) {
      (section.children ??= []).push(...entries);
      section.range.end = document.source.positionAt(statement.end);
    } else {
      for (const entry of entries) outline.push(entry);
      section = statement.kind === "subject to" ? entries[0] : undefined;
    }
  }
  return outline;
}

function entriesFor(document: Document, statement: Statement): DocumentSymbol[] {
  const entry = (kind: SymbolKind, title: Span, whole: Span = statement): DocumentSymbol => ({
    // VS Code rejects a whole outline for one blank name.
    name: excerpt(textOf(document, title), ENTRY_WIDTH) || "…",
    detail: excerpt(textOf(document, { start: title.end, end: whole.end }), ENTRY_WIDTH).replace(/^: ?/, ""),
    kind,
    range: rangeOf(document, whole),
    selectionRange: rangeOf(document, title),
  });
  switch (statement.kind) {
    case "param":
      return statement.declarator ? [entry(SymbolKind.Constant, statement.declarator.name)] : [];
    case "var":
      return statement.declarators.map((declarator, _, all) =>
        entry(SymbolKind.Variable, declarator.name, all.length > 1 ? declarator : statement),
      );
    case "let":
      return statement.name ? [entry(SymbolKind.Function, statement.name)] : [];
    case "objective":
      return [entry(SymbolKind.Method, statement.tokens[0])];
    case "constraint":
      return [entry(SymbolKind.Boolean, statement.label ?? statement)];
    case "subject to":
      return [entry(SymbolKind.Namespace, statement)];
    case "plot":
    case "show":
    case "options":
      return [entry(SymbolKind.Property, statement.tokens[0])];
  }
}
