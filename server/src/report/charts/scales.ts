import { extentOf } from "./thin";

/** On a linear axis, what lies below this share of the top cannot be told from 0. */
const UNSEEN = 0.01;

/** Whether the values call for a logarithmic axis: all are positive, and a linear one would flatten a third of them. */
export function spansDecades(values: ArrayLike<number | null>): boolean {
  const [low, high] = extentOf(values);
  if (!(low > 0 && low < UNSEEN * high)) return false;
  const known = Array.from(values).filter((value) => Number.isFinite(value)) as number[];
  return 3 * known.filter((value) => value < UNSEEN * high).length >= known.length;
}
