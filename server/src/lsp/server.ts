import { TextDocuments, type Connection, type ConnectionOptions } from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import { clientOf, serverCapabilitiesFor } from "./capabilities";
import { registerFeatures } from "./features";
import { Lifecycle } from "./lifecycle";
import { OpenModels } from "./open-models";
import { registerSolving } from "./solving";
import { Workspace } from "./workspace";

/** Serves the editor features and the solver over a connection, until the client ends it. */
export function startServer(connect: (options: ConnectionOptions) => Connection): void {
  const lifecycle = new Lifecycle();
  const connection = connect({ messageStrategy: lifecycle });
  const documents = new TextDocuments(TextDocument);
  const workspace = new Workspace();

  connection.onInitialize((params) => {
    const client = clientOf(params.capabilities);
    workspace.initialize(params);
    const models = new OpenModels(connection, documents, workspace, client);
    registerFeatures(connection, models, client);
    connection.onNotification("workspace/didChangeWorkspaceFolders", ({ event }) => {
      workspace.changeFolders(event);
      models.followWorkspace();
    });
    return { capabilities: serverCapabilitiesFor(client), serverInfo: { name: "sip" } };
  });
  registerSolving(connection, documents, workspace);
  lifecycle.refuseUntimelyRequests(connection);

  documents.listen(connection);
  connection.listen();
}
