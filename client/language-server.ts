import { CancellationTokenSource, commands, workspace, type Disposable, type Uri } from "vscode";
import { State, type LanguageClient } from "vscode-languageclient/node";
import { SOLVING } from "../server/src/lsp/solving/protocol";
import type { CodeOutcome, CodeParams, EditOutcome, Interruption } from "../server/src/lsp/solving/protocol";
import type { ParamEditParams, RunOutcome, RunParams, RunUpdate } from "../server/src/lsp/solving/protocol";
import type { RunUpdates, StartParams, VaryOutcome, VaryParams } from "../server/src/lsp/solving/protocol";
import type { Solver } from "./model-state";
import { showingErrors } from "./notices";
import { ServerProcess } from "./server-process";

/** The requests that the language server adds to LSP. */
export class LanguageServer implements Solver {
  private readonly process: ServerProcess;
  private readonly trustListener: Disposable;
  private readonly listeners = new Map<number, (update: RunUpdate) => void>();
  private runs = 0;

  constructor(extensionUri: Uri) {
    this.process = new ServerProcess(extensionUri, (client) => this.equip(client));
    // The server learns of trust only as it starts.
    this.trustListener = workspace.onDidGrantWorkspaceTrust(showingErrors(() => this.restart()));
  }

  async restart(): Promise<void> {
    await this.process.restart();
  }

  stop(): Promise<void> {
    this.trustListener.dispose();
    return this.process.stop();
  }

  run(params: Omit<RunParams, "id">, onUpdate: (update: RunUpdate) => void, cancel: AbortSignal) {
    return this.follow<RunOutcome>(SOLVING.run, params, onUpdate, cancel);
  }

  vary(params: Omit<VaryParams, "id">, onUpdate: (update: RunUpdate) => void, cancel: AbortSignal) {
    return this.follow<VaryOutcome>(SOLVING.vary, params, onUpdate, cancel);
  }

  startEdits(params: StartParams): Promise<EditOutcome> {
    return this.ask(SOLVING.start, params);
  }

  paramEdits(params: ParamEditParams): Promise<EditOutcome> {
    return this.ask(SOLVING.params, params);
  }

  code(params: CodeParams): Promise<CodeOutcome> {
    return this.ask(SOLVING.code, params);
  }

  private async follow<Outcome>(
    method: string,
    params: object,
    onUpdate: (update: RunUpdate) => void,
    cancel: AbortSignal,
  ) {
    const id = ++this.runs;
    const cancellation = new CancellationTokenSource();
    cancel.addEventListener("abort", () => cancellation.cancel());
    this.listeners.set(id, onUpdate);
    try {
      const client = await this.process.running();
      return await client.sendRequest<Outcome>(method, { ...params, id }, cancellation.token);
    } catch (error) {
      return cancel.aborted ? ({ type: "stopped" } as const) : unanswered(error);
    } finally {
      this.listeners.delete(id);
      cancellation.dispose();
    }
  }

  private ask<Outcome>(method: string, params: object): Promise<Outcome | Interruption> {
    return this.process
      .running()
      .then((client) => client.sendRequest<Outcome>(method, params))
      .catch(unanswered);
  }

  private equip(client: LanguageClient): void {
    client.onRequest(SOLVING.updates, async ({ id, updates }: RunUpdates) => {
      for (const update of updates) this.listeners.get(id)?.(update);
      // The window does what it is asked in order, so by its answer it has dealt with these.
      await commands.executeCommand("noop");
    });
    client.onDidChangeState(({ newState }) => {
      // Without this hint, the first run is only slower.
      if (newState === State.Running) client.sendNotification(SOLVING.prepare).catch(() => {});
    });
  }
}

function unanswered(error: unknown): Interruption {
  const reason = error instanceof Error ? error.message : String(error);
  return { type: "crashed", message: `The language server did not answer (${reason}). Try again.` };
}
