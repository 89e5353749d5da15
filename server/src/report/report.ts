import type { Options } from "../model/options";
import type { Result, SweepRow } from "../model/result";
import type { Chart, Figure } from "./charts/chart";

/** All that the page shows of a run. Plain data that survives JSON. */
export type Report = SolveReport | Comparison | SweepReport;

interface ReportOnModel {
  /** The model's name, as shown to the reader. */
  file: string;
  mathematics: Formula[];
}

export interface SolveReport extends ReportOnModel {
  kind: "solve";
  result: Result;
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
  /** One per result. */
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

/** What a result does not say about its model. */
export interface Outline {
  sense: "minimize" | "maximize";
  objectiveLine: number;
  /** One per number of a variable, in the order of x. */
  variables: VariableEntry[];
}

export interface VariableEntry {
  /** As the user would write it: `c[3]`. */
  label: string;
  line: number;
  /** Null where there is no bound. */
  lower: number | null;
  upper: number | null;
  isComplex?: boolean;
}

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
