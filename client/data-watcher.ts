import { stampOf } from "../server/src/io";
import type { DataFileRead } from "../server/src/lsp/solving/protocol";

const POLL_MS = 500;

/**
 * Watches a model's few data files by polling, which also works outside the workspace and on network drives. It
 * compares each with what the run read, since the file may have changed before the watch began.
 */
export class DataWatcher {
  private files: readonly DataFileRead[] = [];
  private stamps: string[] = [];
  private poll?: NodeJS.Timeout;

  constructor(private readonly onChange: () => void) {}

  watch(files: readonly DataFileRead[]): void {
    if (files === this.files) return;
    this.files = files;
    this.stamps = files.map(({ stamp }) => stamp);
    clearInterval(this.poll);
    if (files.length > 0) this.poll = setInterval(() => this.compare(), POLL_MS).unref();
  }

  dispose(): void {
    this.watch([]);
  }

  private compare(): void {
    const before = this.stamps;
    this.stamps = this.files.map(({ path }) => stampOf(path));
    if (this.stamps.some((stamp, k) => stamp !== before[k])) this.onChange();
  }
}
