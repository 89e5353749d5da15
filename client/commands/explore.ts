import { languages, window, workspace, type TextDocument } from "vscode";
import { LANGUAGES, type Language } from "../../server/src/model/exploration";
import type { ParamValues, SolveReport } from "../../server/src/report/report";
import type { LanguageServer } from "../language-server";
import type { ModelState } from "../model-state";
import { asPlainNotice } from "../notices";
import { showModel } from "../show-model";
import { run, settingsOrOffer, type ReportPanels } from "./run";

/** Opens the code as a new document. Without a language, it asks for one. */
export async function exportCode(
  document: TextDocument,
  state: ModelState,
  { panels, server }: { panels: ReportPanels; server: LanguageServer },
  language?: Language,
): Promise<void> {
  const choices = Object.entries(LANGUAGES).map(([name, { title }]) => ({
    label: title,
    name: name as Language,
  }));
  language ??= (await window.showQuickPick(choices, { title: "Export Code" }))?.name;
  const report = language && (await currentReport(document, state, panels));
  if (!language || !report) return;
  const { set, result } = report;
  const outcome = await server.code({ ...state.name, text: state.text, set, result, language });
  if (outcome.type === "stopped") return;
  if (outcome.type !== "code") throw new Error(outcome.message);
  const isKnown = (await languages.getLanguages()).includes(language);
  const code = await workspace.openTextDocument({
    content: outcome.code,
    language: isKnown ? language : "plaintext",
  });
  await showModel(code.uri);
  const warnings = outcome.omissions.map(({ message }) => message).join(" ");
  if (warnings) void window.showWarningMessage(asPlainNotice(warnings));
}

/** Asks which slider to run along. */
export async function pickAndVary(
  document: TextDocument,
  state: ModelState,
  panels: ReportPanels,
): Promise<void> {
  const report = await currentReport(document, state, panels);
  if (!report) return;
  const choices = report.outline.sliders.map(({ name, low, high }) => ({
    label: name,
    description: `${low} to ${high}`,
  }));
  if (choices.length === 0)
    return void window.showInformationMessage("No param has a range. Give one, as in: param w = 1 in [0, 2]");
  const picked = await window.showQuickPick(choices, { title: "Vary a Param" });
  if (!picked) return;
  panels.show(state);
  await vary(document, state, picked.label, report.set);
}

export async function vary(
  document: TextDocument,
  state: ModelState,
  name: string,
  set: ParamValues,
): Promise<void> {
  const settings = settingsOrOffer(document);
  const outcome = settings && (await state.vary({ name, set, settings }));
  if (outcome && "message" in outcome) throw new Error(outcome.message);
}

/** The finished solve of the text as it stands, which is made now if there is none. */
async function currentReport(
  document: TextDocument,
  state: ModelState,
  panels: ReportPanels,
): Promise<SolveReport | undefined> {
  if (!state.currentSolve) await run(document, state, panels, { kind: "solve" });
  return state.currentSolve;
}
