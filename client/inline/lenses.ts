import {
  CodeLens,
  EventEmitter,
  languages,
  Range,
  window,
  workspace,
  type Command,
  type Disposable,
  type TextDocument,
} from "vscode";
import { SEPARATOR } from "../../server/src/report/inline";
import { followLines } from "../follow-lines";
import type { ModelState } from "../model-state";
import type { Models } from "../models";
import { showsInlineResults } from "../settings";
import { fitAsLenses } from "./fitting";
import type { EditorWidths } from "./widths";

/** Found by its keyword and not by the server, so that the lens is there at once and holds still during typing. */
const OBJECTIVE = /^(?:(?:(?![#%]|\/\/).)*;)?[^\S\n\r]*(?:minimi[sz]e|maximi[sz]e)(?![\p{L}\p{N}_])/imu;

const USE_AS_START: Command = {
  title: "Use as Start",
  tooltip: "Write this solution into the model as its start",
  command: "sip.useSolutionAsStart",
};

const SEARCH_GLOBALLY: Command = {
  title: "Search Globally",
  tooltip: "Look for a better point everywhere, by branch and bound",
  command: "sip.searchGlobally",
};

/** The line above the objective: Run Solver, and the result in brief. The line below it: what is known of other points. */
export function registerLenses(models: Models, widths: EditorWidths): Disposable[] {
  const shown = new WeakMap<ModelState, string>();
  const changes = new EventEmitter<void>();

  function provideCodeLenses(document: TextDocument): CodeLens[] {
    const objective = OBJECTIVE.exec(document.getText());
    if (!objective) return [];
    const state = models.find(document.uri);
    const columns = widths.columnsOf(
      window.visibleTextEditors.find((editor) => editor.document === document),
    );
    const lensesAt = (line: number, commands: Command[]) =>
      commands.map(
        (command) => new CodeLens(new Range(line, 0, line, 0), { ...command, arguments: [document.uri] }),
      );
    const { line } = document.positionAt(objective.index);
    if (!state || !showsInlineResults(document)) return lensesAt(line, [runCommand(state)]);
    const below = claimLine(state) ?? Infinity;
    return [
      ...lensesAt(line, topCommands(state, columns)),
      ...(below < document.lineCount ? lensesAt(below, claimCommands(state, columns)) : []),
    ];
  }

  // VS Code waits for a pause in these events, so those of a run's progress would starve it.
  function announce(state: ModelState): void {
    const titles = JSON.stringify([
      topCommands(state, Infinity),
      claimLine(state),
      claimCommands(state, Infinity),
    ]);
    if (shown.get(state) !== titles) changes.fire();
    shown.set(state, titles);
  }

  return [
    languages.registerCodeLensProvider(
      { language: "sip" },
      { provideCodeLenses, onDidChangeCodeLenses: changes.event },
    ),
    models.onDidChange(announce),
    widths.onDidChange(() => changes.fire()),
    workspace.onDidChangeConfiguration((change) => change.affectsConfiguration("sip") && changes.fire()),
  ];
}

function runCommand(state: ModelState | undefined): Command {
  if (state?.run?.slow)
    return {
      title: "$(debug-stop) Cancel",
      tooltip: "Stop, and keep the best point so far",
      command: "sip.cancel",
    };
  return { title: "$(play) Run Solver", tooltip: "Solve this model", command: "sip.run" };
}

/** A narrow editor loses the summary's last parts, down to its verdict, and then "Use as Start". */
function topCommands(state: ModelState, columns: number): Command[] {
  const run = runCommand(state);
  if (!state.solution) return [run];
  const { summary, message } = state.solution.value;
  const parts = (state.isStale(state.solution) ? `Stale: ${summary}` : summary).split(SEPARATOR);
  const result = (count: number): Command => ({
    title: parts.slice(0, count).join(SEPARATOR),
    tooltip: `${message} Click for the report.`,
    command: "sip.showReport",
  });
  const ways = [
    ...[parts.length, 4, 3].map((count) => [run, result(count), USE_AS_START]),
    ...[3, 2, 1].map((count) => [run, result(count)]),
  ];
  return firstThatFits(ways, columns);
}

/** It follows the objective through edits, so that the text does not jump. */
function claimLine({ solution, text }: ModelState): number | undefined {
  const place = solution?.value.claim?.place;
  const last = place && followLines(solution.input.text, text)(place.endLine - 1);
  return last === undefined ? undefined : last + 1;
}

function claimCommands(state: ModelState, columns: number): Command[] {
  const { solution } = state;
  if (!solution?.value.claim) return [];
  const { claim, canSearchGlobally } = solution.value;
  const title = state.isStale(solution) ? "…" : claim.text;
  const said = { title, tooltip: claim.detail, command: "sip.showReport" };
  return canSearchGlobally ? firstThatFits([[said, SEARCH_GLOBALLY], [SEARCH_GLOBALLY]], columns) : [said];
}

function firstThatFits(ways: Command[][], columns: number): Command[] {
  const fits = (commands: Command[]) =>
    fitAsLenses(
      commands.map(({ title }) => title),
      columns,
    );
  return ways.find(fits) ?? ways[ways.length - 1];
}
