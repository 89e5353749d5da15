// The orders of magnitude in a large problem. They change with the model's units as the variables and the functions do.

import { groupBy } from "../../model/group-by";
import type { KnownSizes } from "../bridge/numerics";
import { fixedSizeOf } from "../bridge/problem-record";
import type { Problem } from "../problem";
import type { Run } from "../run";
import { clamp } from "../vectors";
import { Functions } from "./functions";
import { probePoints } from "./points";

export interface Sizes extends KnownSizes {
  /** How much the objective changes when all the variables move by their sizes. */
  readonly objectiveChange: number;
  /** Per condition, how large its sides can be where they meet. In exp(−x) ≥ 1e-30 that is far less than at the start. */
  readonly atLimit: Float64Array;
}

// One round gets past one constraint or factor that vanishes at the point, as a position hides a speed.
const MOST_ROUNDS = 6;
// A size that is within this factor of the one measured before is no reason to change it.
const SAME_ORDER = 30;
const GOLDEN = (Math.sqrt(5) - 1) / 2;

/** The entries of a declared array share one size, because the single ones of so many vanish too often by chance. */
interface ArrayOfVariables {
  readonly from: number;
  readonly to: number;
  /** The root mean square at the centre. */
  readonly magnitude: number;
}

export function sizesAround(problem: Problem, run: Run, centre: Float64Array): Sizes {
  // A stopped solve still needs its sizes to report its start, unless they take long.
  const checkpoint = () => problem.graph.spend(problem.conditions.length + problem.size);
  const functions = new Functions(problem, probePoints(problem), checkpoint);
  const { program, points, rows } = functions;
  const variables = problem.typical.slice();
  const x = centre.slice().fill(0, problem.modelSize);
  const statements = statementsOf(functions, run);
  const measure = () => {
    checkpoint();
    program.evaluate(x);
    program.differentiate();
    return program.changesFor(x.map(Math.abs));
  };
  const settle = ({ from, to }: ArrayOfVariables, size: number) => {
    for (let i = from; i < to; i++) {
      const [low, high] = [problem.lower[i], problem.upper[i]];
      const isKept =
        centre !== problem.start && size < SAME_ORDER * variables[i] && variables[i] < SAME_ORDER * size;
      if (!isKept) variables[i] = Math.min(size, high - low || size);
      // Neighbours differ, so that their differences do not vanish.
      const move = variables[i] * (0.5 + ((i * i * GOLDEN) % 1) / 2);
      if (Math.abs(x[i]) < move / 100) x[i] = clamp(high > 0 ? move : -move, low, high);
    }
  };

  let open = arraysAt(problem, run, x);
  for (let round = 0; open.length > 0; round++) {
    const terms = measure();
    const sizes = open.map((array) => {
      checkpoint();
      return Math.max(array.magnitude, distanceOf(functions, statements, array, terms));
    });
    // Where nothing more can be learnt, as of a·b at 0, the bounds or else 1 have to do.
    const isLast = round === MOST_ROUNDS || sizes.every((size) => size === 0);
    open.forEach(
      (array, k) => (sizes[k] > 0 || isLast) && settle(array, sizes[k] || widthOf(problem, array)),
    );
    open = isLast ? [] : open.filter((_, k) => sizes[k] === 0);
  }

  const conditions = new Float64Array(problem.conditions.length);
  const sizeOf = (node: number, terms: Float64Array) => Math.max(finite(program.values[node]), terms[node]);
  let terms: Float64Array = x;
  // The second pass sees the epigraph variables that the first has measured.
  for (let pass = 0; pass < (problem.size > problem.modelSize ? 2 : 1); pass++) {
    terms = measure();
    points.conditions.forEach(({ id, epigraph }, k) => {
      if (pass > 0 && epigraph !== undefined && conditions[id] > 0) return;
      conditions[id] = Math.max(conditions[id], sizeOf(rows[k], terms));
      if (epigraph !== undefined) x[epigraph] = Math.max(x[epigraph], conditions[id]);
    });
  }
  const hasChanged = centre === problem.start || variables.some((size, i) => size !== problem.typical[i]);
  for (let i = problem.modelSize; i < problem.size && hasChanged; i++) variables[i] = x[i] || 1;
  for (const { id, equalitySide } of problem.conditions)
    conditions[id] ||= (equalitySide < 0 && conditions[id - 1]) || 1;
  const objectiveChange = terms[functions.objective] || finite(functions.objectiveValue) || 1;
  const atLimit = conditions.map((size, id) =>
    Math.min(size, fixedSizeOf(problem.graph, problem.conditions[id]) || size),
  );
  const objective = sizeOf(functions.objective, terms) || 1;
  return { variables, conditions, atLimit, objective, objectiveChange };
}

function arraysAt({ modelSize }: Problem, { naming }: Run, x: Float64Array): ArrayOfVariables[] {
  const firsts = naming.model.variables.map(({ first }) => first);
  if (modelSize > naming.model.start.length) firsts.push(naming.model.start.length);
  return firsts.map((from, k) => {
    const to = firsts[k + 1] ?? modelSize;
    const largest = x.subarray(from, to).reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    const squares = x.subarray(from, to).reduce((sum, value) => sum + (value / largest) ** 2, 0);
    return { from, to, magnitude: largest * Math.sqrt(squares / (to - from)) || 0 };
  });
}

/** The nodes of the rows, by the statement that they come from. */
function statementsOf({ points, rows, objective }: Functions, { naming }: Run): number[][] {
  const { constraints } = naming.model;
  const groups = groupBy(
    points.conditions.keys(),
    (k) => constraints[points.conditions[k].position ?? -1]?.place.line,
  );
  return [[objective], ...Array.from(groups.values(), (group) => group.map((k) => rows[k]))];
}

/**
 * How far an array must move to change a function by its size: the median over the statements, of the geometric mean over
 * a statement's rows. It is 0 where no function tells.
 */
function distanceOf(
  { program }: Functions,
  statements: number[][],
  { from, to, magnitude }: ArrayOfVariables,
  terms: Float64Array,
): number {
  const slopes = program.changesFor(new Float64Array(to).fill(1, from));
  const means = statements.flatMap((nodes) => {
    let [sum, count] = [0, 0];
    for (const node of nodes) {
      const size = Math.max(finite(program.values[node]), magnitude > 0 ? 0 : terms[node]);
      if (!(slopes[node] > 0 && size > 0)) continue;
      sum += Math.log(size / slopes[node]);
      count++;
    }
    return count > 0 ? [sum / count] : [];
  });
  // Of two the lower counts, because a loose limit is more common than a tight one.
  return Math.exp(means.sort((a, b) => a - b)[(means.length - 1) >> 1] ?? -Infinity);
}

function widthOf({ lower, upper, typical }: Problem, { from }: ArrayOfVariables): number {
  return Math.min(typical[from], upper[from] - lower[from] || 1);
}

function finite(value: number): number {
  return Number.isFinite(value) ? Math.abs(value) : 0;
}
