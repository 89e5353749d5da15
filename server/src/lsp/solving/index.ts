import { join } from "node:path";
import type { CancellationToken, Connection, TextDocuments } from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";
import type { Workspace } from "../workspace";
import { UpdateBatcher } from "./batch";
import { WorkerPool, type RunningJob } from "./pool";
import { SOLVING, type RunOutcome, type RunParams, type RunUpdates, type StartParams } from "./protocol";

/** Answers the requests of protocol.ts in worker threads, so that editing stays responsive. */
export function registerSolving(
  connection: Connection,
  documents: TextDocuments<TextDocument>,
  workspace: Workspace,
): void {
  const pool = new WorkerPool(join(__dirname, "worker.js"));
  const newestRuns = new Map<string, RunningJob<RunOutcome>>();

  async function run(params: RunParams, token: CancellationToken): Promise<RunOutcome> {
    const { id, uri } = params;
    const batcher = new UpdateBatcher((updates) =>
      connection.sendRequest(SOLVING.updates, { id, updates } satisfies RunUpdates),
    );
    // Waiting for the older run to give way lets this one have its warm thread.
    const older = newestRuns.get(uri);
    older?.stop("nothing");
    const job = { ...params, task: "run", access: workspace.dataAccess(uri) } as const;
    const running = pool.start(job, (update) => batcher.add(update), older?.outcome);
    newestRuns.set(uri, running);
    // A token that is cancelled already never fires.
    if (token.isCancellationRequested) running.stop("bestPoint");
    token.onCancellationRequested(() => running.stop("bestPoint"));

    const outcome = await running.outcome;
    batcher.discard();
    if (newestRuns.get(uri) !== running) return { type: "stopped" };
    newestRuns.delete(uri);
    return outcome;
  }

  connection.onNotification(SOLVING.prepare, () => pool.prepare());
  connection.onRequest(SOLVING.run, run);
  connection.onRequest(SOLVING.start, (params: StartParams) => {
    return pool.start({ ...params, task: "start", access: workspace.dataAccess(params.uri) }).outcome;
  });
  documents.onDidClose(({ document }) => newestRuns.get(document.uri)?.stop("nothing"));
}
