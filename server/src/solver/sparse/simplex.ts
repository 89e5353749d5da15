import { withProgram, type Rows } from "../../highs";
import type { Run } from "../run";
import { clamp } from "../vectors";
import { integers, reals } from "./algebra/lists";
import type { FiniteProblem } from "./finite-problem";
import type { Solution } from "./interior-point";

/** The least that HiGHS takes. */
const TOLERANCE = 1e-10;

/** A linear finite problem by HiGHS, for the step from x. Undefined unless that finds the optimum or a conflict. */
export function solveBySimplex(finite: FiniteProblem, run: Run, x: Float64Array): Solution | undefined {
  const { columnCount, units, firstBound } = finite;
  const { lower, upper } = finite.functions.problem;
  finite.evaluate(x);
  const cost = finite.gradient(new Float64Array(columnCount));
  const room = (bounds: Float64Array, none: number) =>
    cost.map((_, j) => (j >= x.length ? none : units[j] === 0 ? 0 : (bounds[j] - x[j]) / units[j]));
  const found = withProgram(
    { cost, lower: room(lower, -Infinity), upper: room(upper, Infinity) },
    (program) => {
      program.configure({
        primal_feasibility_tolerance: TOLERANCE,
        dual_feasibility_tolerance: TOLERANCE,
        small_matrix_value: 1e-12,
        time_limit: Math.max(0.001, run.options.timeout - run.seconds),
      });
      program.addRows(rowsOf(finite));
      return program.solve({ shouldStop: () => run.interruption !== undefined });
    },
  );
  run.checkpoint();
  const { x: step, duals, iterations: steps } = found;
  if (found.end === "infeasible")
    return {
      end: "inconsistent",
      steps,
      x,
      multipliers: new Float64Array(firstBound),
      active: [],
      isStrict: false,
    };
  if (!step || !duals) return undefined;
  const y = duals
    .subarray(0, firstBound)
    .map((dual, row) => (row < finite.firstInequality ? -dual : Math.max(0, -dual)));
  return {
    end: "solved",
    steps,
    x: x.map((value, j) => clamp(value + units[j] * step[j], lower[j], upper[j])),
    multipliers: finite.unscaled(y),
    active: [...y.keys()].filter((row) => y[row] !== 0),
    isStrict: false,
  };
}

/** Without the bounds. */
function rowsOf(finite: FiniteProblem): Rows {
  const { jacobian, firstInequality, firstBound, firstLift } = finite;
  const [starts, columns] = [integers(), integers()];
  const [values, lower, upper] = [reals(), reals(), reals()];
  starts.push(0);
  finite.values.forEach((value, row) => {
    if (row >= firstBound && row < firstLift) return;
    for (let k = jacobian.starts[row]; k < jacobian.starts[row + 1]; k++) {
      columns.push(jacobian.columns[k]);
      values.push(jacobian.values[k]);
    }
    starts.push(columns.length);
    lower.push(row >= firstInequality && row < firstBound ? -Infinity : -value);
    upper.push(-value);
  });
  return {
    starts: starts.finish(),
    columns: columns.finish(),
    values: values.finish(),
    lower: lower.finish(),
    upper: upper.finish(),
  };
}
