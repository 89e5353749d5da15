import type { Constraint, Model, VariableBlock } from "../model/model";
import { flatten, isComplex, type Entry } from "../model/point";
import type { Result, ShownValue } from "../model/result";
import { joined, listing, type Listing } from "./listing";
import { formatComplex, NO_NUMBER } from "./numbers";
import type { Bound, Outline, VariableOutline } from "./report";

export function outlineOf(model: Model): Outline {
  const variables = model.variables.map((block): VariableOutline => {
    const { name, ranges, isComplex, isInteger, first, place } = block;
    const boundsIn = (all: readonly number[]) => {
      const own = isComplex ? [Infinity] : all.slice(first, first + sizeOf(block));
      const finite = (bound: number) => (Number.isFinite(bound) ? bound : null);
      return own.every((bound) => bound === own[0]) ? finite(own[0]) : own.map(finite);
    };
    const [lower, upper] = [model.lower, model.upper].map(boundsIn);
    // A binary variable is always on a bound, which is then no news.
    const bounds = isInteger && lower === 0 && upper === 1 ? { lower: null, upper: null } : { lower, upper };
    return { name, ranges, isComplex, line: place.line, ...bounds };
  });
  const shown = model.shown.map(({ name, ranges, isComplex, place }) => {
    return { name, ranges, isComplex, line: place.line, lower: null, upper: null };
  });
  const sliders = model.sliders.map(({ name, value, low, high, isWhole, place }) => {
    return { name, value, low, high, isWhole, line: place.line };
  });
  return {
    sense: model.objective.sense,
    objectiveLine: model.objective.place.line,
    variables,
    shown,
    sliders,
  };
}

type Shape = Pick<VariableBlock, "name" | "ranges">;

export function sizeOf({ ranges }: Shape): number {
  return ranges.reduce((size, { count }) => size * count, 1);
}

/** As the user would write it: `a[0, 1]`. The last subscript runs fastest. */
export function entryLabel({ name, ranges }: Shape, position: number): string {
  const subscripts: number[] = [];
  for (const { from, count } of ranges.toReversed()) {
    subscripts.unshift(from + (position % count));
    position = Math.floor(position / count);
  }
  if (subscripts.length === 0) return name;
  return `${/^[\p{L}\p{N}_]+$/u.test(name) ? name : `(${name})`}[${subscripts.join(", ")}]`;
}

/** One number of a variable, or of a value that the model shows. */
export interface NamedEntry {
  label: string;
  line: number;
  value: Entry | null;
  lower?: Bound;
  upper?: Bound;
}

/** In the order of the model. */
export function entriesOf(
  blocks: readonly VariableOutline[],
  byName: Readonly<Record<string, ShownValue>> = {},
): Listing<NamedEntry> {
  const boundAt = (bounds: Bound | Bound[], i: number) => (Array.isArray(bounds) ? bounds[i] : bounds);
  return joined(
    blocks.map((block) => {
      const values = flatten(Object.hasOwn(byName, block.name) ? byName[block.name] : []);
      return listing(sizeOf(block), (i) => ({
        label: entryLabel(block, i),
        line: block.line,
        value: values[i] ?? null,
        lower: boundAt(block.lower, i),
        upper: boundAt(block.upper, i),
      }));
    }),
  );
}

/** By default with every digit. */
export function entryText(entry: Entry | null, write: (part: number) => string = String): string {
  if (entry === null) return NO_NUMBER;
  return isComplex(entry) ? formatComplex(entry, write) : write(entry);
}

/** The positions of the items, gathered by the statement that made them. */
export function byStatement(items: readonly Pick<Constraint, "place">[]): number[][] {
  const statements: number[][] = [];
  items.forEach(({ place }, position) => {
    const before = items[position - 1]?.place;
    if (before?.line !== place.line || before.column !== place.column) statements.push([]);
    statements[statements.length - 1].push(position);
  });
  return statements;
}

/** The `count` items of least rank, in order. A large family is not worth sorting for its first few. */
export function leastOf<Item>(items: Iterable<Item>, count: number, rankOf: (item: Item) => number): Item[] {
  const least: { item: Item; rank: number }[] = [];
  for (const item of items) {
    const rank = rankOf(item);
    if (least.length === count && !(rank < least[count - 1].rank)) continue;
    least.splice(least.findLastIndex((other) => other.rank <= rank) + 1, 0, { item, rank });
    least.length = Math.min(least.length, count);
  }
  return least.map(({ item }) => item);
}

/** Ranks a constraint for attention: the lower, the sooner. One that was never measured comes last. */
export function tightness(result: Result, position: number): number {
  const outcome = result.constraints.at(position);
  if (outcome?.state === "undefined") return -Number.MAX_VALUE;
  return outcome?.state === "active" ? 0 : (outcome?.slack ?? Number.MAX_VALUE);
}

/** One `name = value` line per variable, with every digit. */
export function variablesAsText({ variables }: Result): string {
  const write = (value: ShownValue): string =>
    Array.isArray(value) ? `[${value.map(write).join(", ")}]` : entryText(value);
  return Object.entries(variables)
    .map(([name, value]) => `${name} = ${write(value)}\n`)
    .join("");
}
