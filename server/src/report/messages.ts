import type { Language } from "../model/exploration";
import type { Diagnostic } from "../model/model";
import type { Options } from "../model/options";
import type { BoundStep, IterationRow, SweepRow } from "../model/result";
import type { ParamValues, TradeOff, Report } from "./report";

export type RunKind = "solve" | "compare" | "sweep";

/** From the editor to the page. A run is `started`, then any rows, then `report`, `invalid`, `crashed` or `stopped`. */
export type HostMessage =
  | { type: "started"; kind: RunKind; file: string }
  | { type: "progress"; text: string }
  | { type: "rows"; method: Options["method"]; rows: IterationRow[] }
  | { type: "sweepRows"; rows: SweepRow[] }
  /** The steps of a global search since the last such message. */
  | { type: "bounds"; steps: BoundStep[] }
  /** The answer to `vary`, with all its rows so far. It is no part of a run. */
  | ({ type: "tradeOff" } & TradeOff)
  | { type: "report"; report: Report }
  | { type: "invalid"; file: string; diagnostics: Diagnostic[] }
  | { type: "crashed"; message: string }
  /** The run ended with nothing to show. */
  | { type: "stopped" }
  /** Whether the model has been edited since the report was made. A new report is taken to be fresh. */
  | { type: "stale"; stale: boolean }
  /** The page keeps this in its saved state as `model`, for the editor to restore the panel from. */
  | { type: "identify"; model: string };

/** From the page to the editor. */
export type PageMessage =
  /** The page has loaded and knows nothing yet. */
  | { type: "ready" }
  | { type: "run"; kind: RunKind }
  /** A solve with the sliders' values, from the last answer. A draft is for the middle of a drag, and has no proofs. */
  | { type: "solve"; set: ParamValues; choice?: Partial<Options>; isDraft?: boolean }
  /** Puts the values into the model's text. */
  | { type: "writeParams"; set: ParamValues }
  /** Solves along the range of a slider. */
  | { type: "vary"; name: string; set: ParamValues }
  | { type: "exportCode"; language: Language }
  | { type: "cancel" }
  | { type: "reveal"; line: number; column: number }
  | { type: "useAsStart" }
  | { type: "copy"; text: string }
  /** `name` is a file name to suggest, with its extension. */
  | { type: "save"; name: string; text: string }
  | { type: "saveHtml"; name: string };
