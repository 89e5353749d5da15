// A command runs in a worker because a solve is synchronous: only an idle main thread can hear Ctrl-C.
import { join } from "node:path";
import { Worker } from "node:worker_threads";
import { checkFileSize, FileError } from "../io";
import { CallError, STANDARD_INPUT, type Command, type Job, type WorkerMessage } from "./protocol";
import { Terminal } from "./terminal";

/** `npx` and `npm run` pass Ctrl-C on, so one press can arrive twice within this time. */
const ECHO_MS = 300;

/** After its reader has gone, a solve has this long to finish, so that a quick one keeps its exit status. */
const CLOSED_PIPE_GRACE_MS = 1000;

/** Only a large model grows the heap this far. With less room for young objects it spends a quarter of its time on garbage. */
const HEAP = { maxYoungGenerationSizeMb: 192, maxOldGenerationSizeMb: 8192 };

/** Until it is given a job, the worker does not keep the process alive. */
export function startWorker(): Worker {
  const worker = new Worker(join(__dirname, "cli-loader.js"), { resourceLimits: HEAP });
  worker.unref();
  return worker;
}

/** Runs the command to its end and gives the exit status. */
export async function supervise(
  worker: Worker,
  command: Command,
  outputClosed: Promise<void>,
): Promise<number> {
  const input = command.files.includes(STANDARD_INPUT) ? await readStandardInput() : undefined;
  const cancelled = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
  const cancel = () => Atomics.store(cancelled, 0, 1);
  const terminal = new Terminal();
  onInterrupt(() => {
    cancel();
    terminal.progress("Stopping. Press Ctrl-C again to quit at once.");
  });
  if (onlyPrints(command)) void outputClosed.then(() => setTimeout(cancel, CLOSED_PIPE_GRACE_MS).unref());
  try {
    return await runJob(worker, { command, input, colours: terminal.hasColours, cancelled }, terminal);
  } finally {
    terminal.close();
  }
}

function onlyPrints(command: Command): boolean {
  return "options" in command && !("report" in command && command.report !== undefined);
}

function runJob(worker: Worker, job: Job, terminal: Terminal): Promise<number> {
  worker.ref();
  worker.postMessage(job);
  return new Promise((resolve, reject) => {
    worker
      .on("message", (message: WorkerMessage) => {
        if (message.kind === "exit") resolve(message.status);
        else if (message.kind === "progress") terminal.progress(message.text);
        else terminal.write(message.kind, message.data);
      })
      .on("error", (error: NodeJS.ErrnoException) => {
        const isOutOfMemory = error.code === "ERR_WORKER_OUT_OF_MEMORY";
        reject(isOutOfMemory ? new CallError("the model needs more memory than Node allows") : error);
      });
  });
}

/** The first Ctrl-C asks; a second ends the process as the signal ordinarily does. */
function onInterrupt(askToStop: () => void): void {
  process.on("SIGINT", function listener() {
    askToStop();
    setTimeout(() => process.off("SIGINT", listener), ECHO_MS).unref();
  });
}

async function readStandardInput(): Promise<Uint8Array> {
  if (process.stdin.isTTY) process.stderr.write("Type the model, then Ctrl-D (Ctrl-Z on Windows).\n");
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    for await (const chunk of process.stdin as AsyncIterable<Buffer>) {
      chunks.push(chunk);
      checkFileSize((size += chunk.length));
    }
  } catch (error) {
    // Input that is too large goes on to the worker, which refuses it as it does a file.
    if (!(error instanceof FileError))
      throw new CallError(`cannot read the input: ${(error as Error).message}`);
  }
  return Buffer.concat(chunks);
}
