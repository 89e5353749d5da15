import { commands, QuickPickItemKind, window, type QuickPickItem, type TextDocument } from "vscode";
import type { Options } from "../../server/src/model/options";
import type { RunKind } from "../../server/src/report/messages";
import type { ModelState, RunRequest } from "../model-state";
import { solverSettings } from "../settings";

export interface ReportPanels {
  show(state: ModelState): void;
}

const FRAMEWORKS: (QuickPickItem & { choice?: Partial<Options> })[] = [
  {
    label: "Local reduction",
    detail: "One grid, then Newton steps that follow the maximisers.",
    choice: { method: "reduction" },
  },
  { label: "Discretization", detail: "Finer and finer grids.", choice: { method: "discretization" } },
  { label: "as in the paper", kind: QuickPickItemKind.Separator },
  {
    label: "Algorithm 2.1",
    detail: "Grids that only double, each solved by the norm-relaxed Algorithm A.",
    choice: { method: "discretization", inner: "norm-relaxed", refine: "uniform" },
  },
  {
    label: "Algorithm 3.1",
    detail: "Two phases, the first by the norm-relaxed Algorithm A.",
    choice: { method: "reduction", inner: "norm-relaxed" },
  },
];

export async function pickFramework(): Promise<Partial<Options> | undefined> {
  const placeHolder = "The framework for this run. It beats the model's options and your settings.";
  return (await window.showQuickPick(FRAMEWORKS, { title: "Run Solver With", placeHolder }))?.choice;
}

/** A run that the user asked for: it brings the report into view. */
export async function run(
  document: TextDocument,
  state: ModelState,
  panels: ReportPanels,
  request: Partial<RunRequest> & { kind: RunKind },
): Promise<void> {
  const settings = settingsOrOffer(document);
  if (!settings) return;
  panels.show(state);
  const outcome = await state.start({ settings, choice: {}, ...request });
  if (outcome.type === "crashed") throw new Error(outcome.message);
}

/** Undefined, having said why, where a setting will not do. */
export function settingsOrOffer(document: TextDocument): Partial<Options> | undefined {
  const settings = solverSettings(document);
  if (!("fault" in settings)) return settings;
  return void offerSetting(`sip.${settings.name}`, `The setting sip.${settings.fault}.`);
}

async function offerSetting(setting: string, message: string): Promise<void> {
  if (await window.showErrorMessage(message, "Open Setting"))
    await commands.executeCommand("workbench.action.openSettings", setting);
}
