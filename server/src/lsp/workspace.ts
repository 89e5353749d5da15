import { dirname, sep } from "node:path";
import { fileURLToPath } from "node:url";
import type { InitializeParams, WorkspaceFoldersChangeEvent } from "vscode-languageserver";
import type { DataAccess } from "./data-access";

/** Decides where, if anywhere, a model may read its data files. */
export class Workspace {
  private trusted = false;
  private folderUris: string[] = [];

  /** A client without a notion of trust says nothing of it, and is trusted as the command line is. */
  initialize({ initializationOptions, workspaceFolders, rootUri }: InitializeParams): void {
    this.trusted = (initializationOptions?.trusted ?? true) === true;
    this.folderUris = workspaceFolders?.map(({ uri }) => uri) ?? [];
    if (rootUri && this.folderUris.length === 0) this.folderUris.push(rootUri);
  }

  changeFolders({ added, removed }: WorkspaceFoldersChangeEvent): void {
    const kept = this.folderUris.filter((uri) => !removed.some((folder) => folder.uri === uri));
    this.folderUris = [...kept, ...added.map(({ uri }) => uri)];
  }

  dataAccess(uri: string): DataAccess {
    if (!this.trusted) return { refusal: "the workspace is not trusted" };
    const folders = this.folderUris.flatMap((folder) => pathOf(folder) ?? []);
    if (uri.startsWith("untitled:"))
      return folders.length > 0
        ? { folder: folders[0] }
        : { refusal: "this model has no folder yet, so save it" };
    const path = pathOf(uri) ?? originalOf(uri, folders);
    return path ? { folder: dirname(path) } : { refusal: "this model is not a file on this computer" };
  }
}

/** An earlier version of a file, as one side of a diff, has that file's path under another scheme. */
function originalOf(uri: string, folders: readonly string[]): string | undefined {
  const path = pathOf(uri.replace(/^[^:]*:/, "file:"));
  return uri.startsWith("git:") || folders.some((folder) => path?.startsWith(folder + sep))
    ? path
    : undefined;
}

function pathOf(uri: string): string | undefined {
  try {
    return fileURLToPath(uri);
  } catch {
    return undefined;
  }
}
