import { groupBy } from "../model/group-by";
import type { Model, Place } from "../model/model";
import { flatten, type Entry } from "../model/point";
import type { ActivePoint, ConstraintOutcome, Result } from "../model/result";
import { noiseOf } from "./noise";
import {
  coordinatesOf,
  countOf,
  formatIndex,
  formatNumber,
  formatPoint,
  formatValue,
  SIZE_DIGITS,
  withoutNoise,
} from "./numbers";
import { byStatement, entryLabel, entryText, leastOf, tightness } from "./outline";
import type { ParamValues, VariableOutline } from "./report";
import { memberName, stateName } from "./wording";

/** Plain text to show at the end of a statement's last line. What matters most comes first. */
export interface InlineResult {
  kind: "variable" | "value" | "param" | "constraint";
  place: Place;
  text: string;
  /** Ever shorter texts, for a narrow editor. */
  shorter: string[];
  /** Several lines, for a tooltip. */
  detail: string;
  state?: ConstraintOutcome["state"];
}

export const MOST_INLINE_ITEMS = 4;
export const INLINE_DIGITS = 4;
const MOST_DETAIL_LINES = 24;

/** Values that take more characters than this crowd out the model, however wide the editor. */
const ROOM = 36;

/** Ways to write a line's values, fullest first: the digits of each value, and the most entries of an array. */
const ABRIDGEMENTS = [
  { digits: 6, most: 8 },
  ...[8, 6, 5, 4, 3, 2, 1].map((most) => ({ digits: INLINE_DIGITS, most })),
];

interface Named extends Pick<VariableOutline, "name" | "ranges"> {
  place: Place;
  entries: (Entry | null)[];
}

/** `set` holds the values of the sliders that were moved. */
export function inlineResults(model: Model, result: Result, set: ParamValues = {}): InlineResult[] {
  const variables = model.variables.map((block) => ({
    ...block,
    entries: flatten(result.variables[block.name] ?? []),
  }));
  const { values = {} } = result;
  const shown = model.shown
    .filter(({ name }) => Object.hasOwn(values, name))
    .map((item) => ({ ...item, entries: flatten(values[item.name]) }));
  const moved = model.sliders
    .filter(({ name }) => Object.hasOwn(set, name))
    .map((slider) => ({ ...slider, ranges: [], entries: [slider.value] }));
  return [
    ...valueNotes("variable", variables, noiseOf(model, result)),
    ...constraintNotes(model, result),
    ...valueNotes("value", shown),
    ...valueNotes("param", moved),
  ];
}

function valueNotes(
  kind: Exclude<InlineResult["kind"], "constraint">,
  items: Named[],
  noise = 0,
): InlineResult[] {
  return [...groupBy(items, ({ place }) => place.endLine).values()].map((line) => {
    const abridged = ABRIDGEMENTS.map((way) => line.map((item) => valueText(item, way, noise)));
    const named = abridged.map((values) => values.map((value, i) => `${line[i].name} = ${value}`).join(", "));
    const bare = abridged.map((values) => `= ${values.join(", ")}`);
    const texts = {
      variable: line.length > 1 ? [...named, ...bare] : named.flatMap((text, i) => [text, bare[i]]),
      value: bare,
      param: abridged.flatMap(([value]) => [`slider at ${value}`, `→ ${value}`]),
    }[kind];
    const fullest = [...(kind === "variable" ? named : []), ...texts].find(({ length }) => length <= ROOM);
    const details = line.flatMap((item) =>
      item.entries
        .slice(0, MOST_DETAIL_LINES)
        .map((entry, i) => `${entryLabel(item, i)} = ${entryText(entry)}`),
    );
    const total = line.reduce((sum, { entries }) => sum + entries.length, 0);
    const { place } = line[line.length - 1];
    const ways = texts.slice(fullest === undefined ? -1 : texts.indexOf(fullest));
    return { kind, place, ...everShorter(ways), detail: detailOf(details, total) };
  });
}

function valueText(
  { ranges, entries }: Named,
  { digits, most }: (typeof ABRIDGEMENTS)[0],
  noise: number,
): string {
  const shown = entries
    .slice(0, most)
    .map((entry) => entryText(entry, (part) => formatValue(part && withoutNoise(part, noise), digits)));
  return ranges.length > 0 ? `[${shown.join(", ")}${entries.length > most ? ", …" : ""}]` : shown[0];
}

function everShorter([text, ...others]: string[]): Pick<InlineResult, "text" | "shorter"> {
  const shorter: string[] = [];
  for (const other of others) if (other.length < (shorter.at(-1) ?? text).length) shorter.push(other);
  return { text, shorter };
}

function constraintNotes(model: Model, result: Result): InlineResult[] {
  if (result.constraints.length === 0) return [];
  const statements = byStatement(model.constraints);
  const statementAt = new Int32Array(model.constraints.length);
  statements.forEach((positions, n) => statementAt.fill(n, positions[0], positions[0] + positions.length));
  const active = groupBy(result.active, ({ position }) => (position === null ? null : statementAt[position]));
  return statements.map((positions, n) =>
    constraintNote(model.constraints[positions[0]].place, positions, active.get(n) ?? [], result),
  );
}

function constraintNote(
  place: Place,
  positions: number[],
  points: ActivePoint[],
  result: Result,
): InlineResult {
  const outcomes = leastOf(positions, MOST_DETAIL_LINES, (position) => tightness(result, position)).map(
    (position) => result.constraints[position],
  );
  const [worst] = outcomes;
  const isConflict = result.status === "infeasible" && points.length > 0;
  const word = isConflict ? "in conflict" : "active";
  const isAtPoints = isConflict || (worst.state === "active" && points.length > 0);
  const lines = [
    ...points.slice(0, MOST_DETAIL_LINES).map((point) => `${word}${pointDetail(point)}`),
    ...outcomes.map((outcome) => `${memberName(outcome)}: ${outcomeTexts(outcome)[0]}`),
  ];
  return {
    kind: "constraint",
    place,
    ...everShorter(isAtPoints ? pointTexts(word, points, !isConflict) : outcomeTexts(worst)),
    detail: detailOf(lines, points.length + positions.length),
    state: isConflict ? "violated" : worst.state,
  };
}

function pointTexts(word: string, points: ActivePoint[], hasMultiplier: boolean): string[] {
  const places = `${word}${placesOf(points)}`;
  if (points.length > 1)
    return [places, `${word} at ${countOf(points.length, "point")}`, `${word} ×${points.length}`, word];
  const multiplier = `, multiplier ${formatNumber(points[0].multiplier, INLINE_DIGITS)}`;
  return [`${places}${hasMultiplier ? multiplier : ""}`, places, word];
}

/** ` at t = 0, 0.5, 1`, ` at (u, v) = (0, 1), (1, 0)` or ` at 30 points`. */
function placesOf(points: ActivePoint[]): string {
  const names = Object.keys(points[0].at);
  if (names.length === 0) return "";
  const size = coordinatesOf(Object.values(points[0].at)).length;
  if (points.length > 1 && points.length * size > 2 * MOST_INLINE_ITEMS)
    return ` at ${countOf(points.length, "point")}`;
  const tuple = (items: string[]) => (items.length > 1 ? `(${items.join(", ")})` : items[0]);
  const places = points
    .toSorted((a, b) => coordinatesOf(a.at[names[0]])[0] - coordinatesOf(b.at[names[0]])[0])
    .map(({ at }) => tuple(names.map((name) => formatIndex(at[name] ?? NaN, INLINE_DIGITS))));
  return ` at ${tuple(names)} = ${places.join(", ")}`;
}

function pointDetail({ at, multiplier }: ActivePoint): string {
  return `${atText(formatPoint(at))}, multiplier ${formatNumber(multiplier)}`;
}

function outcomeTexts(outcome: ConstraintOutcome): string[] {
  const { slack, at, member } = outcome;
  const state = stateName(outcome);
  const where = atText(formatPoint({ ...member, ...at }, INLINE_DIGITS));
  const amount =
    state === "slack" && slack !== null
      ? ` ${formatNumber(slack, INLINE_DIGITS)}`
      : state === "violated"
        ? ` by ${formatNumber(slack && -slack, SIZE_DIGITS + 1)}`
        : "";
  return [`${state}${amount}${where}`, `${state}${amount}`, state];
}

const atText = (point: string) => (point ? ` at ${point}` : "");

/** `lines` are the first of `total`. */
function detailOf(lines: string[], total: number): string {
  const rest = total - MOST_DETAIL_LINES;
  return (rest > 0 ? [...lines.slice(0, MOST_DETAIL_LINES), `… and ${rest} more`] : lines).join("\n");
}
