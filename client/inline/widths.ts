import { commands, Disposable, EventEmitter, window, workspace, type TextEditor } from "vscode";
import { isModel } from "../models";
import { columnsIn, groupWidths, type Layout } from "./fitting";

/** A sash that is being dragged changes the layout many times a second. */
const PAUSE_MS = 200;

/** How many characters fit across each editor. The API does not say, so it is estimated from the window's layout. */
export class EditorWidths implements Disposable {
  private pixels: number[] = [];
  private pause?: NodeJS.Timeout;
  private readonly changes = new EventEmitter<void>();
  private readonly listeners = Disposable.from(
    window.tabGroups.onDidChangeTabGroups(() => this.measureSoon()),
    window.onDidChangeVisibleTextEditors(() => this.measureSoon()),
    window.onDidChangeTextEditorVisibleRanges(
      ({ textEditor }) => isModel(textEditor.document) && this.measureSoon(),
    ),
  );

  readonly onDidChange = this.changes.event;

  constructor() {
    this.measureSoon();
  }

  columnsOf(editor: TextEditor | undefined): number {
    const settings = workspace.getConfiguration("editor", editor?.document);
    const pixels = this.pixels[(editor?.viewColumn ?? 0) - 1] ?? Infinity;
    return columnsIn(pixels, settings.get("fontSize", 14), settings.get("minimap.enabled", true));
  }

  /** No event tells of a sash that has moved, so whoever is about to draw asks for this too. */
  measureSoon(): void {
    this.pause ??= setTimeout(async () => {
      this.pause = undefined;
      const pixels = groupWidths(await commands.executeCommand<Layout>("vscode.getEditorLayout"));
      if (String(pixels) === String(this.pixels)) return;
      this.pixels = pixels;
      this.changes.fire();
    }, PAUSE_MS);
  }

  dispose(): void {
    clearTimeout(this.pause);
    this.listeners.dispose();
  }
}
