// HiGHS's tolerances are absolute. So it sees each row in units of the room that the row leaves, such as the error of
// a fit, and the variables as steps from the best point so far.

import { zeros } from "../../expression/buffers";
import { groupBy } from "../../model/group-by";
import type { Context } from "../context";
import type { Separation } from "../separation";
import { reducedBasis } from "./lattice";
import type { Affine, Row, RowPool } from "./rows";

/** A slack below this many times what a condition may be violated by is none. */
const NO_SLACK = 100;
/** A whole number that moves no row by this share of its unit is left real, and rounded afterwards. */
const FINE = 1e-8;
/** A variable with up to this many steps between its bounds is best branched on as it stands. */
const NARROW = 3;
/** A reduced basis makes the program dense. */
const MOST_REDUCED = 150;
/** An equation leaves no room, so the reduction looks for steps that keep it. */
const EQUATION_WEIGHT = 1e3;
const LONGEST_STEP = 4;

/** x = centre + Σ y·steps, and y is whole where `isWhole` is. */
export interface Coordinates {
  /** By entry of x, the entries of y that move it, and how fast. */
  readonly steps: readonly Pick<Affine, "columns" | "slopes">[];
  readonly isWhole: readonly boolean[];
}

/** Each divided by its unit, and with its value at the centre. */
export function scaledRows(
  { problem, run }: Context,
  pool: RowPool,
  centre: Separation,
  integers: Set<number>,
): Row[] {
  const { constraints } = run.naming.model;
  // The pieces of one maximum share their unit, as do the members of one family.
  const keyOf = ({ condition: { epigraph, position } }: Row) =>
    epigraph ?? constraints[position ?? -1]?.name ?? "";
  const largestTerm = ({ columns, slopes }: Row) =>
    columns.reduce(
      (most, i, k) => Math.max(most, Math.abs(slopes[k]) * (integers.has(i) ? 1 : problem.typical[i])),
      0,
    );
  return [...groupBy(pool.rows, keyOf).values()].flatMap((rows) => {
    const values = rows.map((row) => pool.valueAt(row, centre.x));
    const slack = values.reduce((sum, value) => sum + Math.abs(value), 0) / rows.length;
    const hasRoom = rows.length > 2 && slack > NO_SLACK * centre.margins[rows[0].condition.id].allowance;
    return rows.map((row, k) => {
      const unit = powerOfTwoNear(
        hasRoom && row.condition.equalitySide === 0 ? slack : largestTerm(row) || 1,
      );
      return { ...row, slopes: row.slopes.map((slope) => slope / unit), value: values[k] / unit };
    });
  });
}

/** Dividing by it is exact, so that whole coefficients still cancel. */
export function powerOfTwoNear(size: number): number {
  return 2 ** Math.round(Math.log2(size));
}

export function coordinatesFor(
  { problem: { size, lower, upper, typical } }: Context,
  centre: Float64Array,
  rows: readonly Row[],
  objective: Affine,
  integers: Set<number>,
): Coordinates {
  const steepest = zeros(size);
  for (const { columns, slopes } of [objective, ...rows])
    columns.forEach((i, k) => (steepest[i] = Math.max(steepest[i], Math.abs(slopes[k]))));
  const isWide = (i: number) => upper[i] - lower[i] > NARROW;
  const isWhole = Array.from(steepest, (slope, i) => integers.has(i) && (slope > FINE || !isWide(i)));
  const steps = isWhole.map((whole, i) => ({
    columns: [i],
    slopes: [whole ? 1 : steepest[i] > 0 ? 1 / steepest[i] : typical[i]],
  }));

  const all = [...isWhole.keys()];
  const reals = all.filter((i) => !isWhole[i] && lower[i] < upper[i]);
  const columns = [...reals, ...all.filter((i) => isWhole[i] && isWide(i))];
  if (columns.length === reals.length || columns.length > MOST_REDUCED) return { steps, isWhole };
  const places = new Map(columns.map((i, place) => [i, place]));
  const dense = ({ columns, slopes }: Pick<Affine, "columns" | "slopes">, weight = 1) => {
    const row = zeros(places.size);
    columns.forEach((i, k) => places.has(i) && (row[places.get(i)!] = weight * slopes[k]));
    return row;
  };
  // Without bounds, a step far longer than the point itself would still lose it to rounding.
  const longest =
    LONGEST_STEP * columns.slice(reals.length).reduce((most, i) => Math.max(most, Math.abs(centre[i])), 1);
  const widthOf = (i: number) => Math.min(upper[i] - lower[i], isWhole[i] ? longest : Infinity);
  const metric = [
    dense(objective),
    ...rows.map((row) => dense(row, row.condition.equalitySide === 0 ? 1 : EQUATION_WEIGHT)),
    ...columns.map((i) => dense({ columns: [i], slopes: [1 / widthOf(i)] })),
  ];
  const basis = reducedBasis(metric, columns.length, reals.length);
  columns.forEach((i, place) => {
    const moving = [...basis.keys()].filter((k) => basis[k][place] !== 0);
    steps[i] = { columns: moving.map((k) => columns[k]), slopes: moving.map((k) => basis[k][place]) };
  });
  return { steps, isWhole };
}
