import { CodeActionKind, DiagnosticTag, MarkupKind, TextDocumentSyncKind } from "vscode-languageserver";
import type { ClientCapabilities, ServerCapabilities } from "vscode-languageserver";
import { TOKEN_LEGEND } from "../editor";

export type Client = ReturnType<typeof clientOf>;

/** What the client can take. Where it says nothing, it gets the plainest form. */
export function clientOf({ textDocument: can = {} }: ClientCapabilities) {
  const item = can.completion?.completionItem;
  const signature = can.signatureHelp?.signatureInformation;
  return {
    completion: {
      markdown: prefersMarkdown(item?.documentationFormat),
      snippets: item?.snippetSupport === true,
    },
    allCompletionKinds: can.completion?.completionItemKind?.valueSet !== undefined,
    hover: { markdown: prefersMarkdown(can.hover?.contentFormat) },
    signatureHelp: {
      markdown: prefersMarkdown(signature?.documentationFormat),
      labelOffsets: signature?.parameterInformation?.labelOffsetSupport === true,
    },
    semanticTokens: { hasGrammar: can.semanticTokens?.augmentsSyntaxTokens === true },
    fadesUnused: can.publishDiagnostics?.tagSupport?.valueSet?.includes(DiagnosticTag.Unnecessary) === true,
    quickFixes: can.codeAction?.codeActionLiteralSupport !== undefined,
    prefersFixes: can.codeAction?.isPreferredSupport === true,
    preparesRename: can.rename?.prepareSupport === true,
    nestedOutline: can.documentSymbol?.hierarchicalDocumentSymbolSupport === true,
    foldLimit: can.foldingRange?.rangeLimit,
  };
}

export function serverCapabilitiesFor(client: Client): ServerCapabilities {
  return {
    textDocumentSync: TextDocumentSyncKind.Incremental,
    completionProvider: { triggerCharacters: ['"'] },
    signatureHelpProvider: { triggerCharacters: ["(", ","] },
    hoverProvider: true,
    definitionProvider: true,
    referencesProvider: true,
    documentHighlightProvider: true,
    documentSymbolProvider: true,
    foldingRangeProvider: true,
    documentFormattingProvider: true,
    codeActionProvider: client.quickFixes && { codeActionKinds: [CodeActionKind.QuickFix] },
    renameProvider: client.preparesRename ? { prepareProvider: true } : true,
    semanticTokensProvider: { legend: TOKEN_LEGEND, full: true },
    workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
  };
}

/** A client lists formats in the order of its preference. */
function prefersMarkdown(formats: readonly MarkupKind[] | undefined): boolean {
  return formats?.[0] === MarkupKind.Markdown;
}
