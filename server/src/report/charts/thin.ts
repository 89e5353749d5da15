/** At most `most` of the items, evenly spread, with the first and the last. */
export function spread<Item>(items: readonly Item[], most: number): Item[] {
  if (items.length <= most) return [...items];
  if (most < 2) return items.slice(items.length - most);
  return Array.from({ length: most }, (_, i) => items[Math.round((i * (items.length - 1)) / (most - 1))]);
}

/** The least and the greatest of the drawable values; reversed infinities where there are none. */
export function extentOf(values: ArrayLike<number | null>): [number, number] {
  let low = Infinity;
  let high = -Infinity;
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (value === null || !isDrawable(value)) continue;
    if (value < low) low = value;
    if (value > high) high = value;
  }
  return [low, high];
}

/** A spread below this share of the values' size is rounding error. */
const NOISE = 1e-13;

/** Beyond this size or its inverse, differences and the round numbers of an axis would overflow or vanish. */
const LARGEST = 1e300;

/** Whether the values vary by no more than the rounding error of numbers within `scale`. */
export function isNoise([low, high]: [number, number], scale: [number, number] = [low, high]): boolean {
  return high - low <= NOISE * Math.max(Math.abs(scale[0]), Math.abs(scale[1]), 1 / LARGEST / NOISE);
}

export function isDrawable(value: number): boolean {
  return Math.abs(value) <= LARGEST;
}

/** Rounds to `digits` places of the values' spread, not of their size: a ripple of 1e-9 on 1 must stay visible. */
export function rounderFor([low, high]: [number, number], digits: number): (value: number) => number {
  // Such values may be drawn on a logarithmic axis.
  if (low > 0 && high > 100 * low) return (value) => Number(value.toPrecision(digits + 1));
  const places = digits - Math.floor(Math.log10(high - low));
  // Powers of ten up to 1e22 are exact, so that the quotient prints with no more digits than it was rounded to.
  if (!(places >= 0 && places <= 22)) return (value) => value + 0;
  const scale = 10 ** places;
  return (value) => Math.round(value * scale) / scale + 0;
}

export const CURVE_DIGITS = 6;

/**
 * A curve with about `buckets` points where it is smooth. Each bucket keeps its first sample, its extremes where
 * they turn, the ends of its gaps and the samples in `pinned`, so that no peak is lost however narrow.
 */
export function thinCurve(
  xs: ArrayLike<number>,
  ys: Float64Array,
  buckets: number,
  pinned: readonly number[] = [],
): { xs: number[]; ys: (number | null)[] } {
  const last = ys.length - 1;
  const extent = extentOf(ys);
  const keep = new Uint8Array(ys.length);
  for (const i of [0, last, ...pinned.flatMap((i) => [i - 1, i, i + 1])]) keep[i] = 1;
  const size = Math.ceil(ys.length / (isNoise(extent) ? 1 : buckets));
  for (let from = 0; from <= last; from += size)
    keepInBucket(ys, from, Math.min(from + size - 1, last), keep);

  const [roundX, roundY] = [rounderFor([xs[0], xs[last]], CURVE_DIGITS), rounderFor(extent, CURVE_DIGITS)];
  const curve = { xs: [] as number[], ys: [] as (number | null)[] };
  for (let i = 0; i <= last; i++) {
    if (!keep[i]) continue;
    curve.xs.push(roundX(xs[i]));
    curve.ys.push(isDrawable(ys[i]) ? roundY(ys[i]) : null);
  }
  return curve;
}

function keepInBucket(ys: Float64Array, from: number, to: number, keep: Uint8Array): void {
  let lowest = -1;
  let highest = -1;
  for (let i = from; i <= to; i++) {
    const isFinite = isDrawable(ys[i]);
    if (i > 0 && isFinite !== isDrawable(ys[i - 1])) keep[i - 1] = keep[i] = 1;
    if (!isFinite) continue;
    if (lowest < 0 || ys[i] < ys[lowest]) lowest = i;
    if (highest < 0 || ys[i] > ys[highest]) highest = i;
  }
  keep[from] = 1;
  if (turnsAt(ys, lowest)) keep[lowest] = 1;
  if (turnsAt(ys, highest)) keep[highest] = 1;
}

/** Whether the curve stops rising or stops falling at sample i. */
export function turnsAt(ys: ArrayLike<number>, i: number): boolean {
  if (i < 1 || i > ys.length - 2) return false;
  const before = ys[i] - ys[i - 1];
  const after = ys[i + 1] - ys[i];
  return (before > 0 && after <= 0) || (before < 0 && after >= 0);
}
