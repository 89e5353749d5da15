import { MOST_SAMPLED_INDICES, SAME_POINT } from "../../../kernel/codes";
import type { GridPlan } from "../../wasm/records";
import type { Block, Condition, Problem } from "../problem";
import { Refusal } from "../refusal";
import { LARGEST_BLOCK } from "../rewrite/assemble";
import { unitDistance, type Support } from "../separation";

/** The most points in one uniform grid, and the most numbers in its coordinates and values together. */
const MOST_GRID_POINTS = 4_200_000;
const MOST_GRID_NUMBERS = 2e7;

/** The rows of a sparse problem, as far as its conditions do not need more to begin with. */
const SPARSE_ROWS = 4000;
const SPARE_SHARE = 0.05;
/** Per condition of a wide problem, in which each point is a row of all the variables. */
const WIDE_CELLS = 64;

interface AddedPoint {
  readonly at: Float64Array;
  /** The last round in which it was new or had a multiplier. */
  lastUse: number;
}

/** The points of the grid problem SIP_q: a uniform Ω_q per block, and those that have been added per condition. */
export class Grid {
  private readonly levels: number[];
  private readonly added: AddedPoint[][];
  private round = 0;
  /** Per condition: the points that are worth their cost, and those that fit beside all the other blocks'. */
  private readonly usualCells: number;
  private readonly mostCells: number;

  constructor(
    private readonly problem: Problem,
    q: number | undefined,
  ) {
    const indexed = problem.conditions.filter(({ set }) => set.axes.length > 0);
    const all = problem.isSparse
      ? MOST_GRID_POINTS
      : indexed.length > LARGEST_BLOCK
        ? MOST_GRID_NUMBERS
        : Infinity;
    this.mostCells = all / indexed.length;
    // Every point of a sparse problem is a row, whereas a dense one takes only those that matter.
    const sparseCells = Math.min(SPARSE_ROWS / indexed.length, problem.isWide ? WIDE_CELLS : Infinity);
    this.usualCells = problem.isSparse ? sparseCells : this.mostCells / 4;
    this.levels = problem.blocks.map((block) =>
      checked(block, q ?? this.firstQ(block, indexed.length), q ? this.mostCells : Infinity),
    );
    this.added = problem.conditions.map(() => []);
  }

  /** The largest q in use; null where there is no index at all. */
  get q(): number | null {
    let most = 0;
    for (const { id, set } of this.problem.blocks)
      if (set.axes.length > 0) most = Math.max(most, this.levels[id]);
    return most || null;
  }

  /** The tolerance is that of Algorithm A, or 0 for SQP. */
  plan(tolerance: number): GridPlan {
    return { tolerance, levels: this.levels, added: this.added.map((points) => points.map(({ at }) => at)) };
  }

  /** Returns whether the point is a new one. */
  add(condition: Condition, at: Float64Array): boolean {
    const isNew = at.length > 0 && !this.use(condition, at);
    if (isNew) this.added[condition.id].push({ at, lastUse: this.round });
    return isNew;
  }

  /** Drops the added points that have gone unused longest, once there are many more than can be active. */
  prune(support: Support): void {
    this.round++;
    for (const { condition, at } of support) this.use(condition, at);
    for (const { id, tape } of this.problem.conditions) {
      const room = 60 + (this.problem.isWide ? support.length : 8 * tape.variables.length);
      if (this.added[id].length <= room) continue;
      const oldestKept = this.added[id].map(({ lastUse }) => lastUse).sort((a, b) => b - a)[room];
      this.added[id] = this.added[id].filter(
        ({ lastUse }) => lastUse > oldestKept || lastUse >= this.round - 1,
      );
    }
  }

  /** Doubles q wherever the lattice then has at most `mostCells`. Returns whether any did. */
  double(mostCells = Infinity): boolean {
    mostCells = Math.min(mostCells, mostCells < Infinity ? this.usualCells : this.mostCells);
    const growing = this.problem.blocks.filter((block) => {
      const q = 2 * this.levels[block.id];
      return cellCount(block, q) > 1 && cellCount(block, q) <= mostCells && fitsInMemory(block, q);
    });
    for (const { id } of growing) this.levels[id] *= 2;
    return growing.length > 0;
  }

  /**
   * A large family gets only enough points to pin its variables down. A few conditions among many without an index get more than
   * usual, because that costs little and saves grids.
   */
  private firstQ(block: Block, indexedCount: number): number {
    const { isConvex, isSparse, isWide, kind, conditions } = this.problem;
    const qFor = (points: number) =>
      Math.max(2, Math.ceil(points ** (1 / Math.max(1, block.set.axes.length))) - 1);
    const fewest = isWide ? 0 : (kind === "nonlinear" ? 2 : 1) * (block.variableCount + 1);
    const spare = isSparse ? qFor((SPARE_SHARE * conditions.length) / indexedCount) : 0;
    return Math.min(Math.max(defaultQ(block, isConvex), spare), qFor(Math.max(this.usualCells, fewest)));
  }

  /** Notes the use of an added point. Returns whether there is one here. */
  private use({ id, set }: Condition, at: Float64Array): boolean {
    const point = this.added[id].find((other) => unitDistance(set.axes, other.at, at) <= SAME_POINT);
    if (point) point.lastUse = this.round;
    return point !== undefined;
  }
}

/** A few points per variable; more without convexity, where a coarse grid can lead to another local minimum. */
function defaultQ({ set, variableCount }: Block, isConvex: boolean): number {
  const d = Math.max(1, set.axes.length);
  const points = isConvex ? Math.max(20, 3 * variableCount) : Math.max(40, 4 * variableCount);
  const perAxis = (points * (d === 1 ? 1 : 2)) ** (1 / d);
  return d === 1 ? points : Math.max(d > 5 ? 1 : 2, Math.round(perAxis));
}

function cellCount({ set }: Block, q: number): number {
  if (set.axes.length > MOST_SAMPLED_INDICES) return 1;
  return set.axes.reduce((count, { low, high }) => count * (high > low ? q + 1 : 1), 1);
}

function fitsInMemory(block: Block, q: number): boolean {
  const cells = cellCount(block, q);
  return (
    cells <= MOST_GRID_POINTS &&
    cells * (block.set.axes.length + block.conditions.length) <= MOST_GRID_NUMBERS
  );
}

function checked(block: Block, q: number, mostCells: number): number {
  if (fitsInMemory(block, q) && cellCount(block, q) <= Math.max(1, mostCells)) return q;
  const size = `A grid with q = ${q} has ${cellCount(block, q).toPrecision(3)} points here`;
  const message = `${size}, more than fit (at most ${MOST_GRID_POINTS}, and fewer for a family); choose a smaller q.`;
  throw new Refusal("grid-too-large", message, { position: block.conditions[0].position });
}
