import { CodeActionKind, CompletionItemKind, LSPErrorCodes, ResponseError } from "vscode-languageserver";
import type { CompletionItem, Connection, DocumentSymbol, SymbolInformation } from "vscode-languageserver";
import * as editor from "../editor";
import type { Client } from "./capabilities";
import { contained } from "./faults";
import type { OpenModels } from "./open-models";

export function registerFeatures(connection: Connection, models: OpenModels, client: Client): void {
  /** A request about a document that is not open, or one that meets a fault of ours, is answered with null. */
  function answer<Params extends { textDocument: { uri: string } }, Answer>(
    feature: (document: editor.Document, params: Params) => Answer,
  ) {
    return (params: Params) =>
      contained(connection.console, () => {
        const document = models.document(params.textDocument.uri);
        return document && feature(document, params);
      }) ?? null;
  }

  connection.onCompletion(
    answer((document, { position }) => {
      const items = editor.completionsAt(document, position, client.completion);
      return client.allCompletionKinds ? items : items.map(withBasicKind);
    }),
  );
  connection.onSignatureHelp(
    answer((document, { position }) => editor.signatureHelpAt(document, position, client.signatureHelp)),
  );
  connection.onHover(answer((document, { position }) => editor.hoverAt(document, position, client.hover)));
  connection.onDefinition(answer((document, { position }) => editor.definitionAt(document, position)));
  connection.onReferences(
    answer((document, { position, context }) =>
      editor.referencesAt(document, position, context.includeDeclaration),
    ),
  );
  connection.onDocumentHighlight(answer((document, { position }) => editor.highlightsAt(document, position)));
  connection.onPrepareRename(
    answer((document, { position }) => orError(editor.prepareRenameAt(document, position))),
  );
  connection.onRenameRequest(
    answer((document, { position, newName }) => orError(editor.renameAt(document, position, newName))),
  );
  connection.onCodeAction(
    answer((document, { range, context: { only } }) => {
      if (only && !only.includes(CodeActionKind.QuickFix)) return [];
      const fixes = editor.quickFixesIn(document, range);
      return client.prefersFixes ? fixes : fixes.map((fix) => ({ ...fix, isPreferred: undefined }));
    }),
  );
  connection.onDocumentSymbol(
    answer((document) => {
      const outline = editor.outlineOf(document);
      return client.nestedOutline ? outline : flattened(outline, document.source.uri);
    }),
  );
  connection.onFoldingRanges(
    answer((document) => editor.foldingRangesOf(document).slice(0, client.foldLimit)),
  );
  connection.onDocumentFormatting(answer(editor.formattingEdits));
  const colours = answer((document) => editor.semanticTokensOf(document, client.semanticTokens));
  connection.languages.semanticTokens.on((params) => colours(params) ?? { data: [] });
}

function orError<Answer extends object>(answer: Answer | editor.Refusal): Answer | ResponseError {
  return "refusal" in answer ? new ResponseError(LSPErrorCodes.RequestFailed, answer.refusal) : answer;
}

/** A client that lists no kinds knows only those of the protocol's first version. */
function withBasicKind(item: CompletionItem): CompletionItem {
  return item.kind && item.kind > CompletionItemKind.Reference
    ? { ...item, kind: CompletionItemKind.Value }
    : item;
}

function flattened(outline: DocumentSymbol[], uri: string, containerName?: string): SymbolInformation[] {
  return outline.flatMap(({ name, kind, range, children = [] }) => [
    { name, kind, location: { uri, range }, containerName },
    ...flattened(children, uri, name),
  ]);
}
