import { check } from "./commands/check";
import { exportCode } from "./commands/export";
import { format } from "./commands/format";
import { solve } from "./commands/solve";
import { sweep } from "./commands/sweep";
import { vary } from "./commands/vary";
import { Context } from "./context";
import type { Job, WorkerMessage } from "./protocol";

/** Runs the job's command and gives its exit status. */
export function work(job: Job, send: (message: WorkerMessage) => void): number | Promise<number> {
  const { command } = job;
  const context = new Context(job, send);
  switch (command.name) {
    case "solve":
      return solve(command, context);
    case "sweep":
      return sweep(command, context);
    case "vary":
      return vary(command, context);
    case "export":
      return exportCode(command, context);
    case "check":
      return check(command, context);
    case "format":
      return format(command, context);
  }
}
