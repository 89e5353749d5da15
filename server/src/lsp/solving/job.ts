import type { DataAccess } from "../data-access";
import type {
  CodeOutcome,
  CodeParams,
  EditOutcome,
  ParamEditParams,
  RunOutcome,
  RunParams,
} from "./protocol";
import type { RunUpdate, StartParams, VaryOutcome, VaryParams } from "./protocol";

/** What each task is given, and what it answers. The names are those of SOLVING. */
export interface Tasks {
  run: [RunParams, RunOutcome];
  vary: [VaryParams, VaryOutcome];
  start: [StartParams, EditOutcome];
  params: [ParamEditParams, EditOutcome];
  code: [CodeParams, CodeOutcome];
}

export type Job = { [Task in keyof Tasks]: Tasks[Task][0] & { task: Task; access: DataAccess } }[keyof Tasks];

export type OutcomeOf<J extends Job> = Tasks[J["task"]][1];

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
