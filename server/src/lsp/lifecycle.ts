import { ErrorCodes, Message, ResponseError } from "vscode-languageserver";
import type { Connection, MessageStrategy } from "vscode-languageserver";

/** A request that comes at the wrong time is passed on under this name, since only a handler can answer it. */
const UNTIMELY = "sip/untimely";

/** LSP's order of things: `initialize` first and once, and nothing but `exit` after `shutdown`. */
export class Lifecycle implements MessageStrategy {
  private phase: "new" | "running" | "shut down" = "new";

  readonly handleMessage: MessageStrategy["handleMessage"] = (message, next) => {
    if (Message.isNotification(message))
      return this.phase === "running" || message.method === "exit" ? next(message) : undefined;
    if (!Message.isRequest(message)) return next(message);
    if (this.phase !== (message.method === "initialize" ? "new" : "running")) {
      const untimely = { ...message, method: UNTIMELY };
      return next(untimely);
    }
    this.phase = message.method === "shutdown" ? "shut down" : "running";
    return next(message);
  };

  refuseUntimelyRequests(connection: Connection): void {
    connection.onRequest(UNTIMELY, () =>
      this.phase === "new"
        ? new ResponseError(ErrorCodes.ServerNotInitialized, "The server has not been initialized.")
        : new ResponseError(ErrorCodes.InvalidRequest, `The server is already ${this.phase}.`),
    );
  }
}
