import { clamp } from "../vectors";
import type { Problem } from "../problem";
import type { Random } from "./random";

/** How far it is reasonable to move each variable from x. */
export function sizesAt({ typical, lower, upper }: Problem, x: Float64Array): Float64Array {
  return x.map((value, i) => Math.min(Math.max(Math.abs(value), typical[i]), upper[i] - lower[i]));
}

/** x plus `length` times the direction, in units of the variables' sizes, reflected at the bounds. */
export function displaced(
  problem: Problem,
  x: Float64Array,
  length: number,
  direction: (i: number) => number,
): Float64Array {
  const { lower, upper } = problem;
  return sizesAt(problem, x).map((size, i) => {
    const moved = x[i] + length * size * direction(i);
    const reflected =
      moved < lower[i] ? 2 * lower[i] - moved : moved > upper[i] ? 2 * upper[i] - moved : moved;
    return reflected >= lower[i] && reflected <= upper[i]
      ? reflected
      : clamp((x[i] + clamp(moved, lower[i], upper[i])) / 2, lower[i], upper[i]);
  });
}

// Extra starts take turns at these distances from the given start; 0 stands for anywhere within the bounds.
const SPREADS = [0, 1, 0, 3, 0, 0.5, 0, 8];
// Bounds further apart than this many sizes usually just mean "large", so only some starts range over them.
const WIDE_BOUNDS = 100;

/** The k-th extra start. */
export function extraStart(problem: Problem, k: number, random: Random): Float64Array {
  const { start, lower, upper } = problem;
  const spread = SPREADS[k % SPREADS.length];
  const sizes = sizesAt(problem, start);
  return displaced(problem, start, spread || 2, () => random.normal()).map((near, i) => {
    const width = upper[i] - lower[i];
    const ranges =
      width <= WIDE_BOUNDS * sizes[i] ? spread !== 0.5 && spread !== 1 : width < Infinity && k % 4 === 2;
    return ranges ? lower[i] + width * random.uniform() : near;
  });
}
