import type { Diagnostic, Model, Place } from "../model/model";
import type { Result } from "../model/result";
import { progressOf, winningRows } from "./charts/progress";
import { extentOf, spread } from "./charts/thin";
import { INLINE_DIGITS, inlineResults, MOST_INLINE_ITEMS, type InlineResult } from "./notes";
import { countOf, formatNumber, formatValue } from "./numbers";
import type { ParamValues } from "./report";
import { canSearchGlobally, iterationCount, listOf, optimalityClaim, optimalityText } from "./wording";
import { runawayText, STATUSES } from "./wording";

export { inlineResults, type InlineResult };

/** What the editor shows of a result, within the model's text. */
export interface InlineSummary {
  status: Result["status"];
  message: string;
  /** For the line above the objective. Its parts stand in the order in which they matter. */
  summary: string;
  /** For the status bar. */
  brief: string;
  /** For the line below the objective. */
  claim?: { place: Place; text: string; detail: string };
  canSearchGlobally?: boolean;
  notes: InlineResult[];
  findings: Diagnostic[];
}

/** Between the parts of a summary. */
export const SEPARATOR = " · ";

const BARS = "▁▂▃▄▅▆▇█";
const MOST_BARS = 12;
const OBJECTIVE_DIGITS = 8;

/** `set` holds the values of the sliders that were moved. */
export function inlineSummary(model: Model, result: Result, set: ParamValues = {}): InlineSummary {
  const { status, message, findings } = result;
  const { sense, place } = model.objective;
  const text = optimalityClaim(result, sense, OBJECTIVE_DIGITS);
  return {
    status,
    message,
    summary: objectiveSummary(result),
    brief: statusSummary(result),
    claim: text ? { place, text, detail: optimalityText(result, sense) } : undefined,
    canSearchGlobally: canSearchGlobally(result),
    notes: inlineResults(model, result, set),
    findings,
  };
}

export function statusSummary(result: Result): string {
  return `${STATUSES[result.status].title}${SEPARATOR}${headlineValue(result)}`;
}

export function objectiveSummary(result: Result): string {
  const { verdict } = result.certificate;
  return [
    `${STATUSES[result.status].sign} ${statusSummary(result)}`,
    verdict !== "skipped" && verdict,
    countOf(iterationCount(result), "iteration"),
    sparkline(result),
  ]
    .filter(Boolean)
    .join(SEPARATOR);
}

/** The objective of an infeasible or unbounded model means little, so something else takes its place. */
function headlineValue(result: Result): string {
  if (result.status === "infeasible")
    return `least violation ${formatNumber(result.violation, INLINE_DIGITS)}`;
  if (result.runaway.length > 0) return listOf(runawayText(result).split(", "), MOST_INLINE_ITEMS);
  return result.objective === null ? "no value" : formatValue(result.objective, OBJECTIVE_DIGITS);
}

/** What is left to do after each iteration, on a log scale: the violation where it is known, else the step. */
function sparkline(result: Result): string {
  const steps = spread(progressOf(winningRows(result)), MOST_BARS);
  if (steps.length < 2 || STATUSES[result.status].tone === "bad") return "";
  const logs = steps.map(({ violation, stepLength }) => Math.log(Math.max(violation ?? 0, stepLength)));
  const [low, high] = extentOf(logs);
  const barOf = (log: number) => Math.round(((log - low) / (high - low)) * (BARS.length - 1));
  return logs.map((log) => BARS[barOf(log)] ?? BARS[0]).join("");
}
