// What passes between the main thread, which has the terminal, and the worker, which runs the command.
import type { ModelOptions } from "../library/types";
import type { Language } from "../model/exploration";
import type { Slider } from "../model/model";
import type { Options } from "../model/options";

export const EXIT = { success: 0, unsuccessful: 1, badCall: 2, interrupted: 130 } as const;

export const STANDARD_INPUT = "-";

export interface ModelCommand {
  files: string[];
  set?: ModelOptions["set"];
}

export interface SolveCommand extends ModelCommand {
  name: "solve";
  options: Partial<Options>;
  json: boolean;
  report?: string;
}

export interface SweepCommand extends ModelCommand {
  name: "sweep";
  options: Partial<Omit<Options, "q">> & { q?: number[] };
  json: boolean;
}

/** With neither values nor a range, the param runs along its slider's range. */
export interface Variation {
  name: string;
  values?: number[];
  range?: Pick<Slider, "low" | "high" | "isWhole">;
}

export interface VaryCommand extends Omit<SolveCommand, "name"> {
  name: "vary";
  over: Variation;
  steps?: number;
}

export interface ExportCommand extends ModelCommand {
  name: "export";
  options: Partial<Options>;
  to: Language;
}

export interface CheckCommand extends ModelCommand {
  name: "check";
}

export interface FormatCommand {
  name: "format";
  files: string[];
  check: boolean;
}

export type Command =
  SolveCommand | SweepCommand | VaryCommand | ExportCommand | CheckCommand | FormatCommand;

export interface Job {
  command: Command;
  /** All of standard input, where a file is `-`. */
  input?: Uint8Array;
  /** Whether standard error shows colours. */
  colours: boolean;
  /** Shared memory: its one entry turns 1 when the worker is to stop. */
  cancelled: Int32Array;
}

export type WorkerMessage =
  | { kind: "stdout" | "stderr"; data: string | Uint8Array }
  | { kind: "progress"; text: string }
  /** `cache` is given only to the build, which asks the loader for it. */
  | { kind: "exit"; status: number; cache?: Uint8Array };

/** A fault of the call, not of the model. It is shown as `sip: MESSAGE`. */
export class CallError extends Error {}
