import { join } from "node:path";
import type { CancellationToken, Connection, TextDocuments } from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";
import type { Workspace } from "../workspace";
import { UpdateBatcher } from "./batch";
import type { Job, OutcomeOf } from "./job";
import { WorkerPool, type RunningJob } from "./pool";
import { SOLVING, type ModelText, type RunUpdates } from "./protocol";

/** Those that may take long. A model has one of each kind at a time. */
type LongJob = Extract<Job, { id: number }>;

/** Answers the requests of protocol.ts in worker threads, so that editing stays responsive. */
export function registerSolving(
  connection: Connection,
  documents: TextDocuments<TextDocument>,
  workspace: Workspace,
): void {
  const pool = new WorkerPool(join(__dirname, "worker.js"));
  const newest = {
    run: new Map<string, RunningJob<OutcomeOf<Job>>>(),
    vary: new Map<string, RunningJob<OutcomeOf<Job>>>(),
  };

  async function follow(job: LongJob, token: CancellationToken): Promise<OutcomeOf<Job>> {
    const { id, uri, task } = job;
    const batcher = new UpdateBatcher((updates) =>
      connection.sendRequest(SOLVING.updates, { id, updates } satisfies RunUpdates),
    );
    // Waiting for the older job to give way lets this one have its warm thread.
    const older = newest[task].get(uri);
    older?.stop("nothing");
    const running = pool.start(job, (update) => batcher.add(update), older?.outcome);
    newest[task].set(uri, running);
    // A token that is cancelled already never fires.
    if (token.isCancellationRequested) running.stop("bestPoint");
    token.onCancellationRequested(() => running.stop("bestPoint"));

    const outcome = await running.outcome;
    // The outcome supersedes whatever has not been sent yet.
    batcher.discard();
    if (newest[task].get(uri) === running) newest[task].delete(uri);
    return outcome;
  }

  connection.onNotification(SOLVING.prepare, () => pool.prepare());
  for (const task of ["run", "vary", "start", "params", "code"] as const)
    connection.onRequest(SOLVING[task], (params: ModelText, token: CancellationToken) => {
      const job = { ...params, task, access: workspace.dataAccess(params.uri) } as Job;
      return job.task === "run" || job.task === "vary" ? follow(job, token) : pool.start(job).outcome;
    });
  documents.onDidClose(({ document }) => {
    for (const jobs of Object.values(newest)) jobs.get(document.uri)?.stop("nothing");
  });
}
