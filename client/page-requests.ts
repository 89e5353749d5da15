import { commands, env, Position, Uri, window, workspace } from "vscode";
import { reportDocument } from "../server/src/report/document";
import type { PageMessage, RunKind } from "../server/src/report/messages";
import { writeParams } from "./commands/edit";
import { exportCode, vary } from "./commands/explore";
import { run, settingsOrOffer, type ReportPanels } from "./commands/run";
import type { LanguageServer } from "./language-server";
import type { ModelState } from "./model-state";
import { showingErrors } from "./notices";
import { saveExport } from "./save-export";
import { showModel } from "./show-model";

const RUN_COMMANDS: Record<RunKind, string> = {
  solve: "sip.run",
  compare: "sip.compare",
  sweep: "sip.sweep",
};

export interface PageHost {
  server: LanguageServer;
  panels: ReportPanels;
  /** It holds the page's script and style. */
  dist: Uri;
}

/** Does what a model's page asks. */
export const answerPage = showingErrors(
  async (
    message: Exclude<PageMessage, { type: "ready" }>,
    state: ModelState,
    host: PageHost,
  ): Promise<unknown> => {
    const model = Uri.parse(state.name.uri);
    const { server, panels, dist } = host;
    // Asking the window for a document would delay each picture of a drag.
    const open = async () =>
      workspace.textDocuments.find(({ uri }) => uri.toString() === state.name.uri) ??
      workspace.openTextDocument(model);
    switch (message.type) {
      case "solve": {
        const { set, choice = {}, isDraft } = message;
        const settings = settingsOrOffer(await open());
        // With nothing changed, the answer must be the file's own.
        const isWarm = Object.keys({ ...set, ...choice }).length > 0;
        return settings && state.follow({ kind: "solve", settings, choice, set, isDraft, isWarm });
      }
      case "writeParams": {
        const document = await open();
        return (
          (await writeParams(document, message.set, server)) &&
          run(document, state, panels, { kind: "solve" })
        );
      }
      case "vary":
        return vary(await open(), state, message.name, message.set);
      case "exportCode":
        return exportCode(await open(), state, host, message.language);
      case "run":
        return commands.executeCommand(RUN_COMMANDS[message.kind], model);
      case "cancel":
        return state.cancel();
      case "useAsStart":
        return commands.executeCommand("sip.useSolutionAsStart", model);
      case "reveal":
        return showModel(model, new Position(state.lineNow(message.line - 1), message.column - 1));
      case "copy":
        await env.clipboard.writeText(message.text);
        return window.setStatusBarMessage("Copied to the clipboard", 3000);
      case "save":
        return saveExport(model, message.name, message.text);
      case "saveHtml":
        return (
          state.report &&
          saveExport(model, message.name, reportDocument(state.report.value, await assets(dist)))
        );
    }
  },
);

async function assets(dist: Uri): Promise<{ script: string; style: string }> {
  const read = async (name: string) =>
    new TextDecoder().decode(await workspace.fs.readFile(Uri.joinPath(dist, name)));
  return { script: await read("page.js"), style: await read("page.css") };
}
