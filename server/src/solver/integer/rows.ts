// A linear condition at one index point is one row of a linear program.

import { SAME_POINT } from "../../../kernel/codes";
import { zeros } from "../../expression/buffers";
import { passes } from "../../expression/node";
import { evaluateOver, evaluateTape } from "../../wasm/evaluate";
import type { Context } from "../context";
import type { Block, Condition, Problem } from "../problem";
import { NO_POINTS, unitDistance, type IndexPoint, type Separation } from "../separation";

/** An affine function, by its slopes that are not 0 and its value at the pool's origin. */
export interface Affine {
  readonly columns: readonly number[];
  readonly slopes: readonly number[];
  readonly value: number;
}

export interface Row extends Affine, IndexPoint {}

const POINTS_PER_VARIABLE = 4;
const LEAST_POINTS = 20;
/** A larger grid would slow every node of the search, so the exchange alone then finds the points. */
const MOST_POINTS = 20_000;
/** The kernel gives dense gradients, and is asked for this many numbers at a time. */
const BATCH_NUMBERS = 1e6;

/** The index points that have been met so far. Their rows relax the model. */
export class RowPool {
  readonly rows: Row[] = [];
  readonly objective: Affine;
  private readonly points: Float64Array[][];

  /** Begins with the finite conditions and a uniform grid. */
  constructor(
    private readonly context: Context,
    readonly origin: Float64Array,
  ) {
    const { problem, run } = context;
    this.objective = objectiveOf(problem, origin);
    this.points = problem.conditions.map(() => []);
    this.append(
      problem.blocks.flatMap((block) => {
        const grid = gridOf(problem, block, run.options.q);
        return block.conditions.flatMap((condition) => grid.map((at) => ({ condition, at })));
      }),
    );
  }

  add(points: readonly IndexPoint[]): void {
    const isNew = ({ condition: { id, set }, at }: IndexPoint) =>
      at.length > 0 && this.points[id].every((other) => unitDistance(set.axes, other, at) > SAME_POINT);
    for (const point of points) if (isNew(point)) this.append([point]);
  }

  /** The maximisers that cut off the point as it was given. */
  addViolated({ peaks, lift }: Separation): void {
    for (const condition of this.context.problem.conditions) {
      const violated = peaks[condition.id].filter(({ value }) => value + lift[condition.id] >= 0);
      this.add(violated.map(({ at }) => ({ condition, at })));
    }
  }

  valueAt({ columns, slopes, value }: Affine, x: Float64Array): number {
    return columns.reduce((sum, i, k) => sum + slopes[k] * (x[i] - this.origin[i]), value);
  }

  /** A point at which its condition is undefined gives no row. The proof of a candidate finds it again. */
  private append(points: readonly IndexPoint[]): void {
    const { numerics, run } = this.context;
    const { origin } = this;
    const step = Math.ceil(BATCH_NUMBERS / origin.length);
    for (let first = 0; first < points.length; first += step) {
      run.checkpoint();
      const batch = points
        .slice(first, first + step)
        .map(({ condition, at }) => ({ condition, at, multiplier: 0 }));
      numerics.slopesAt(origin, batch).gradients.forEach((gradient, k) => {
        const { condition, at } = batch[k];
        const columns = condition.tape.variables.filter((i) => gradient[i] !== 0);
        const slopes = columns.map((i) => gradient[i]);
        const value = valueOf(condition, origin, at);
        this.points[condition.id].push(at);
        if (Number.isFinite(value) && slopes.every(Number.isFinite))
          this.rows.push({ condition, at, columns, slopes, value });
      });
    }
  }
}

function valueOf({ tape, output }: Condition, x: Float64Array, at: Float64Array): number {
  return evaluateTape(tape, x, at)[tape.outputs.indexOf(output)][0];
}

/** The slopes come from one backward pass over the sums and multiples that an affine objective is made of. */
function objectiveOf({ graph, objective, f }: Problem, origin: Float64Array): Affine {
  const isFixed = (id: number) => graph.degree(id) === 0;
  const constant = (id: number) => graph.valueOf(id) ?? evaluateOver(graph, [id], [], [], NO_POINTS)[0][0];
  const weights = new Map([[objective, 1]]);
  const give = (id: number, weight: number) => weights.set(id, (weights.get(id) ?? 0) + weight);
  const [columns, slopes]: number[][] = [[], []];
  for (const id of graph.reach([objective], isFixed).reverse()) {
    const node = graph.nodes[id];
    const weight = isFixed(id) ? 0 : (weights.get(id) ?? 0);
    if (weight !== 0 && node.kind === "variable") {
      columns.push(node.id);
      slopes.push(weight);
    }
    if (weight !== 0 && node.kind === "select")
      give(passes(node.test, constant(node.gap)) ? node.yes : node.no, weight);
    if (weight === 0 || node.kind !== "binary") continue;
    const { operator, left, right } = node;
    if (operator === "+" || operator === "-") {
      give(left, weight);
      give(right, operator === "+" ? weight : -weight);
    } else if (operator === "/") give(left, weight / constant(right));
    else if (isFixed(right)) give(left, weight * constant(right));
    else give(right, weight * constant(left));
  }
  return { columns, slopes, value: evaluateTape(f, origin, NO_POINTS)[0][0] };
}

/** The points of a uniform grid that pass the set's `where`. */
function gridOf({ graph }: Problem, { set, variableCount }: Block, q: number | undefined): Float64Array[] {
  const { axes, cuts } = set;
  const wanted = axes.length * Math.max(LEAST_POINTS, POINTS_PER_VARIABLE * variableCount);
  const steps = q ?? Math.max(1, Math.round(wanted ** (1 / axes.length)));
  if ((steps + 1) ** axes.length > MOST_POINTS) return [];
  const points = Array.from({ length: (steps + 1) ** axes.length }, (_, place) =>
    zeros(axes.length).map((_, k) => {
      const share = (Math.floor(place / (steps + 1) ** k) % (steps + 1)) / steps;
      return Math.min(axes[k].high, axes[k].low + share * (axes[k].high - axes[k].low));
    }),
  ).filter((at) => at.every(Number.isFinite));
  if (cuts.length === 0 || points.length === 0) return points;
  const flat = Float64Array.from(points.flatMap((at) => [...at]));
  const values = evaluateOver(graph, cuts, axes, [], flat);
  return points.filter((_, k) => values.every((cut) => cut[k] <= 0));
}
