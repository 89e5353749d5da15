import {
  DecorationRangeBehavior,
  MarkdownString,
  Range,
  ThemeColor,
  window,
  workspace,
  type DecorationOptions,
  type Disposable,
  type TextDocument,
} from "vscode";
import type { InlineResult } from "../../server/src/report/inline";
import { followLines } from "../follow-lines";
import type { ModelState } from "../model-state";
import type { Models } from "../models";
import { showsInlineResults } from "../settings";
import { fittingNote } from "./fitting";
import type { EditorWidths } from "./widths";

const COLOURS: Record<NonNullable<InlineResult["state"]> | "value", string> = {
  value: "editorCodeLens.foreground",
  slack: "editorCodeLens.foreground",
  active: "editorInfo.foreground",
  violated: "editorError.foreground",
  undefined: "editorError.foreground",
};

/** For a line that leaves no room for a word. */
const SIGNS: typeof COLOURS = { value: "…", slack: "○", active: "●", violated: "✗", undefined: "✗" };

/** Beside each variable its value, and beside each constraint how it stands. */
export function registerNotes(models: Models, widths: EditorWidths): Disposable[] {
  const type = window.createTextEditorDecorationType({
    after: { margin: "0 0 0 2ch", fontStyle: "italic" },
    rangeBehavior: DecorationRangeBehavior.ClosedOpen,
  });

  function update(only?: ModelState): void {
    for (const editor of window.visibleTextEditors) {
      const state = models.find(editor.document.uri);
      if (state && state === (only ?? state))
        editor.setDecorations(type, decorations(state, editor.document, widths.columnsOf(editor)));
    }
  }

  return [
    type,
    models.onDidChange((state) => {
      update(state);
      widths.measureSoon();
    }),
    widths.onDidChange(() => update()),
    window.onDidChangeVisibleTextEditors(() => update()),
    workspace.onDidChangeConfiguration((change) => change.affectsConfiguration("sip") && update()),
  ];
}

/** A stale note follows its line and is struck out, so that nothing jumps while the next run is under way. */
function decorations(state: ModelState, document: TextDocument, columns: number): DecorationOptions[] {
  const { solution } = state;
  if (!solution || !showsInlineResults(document)) return [];
  const stale = state.isStale(solution);
  const lineNow = followLines(solution.input.text, document.getText());
  return solution.value.notes.flatMap((note) => {
    const line = lineNow(note.place.endLine - 1);
    if (line === undefined) return [];
    const {
      text,
      range: { end },
    } = document.lineAt(line);
    const after = {
      contentText: fittingNote([note.text, ...note.shorter, SIGNS[note.state ?? "value"]], text, columns),
      color: new ThemeColor(stale ? "disabledForeground" : COLOURS[note.state ?? "value"]),
      textDecoration: stale ? "line-through" : "none",
    };
    return [{ range: new Range(end, end), renderOptions: { after }, hoverMessage: hover(note, stale) }];
  });
}

function hover({ detail }: InlineResult, stale: boolean): MarkdownString {
  const lead = stale ? "Stale: the model has changed since this run.\n" : "";
  return new MarkdownString(lead).appendCodeblock(detail, "plaintext");
}
