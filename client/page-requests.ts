import { commands, env, Position, Uri, window, workspace } from "vscode";
import { reportDocument } from "../server/src/report/document";
import type { PageMessage, RunKind } from "../server/src/report/messages";
import type { ModelState } from "./model-state";
import { showingErrors } from "./notices";
import { saveExport } from "./save-export";
import { showModel } from "./show-model";

const RUN_COMMANDS: Record<RunKind, string> = {
  solve: "sip.run",
  compare: "sip.compare",
  sweep: "sip.sweep",
};

/** Does what a model's page asks. `dist` holds the page's script and style. */
export const answerPage = showingErrors(
  async (
    message: Exclude<PageMessage, { type: "ready" }>,
    state: ModelState,
    dist: Uri,
  ): Promise<unknown> => {
    const model = Uri.parse(state.name.uri);
    switch (message.type) {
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
      default:
        return undefined;
    }
  },
);

async function assets(dist: Uri): Promise<{ script: string; style: string }> {
  const read = async (name: string) =>
    new TextDecoder().decode(await workspace.fs.readFile(Uri.joinPath(dist, name)));
  return { script: await read("page.js"), style: await read("page.css") };
}
