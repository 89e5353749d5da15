import type { DataAccess } from "../data-access";
import type { RunOutcome, RunParams, RunUpdate, StartOutcome, StartParams } from "./protocol";

export type Job = { access: DataAccess } & (
  ({ task: "run" } & RunParams) | ({ task: "start" } & StartParams)
);

export type OutcomeOf<J extends Job> = J extends { task: "run" } ? RunOutcome : StartOutcome;

/** A busy thread reads no messages, so what is wanted of its job lies in shared memory. */
export const WISH = { finish: 0, bestPoint: 1, nothing: 2 } as const;

export interface ToWorker {
  job: Job;
  /** Its one entry is a WISH. */
  wish: Int32Array;
}

export type FromWorker = { update: RunUpdate } | { outcome: OutcomeOf<Job> };

export interface WorkerData {
  /** Whether to use the time before the first job to compile the code. */
  warmUp: boolean;
}
