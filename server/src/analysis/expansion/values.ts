import type { NodeId } from "../../expression/node";
import type { VariableBlock } from "../../model/model";

/** An expression that depends on variables or indices. There is one Term per node, so they compare by identity. */
export interface Term {
  readonly node: NodeId;
}

/** Constants stay plain numbers until the graph needs them, so loop arithmetic makes no nodes. */
export type Scalar = number | Term;

/** A complex number stays one even where its imaginary part is 0, so that `sqrt(-1 + 0i)` is defined. */
export class Complex {
  constructor(
    readonly re: Scalar,
    readonly im: Scalar,
    /** How it came about, where that gives a simpler modulus or power than its parts do. */
    readonly form?: Polar | Quotient,
  ) {}
}

/** radius · exp(i · angle). The radius may be negative. */
export interface Polar {
  readonly kind: "polar";
  readonly radius: Scalar;
  readonly angle: Scalar;
}

interface Quotient {
  readonly kind: "quotient";
  readonly numerator: Entry;
  readonly denominator: Entry;
}

/** A single number, real or complex. */
export type Entry = Scalar | Complex;

export type Ranges = VariableBlock["ranges"];

/** The last subscript runs fastest. */
export class Tensor {
  constructor(
    readonly ranges: Ranges,
    readonly entries: readonly Entry[],
    /** Whether it is the transpose of a list, which matters only to a matrix product. */
    readonly isRow = false,
  ) {}

  /** With every subscript counting from 1. */
  static of(counts: readonly number[], entries: readonly Entry[], isRow = false): Tensor {
    const ranges = counts.map((count) => ({ from: 1, count }));
    return new Tensor(ranges, entries, isRow);
  }

  get counts(): number[] {
    return this.ranges.map(({ count }) => count);
  }

  /** An array of the same shape, counting from 1. */
  map(transform: (entry: Entry, position: number) => Entry): Tensor {
    return Tensor.of(this.counts, this.entries.map(transform), this.isRow);
  }
}

export type Value = Entry | Tensor;

export function isScalar(value: Value): value is Scalar {
  return typeof value === "number" || "node" in value;
}

export function entriesOf(value: Value): readonly Entry[] {
  return value instanceof Tensor ? value.entries : [value];
}

export function realPartOf(entry: Entry): Scalar {
  return entry instanceof Complex ? entry.re : entry;
}

export function imaginaryPartOf(entry: Entry): Scalar {
  return entry instanceof Complex ? entry.im : 0;
}

/** Applies a map that is linear over the reals, such as a derivative, to each real part of a value. */
export function mapParts(value: Value, transform: (part: Scalar) => Scalar): Value {
  const mapEntry = (entry: Entry) =>
    entry instanceof Complex ? new Complex(transform(entry.re), transform(entry.im)) : transform(entry);
  return value instanceof Tensor ? value.map(mapEntry) : mapEntry(value);
}

/** The real parts of an array's entries and, if any is complex, their imaginary parts. */
export function partsOf(array: Tensor): Scalar[][] {
  const parts = shapeOf(array).isComplex ? [realPartOf, imaginaryPartOf] : [realPartOf];
  return parts.map((partOf) => array.entries.map(partOf));
}

/** The entries in order; where any is complex, each as its real and its imaginary part. */
export function realNumbersOf(value: Value): readonly Scalar[] {
  const entries = entriesOf(value);
  if (!shapeOf(value).isComplex) return entries as readonly Scalar[];
  return entries.flatMap((entry) => [realPartOf(entry), imaginaryPartOf(entry)]);
}

export interface Shape {
  readonly ranges: Ranges;
  readonly isComplex: boolean;
}

const REAL_NUMBER: Shape = { ranges: [], isComplex: false };

export function shapeOf(value: Value): Shape {
  if (isScalar(value)) return REAL_NUMBER;
  const isComplex = entriesOf(value).some((entry) => entry instanceof Complex);
  return { ranges: value instanceof Tensor ? value.ranges : [], isComplex };
}

/** Such as "a list of 3" or "a matrix of 4 by 3". */
export function shapeInWords(value: Value): string {
  if (!(value instanceof Tensor)) return "a single number";
  const size = value.counts.join(" by ");
  if (value.ranges.length === 1) return `a ${value.isRow ? "row" : "list"} of ${size}`;
  return `${value.ranges.length === 2 ? "a matrix" : "an array"} of ${size}`;
}

export function sizeOf(ranges: Ranges): number {
  return ranges.some(({ count }) => count === 0) ? 0 : ranges.reduce((size, { count }) => size * count, 1);
}

/** Lists count from 1. Gives the place of the first item that is not shaped like the first, if there is one. */
export function stack(items: readonly Value[]): Tensor | number {
  const inner = items[0] instanceof Tensor ? items[0].ranges : [];
  const odd = items.findIndex((item) => !sameCounts(item instanceof Tensor ? item.ranges : [], inner));
  if (odd >= 0) return odd;
  const entries: Entry[] = [];
  for (const item of items) {
    if (!(item instanceof Tensor)) entries.push(item);
    else for (const entry of item.entries) entries.push(entry);
  }
  return new Tensor([{ from: 1, count: items.length }, ...inner], entries);
}

export function sameCounts(a: Ranges, b: Ranges): boolean {
  return a.length === b.length && a.every(({ count }, i) => count === b[i].count);
}

export function rangesInWords(ranges: Ranges): string {
  return ranges.map(({ from, count }) => `${from}..${from + count - 1}`).join(", ");
}

/** Those of the entry at a flat position. */
export function subscriptsOf(ranges: Ranges, position: number): number[] {
  return ranges.map(
    ({ from, count }, i) => from + (Math.floor(position / sizeOf(ranges.slice(i + 1))) % count),
  );
}

/** `x[2, 1]` for the entry at a flat position. */
export function entryName(name: string, ranges: Ranges, position: number): string {
  return ranges.length > 0 ? `${name}[${subscriptsOf(ranges, position).join(", ")}]` : name;
}
