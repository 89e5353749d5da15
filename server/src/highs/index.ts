// Linear programs, with or without whole numbers, solved by HiGHS.

import type { Highs, HighsCallbackMap, Model, OptionValue } from "highs";
import { loadHighs, releaseHighs } from "./load";

/** Minimise cost·x within the bounds, which may be infinite. */
export interface Columns {
  readonly cost: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** The columns that must be whole numbers. */
  readonly integers?: readonly number[];
}

/** lower ≤ A·x ≤ upper. Row i of A is at `starts[i]` up to `starts[i + 1]`, and names each column at most once. */
export interface Rows {
  readonly starts: Int32Array;
  readonly columns: Int32Array;
  readonly values: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}

export interface Watch {
  /** Polled often, but not during presolve: give `time_limit` too. What it throws ends the solve and is thrown on. */
  shouldStop?(): boolean;
  /** A better whole-number point, with the lower bound at that time. */
  onIncumbent?(x: Float64Array, objective: number, bound: number): void;
  /** Where a branch and bound stands, each time it polls. */
  onBound?(bound: number, nodes: number): void;
}

export interface Solution {
  /** `failed` covers numerical trouble and a lack of memory. */
  readonly end: "optimal" | "infeasible" | "unbounded" | "infeasible or unbounded" | "stopped" | "failed";
  /** Where HiGHS has a point that meets the rows, within its tolerance. */
  readonly x?: Float64Array;
  /** By row, the rate at which the optimum moves with the bound that holds; only of an optimum without whole numbers. */
  readonly duals?: Float64Array;
  readonly objective: number;
  /** A lower bound on the optimum, which ignores rounding. */
  readonly bound: number;
  readonly iterations: number;
  readonly nodes: number;
}

/** By the codes of HighsModelStatus. */
const ENDS: Readonly<Record<number, Solution["end"]>> = {
  7: "optimal",
  8: "infeasible",
  9: "infeasible or unbounded",
  10: "unbounded",
  11: "stopped",
  12: "stopped",
  13: "stopped",
  14: "stopped",
  16: "stopped",
  17: "stopped",
};

const FAILED: Solution = { end: "failed", objective: Infinity, bound: -Infinity, iterations: 0, nodes: 0 };

/** Runs a task with a program, and then frees the program's memory, which no garbage collector would. */
export function withProgram<T>(columns: Columns, task: (program: LinearProgram) => T): T {
  const program = new LinearProgram(columns);
  try {
    return task(program);
  } finally {
    program.dispose();
  }
}

/**
 * A program that lasts: after a change, the simplex method goes on from its last basis. HiGHS's tolerances are absolute,
 * and it drops entries below 1e-9 and refuses those above 1e15, so the caller scales rows and columns.
 */
export class LinearProgram {
  private readonly highs: Highs = loadHighs();
  private readonly model: Model;
  private readonly columnCount: number;
  private readonly hasIntegers: boolean;
  private hasCrashed = false;

  constructor({ cost, lower, upper, integers = [] }: Columns) {
    this.columnCount = cost.length;
    this.hasIntegers = integers.length > 0;
    this.model = this.highs.createModel();
    this.configure({ output_flag: false });
    this.model.addVars(lower, upper);
    this.model.changeColsCost({ kind: "range", from: 0, to: cost.length - 1 }, cost);
    for (const column of integers)
      this.model.changeColIntegrality(column, this.highs.constants.variableType.integer);
  }

  /** Sets HiGHS's own options, such as `mip_rel_gap`, `mip_max_nodes` or `time_limit`, which holds for each solve. */
  configure(options: Readonly<Record<string, OptionValue>>): void {
    this.model.options.set(options);
  }

  addRows({ starts, columns, values, lower, upper }: Rows): void {
    const shape = { format: "csr", numRows: lower.length, numCols: this.columnCount } as const;
    if (lower.length > 0)
      this.model.addRows({ lower, upper, matrix: { ...shape, starts, indices: columns, values } });
  }

  /** The rows are given in rising order. Those after them move up. */
  deleteRows(rows: readonly number[]): void {
    if (rows.length > 0) this.model.deleteRows({ kind: "set", indices: rows });
  }

  /** A point for the next branch and bound to start from. */
  suggest(x: Float64Array): void {
    this.model.setSolution({ colValue: x });
  }

  solve(watch: Watch = {}): Solution {
    if (this.hasCrashed) return FAILED;
    const thrown: unknown[] = [];
    let solution = FAILED;
    try {
      this.model.zeroAllClocks();
      solution = this.solutionAfter(this.model.run(this.callbacksFor(watch, thrown)).modelStatus);
    } catch (error) {
      this.hasCrashed = error instanceof WebAssembly.RuntimeError;
      if (!this.hasCrashed && !(error instanceof this.highs.errors.HighsError)) throw error;
    }
    if (thrown.length > 0) throw thrown[0];
    return solution;
  }

  dispose(): void {
    if (!this.hasCrashed) this.model.dispose();
    releaseHighs(this.highs, this.hasCrashed);
  }

  /** An exception must not unwind HiGHS's own frames, so it waits in `thrown`. */
  private callbacksFor(watch: Watch, thrown: unknown[]): HighsCallbackMap {
    const { simplexInterrupt, ipmInterrupt, mipInterrupt, mipImprovingSolution } =
      this.highs.constants.callbackType;
    const guarded = (task: () => unknown) => {
      try {
        return thrown.length > 0 || task();
      } catch (error) {
        return thrown.push(error);
      }
    };
    const poll = (event: { interrupt(): void }): undefined => {
      if (guarded(() => watch.shouldStop?.())) event.interrupt();
    };
    if (!this.hasIntegers) return watch.shouldStop ? { [simplexInterrupt]: poll, [ipmInterrupt]: poll } : {};
    return {
      [mipInterrupt]: (event) => {
        const { mip_dual_bound: bound, mip_node_count: nodes } = event.data;
        guarded(() => watch.onBound?.(bound ?? -Infinity, Number(nodes ?? 0)));
        poll(event);
      },
      [mipImprovingSolution]: ({ data }) => {
        const { mip_solution: x, objective_function_value: objective, mip_dual_bound: bound } = data;
        if (x) guarded(() => watch.onIncumbent?.(x, objective ?? Infinity, bound ?? -Infinity));
      },
    };
  }

  private solutionAfter(status: number): Solution {
    const { model, hasIntegers } = this;
    const info = (name: string) => Number(model.info.get(name));
    const end = ENDS[status] ?? "failed";
    const hasPoint = info("primal_solution_status") === this.highs.constants.solutionStatus.feasible;
    const found = hasPoint ? model.getSolution() : undefined;
    const objective = hasPoint ? model.getObjectiveValue() : Infinity;
    return {
      end,
      x: found?.colValue,
      duals: end === "optimal" && !hasIntegers ? found?.rowDual : undefined,
      objective,
      bound: hasIntegers ? info("mip_dual_bound") : end === "optimal" ? objective : -Infinity,
      iterations: Math.max(0, info("simplex_iteration_count")) + Math.max(0, info("ipm_iteration_count")),
      nodes: hasIntegers ? info("mip_node_count") : 0,
    };
  }
}
