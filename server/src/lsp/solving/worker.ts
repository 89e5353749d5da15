// The entry of the thread that analyses, solves and builds reports. An exception ends it, and the pool reports that.
import { parentPort, workerData } from "node:worker_threads";
import { readerOf } from "../data-access";
import { exportedCode, paramEdits, performVary } from "./exploring";
import { WISH, type FromWorker, type Job, type OutcomeOf, type ToWorker, type WorkerData } from "./job";
import { performRun, type RunContext } from "./run";
import { startEdits } from "./start-edits";

/** Small, but it passes through the code that most runs need. */
const WARM_UP_MODEL = `
  var c[0..2]
  var top in [0, 9] start 1
  minimize top^2 + max(abs(sum(c[k] * t^k for k in 0..2) - sin(3*t)) for t in [0, 1])
  subject to
    cap: c[0] + c[1]*t <= top for t in [0, 1]`;

function post(message: FromWorker): void {
  parentPort?.postMessage(message);
}

function perform(job: Job, wish: Int32Array): OutcomeOf<Job> {
  const readFile = readerOf(job.access);
  const context: RunContext = {
    readFile,
    send: (update) => post({ update }),
    isCancelled: () => Atomics.load(wish, 0) !== WISH.finish,
    isAbandoned: () => Atomics.load(wish, 0) === WISH.nothing,
  };
  switch (job.task) {
    case "run":
      return performRun({ ...job, dataFolder: job.access.folder }, context);
    case "vary":
      return performVary(job, context);
    case "start":
      return startEdits(job.text, job.variables, readFile);
    case "params":
      return paramEdits(job, readFile);
    case "code":
      return exportedCode(job, readFile);
  }
}

function warmUp(): void {
  const context: RunContext = { send: () => {}, isCancelled: () => false, isAbandoned: () => false };
  performRun({ kind: "solve", file: "", text: WARM_UP_MODEL, settings: {}, choice: {} }, context);
}

if ((workerData as WorkerData).warmUp) warmUp();
parentPort?.on("message", ({ job, wish }: ToWorker) => post({ outcome: perform(job, wish) }));
