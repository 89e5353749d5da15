import type { Language, VaryRow } from "../../model/exploration";
import type { Diagnostic } from "../../model/model";
import type { Options } from "../../model/options";
import type { Result } from "../../model/result";
import type { InlineSummary } from "../../report/inline";
import type { HostMessage, RunKind } from "../../report/messages";
import type { ParamValues, Report } from "../../report/report";

/** The messages that the VS Code client and the server add to LSP. They are private to the two. */
export const SOLVING = {
  /** Notification: a run is likely, so have a worker ready. */
  prepare: "sip/prepare",
  /** Request: RunParams to RunOutcome. Cancelling it brings back the best point; a newer run of the model stops it. */
  run: "sip/run",
  /** Request from the server: RunUpdates. The next is sent only after the answer. */
  updates: "sip/runUpdates",
  /** Request: VaryParams to VaryOutcome. It sends updates as a run does, and goes on beside one. */
  vary: "sip/vary",
  /** Request: StartParams to EditOutcome. */
  start: "sip/startEdits",
  /** Request: ParamEditParams to EditOutcome. */
  params: "sip/paramEdits",
  /** Request: CodeParams to CodeOutcome. */
  code: "sip/code",
} as const;

/** The text travels with each request, so that an answer belongs to exactly the text that the client knows. */
export interface ModelText {
  uri: string;
  text: string;
}

export interface RunParams extends ModelText {
  /** Tells this run's updates from another's. */
  id: number;
  kind: RunKind;
  /** The model's name, as shown to the reader. */
  file: string;
  /** The file's own options beat these. */
  settings: Partial<Options>;
  /** These beat the file's. */
  choice: Partial<Options>;
  /** The values of the sliders that were moved. */
  set?: ParamValues;
  /** An earlier answer to start from. */
  start?: Result["variables"];
  /** For the middle of a drag: one local solve without proofs, and only its pictures. */
  isDraft?: boolean;
}

export interface VaryParams extends ModelText, Pick<RunParams, "id" | "settings"> {
  /** That of a slider. */
  name: string;
  set: ParamValues;
}

type MessageOf<Type> = Extract<HostMessage, { type: Type }>;

export type RunUpdate =
  MessageOf<"progress" | "rows" | "sweepRows" | "bounds"> | { type: "varyRows"; rows: VaryRow[] };

export interface RunUpdates {
  id: number;
  updates: RunUpdate[];
}

/** A job that ended without an answer. */
export type Interruption = MessageOf<"crashed" | "stopped">;

export type RunOutcome = FinishedRun | MessageOf<"invalid"> | Interruption;

export interface FinishedRun {
  type: "report";
  report: Report;
  /** A sweep or a draft has none. */
  solution?: Solution;
  dataFiles: DataFileRead[];
}

export interface DataFileRead {
  path: string;
  /** How the file stood when the run read it. */
  stamp: string;
}

export interface Solution extends InlineSummary {
  variables: Result["variables"];
}

export interface ParamEditParams extends ModelText {
  set: ParamValues;
}

export interface CodeParams extends ParamEditParams, Pick<RunParams, "file"> {
  /** That of the text with these values. */
  result: Result;
  language: Language;
}

export interface StartParams extends ModelText {
  variables: Result["variables"];
}

/** Offsets count UTF-16 units, and the end is exclusive. */
export interface OffsetEdit {
  start: number;
  end: number;
  text: string;
}

export interface Refusal {
  type: "refused";
  message: string;
}

export type EditOutcome = { type: "edits"; edits: OffsetEdit[] } | Refusal | Interruption;
export type VaryOutcome = { type: "varied"; rows: VaryRow[] } | Refusal | Interruption;
export type CodeOutcome = { type: "code"; code: string; omissions: Diagnostic[] } | Refusal | Interruption;
