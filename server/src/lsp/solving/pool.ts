import { Worker } from "node:worker_threads";
import { WISH, type FromWorker, type Job, type OutcomeOf, type ToWorker, type WorkerData } from "./job";
import type { Interruption, RunUpdate } from "./protocol";

/** Past this a worker ends alone, where the whole server would otherwise. */
const MAX_HEAP_MB = 4096;
/** With less, a large model spends a quarter of its time on garbage. */
const YOUNG_HEAP_MB = 192;

/** How long a job may take to heed a wish before its thread is ended. Returning the best point takes some work. */
const PATIENCE_MS = { bestPoint: 10_000, nothing: 1000 };

export interface RunningJob<Outcome> {
  /** Never rejects. */
  readonly outcome: Promise<Outcome | Interruption>;
  stop(wanted: keyof typeof PATIENCE_MS): void;
}

/** Gives each job a thread of its own, and keeps one between jobs, because compiled code is many times faster. */
export class WorkerPool {
  private idle?: Worker;

  constructor(
    private readonly script: string,
    private readonly patienceMs = PATIENCE_MS,
  ) {}

  prepare(): void {
    this.idle ??= this.spawn({ warmUp: true });
  }

  /** The job begins once `after` has settled. */
  start<J extends Job>(
    job: J,
    onUpdate: (update: RunUpdate) => void = () => {},
    after?: Promise<unknown>,
  ): RunningJob<OutcomeOf<J>> {
    const wish = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
    let worker: Worker | undefined;
    const outcome = Promise.resolve(after).then(async () => {
      if (wish[0] === WISH.nothing) return { type: "stopped" } as const;
      worker = this.acquire();
      const ending = await perform(worker, { job, wish }, onUpdate);
      if (ending.alive && worker) this.release(worker);
      else this.prepare();
      worker = undefined;
      return ending.outcome as OutcomeOf<J>;
    });
    const terminate = () => {
      void worker?.terminate();
      worker = undefined;
    };
    const stop = (wanted: keyof typeof PATIENCE_MS) => {
      Atomics.store(wish, 0, Math.max(wish[0], WISH[wanted]));
      setTimeout(terminate, this.patienceMs[wanted]).unref();
    };
    return { outcome, stop };
  }

  private acquire(): Worker {
    const worker = this.idle ?? this.spawn({ warmUp: false });
    this.idle = undefined;
    return worker;
  }

  private release(worker: Worker): void {
    if (this.idle) void worker.terminate();
    else this.idle = worker;
  }

  private spawn(workerData: WorkerData): Worker {
    const worker = new Worker(this.script, {
      workerData,
      resourceLimits: { maxOldGenerationSizeMb: MAX_HEAP_MB, maxYoungGenerationSizeMb: YOUNG_HEAP_MB },
    });
    const forget = () => {
      if (this.idle === worker) this.idle = undefined;
    };
    worker.on("error", forget).on("exit", forget).unref();
    return worker;
  }
}

interface Ending {
  outcome: OutcomeOf<Job>;
  /** Whether the thread can take another job. */
  alive: boolean;
}

function perform(worker: Worker, order: ToWorker, onUpdate: (update: RunUpdate) => void): Promise<Ending> {
  return new Promise((resolve) => {
    const end = (ending: Ending) => {
      worker.off("message", onMessage).off("error", onError).off("exit", onExit);
      resolve(ending);
    };
    const onMessage = (message: FromWorker) => {
      if ("update" in message) onUpdate(message.update);
      else end({ outcome: message.outcome, alive: true });
    };
    const onError = (error: Error) => {
      console.error(error);
      end({ outcome: crash(error), alive: false });
    };
    const onExit = () => {
      const asked = order.wish[0] !== WISH.finish;
      end({ outcome: asked ? { type: "stopped" } : crash(new Error("its thread ended")), alive: false });
    };
    worker.on("message", onMessage).on("error", onError).on("exit", onExit).postMessage(order);
  });
}

function crash(error: NodeJS.ErrnoException): Interruption {
  const message =
    error.code === "ERR_WORKER_OUT_OF_MEMORY"
      ? "The solver ran out of memory and was restarted. Try a smaller q, or fewer variables."
      : `The solver crashed (${error.message}) and was restarted. Your model is unchanged.`;
  return { type: "crashed", message };
}
