import type { VaryRow } from "../model/exploration";
import type { Slider, VariableBlock } from "../model/model";
import type { Options } from "../model/options";
import type { Result, SweepRow } from "../model/result";
import type { Chart, Figure } from "./charts/chart";
import type { PackedLists } from "./packing";

/** All that the page shows of a run. Plain data that survives JSON. */
export type Report = SolveReport | Comparison | SweepReport | VaryReport;

/** Params by name, where they differ from the model's text. */
export type ParamValues = Record<string, number>;

interface ReportOnModel {
  /** The model's name, as shown to the reader. */
  file: string;
  mathematics: Formula[];
}

export interface SolveReport extends ReportOnModel {
  kind: "solve";
  /** Where there is `packed`, it lacks its two long lists: see `wholeResult`. */
  result: Result;
  packed?: PackedLists;
  /** The numbers that overrode params for this run. */
  set: ParamValues;
  /** Made in the middle of a drag: it has no proofs, no replay and no mathematics. */
  isDraft?: boolean;
  /** Variables up to this size are rounding noise. */
  noise: number;
  outline: Outline;
  /** The main figure comes first. */
  figures: Figure[];
  /** The number of statements left undrawn, to keep the report small. */
  undrawn: number;
  replay: Replay;
}

export interface Comparison extends ReportOnModel {
  kind: "compare";
  results: Result[];
  /** One per result, as in a `SolveReport`. */
  packed: (PackedLists | null)[];
  noises: number[];
  outline: Outline;
}

export interface SweepReport extends ReportOnModel {
  kind: "sweep";
  options: Options;
  rows: SweepRow[];
  /** The optimum on the continuum, against which each grid's error is measured. */
  optimum: number | null;
}

/** The optimum against one param. */
export interface TradeOff {
  name: string;
  /** What overrode the other params. */
  set: ParamValues;
  rows: VaryRow[];
  isDone: boolean;
}

export interface VaryReport extends ReportOnModel {
  kind: "vary";
  tradeOff: TradeOff;
}

/** What a result does not say about its model. */
export interface Outline {
  sense: "minimize" | "maximize";
  objectiveLine: number;
  variables: VariableOutline[];
  /** The items of the `show` statements. */
  shown: VariableOutline[];
  sliders: SliderOutline[];
}

export interface SliderOutline extends Omit<Slider, "place" | "valuePlace"> {
  line: number;
}

export interface VariableOutline extends Pick<VariableBlock, "name" | "ranges" | "isComplex"> {
  line: number;
  /** One for all the entries, or one for each. */
  lower: Bound | Bound[];
  upper: Bound | Bound[];
}

/** Null where there is none. */
export type Bound = number | null;

/** A statement of the model in TeX, which KaTeX and LaTeX with amsmath both read. */
export interface Formula {
  line: number;
  /** The words before it, such as `subject to`. */
  lead: string;
  tex: string;
  /** The `for` clause. */
  range: string;
  /** A constraint's label, as plain text. */
  label?: string;
}

export interface Replay {
  /** What each frame's charts show. */
  titles: string[];
  frames: ReplayFrame[];
}

export interface ReplayFrame {
  /** The `i` of the row and the `k` of its inner row. */
  i: number;
  k: number;
  workingSet: number;
  charts: Chart[];
}
