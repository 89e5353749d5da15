import { Disposable, EventEmitter, Uri, ViewColumn, window, workspace, type WebviewPanel } from "vscode";
import { panelDocument } from "../server/src/report/document";
import type { PageMessage } from "../server/src/report/messages";
import type { LanguageServer } from "./language-server";
import type { ModelState } from "./model-state";
import type { Models } from "./models";
import { answerPage } from "./page-requests";

const VIEW_TYPE = "sip.report";

/** Each model's report, in a panel of its own beside the text. */
export class Panels implements Disposable {
  private readonly panels = new Map<ModelState, WebviewPanel>();
  /** Those whose page has loaded. VS Code would keep earlier messages, and the page would get them twice. */
  private readonly listening = new WeakSet<WebviewPanel>();
  private readonly focusChanges = new EventEmitter<void>();
  private readonly listeners: Disposable;

  readonly onDidChangeFocus = this.focusChanges.event;

  constructor(
    private readonly extensionUri: Uri,
    private readonly models: Models,
    private readonly server: LanguageServer,
  ) {
    this.listeners = Disposable.from(
      models.onDidPost(({ state, message }) => {
        const panel = this.panels.get(state);
        if (panel && this.listening.has(panel)) void panel.webview.postMessage(message);
        if (panel && message.type === "identify") panel.title = titleOf(state);
      }),
      models.onDidRemove((state) => this.panels.get(state)?.dispose()),
      window.registerWebviewPanelSerializer(VIEW_TYPE, {
        deserializeWebviewPanel: (panel, saved?: { model?: string }) => this.restore(panel, saved?.model),
      }),
    );
  }

  /** The model whose text or report has the focus. */
  get activeModel(): Uri | undefined {
    const state = [...this.panels].find(([, panel]) => panel.active)?.[0];
    if (state) return Uri.parse(state.name.uri);
    const document = window.activeTextEditor?.document;
    return document?.languageId === "sip" ? document.uri : undefined;
  }

  /** Never takes the focus, and never covers the model's text. */
  show(state: ModelState): void {
    const panel = this.panels.get(state);
    if (panel?.visible) return;
    const showsText = (column: ViewColumn) =>
      window.visibleTextEditors.some(
        ({ document, viewColumn }) => viewColumn === column && this.models.find(document.uri) === state,
      );
    const usedColumns = [panel, ...this.panels.values()].map((other) => other?.viewColumn);
    const viewColumn = usedColumns.find((column) => column && !showsText(column)) ?? ViewColumn.Beside;
    if (panel) return panel.reveal(viewColumn, true);
    const place = { viewColumn, preserveFocus: true };
    const options = { retainContextWhenHidden: true, enableFindWidget: true };
    this.adopt(window.createWebviewPanel(VIEW_TYPE, titleOf(state), place, options), state);
  }

  dispose(): void {
    this.listeners.dispose();
  }

  /** Results do not outlast the window, so a restored page offers to run its model again. */
  private async restore(panel: WebviewPanel, model = ""): Promise<void> {
    try {
      const state = this.models.of(await workspace.openTextDocument(Uri.parse(model, true)));
      if (this.panels.has(state)) panel.dispose();
      else this.adopt(panel, state);
    } catch {
      // The model is gone.
      panel.dispose();
    }
  }

  private adopt(panel: WebviewPanel, state: ModelState): void {
    const { webview } = panel;
    const dist = Uri.joinPath(this.extensionUri, "dist");
    const asset = (name: string) => webview.asWebviewUri(Uri.joinPath(dist, name)).toString();
    this.panels.set(state, panel);
    panel.iconPath = Uri.joinPath(this.extensionUri, "media", "icons", "file.svg");
    panel.onDidChangeViewState(() => this.focusChanges.fire());
    panel.onDidDispose(() => {
      this.panels.delete(state);
      this.focusChanges.fire();
    });
    webview.onDidReceiveMessage((message: PageMessage) => {
      if (message.type !== "ready")
        return void answerPage(message, state, { server: this.server, panels: this, dist });
      this.listening.add(panel);
      for (const recalled of state.recap()) void webview.postMessage(recalled);
    });
    webview.options = { enableScripts: true, localResourceRoots: [dist] };
    webview.html = panelDocument({
      scriptUri: asset("page.js"),
      styleUri: asset("page.css"),
      cspSource: webview.cspSource,
    });
  }
}

function titleOf({ name }: ModelState): string {
  return `Report: ${name.file}`;
}
