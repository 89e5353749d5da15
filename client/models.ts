import { posix } from "node:path";
import { Disposable, EventEmitter, Uri, workspace, type TextDocument } from "vscode";
import type { HostMessage } from "../server/src/report/messages";
import { DataWatcher } from "./data-watcher";
import { ModelState, type Solver } from "./model-state";

export function isModel(document: TextDocument): boolean {
  return document.languageId === "sip";
}

/** The state of every model that has been run, kept in step with its document and its data files. */
export class Models implements Disposable {
  private readonly entries = new Map<string, { state: ModelState; watcher: DataWatcher }>();
  private readonly changes = new EventEmitter<ModelState>();
  private readonly dataChanges = new EventEmitter<ModelState>();
  private readonly posts = new EventEmitter<{ state: ModelState; message: HostMessage }>();
  private readonly removals = new EventEmitter<ModelState>();
  private readonly listeners = Disposable.from(
    workspace.onDidChangeTextDocument(({ document }) => this.find(document.uri)?.edit(document.getText())),
    workspace.onDidOpenTextDocument((document) => this.find(document.uri)?.edit(document.getText())),
    workspace.onDidCloseTextDocument((document) => this.close(document)),
    workspace.onDidSaveTextDocument((document) => this.inheritFromUntitled(document)),
    workspace.onDidRenameFiles(({ files }) =>
      files.forEach(({ oldUri, newUri }) => this.followRename(oldUri, newUri)),
    ),
  );

  readonly onDidChange = this.changes.event;
  readonly onDidChangeData = this.dataChanges.event;
  readonly onDidPost = this.posts.event;
  readonly onDidRemove = this.removals.event;

  constructor(private readonly solver: Solver) {}

  find(uri: Uri): ModelState | undefined {
    return this.entries.get(uri.toString())?.state;
  }

  all(): ModelState[] {
    return [...this.entries.values()].map(({ state }) => state);
  }

  of(document: TextDocument): ModelState {
    return this.find(document.uri) ?? this.add(document);
  }

  dispose(): void {
    this.listeners.dispose();
    for (const { watcher } of this.entries.values()) watcher.dispose();
  }

  private add(document: TextDocument): ModelState {
    const watcher = new DataWatcher(() => {
      state.changeData();
      this.dataChanges.fire(state);
    });
    const state: ModelState = new ModelState(nameOf(document.uri), document.getText(), this.solver, {
      post: (message) => this.posts.fire({ state, message }),
      changed: () => {
        watcher.watch(state.dataFiles);
        this.changes.fire(state);
      },
    });
    this.entries.set(state.name.uri, { state, watcher });
    return state;
  }

  /** A file's results outlast its editor. An untitled model's do not, because its name will be used again. */
  private close({ uri, isUntitled }: TextDocument): void {
    const state = this.find(uri);
    if (isUntitled) this.remove(uri);
    else if (state) this.changes.fire(state);
  }

  /** No event says that an untitled model was saved as a file, so it is known by its text. */
  private inheritFromUntitled(saved: TextDocument): void {
    if (!isModel(saved) || this.find(saved.uri)) return;
    const isOrigin = ({ uri, isUntitled }: TextDocument) =>
      isUntitled && this.find(uri)?.text === saved.getText();
    const origin = workspace.textDocuments.find(isOrigin);
    if (origin) this.move(origin.uri, saved.uri);
  }

  /** What was renamed may be a folder with models in it. */
  private followRename(from: Uri, to: Uri): void {
    for (const key of [...this.entries.keys()])
      if (`${key}/`.startsWith(`${from}/`))
        this.move(Uri.parse(key), Uri.parse(to + key.slice(from.toString().length)));
  }

  private move(from: Uri, to: Uri): void {
    const entry = this.entries.get(from.toString());
    if (!entry) return;
    const { state } = entry;
    this.remove(to);
    this.entries.delete(state.name.uri);
    state.name = nameOf(to);
    this.entries.set(state.name.uri, entry);
    // Paths are relative to the model, so they may now lead elsewhere.
    if (state.dataFiles.length > 0) state.changeData();
    this.posts.fire({ state, message: { type: "identify", model: state.name.uri } });
    this.changes.fire(state);
  }

  private remove(uri: Uri): void {
    const entry = this.entries.get(uri.toString());
    if (!entry) return;
    this.entries.delete(uri.toString());
    entry.watcher.dispose();
    this.removals.fire(entry.state);
    this.changes.fire(entry.state);
  }
}

function nameOf(uri: Uri): ModelState["name"] {
  return { uri: uri.toString(), file: posix.basename(uri.path) };
}
