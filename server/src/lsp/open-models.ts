import type { Connection, Diagnostic, TextDocuments } from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";
import type { Document } from "../editor";
import type { Client } from "./capabilities";
import { OpenModel } from "./open-model";
import type { Workspace } from "./workspace";

/** Follows the documents that the client has open, and keeps their diagnostics current. */
export class OpenModels {
  private readonly models = new Map<string, OpenModel>();

  constructor(
    private readonly connection: Connection,
    private readonly documents: TextDocuments<TextDocument>,
    private readonly workspace: Workspace,
    private readonly client: Client,
  ) {
    documents.onDidOpen(({ document }) => this.open(document));
    documents.onDidChangeContent(({ document }) => this.models.get(document.uri)?.refresh());
    documents.onDidClose(({ document: { uri } }) => {
      this.models.get(uri)?.close();
      this.models.delete(uri);
      this.publish(uri, []);
    });
  }

  document(uri: string): Document | undefined {
    return this.models.get(uri)?.document();
  }

  /** With other folders in the workspace, a model's data may lie elsewhere. */
  followWorkspace(): void {
    for (const document of this.documents.all())
      if (this.models.get(document.uri)?.access.folder !== this.workspace.dataAccess(document.uri).folder)
        this.open(document).refresh();
  }

  private open(document: TextDocument): OpenModel {
    const { uri } = document;
    const publish = (diagnostics: Diagnostic[]) => this.publish(uri, diagnostics, document.version);
    const model = new OpenModel(document, this.workspace.dataAccess(uri), publish, this.connection.console);
    this.models.get(uri)?.close();
    this.models.set(uri, model);
    return model;
  }

  private publish(uri: string, tagged: Diagnostic[], version?: number): void {
    const diagnostics = this.client.fadesUnused ? tagged : tagged.map((one) => ({ ...one, tags: undefined }));
    // Sending fails only when the client has gone, and then the process is about to end.
    this.connection.sendDiagnostics({ uri, version, diagnostics }).catch(() => undefined);
  }
}
