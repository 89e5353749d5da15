import { groupBy } from "../model/group-by";
import type { Model, Place, VariableBlock } from "../model/model";
import type { ActivePoint, ConstraintOutcome, Result } from "../model/result";
import { progressOf, winningRows } from "./charts/progress";
import { extentOf, spread } from "./charts/thin";
import { noiseOf } from "./noise";
import { countOf, formatNumber, formatPoint, SIZE_DIGITS, withoutNoise } from "./numbers";
import { byStatement, entryLabels, entryText, flatten, tightness } from "./outline";
import { iterationCount, listOf, memberName, runawayText, STATUSES } from "./wording";

/** Plain text to show at the end of a statement's last line. */
export interface InlineResult {
  kind: "variable" | "constraint";
  place: Place;
  text: string;
  /** Several lines, for a tooltip. */
  detail: string;
  state?: ConstraintOutcome["state"];
}

const BARS = "▁▂▃▄▅▆▇█";
const MOST_BARS = 12;
const MOST_INLINE_ITEMS = 4;
const MOST_DETAIL_LINES = 24;
const INLINE_DIGITS = 4;

/** The characters left beside a declaration, in an editor that shares the window with the report. */
const ROOM = 36;

/** Ways to write a line's variables, fullest first: the digits of each value, and the most entries of an array. */
const ABRIDGEMENTS = [
  { digits: 6, most: 8 },
  ...[8, 6, 5, 4, 3, 2].map((most) => ({ digits: INLINE_DIGITS, most })),
];

export function statusSummary(result: Result): string {
  return `${STATUSES[result.status].title} · ${headlineValue(result)}`;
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
    .join(" · ");
}

/** The objective of an infeasible or unbounded model means little, so something else takes its place. */
function headlineValue(result: Result): string {
  if (result.status === "infeasible")
    return `least violation ${formatNumber(result.violation, INLINE_DIGITS)}`;
  if (result.runaway.length > 0) return listOf(runawayText(result).split(", "), MOST_INLINE_ITEMS);
  return result.objective === null ? "no value" : formatNumber(result.objective, 8);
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

export function inlineResults(model: Model, result: Result): InlineResult[] {
  const lines = groupBy(model.variables, ({ place }) => place.endLine);
  const active = groupBy(result.active, ({ position }) => position);
  const statements = result.constraints.length > 0 ? byStatement(model.constraints) : [];
  const noise = noiseOf(model, result);
  return [
    ...[...lines.values()].map((blocks) => variableResult(blocks, result, noise)),
    ...statements.map((positions) => {
      const points = positions.flatMap((position) => active.get(position) ?? []);
      return constraintResult(model.constraints[positions[0]].place, positions, points, result);
    }),
  ];
}

function variableResult(blocks: VariableBlock[], { variables }: Result, noise: number): InlineResult {
  const valuesOf = (block: VariableBlock) => flatten(variables[block.name] ?? []);
  const texts = ABRIDGEMENTS.map(({ digits, most }) => {
    const write = (block: VariableBlock) => {
      const values = valuesOf(block);
      const shown = values
        .slice(0, most)
        .map((value) => entryText(value, (part) => formatNumber(withoutNoise(part, noise), digits)));
      const list = `[${shown.join(", ")}${values.length > most ? ", …" : ""}]`;
      return `${block.name} = ${block.ranges.length > 0 ? list : shown[0]}`;
    };
    return blocks.map(write).join(", ");
  });
  const text = texts.find(({ length }) => length <= ROOM) ?? texts[texts.length - 1];
  const entries = blocks.flatMap((block) => {
    const labels = entryLabels(block);
    return valuesOf(block).map((value, i) => `${labels[i]} = ${entryText(value)}`);
  });
  const { place } = blocks[blocks.length - 1];
  return { kind: "variable", place, text, detail: detailOf(entries) };
}

function constraintResult(
  place: Place,
  positions: number[],
  points: ActivePoint[],
  result: Result,
): InlineResult {
  const outcomes = positions
    .toSorted((a, b) => tightness(result, a) - tightness(result, b))
    .map((position) => result.constraints[position]);
  const [worst] = outcomes;
  const isConflict = result.status === "infeasible" && points.length > 0;
  const text = isConflict
    ? `in conflict${placesOf(points)}`
    : worst.state === "active" && points.length > 0
      ? activityText(points)
      : outcomeText(worst);
  const lines = [
    ...points.map((point) => `${isConflict ? "in conflict" : "active"}${pointDetail(point)}`),
    ...outcomes.map((outcome) => `${memberName(outcome)}: ${outcomeText(outcome)}`),
  ];
  const state = isConflict ? "violated" : worst.state;
  return { kind: "constraint", place, text, detail: detailOf(lines), state };
}

function activityText(points: ActivePoint[]): string {
  const multiplier =
    points.length === 1 ? `, multiplier ${formatNumber(points[0].multiplier, INLINE_DIGITS)}` : "";
  return `active${placesOf(points)}${multiplier}`;
}

/** ` at t = 0, 0.5, 1`, ` at (u, v) = (0, 1), (1, 0)` or ` at 30 points`. */
function placesOf(points: ActivePoint[]): string {
  const names = Object.keys(points[0].at);
  if (names.length === 0) return "";
  if (points.length > 1 && points.length * names.length > 2 * MOST_INLINE_ITEMS)
    return ` at ${points.length} points`;
  const tuple = (items: string[]) => (items.length > 1 ? `(${items.join(", ")})` : items[0]);
  const places = points
    .toSorted((a, b) => a.at[names[0]] - b.at[names[0]])
    .map(({ at }) => tuple(names.map((name) => formatNumber(at[name], INLINE_DIGITS))));
  return ` at ${tuple(names)} = ${places.join(", ")}`;
}

function pointDetail({ at, multiplier }: ActivePoint): string {
  return `${atText(formatPoint(at))}, multiplier ${formatNumber(multiplier)}`;
}

function outcomeText({ state, slack, at, member }: ConstraintOutcome): string {
  const where = atText(formatPoint({ ...member, ...at }, INLINE_DIGITS));
  if (state === "slack" && slack !== null) return `slack ${formatNumber(slack, INLINE_DIGITS)}${where}`;
  if (state === "violated") return `violated by ${formatNumber(slack && -slack, SIZE_DIGITS + 1)}${where}`;
  return `${state}${where}`;
}

const atText = (point: string) => (point ? ` at ${point}` : "");

function detailOf(lines: string[]): string {
  const rest = lines.length - MOST_DETAIL_LINES;
  return (rest > 0 ? [...lines.slice(0, MOST_DETAIL_LINES), `… and ${rest} more`] : lines).join("\n");
}
