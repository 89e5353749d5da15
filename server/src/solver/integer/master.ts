// The master problem of the outer approximation: the rows met so far, with the whole numbers, solved by HiGHS.

import { zeros } from "../../expression/buffers";
import { withProgram, type Columns, type Rows, type Solution } from "../../highs";
import type { Context } from "../context";
import type { Separation } from "../separation";
import { clamp } from "../vectors";
import { coordinatesFor, powerOfTwoNear, scaledRows, type Coordinates } from "./coordinates";
import type { Affine, RowPool } from "./rows";

/** The unit of a row, and that of the objective, is this much for HiGHS. */
const MAGNIFICATION = 128;
/** A whole number without a bound may go this many steps from the centre: the more, the less a step changes. */
const [LEAST_REACH, MOST_REACH] = [1e6, 1e9];

export interface MasterSettings {
  /** About how much the objective may still fall. */
  readonly unit: number;
  /** A part of the search that cannot gain this much is left out. */
  readonly gap: number;
  /** On the rows, and on being whole. */
  readonly tolerance: number;
}

/** Objectives are the problem's own. */
export interface MasterWatch {
  onCandidate(x: Float64Array): void;
  onBound(bound: number, nodes: number): void;
  shouldStop(): boolean;
}

export interface MasterOutcome extends Pick<Solution, "end" | "x" | "objective" | "bound" | "nodes"> {
  readonly rows: number;
}

/** `centre` has whole numbers where they belong. If it is feasible, the search begins with it. */
export function solveMaster(
  context: Context,
  pool: RowPool,
  centre: Separation,
  integers: Set<number>,
  settings: MasterSettings,
  watch: MasterWatch,
): MasterOutcome {
  const { problem, run } = context;
  const { gap, tolerance } = settings;
  const unit = powerOfTwoNear(settings.unit);
  const rows = scaledRows(context, pool, centre, integers);
  const objective = { ...pool.objective, slopes: pool.objective.slopes.map((slope) => slope / unit) };
  const coordinates = coordinatesFor(context, centre.x, rows, objective, integers);
  const program = programOf(context, coordinates, centre.x, objective, rows);
  const level = pool.valueAt(pool.objective, centre.x);
  const objectiveOf = (value: number) => level + (value * unit) / MAGNIFICATION;
  const pointOf = (y: Float64Array) =>
    centre.x.map((value, i) => {
      const { columns, slopes } = coordinates.steps[i];
      const step = columns.reduce(
        (sum, j, k) => sum + slopes[k] * (coordinates.isWhole[j] ? Math.round(y[j]) : y[j]),
        0,
      );
      return clamp(value + (integers.has(i) ? Math.round(step) : step), problem.lower[i], problem.upper[i]);
    });

  const solution = withProgram(program.columns, (highs) => {
    highs.addRows(program.rows);
    highs.configure({
      mip_rel_gap: 0,
      mip_abs_gap: (MAGNIFICATION * gap) / unit,
      mip_feasibility_tolerance: tolerance,
      time_limit: Math.max(run.options.timeout - run.seconds, 0) + 0.01,
    });
    if (centre.isFeasible) highs.suggest(zeros(problem.size));
    return highs.solve({
      onIncumbent: (y) => watch.onCandidate(pointOf(y)),
      onBound: (bound, nodes) => watch.onBound(objectiveOf(bound), nodes),
      shouldStop: () => watch.shouldStop(),
    });
  });
  return {
    end: solution.end,
    x: solution.x && pointOf(solution.x),
    objective: objectiveOf(solution.objective),
    bound: solution.end === "infeasible" ? Infinity : objectiveOf(solution.bound),
    nodes: solution.nodes,
    rows: rows.length,
  };
}

function programOf(
  { problem }: Context,
  { steps, isWhole }: Coordinates,
  centre: Float64Array,
  objective: Affine,
  rows: readonly Affine[],
): { columns: Columns; rows: Rows } {
  const inCoordinates = ({ columns, slopes }: Affine) => {
    const sums = new Map<number, number>();
    columns.forEach((i, k) =>
      steps[i].columns.forEach((j, l) =>
        sums.set(j, (sums.get(j) ?? 0) + MAGNIFICATION * slopes[k] * steps[i].slopes[l]),
      ),
    );
    return sums;
  };
  const lines = rows.map((row) => ({
    entries: inCoordinates(row),
    low: -Infinity,
    high: -MAGNIFICATION * row.value,
  }));
  const cost = zeros(problem.size);
  for (const [j, entry] of inCoordinates(objective)) cost[j] = entry;

  // A bound on a variable that several coordinates move is a row.
  const [lower, upper] = [-Infinity, Infinity].map((end) => zeros(problem.size).fill(end));
  steps.forEach(({ columns, slopes }, i) => {
    const scale = slopes.reduce((most, slope) => (Math.abs(slope) > Math.abs(most) ? slope : most));
    const ends = [problem.lower[i], problem.upper[i]].map((end) => (end - centre[i]) / scale);
    const [low, high] = scale > 0 ? ends : ends.reverse();
    if (columns.length === 1) {
      const [j] = columns;
      [lower[j], upper[j]] = [Math.max(lower[j], low), Math.min(upper[j], high)];
    } else if (low > -Infinity || high < Infinity)
      lines.push({ entries: new Map(columns.map((j, k) => [j, slopes[k] / scale])), low, high });
  });

  // Given a start, HiGHS 1.15 can cut off the optimum where a whole number has no bound.
  const steepest = cost.map(Math.abs);
  for (const { entries } of lines.slice(0, rows.length))
    for (const [j, entry] of entries) steepest[j] = Math.max(steepest[j], Math.abs(entry));
  const integers = [...isWhole.keys()].filter((j) => isWhole[j]);
  for (const j of integers) {
    const reach = Math.ceil(clamp(LEAST_REACH / steepest[j], LEAST_REACH, MOST_REACH));
    if (lower[j] === -Infinity) lower[j] = -reach;
    if (upper[j] === Infinity) upper[j] = reach;
  }

  const starts = new Int32Array(lines.length + 1);
  lines.forEach(({ entries }, k) => (starts[k + 1] = starts[k] + entries.size));
  return {
    columns: { cost, lower, upper, integers },
    rows: {
      starts,
      columns: Int32Array.from(lines.flatMap(({ entries }) => [...entries.keys()])),
      values: Float64Array.from(lines.flatMap(({ entries }) => [...entries.values()])),
      lower: Float64Array.from(lines, ({ low }) => low),
      upper: Float64Array.from(lines, ({ high }) => high),
    },
  };
}
