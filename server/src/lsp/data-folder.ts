import { readdirSync } from "node:fs";
import type { DataSource } from "../editor";
import { dataPath, dataReader, stampOf } from "../io";

/**
 * Polling needs nothing of the client, and sees what watchers miss: a file outside the workspace, on a network
 * drive, or in a folder that does not exist yet. A model reads few files.
 */
const POLL_MS = 500;

interface Seen {
  readonly stamp: string;
  /** Absent until the file has been read. */
  bytes?: Uint8Array;
}

/** The data files of one model. Each is read once, and `onChange` is called when one of them has changed. */
export class DataFolder implements DataSource {
  private readonly seen = new Map<string, Seen>();
  private readonly poll: NodeJS.Timeout;

  constructor(
    private readonly folder: string,
    onChange: () => void,
  ) {
    this.poll = setInterval(() => this.forgetChanged() && onChange(), POLL_MS).unref();
  }

  readonly read = (name: string): Uint8Array => {
    const stamp = this.stampOf(name);
    const known = this.seen.get(name);
    const file = known?.stamp === stamp ? known : { stamp };
    this.seen.set(name, file);
    return (file.bytes ??= dataReader(this.folder)(name));
  };

  list(subfolder: string): string[] {
    try {
      const entries = readdirSync(dataPath(this.folder, subfolder), { withFileTypes: true });
      return entries.map((entry) => (entry.isDirectory() ? `${entry.name}/` : entry.name));
    } catch {
      // A path that is being typed seldom names a folder.
      return [];
    }
  }

  /** Some of them may be read only by the thread that expands a costly model. */
  watchOnly(names: readonly string[]): void {
    for (const name of this.seen.keys()) if (!names.includes(name)) this.seen.delete(name);
    for (const name of names) if (!this.seen.has(name)) this.seen.set(name, { stamp: this.stampOf(name) });
  }

  close(): void {
    clearInterval(this.poll);
  }

  private forgetChanged(): boolean {
    const changed = [...this.seen].filter(([name, { stamp }]) => stamp !== this.stampOf(name));
    for (const [name] of changed) this.seen.delete(name);
    return changed.length > 0;
  }

  private stampOf(name: string): string {
    return stampOf(dataPath(this.folder, name));
  }
}
