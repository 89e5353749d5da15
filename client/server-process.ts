import { Uri, window, workspace } from "vscode";
import { CloseAction, ErrorAction, LanguageClient, State, TransportKind } from "vscode-languageclient/node";
import type { ErrorHandler } from "vscode-languageclient/node";

/** After this many crashes within this time, the server stays down until it is asked for. */
const MOST_CRASHES = 5;
const CRASH_WINDOW_MS = 180_000;

/**
 * The language server's process. A client whose start has failed can never start again, and one that is starting
 * cannot be stopped. So each start has a client of its own, and starts and stops wait for each other.
 */
export class ServerProcess {
  private readonly log = window.createOutputChannel("SIP Studio", { log: true });
  private client?: LanguageClient;
  /** Never rejects. */
  private queue: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly extensionUri: Uri,
    private readonly equip: (client: LanguageClient) => void,
  ) {}

  /** Starts the server if it is down. */
  running(): Promise<LanguageClient> {
    return this.inTurn(async () => {
      await this.settled();
      return this.client?.isRunning() ? this.client : this.replace();
    });
  }

  restart(): Promise<LanguageClient> {
    return this.inTurn(() => this.replace());
  }

  stop(): Promise<void> {
    return this.inTurn(() => this.end());
  }

  private inTurn<T>(step: () => Promise<T>): Promise<T> {
    const outcome = this.queue.then(step);
    this.queue = outcome.catch(() => {});
    return outcome;
  }

  /** After a crash, a client starts the server again by itself. */
  private async settled(): Promise<void> {
    if (this.client?.state === State.Starting) await this.client.start().catch(() => {});
  }

  private async end(): Promise<void> {
    await this.settled();
    // The client ends a process that does not answer, and logs it.
    await this.client?.dispose().catch(() => {});
    this.client = undefined;
  }

  private async replace(): Promise<LanguageClient> {
    await this.end();
    const module = Uri.joinPath(this.extensionUri, "dist", "server.js").fsPath;
    const client = new LanguageClient(
      "sip",
      "SIP Studio",
      { module, transport: TransportKind.ipc },
      {
        documentSelector: [{ language: "sip" }],
        initializationOptions: () => ({ trusted: workspace.isTrusted }),
        outputChannel: this.log,
        errorHandler: restartingAfterCrashes(),
      },
    );
    this.equip((this.client = client));
    await client.start();
    return client;
  }
}

function restartingAfterCrashes(): ErrorHandler {
  let crashes: number[] = [];
  return {
    error: () => ({ action: ErrorAction.Continue, handled: true }),
    closed() {
      crashes = [...crashes.filter((time) => Date.now() - time < CRASH_WINDOW_MS), Date.now()];
      if (crashes.length < MOST_CRASHES) return { action: CloseAction.Restart, handled: true };
      const message = `The SIP server has crashed ${MOST_CRASHES} times. Run "SIP: Restart Server" to start it again.`;
      return { action: CloseAction.DoNotRestart, message };
    },
  };
}
