import { Range, window, type TextDocument } from "vscode";
import type { EditOutcome, ModelText } from "../../server/src/lsp/solving/protocol";
import type { ParamValues } from "../../server/src/report/report";
import type { LanguageServer } from "../language-server";
import type { ModelState } from "../model-state";
import { showModel } from "../show-model";

export async function useSolutionAsStart(
  document: TextDocument,
  { solution }: ModelState,
  server: LanguageServer,
): Promise<void> {
  if (!solution) return void window.showInformationMessage("There is no solution yet. Run the solver first.");
  const { variables } = solution.value;
  await editModel(document, (model) => server.startEdits({ ...model, variables }));
}

/** Gives whether the values were written. */
export function writeParams(
  document: TextDocument,
  set: ParamValues,
  server: LanguageServer,
): Promise<boolean> {
  return editModel(document, (model) => server.paramEdits({ ...model, set }));
}

/** One edit, made in view and with the focus, so that a single Undo takes it back. */
async function editModel(
  document: TextDocument,
  ask: (model: ModelText) => Promise<EditOutcome>,
): Promise<boolean> {
  const { uri, version } = document;
  const outcome = await ask({ uri: uri.toString(), text: document.getText() });
  if (outcome.type === "stopped") return false;
  if (outcome.type !== "edits") throw new Error(outcome.message);

  const editor = await showModel(uri);
  const applied =
    document.version === version &&
    (await editor.edit((builder) => {
      for (const { start, end, text } of outcome.edits)
        builder.replace(new Range(document.positionAt(start), document.positionAt(end)), text);
    }));
  if (!applied) throw new Error("Nothing was written: the model is read-only, or has just changed.");
  return true;
}
