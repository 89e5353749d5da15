import { commands, Uri, window, workspace, type Disposable, type TextDocument } from "vscode";
import type { LanguageServer } from "../language-server";
import type { ModelState } from "../model-state";
import { isModel, type Models } from "../models";
import { showingErrors } from "../notices";
import type { Panels } from "../panels";
import { newModel, offerAModel, openExample } from "./open";
import { pickFramework, run } from "./run";
import { useSolutionAsStart } from "./use-as-start";

interface Parts {
  server: LanguageServer;
  models: Models;
  panels: Panels;
  extensionUri: Uri;
  storageUri: Uri;
}

export function registerCommands({ server, models, panels, extensionUri, storageUri }: Parts): Disposable[] {
  /** Menus and lenses name the model. A report's title bar names the report, and the palette nothing. */
  const targetOf = (argument: unknown) =>
    argument instanceof Uri && argument.scheme !== "webview-panel" ? argument : panels.activeModel;

  const onModel =
    (action: (document: TextDocument, state: ModelState) => unknown) => async (argument: unknown) => {
      const uri = targetOf(argument) ?? visibleModel();
      if (!uri) return offerAModel();
      const document = await workspace.openTextDocument(uri);
      return action(document, models.of(document));
    };

  function cancel(argument: unknown): void {
    const uri = targetOf(argument);
    const running = models.all().filter((state) => state.run);
    (running.find((state) => uri && state === models.find(uri)) ?? running.at(0))?.cancel();
  }

  const handlers = {
    "sip.run": onModel((document, state) => run(document, state, panels, "solve")),
    "sip.searchGlobally": onModel((document, state) =>
      run(document, state, panels, "solve", { global: true }),
    ),
    "sip.runWith": onModel(async (document, state) => {
      const choice = await pickFramework();
      if (choice) await run(document, state, panels, "solve", choice);
    }),
    "sip.compare": onModel((document, state) => run(document, state, panels, "compare")),
    "sip.sweep": onModel((document, state) => run(document, state, panels, "sweep")),
    "sip.cancel": cancel,
    "sip.showReport": onModel((_, state) => panels.show(state)),
    "sip.useSolutionAsStart": onModel((document, state) => useSolutionAsStart(document, state, server)),
    "sip.restartServer": async () => {
      await server.restart();
      window.setStatusBarMessage("The SIP server has restarted", 5000);
    },
    "sip.newModel": newModel,
    "sip.openExample": () => openExample(Uri.joinPath(extensionUri, "examples"), storageUri),
  };
  return Object.entries(handlers).map(([name, handler]) =>
    commands.registerCommand(name, showingErrors(handler)),
  );
}

/** For a command given from elsewhere, such as the walkthrough. */
function visibleModel(): Uri | undefined {
  return window.visibleTextEditors.find(({ document }) => isModel(document))?.document.uri;
}
