import { commands, Uri, window, workspace, type Disposable, type TextDocument } from "vscode";
import type { Options } from "../../server/src/model/options";
import type { LanguageServer } from "../language-server";
import type { ModelState } from "../model-state";
import { isModel, type Models } from "../models";
import { showingErrors } from "../notices";
import type { Panels } from "../panels";
import { useSolutionAsStart } from "./edit";
import { exportCode, pickAndVary } from "./explore";
import { newModel, offerAModel, openExample } from "./open";
import { pickFramework, run } from "./run";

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

  /** Goes on from the report in view, with its sliders where they stand. */
  const solvingAgain = (choice: Partial<Options>) =>
    onModel((document, state) => {
      const set = state.currentSolve?.set;
      return run(document, state, panels, { kind: "solve", choice, set, isWarm: set !== undefined });
    });

  function cancel(argument: unknown): void {
    const uri = targetOf(argument);
    const running = models.all().filter((state) => state.run);
    (
      running.find((state) => uri && state === models.find(uri)) ??
      running.at(0) ??
      (uri && models.find(uri))
    )?.cancel();
  }

  const handlers = {
    "sip.run": onModel((document, state) => run(document, state, panels, { kind: "solve" })),
    "sip.searchGlobally": solvingAgain({ global: true }),
    "sip.sensitivities": solvingAgain({ sensitivities: true }),
    "sip.runWith": onModel(async (document, state) => {
      const choice = await pickFramework();
      if (choice) await run(document, state, panels, { kind: "solve", choice });
    }),
    "sip.compare": onModel((document, state) => run(document, state, panels, { kind: "compare" })),
    "sip.sweep": onModel((document, state) => run(document, state, panels, { kind: "sweep" })),
    "sip.vary": onModel((document, state) => pickAndVary(document, state, panels)),
    "sip.exportCode": onModel((document, state) => exportCode(document, state, { panels, server })),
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
