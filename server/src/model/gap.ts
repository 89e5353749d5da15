import type { Options } from "./options";

/**
 * The largest distance from the objective to its bound that counts as closed. A minimax objective is an error, which
 * may be tiny and still matter, so `tolerance` does not excuse its gap. For an objective whose usual `size` is below 1,
 * the tolerance shrinks with it.
 */
export function allowedGap(
  objective: number,
  isMinimax: boolean,
  { gap, tolerance }: Options,
  size = 1,
): number {
  return Math.max(gap * Math.abs(objective), isMinimax ? 0 : tolerance * Math.min(1, size));
}
