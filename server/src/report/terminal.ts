import type { VaryRow } from "../model/exploration";
import type { Model } from "../model/model";
import type { ConstraintOutcome, IterationRow, Result, SweepRow } from "../model/result";
import type { Listing } from "./listing";
import { noiseOf } from "./noise";
import { countOf, formatNumber, formatSeconds, formatValue, SIZE_DIGITS, VALUE_DIGITS } from "./numbers";
import { leastOf, outlineOf, tightness } from "./outline";
import type { Outline } from "./report";
import { ITERATION_FIELDS, SWEEP_FIELDS } from "./tables/iterations";
import { rankedParams, sensitivityTable } from "./tables/sensitivities";
import { activeTable, constraintTable, minimaTable, valueTable, variableTable } from "./tables/solution";
import { tradeOffTable } from "./tables/trade-off";
import { cellText, type Column, type Field, type Table } from "./tables/table";
import {
  canSearchGlobally,
  gapNote,
  iterationCount,
  METHODS,
  objectiveNote,
  optimalityText,
  proofOf,
} from "./wording";
import { reachOf, runawayText, STATUSES, sweepTroubles } from "./wording";

export { progressText } from "./wording";

/** Streamed rows cannot know how wide later ones will be, so each column has room for a long run. */
const STREAMED_WIDTHS: Record<string, number> = {
  i: 3,
  stage: 8,
  q: 6,
  Ni: 3,
  Nf: 4,
  Ng: 8,
  "Σ|Ω|": 5,
  mean: 5,
  z: 8,
  f: 15,
  time: 7,
};

/** Beyond these, a table would push the answer off the screen. */
const MOST_ROWS = 20;
const MOST_VARIABLES = 40;

const GAP = "  ";

export const iterationHeader = (): string => streamedLine(ITERATION_FIELDS, (field) => field.title);
export const sweepHeader = (): string => streamedLine(SWEEP_FIELDS, (field) => field.title);

export function iterationLine(row: IterationRow): string {
  const remarks = [row.start > 1 && `start ${row.start}`, row.note].filter(Boolean).join("; ");
  return streamedRow(ITERATION_FIELDS, row, remarks);
}

export function sweepLine(row: SweepRow): string {
  return streamedRow(SWEEP_FIELDS, row, row.status === "optimal" ? "" : row.status);
}

export const sweepNotes = (rows: readonly SweepRow[]): string => sweepTroubles(rows).join("\n");

export const varyText = (name: string, rows: readonly VaryRow[]): string =>
  tableText(tradeOffTable(name, rows), rows.length);

/** What follows the streamed rows. The summary comes last, where the terminal leaves it in view. */
export function solveText(model: Model, result: Result): string {
  const outline = outlineOf(model);
  return paragraphs([
    tableText(constraintTable(tightestFirst(result)), MOST_ROWS),
    tableText(activeTable(result.active, result), MOST_ROWS),
    result.minima.length > 1 ? tableText(minimaTable(outline, result), MOST_ROWS) : "",
    tableText(variableTable(outline, result, noiseOf(model, result)), MOST_VARIABLES),
    tableText(valueTable(outline, result), MOST_VARIABLES),
    tableText(sensitivityTable(rankedParams(result)), MOST_VARIABLES),
    summaryText(outline, result),
  ]);
}

/** Where the table will be cut short, what is cut should be what matters least. */
function tightestFirst(result: Result): Listing<ConstraintOutcome> {
  const { constraints } = result;
  if (constraints.length <= MOST_ROWS) return constraints;
  const order = leastOf(constraints.keys(), MOST_ROWS, (position) => tightness(result, position));
  const shown = new Set(order);
  return [...order.map((position) => constraints[position]), ...constraints.filter((_, i) => !shown.has(i))];
}

function summaryText({ sense }: Outline, result: Result): string {
  const { status } = result;
  const proof = proofOf(result);
  const work = `${countOf(iterationCount(result), "iteration")} of ${result.options.inner}`;
  const facts = [
    ["Status", withNote(status, reachOf(result))],
    ["Objective", withNote(formatValue(result.objective, VALUE_DIGITS), objectiveNote(result, sense))],
    ["Runaway", runawayText(result)],
    ["Violation", formatNumber(result.violation, SIZE_DIGITS)],
    ["Proof", withNote(proof.verdict, proof.detail)],
    ["Gap", gapText(result)],
    ["Method", withNote(METHODS[result.method].toLowerCase(), work)],
    ["Time", formatSeconds(result.seconds)],
  ];
  const lines = facts.filter(([, text]) => text).map(([name, text]) => `${name.padEnd(9)}${GAP}${text}`);
  const advice =
    canSearchGlobally(result) && result.optimality === "local" ? " Add --global to search everywhere." : "";
  const claim = `${optimalityText(result, sense)}${advice}`.trim();
  const verdict = [`${STATUSES[status].sign} ${result.message}`, claim && `  ${claim}`].filter(Boolean);
  return [...lines, "", ...verdict].join("\n");
}

function gapText(result: Result): string {
  const gap = result.certificate.optimality?.gap ?? null;
  return gap === null ? "" : withNote(formatNumber(gap, SIZE_DIGITS), gapNote(result));
}

const withNote = (text: string, note?: string) => (note ? `${text} (${note})` : text);
const paragraphs = (texts: string[]) => texts.filter(Boolean).join("\n\n");

function streamedRow<Item>(fields: Field<Item>[], item: Item, remark: string): string {
  return `${streamedLine(fields, (field) => cellText(field.read(item), field))}${GAP}${remark}`.trimEnd();
}

function streamedLine<Item>(fields: Field<Item>[], textOf: (field: Field<Item>) => string): string {
  const widthOf = ({ title }: Column) => STREAMED_WIDTHS[title] ?? title.length;
  return fields.map((field) => pad(textOf(field), field, widthOf(field))).join(GAP);
}

function tableText({ caption, columns, rows }: Table, most: number): string {
  if (rows.length === 0) return "";
  const body = rows.slice(0, most).map((row) => row.map((cell, i) => cellText(cell, columns[i])));
  const cells = [columns.map(({ title }) => title), ...body];
  const widths = columns.map((_, i) => Math.max(...cells.map((row) => row[i].length)));
  const lines = cells.map((row) => row.map((text, i) => pad(text, columns[i], widths[i])).join(GAP));
  if (rows.length > most)
    lines.push(`… and ${countOf(rows.length - most, "more", "more")}; --json or --report gives them all`);
  return [caption, ...lines.map((line) => `${GAP}${line}`.trimEnd())].join("\n");
}

function pad(text: string, { format }: Column, width: number): string {
  return format === "text" ? text.padEnd(width) : text.padStart(width);
}
