// Exact arithmetic, for the questions that no enclosure can settle: whether a singular matrix is semidefinite, and its rank.

/** The denominator is positive. */
export interface Fraction {
  readonly top: bigint;
  readonly bottom: bigint;
}

/** `value` must be finite. */
export function fractionOf(value: number): Fraction {
  let shift = 0n;
  for (; !Number.isInteger(value); value *= 2) shift++;
  return { top: BigInt(value), bottom: 1n << shift };
}

export function addFractions(a: Fraction, b: Fraction): Fraction {
  const bottom = leastMultiple(a.bottom, b.bottom);
  return { top: a.top * (bottom / a.bottom) + b.top * (bottom / b.bottom), bottom };
}

export function multiplyFractions(a: Fraction, b: Fraction): Fraction {
  return { top: a.top * b.top, bottom: a.bottom * b.bottom };
}

export function invertFraction({ top, bottom }: Fraction): Fraction | undefined {
  if (top === 0n) return undefined;
  return top > 0n ? { top: bottom, bottom: top } : { top: -bottom, bottom: -top };
}

/** Of a symmetric matrix. */
export function isExactlySemidefinite(matrix: readonly (readonly Fraction[])[]): boolean {
  const rows = inIntegers(matrix);
  let divisor = 1n;
  for (let k = 0; k < rows.length; k++) {
    const pivot = rows[k][k];
    if (pivot < 0n || (pivot === 0n && rows[k].some((entry) => entry !== 0n))) return false;
    if (pivot === 0n) continue;
    eliminate(rows.slice(k + 1), rows[k], k, divisor);
    divisor = pivot;
  }
  return true;
}

export function exactRank(matrix: readonly (readonly Fraction[])[]): number {
  const rows = inIntegers(matrix);
  let rank = 0;
  let divisor = 1n;
  for (let row = rows.pop(); row; row = rows.pop()) {
    const column = row.findIndex((entry) => entry !== 0n);
    if (column < 0) continue;
    eliminate(rows, row, column, divisor);
    divisor = row[column];
    rank++;
  }
  return rank;
}

/** A step of Bareiss's elimination, in which the division by the last pivot leaves no remainder. */
function eliminate(rows: bigint[][], pivotRow: bigint[], column: number, lastPivot: bigint): void {
  for (const row of rows) {
    const factor = row[column];
    for (let j = 0; j < row.length; j++)
      row[j] = (row[j] * pivotRow[column] - factor * pivotRow[j]) / lastPivot;
  }
}

/** A positive multiple of the matrix. */
function inIntegers(matrix: readonly (readonly Fraction[])[]): bigint[][] {
  const common = matrix.flat().reduce((multiple, { bottom }) => leastMultiple(multiple, bottom), 1n);
  return matrix.map((row) => row.map(({ top, bottom }) => top * (common / bottom)));
}

function leastMultiple(a: bigint, b: bigint): bigint {
  let [divisor, rest] = [a, b];
  while (rest !== 0n) [divisor, rest] = [rest, divisor % rest];
  return (a / divisor) * b;
}
