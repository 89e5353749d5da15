import type { Diagnostic } from "../server/src/model/model";
import type { Options } from "../server/src/model/options";
import type { BoundStep, IterationRow, SweepRow } from "../server/src/model/result";
import type { HostMessage, RunKind } from "../server/src/report/messages";
import type { Report, SolveReport, TradeOff } from "../server/src/report/report";

export interface PageState {
  file?: string;
  /** The last report stays while later runs are going or have gone wrong. */
  report?: Report;
  /** The report from before a slider was last moved, whose curves stay as ghosts. */
  before?: SolveReport;
  tradeOff?: TradeOff;
  isStale: boolean;
  run?: Run;
  trouble?: { kind: "invalid"; diagnostics: Diagnostic[] } | { kind: "crashed"; message: string };
}

export interface Run {
  kind: RunKind;
  progress: string;
  method?: Options["method"];
  /** Those of the framework that is running. */
  rows: IterationRow[];
  sweepRows: SweepRow[];
  bounds: BoundStep[];
}

const MOST_LIVE_ROWS = 30;

export function nextState(state: PageState, message: HostMessage): PageState {
  const { run } = state;
  switch (message.type) {
    case "started":
      return {
        ...state,
        file: message.file,
        run: { kind: message.kind, progress: "", rows: [], sweepRows: [], bounds: [] },
      };
    case "progress":
      return { ...state, run: run && { ...run, progress: message.text } };
    case "rows": {
      const rows = [...(run?.method === message.method ? run.rows : []), ...message.rows].slice(
        -MOST_LIVE_ROWS,
      );
      return { ...state, run: run && { ...run, method: message.method, rows } };
    }
    case "sweepRows":
      return { ...state, run: run && { ...run, sweepRows: [...run.sweepRows, ...message.rows] } };
    case "bounds":
      return { ...state, run: run && { ...run, bounds: [...run.bounds, ...message.steps] } };
    case "report":
      return withReport(state, message.report);
    case "tradeOff":
      return { ...state, tradeOff: message };
    case "invalid":
      return {
        file: message.file,
        report: state.report,
        before: state.before,
        tradeOff: state.tradeOff,
        isStale: true,
        trouble: { kind: "invalid", diagnostics: message.diagnostics },
      };
    case "crashed":
      return { ...state, run: undefined, trouble: { kind: "crashed", message: message.message } };
    case "stopped":
      return { ...state, run: undefined };
    case "stale": {
      // Text that is again as it was for the report has no errors.
      const isMended = state.report && !message.stale && state.trouble?.kind === "invalid";
      return {
        ...state,
        tradeOff: message.stale ? undefined : state.tradeOff,
        isStale: message.stale,
        trouble: isMended ? undefined : state.trouble,
      };
    }
    default:
      return state;
  }
}

function withReport({ report: last, before, tradeOff }: PageState, report: Report): PageState {
  const fresh = { file: report.file, report, isStale: false };
  if (last?.kind !== "solve" || report.kind !== "solve") return fresh;
  const hasMoved = report.outline.sliders.some(({ name, value }) =>
    last.outline.sliders.some((old) => old.name === name && old.value !== value),
  );
  return {
    ...fresh,
    // What a draft lacks stays as it was, so that the page keeps its shape.
    report: report.isDraft ? { ...report, mathematics: last.mathematics, replay: last.replay } : report,
    before: last.isDraft ? before : hasMoved || report.isDraft ? last : undefined,
    tradeOff,
  };
}
