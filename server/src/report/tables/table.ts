import type { Listing } from "../listing";
import {
  formatNumber,
  formatSeconds,
  formatValue,
  NO_NUMBER,
  SIZE_DIGITS,
  VALUE_DIGITS,
  withoutNoise,
} from "../numbers";

export type Cell = string | number | null;

export interface Column {
  title: string;
  /** The title as mathematics, where the paper has a symbol for it. */
  tex?: string;
  help: string;
  format: keyof typeof FORMATS;
  /** Numbers up to this size are shown as 0. */
  noise?: number;
}

/** A column, with how to read it from the item that makes a row. */
export interface Field<Item> extends Column {
  read: (item: Item) => Cell;
}

export interface Table {
  /** Names the table in a file's name. */
  name: string;
  caption: string;
  columns: Column[];
  rows: Listing<Cell[]>;
}

const FORMATS = {
  text: String,
  count: String,
  mean: (value: number) => value.toFixed(1),
  value: (value: number) => formatValue(value, VALUE_DIGITS),
  short: (value: number) => formatNumber(value),
  rough: (value: number) => formatNumber(value, 4),
  size: (value: number) => (value === 0 ? "0" : value.toExponential(SIZE_DIGITS - 1).replace(/e\+0$|\+/, "")),
  seconds: formatSeconds,
};

export function tabulate<Item>(
  name: string,
  caption: string,
  fields: readonly Field<Item>[],
  items: Listing<Item>,
): Table {
  const columns = fields.map(({ title, tex, help, format, noise }) => ({ title, tex, help, format, noise }));
  const slice = (from?: number, to?: number) =>
    items.slice(from, to).map((item) => fields.map(({ read }) => read(item)));
  return { name, caption, columns, rows: { length: items.length, slice } };
}

/** A longer table keeps all its columns, since to find an empty one would mean making every row. */
const MOST_INSPECTED = 2000;

/** The fields that say something about at least one item. */
export function filledFields<Item>(fields: readonly Field<Item>[], items: Listing<Item>): Field<Item>[] {
  if (items.length > MOST_INSPECTED) return [...fields];
  const all = items.slice();
  return fields.filter(({ read }) => all.some((item) => (read(item) ?? "") !== ""));
}

export function cellText(cell: Cell, { format, noise = 0 }: Column): string {
  if (typeof cell !== "number") return cell ?? NO_NUMBER;
  return FORMATS[format](withoutNoise(cell, noise));
}
