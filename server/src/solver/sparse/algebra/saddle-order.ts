// The layout of a symmetric matrix [H Aᵀ; A −E], which is factored without pivoting.

import { NONE } from "../../../../kernel/codes";
import { integers, placesByKey, type Pattern } from "./lists";
import { minimumDegreeOrder } from "./ordering";

/** The entries of a matrix, of either triangle. Those that share a place add up. */
export interface Entries {
  readonly rows: Int32Array;
  readonly columns: Int32Array;
}

export interface Layout {
  /** Per node, when it is eliminated. */
  readonly ranks: Int32Array;
  /** By rank, the entries to the left of the diagonal. */
  readonly matrix: Pattern;
  /** Per given entry, its place among the values: those of the diagonal, and then those of `matrix`. */
  readonly places: Int32Array;
}

// A node with more neighbours than this, and than this many times the mean, would make the ordering quadratic.
const LEAST_DENSE = 200;
const DENSE_RATIO = 10;

/**
 * The first `columnCount` of the nodes belong to H. A row with E = 0 has no pivot until H gives it one, so a row waits for
 * the columns for which `awaits` holds.
 */
export function layOut(
  size: number,
  columnCount: number,
  entries: Entries,
  awaits: (row: number, column: number) => boolean,
  checkpoint: () => void,
): Layout {
  const { distinct, numbers } = distinctEntries(size, entries, checkpoint);
  const graph = graphOf(size, distinct);
  checkpoint();
  const ranks = ranksIn(graph, columnCount, awaits, checkpoint);
  const later = distinct.rows.map((row, k) => Math.max(ranks[row], ranks[distinct.columns[k]]));
  const { starts, entries: sorted } = placesByKey(later, size);
  const placeOf = new Int32Array(sorted.length);
  const earlier = sorted.map((k, place) => {
    placeOf[k] = size + place;
    return Math.min(ranks[distinct.rows[k]], ranks[distinct.columns[k]]);
  });
  for (let k = 0; k < numbers.length; k++)
    numbers[k] = numbers[k] === NONE ? ranks[entries.rows[k]] : placeOf[numbers[k]];
  return { ranks, matrix: { starts, entries: earlier }, places: numbers };
}

/** Those off the diagonal, each once, and the number among them of each given entry. */
function distinctEntries(size: number, { rows, columns }: Entries, checkpoint: () => void) {
  const numbers = new Int32Array(rows.length);
  for (let k = 0; k < rows.length; k++) numbers[k] = Math.max(rows[k], columns[k]);
  const { starts, entries } = placesByKey(numbers, size);
  checkpoint();
  const [distinctRows, distinctColumns] = [integers(), integers()];
  const latest = new Int32Array(size).fill(NONE);
  for (let row = 0; row < size; row++) {
    const first = distinctRows.length;
    for (let at = starts[row]; at < starts[row + 1]; at++) {
      const k = entries[at];
      const column = Math.min(rows[k], columns[k]);
      if (column !== row && latest[column] < first) {
        latest[column] = distinctRows.push(row);
        distinctColumns.push(column);
      }
      numbers[k] = column === row ? NONE : latest[column];
    }
  }
  return { distinct: { rows: distinctRows.finish(), columns: distinctColumns.finish() }, numbers };
}

function graphOf(size: number, { rows, columns }: Entries): Pattern {
  const count = rows.length;
  const ends = new Int32Array(2 * count);
  ends.set(rows);
  ends.set(columns, count);
  const { starts, entries } = placesByKey(ends, size);
  return { starts, entries: entries.map((k) => ends[k < count ? k + count : k - count]) };
}

function ranksIn(
  graph: Pattern,
  columnCount: number,
  awaits: (row: number, column: number) => boolean,
  checkpoint: () => void,
): Int32Array {
  const { starts, entries } = graph;
  const size = starts.length - 1;
  const most = Math.min(
    DENSE_RATIO * Math.sqrt(size),
    Math.max(LEAST_DENSE, (DENSE_RATIO * entries.length) / size),
  );
  const isDense = new Uint8Array(size).map((_, i) => Number(starts[i + 1] - starts[i] > most));
  const order = minimumDegreeOrder(graph, isDense, checkpoint);
  // Columns have even turns, so that a row can follow one. Dense nodes go last.
  const last = 2 * order.length;
  const turns = new Int32Array(size).fill(last, 0, columnCount).fill(last + 1, columnCount);
  order.forEach((node, k) => (turns[node] = 2 * k));
  for (let row = columnCount; row < size; row++) {
    let [turn, waitsForDense] = [NONE, false];
    for (let k = starts[row]; k < starts[row + 1]; k++) {
      if (!awaits(row, entries[k])) continue;
      if (isDense[entries[k]]) waitsForDense = true;
      else turn = Math.max(turn, turns[entries[k]] + 1);
    }
    // To wait for a dense column would make all of its rows dense, so that is the last resort.
    turns[row] = Math.max(turns[row], turn === NONE && waitsForDense ? last + 1 : turn);
  }
  const ranks = new Int32Array(size);
  placesByKey(turns, last + 2).entries.forEach((node, rank) => (ranks[node] = rank));
  return ranks;
}
