import type { RunUpdate } from "./protocol";

/** Often enough to look live. A run that is over sooner sends only its report. */
const LEAST_PAUSE_MS = 250;

/** The pause is at least this many times as long as the last batch took, which leaves a slow window free for typing. */
const PAUSE_PER_EFFORT = 4;

/** Live rows scroll past, so only the latest are worth sending. The report holds them all. */
const MOST_ROWS = 100;

/** Gathers a run's updates, and sends them no faster than the editor takes them in. */
export class UpdateBatcher {
  private rows: Exclude<RunUpdate, { type: "progress" }>[] = [];
  private progress?: RunUpdate;
  private pauseMs = LEAST_PAUSE_MS;
  /** It stays set until its batch has been taken in. */
  private timer?: NodeJS.Timeout;

  constructor(private readonly send: (updates: RunUpdate[]) => Promise<unknown>) {}

  add(update: RunUpdate): void {
    const last = this.rows.at(-1);
    if (update.type === "progress") this.progress = update;
    else if (update.type === "rows" && last?.type === "rows" && last.method === update.method)
      last.rows = [...last.rows, ...update.rows].slice(-MOST_ROWS);
    else if (update.type === "bounds" && last?.type === "bounds") last.steps.push(...update.steps);
    else this.rows.push(update);
    this.schedule();
  }

  discard(): void {
    clearTimeout(this.timer);
    this.take();
  }

  private schedule(): void {
    if (this.progress || this.rows.length > 0) this.timer ??= setTimeout(() => this.flush(), this.pauseMs);
  }

  private take(): RunUpdate[] {
    const updates = this.progress ? [...this.rows, this.progress] : this.rows;
    this.progress = undefined;
    this.rows = [];
    return updates;
  }

  private async flush(): Promise<void> {
    const began = Date.now();
    // A batch that is lost costs nothing but a glimpse of the run.
    await this.send(this.take()).catch(() => {});
    this.pauseMs = Math.max(LEAST_PAUSE_MS, PAUSE_PER_EFFORT * (Date.now() - began));
    this.timer = undefined;
    this.schedule();
  }
}
