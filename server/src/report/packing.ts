// A report crosses three processes as JSON. For a large family, a record per member would be tens of megabytes.
import type { ActivePoint, ConstraintOutcome, Result } from "../model/result";
import { itemOf, joined, listing, type Listing } from "./listing";

/** Up to this many constraints and active points, a result travels as it is. */
const MOST_UNPACKED = 2000;

export interface PackedLists {
  constraints: Columns[];
  active: Columns[];
}

/** Records with the same fields, as one column per field. */
interface Columns {
  length: number;
  fields: Record<string, Column>;
}

type Column =
  | { kind: "same"; value: unknown }
  | { kind: "counting"; first: number }
  /** An array in base 64: the values, with NaN for null, or else places in `values`. */
  | { kind: "numbers"; type: keyof typeof ARRAYS; bytes: string; values?: unknown[] }
  | { kind: "records"; runs: Columns[] };

const ARRAYS = { byte: Uint8Array, integer: Int32Array, double: Float64Array };

interface Packing {
  result: Result;
  packed?: PackedLists | null;
}

export function packResult(result: Result): { result: Result; packed?: PackedLists } {
  const { constraints, active } = result;
  if (constraints.length + active.length <= MOST_UNPACKED) return { result };
  return {
    result: { ...result, constraints: [], active: [] },
    packed: { constraints: pack(constraints), active: pack(active) },
  };
}

export interface ResultLists {
  constraints: Listing<ConstraintOutcome>;
  active: Listing<ActivePoint>;
}

export function listsOf({ result, packed }: Packing): ResultLists {
  return packed ? { constraints: unpack(packed.constraints), active: unpack(packed.active) } : result;
}

export function wholeResult(packing: Packing): Result {
  const { constraints, active } = listsOf(packing);
  return { ...packing.result, constraints: constraints.slice(), active: active.slice() };
}

function pack(records: readonly object[]): Columns[] {
  const runs: Columns[] = [];
  for (let from = 0, to = 0; from < records.length; from = to) {
    const names = Object.keys(records[from]);
    while (to < records.length && hasFields(records[to], names)) to++;
    const run = records.slice(from, to) as Record<string, unknown>[];
    const fields = names.map((name) => [name, columnOf(run.map((record) => record[name]))]);
    runs.push({ length: run.length, fields: Object.fromEntries(fields) });
  }
  return runs;
}

function hasFields(record: object, names: string[]): boolean {
  let count = 0;
  for (const name in record) if (name !== names[count++]) return false;
  return count === names.length;
}

function columnOf(cells: unknown[]): Column {
  const [first] = cells;
  if (cells.every((cell) => typeof cell === "object" && cell !== null && !Array.isArray(cell)))
    return { kind: "records", runs: pack(cells as object[]) };
  if (cells.every((cell) => cell === first)) return { kind: "same", value: first };
  if (typeof first === "number" && cells.every((cell, i) => cell === first + i))
    return { kind: "counting", first };
  if (cells.every((cell) => typeof cell === "number" || cell === null) && !hasFewValues(cells))
    return encode(cells.map((cell) => cell ?? NaN));
  const places = new Map([...new Set(cells)].map((value, place) => [value, place]));
  return { ...encode(cells.map((cell) => places.get(cell) ?? 0)), values: [...places.keys()] };
}

/** So few that a byte tells them apart. */
function hasFewValues(cells: unknown[]): boolean {
  const values = new Set<unknown>();
  return cells.every((cell) => values.add(cell).size <= 0xff);
}

function unpack<Item>(runs: Columns[]): Listing<Item> {
  return joined(
    runs.map(({ length, fields }) => {
      const readers = Object.entries(fields).map(([name, column]) => [name, readerOf(column)] as const);
      return listing(
        length,
        (i) => Object.fromEntries(readers.map(([name, read]) => [name, read(i)])) as Item,
      );
    }),
  );
}

function readerOf(column: Column): (position: number) => unknown {
  if (column.kind === "same") return () => column.value;
  if (column.kind === "counting") return (position) => column.first + position;
  if (column.kind === "records") {
    const records = unpack(column.runs);
    return (position) => itemOf(records, position);
  }
  return (position) => {
    const number = decodeAt(column, position);
    return column.values ? column.values[number] : Number.isNaN(number) ? null : number;
  };
}

type Numbers = Extract<Column, { kind: "numbers" }>;

/** A whole number both of letters in base 64 and of entries of any type, so that it can be read alone. */
const BLOCK = { bytes: 24, letters: 32 };
const BYTES_PER_CALL = 512 * BLOCK.bytes;

function encode(numbers: number[]): Numbers {
  const fits = (mask: number) => numbers.every((number) => (number & mask) === number);
  const type = fits(0xff) ? "byte" : fits(-1) ? "integer" : "double";
  const raw = new Uint8Array(new ARRAYS[type](numbers).buffer);
  let bytes = "";
  for (let from = 0; from < raw.length; from += BYTES_PER_CALL)
    bytes += btoa(Reflect.apply(String.fromCharCode, null, raw.subarray(from, from + BYTES_PER_CALL)));
  return { kind: "numbers", type, bytes };
}

const block = new Uint8Array(BLOCK.bytes);
const views = { byte: block, integer: new Int32Array(block.buffer), double: new Float64Array(block.buffer) };

function decodeAt({ type, bytes }: Numbers, position: number): number {
  const view = views[type];
  const from = BLOCK.letters * Math.floor(position / view.length);
  const letters = atob(bytes.slice(from, from + BLOCK.letters));
  for (let i = 0; i < letters.length; i++) block[i] = letters.charCodeAt(i);
  return view[position % view.length];
}
