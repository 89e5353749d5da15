import { gather } from "./lists";

/** A matrix by rows: row i is at `starts[i]` up to `starts[i + 1]`. */
export interface Rows {
  readonly starts: Int32Array;
  readonly columns: Int32Array;
  readonly values: Float64Array;
}

export function lengthOf({ starts }: Rows, row: number): number {
  return starts[row + 1] - starts[row];
}

export function largestIn({ starts, values }: Rows, row: number): number {
  let largest = 0;
  for (let k = starts[row]; k < starts[row + 1]; k++) largest = Math.max(largest, Math.abs(values[k]));
  return largest;
}

export function dotRow({ starts, columns, values }: Rows, row: number, dense: Float64Array): number {
  let sum = 0;
  for (let k = starts[row], end = starts[row + 1]; k < end; k++) sum += values[k] * dense[columns[k]];
  return sum;
}

export function addRow(
  dense: Float64Array,
  factor: number,
  { starts, columns, values }: Rows,
  row: number,
): void {
  for (let k = starts[row], end = starts[row + 1]; k < end; k++) dense[columns[k]] += factor * values[k];
}

/** Some rows of another matrix, side by side in memory. */
export class Selection implements Rows {
  readonly starts: Int32Array;
  readonly columns: Int32Array;
  readonly values: Float64Array;
  /** Per entry, its place in the other matrix. */
  private readonly places: Int32Array;

  constructor(
    private readonly source: Rows,
    rows: Int32Array,
  ) {
    this.starts = startsOf(source.starts, rows);
    this.places = placesOf(source.starts, rows, this.starts);
    this.columns = gather(new Int32Array(this.places.length), source.columns, this.places);
    this.values = new Float64Array(this.places.length);
  }

  /** Takes the other matrix's values, each row times its scale. */
  refill(scales: Float64Array): void {
    const { starts, values, places } = this;
    const given = this.source.values;
    for (let row = 0; row < scales.length; row++)
      for (let k = starts[row], end = starts[row + 1]; k < end; k++)
        values[k] = scales[row] * given[places[k]];
  }

  /** result = A·x. */
  multiply(x: Float64Array, result: Float64Array): void {
    const { starts, columns, values } = this;
    for (let row = 0, k = 0; row < result.length; row++) {
      let sum = 0;
      for (const end = starts[row + 1]; k < end; k++) sum += values[k] * x[columns[k]];
      result[row] = sum;
    }
  }

  /** result += Aᵀ·weights. */
  addTransposed(result: Float64Array, weights: Float64Array): void {
    const { starts, columns, values } = this;
    for (let row = 0, k = 0; row < weights.length; row++) {
      const weight = weights[row];
      for (const end = starts[row + 1]; k < end; k++) result[columns[k]] += weight * values[k];
    }
  }
}

function startsOf(given: Int32Array, rows: Int32Array): Int32Array {
  const starts = new Int32Array(rows.length + 1);
  for (let i = 0; i < rows.length; i++) starts[i + 1] = starts[i] + given[rows[i] + 1] - given[rows[i]];
  return starts;
}

function placesOf(given: Int32Array, rows: Int32Array, starts: Int32Array): Int32Array {
  const places = new Int32Array(starts[rows.length]);
  for (let i = 0; i < rows.length; i++)
    for (let k = starts[i], at = given[rows[i]]; k < starts[i + 1]; k++) places[k] = at++;
  return places;
}
