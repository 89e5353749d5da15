// An array is a rule for its entries. So a slice, a transpose or a sum of arrays costs the exported code no copy.
import { binary, builtin, choice, combined, counterNamed, entry, fold, IDENTITIES } from "./build";
import { knownValueOf, number, ONE, over, power, real, shifted, times, TWO, ZERO } from "./build";
import { Unwritable, type Folding, type Operator, type Store, type Term } from "./terms";

export interface Tensor {
  readonly kind: "tensor";
  readonly counts: readonly Term[];
  /** Offsets count from 0. */
  readonly at: (offsets: readonly Term[]) => Term;
  /** The first value of each subscript, where that is not 1. */
  readonly from?: readonly number[];
  /** Whether its entries were written one by one, so that a loop over them would have to choose among them. */
  readonly isListed?: boolean;
  /** Whether it is the transpose of a list. */
  readonly isRow?: boolean;
}

export type Value = Term | Tensor;

export const isTensor = (value: Value): value is Tensor => value.kind === "tensor";

const MISFIT = "the model never calls it, so the shapes of its arguments are unknown";

/** A function that the model calls has had its shapes checked, so only one that it never calls can fail here. */
export function scalarOf(value: Value): Term {
  if (isTensor(value)) throw new Unwritable(MISFIT);
  return value;
}

export function tensorOf(value: Value, rank?: number): Tensor {
  if (!isTensor(value) || value.counts.length !== (rank ?? value.counts.length)) throw new Unwritable(MISFIT);
  return value;
}

export function stored(store: Store): Value {
  if (store.ranges.length === 0) return entry(store, []);
  const [counts, from] = [
    store.ranges.map(({ count }) => number(count)),
    store.ranges.map(({ from }) => from),
  ];
  return { kind: "tensor", counts, from, at: (offsets) => entry(store, offsets) };
}

export function entryOf(value: Value, offsets: readonly Term[]): Term {
  return isTensor(value) ? tensorOf(value, offsets.length).at(offsets) : value;
}

/** `[a, b]`. */
export function listed(items: readonly Value[]): Tensor {
  const inner = items.length > 0 && isTensor(items[0]) ? items[0].counts : [];
  const at = ([first, ...rest]: readonly Term[]): Term => {
    const place = knownValueOf(first);
    if (place !== undefined) return place in items ? entryOf(items[place], rest) : number(NaN);
    const entries = items.map((item) => entryOf(item, rest));
    const choose = (others: Term, item: Term, k: number) =>
      choice([{ left: first, relation: "==", right: number(k) }], item, others);
    return entries.slice(0, -1).reduceRight(choose, entries.at(-1) ?? ZERO);
  };
  return { kind: "tensor", counts: [number(items.length), ...inner], at, isListed: true };
}

/** A function of numbers, at each position of the arrays among its operands. */
export function byEntry(operands: readonly Value[], apply: (entries: Term[]) => Term): Value {
  const arrays = operands.filter(isTensor);
  const at = (offsets: readonly Term[]) => apply(operands.map((operand) => entryOf(operand, offsets)));
  if (arrays.length === 0) return at([]);
  const [{ counts, isRow }] = arrays;
  return { kind: "tensor", counts, at, isRow, isListed: arrays.some(({ isListed }) => isListed) };
}

/** The offsets of every entry, if they are known and there is reason to write each out. */
export function positionsOf({ counts, isListed }: Pick<Tensor, "counts" | "isListed">): Term[][] | undefined {
  const sizes = counts.map(knownValueOf);
  if (!isListed || !sizes.every((size) => size !== undefined)) return undefined;
  const extend = (outer: Term[][], length: number) =>
    outer.flatMap((offsets) => Array.from({ length }, (_, k) => [...offsets, number(k)]));
  return sizes.reduce(extend, [[]]);
}

/** The sum, product, least or greatest of all the entries. */
export function reduced(operator: Folding, value: Value): Term {
  if (!isTensor(value)) return value;
  const at = (offsets: readonly Term[]) =>
    operator.length > 1 ? real(value.at(offsets)) : value.at(offsets);
  const entries = positionsOf(value)?.map(at);
  if (entries?.length === 0) return number(IDENTITIES[operator]);
  if (entries) return entries.reduce((a, b) => combined(operator, a, b));
  const counters = value.counts.map(() => counterNamed("i"));
  const loop = (body: Term, counter: (typeof counters)[0], k: number) =>
    fold(operator, { counter, low: ZERO, high: shifted(value.counts[k], -1) }, body);
  return counters.reduceRight(loop, at(counters));
}

export function operate(operator: Operator | ".*" | "./" | ".^", a: Value, b: Value): Value {
  if (operator === "*" && isTensor(a) && isTensor(b)) return matrixProduct(a, b);
  return byEntry([a, b], ([x, y]) => binary(operator.slice(-1) as Operator, x, y));
}

/** A list counts as a column, and before a matrix as a row. A transposed list is always a row. */
function matrixProduct(a: Tensor, b: Tensor): Value {
  const [isLeftList, isRightList] = [a, b].map(({ counts }) => counts.length === 1);
  const isListed = a.isListed || b.isListed;
  if (isLeftList && !a.isRow && b.isRow) {
    const at = ([i, j]: readonly Term[]) => times(a.at([i]), b.at([j]));
    return { kind: "tensor", counts: [a.counts[0], b.counts[0]], at, isListed };
  }
  const rows = a.counts.slice(0, -1);
  const counts = [...rows, ...(isRightList && !b.isRow ? [] : b.counts.slice(-1))];
  const at = (offsets: readonly Term[]) => {
    const [row, column] = [offsets.slice(0, rows.length), offsets.slice(rows.length)];
    const product = ([k]: readonly Term[]) =>
      times(a.at([...row, k]), b.at(b.isRow ? column : [k, ...column]));
    return reduced("+", { kind: "tensor", counts: a.counts.slice(-1), at: product, isListed });
  };
  if (counts.length === 0) return at([]);
  return { kind: "tensor", counts, at, isRow: a.isRow && counts.length === 1, isListed: a.isListed };
}

export function transposed(value: Value): Value {
  if (!isTensor(value)) return value;
  const { counts, at, isListed, isRow } = value;
  if (counts.length === 1) return { kind: "tensor", counts, at, isListed, isRow: !isRow };
  return { kind: "tensor", counts: counts.toReversed(), at: (offsets) => at(offsets.toReversed()), isListed };
}

export function norm(value: Value, order: Term = TWO): Term {
  const p = knownValueOf(order);
  const sizes = byEntry([value], ([z]) => (p === 2 && !z.isComplex ? z : builtin("abs", z)));
  if (p === Infinity) return reduced("max", sizes);
  const sum = reduced("+", operate("^", sizes, order));
  return p === 2 ? builtin("sqrt", sum) : power(sum, over(ONE, order));
}
