import type { ExtensionContext } from "vscode";
import { registerAutoSolve } from "./auto-solve";
import { registerCommands } from "./commands";
import { registerFindings } from "./inline/findings";
import { registerLenses } from "./inline/lenses";
import { registerNotes } from "./inline/notes";
import { EditorWidths } from "./inline/widths";
import { LanguageServer } from "./language-server";
import { Models } from "./models";
import { Panels } from "./panels";
import { registerStatusBar } from "./status-bar";

let server: LanguageServer | undefined;

export async function activate({
  subscriptions,
  extensionUri,
  globalStorageUri,
}: ExtensionContext): Promise<void> {
  server = new LanguageServer(extensionUri);
  const models = new Models(server);
  const panels = new Panels(extensionUri, models, server);
  const widths = new EditorWidths();
  subscriptions.push(
    models,
    panels,
    widths,
    ...registerCommands({ server, models, panels, extensionUri, storageUri: globalStorageUri }),
    ...registerAutoSolve(models),
    ...registerLenses(models, widths),
    ...registerNotes(models, widths),
    ...registerFindings(models),
    ...registerStatusBar(models, panels),
  );
  // The client shows why a start fails, and the commands must outlast that, so that it can be tried again.
  await server.restart().catch(() => {});
}

export function deactivate(): Promise<void> | undefined {
  return server?.stop();
}
