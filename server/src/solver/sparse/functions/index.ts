import type { Condition, Problem } from "../../problem";
import { NO_POINTS } from "../../separation";
import { integers, scatter, type Integers } from "../algebra/lists";
import { Norms } from "./norms";
import { Program } from "./program";
import { Unroller } from "./unroll";

/** Conditions at fixed points, those of one condition together. Equalities come first, and each point of one stands once. */
export interface Points {
  readonly conditions: readonly Condition[];
  readonly at: readonly Float64Array[];
}

/** Half of `weight` times the square of g(ahead) − g(behind), which is a term of the objective. */
export interface Bend {
  readonly condition: Condition;
  readonly ahead: Float64Array;
  readonly behind: Float64Array;
  readonly weight: number;
}

const INSTRUCTIONS_PER_CHECKPOINT = 1e5;

/** The objective and the rows of a finite problem, as one program. */
export class Functions {
  readonly program: Program;
  readonly norms: Norms;
  /** The node of each point, and after them those of the finite bounds. */
  readonly rows: Int32Array;
  /** With the bends, and without. */
  readonly objective: number;
  readonly ownObjective: number;
  /** The node of each bend's difference. */
  readonly differences: readonly number[];

  constructor(
    readonly problem: Problem,
    readonly points: Points,
    checkpoint: () => void,
    bends: readonly Bend[] = [],
  ) {
    const { size, graph, f } = problem;
    const unroller = new Unroller(size, graph.tables);
    const outputs = integers();
    addPoints(unroller, points, outputs, checkpoint);
    addBounds(unroller, problem, outputs);
    this.differences = bends.map(({ condition: { tape, output }, ahead, behind }) =>
      unroller.addSum([1, -1], [unroller.add(tape, output, ahead), unroller.add(tape, output, behind)]),
    );
    const terms = this.differences.map((node) => unroller.addSquare(node));
    const firstOfObjective = unroller.nodeCount;
    terms.push((this.ownObjective = unroller.add(f, f.outputs[0], NO_POINTS)));
    this.objective = unroller.addSum([...bends.map(({ weight }) => weight / 2), 1], terms);
    outputs.push(this.objective);
    checkpoint();
    this.program = new Program(unroller.finish(), outputs.finish());
    this.norms = new Norms(this.program, firstOfObjective);
    this.rows = outputs.finish().subarray(0, -1);
  }

  get isLinear(): boolean {
    return this.program.nonlinear.length === 0;
  }

  valueOf(row: number): number {
    return this.program.values[this.rows[row]];
  }

  get objectiveValue(): number {
    return this.program.values[this.objective];
  }

  /** Each maximiser has no slope at x. What its difference shows there is the error of differencing, which is taken off. */
  levelBendsAt(x: Float64Array): void {
    const { program } = this;
    program.evaluate(x);
    for (const node of this.differences) program.steps.constants[node] -= program.values[node];
  }

  /** The variable that a row after those of the points bounds, and whether from above. */
  boundIn(row: number): { variable: number; isUpper: boolean } {
    const { starts, operands, partials } = this.program.steps;
    const k = starts[this.rows[row]];
    return { variable: operands[k], isUpper: partials[k] > 0 };
  }

  /** Per node, its weight in the Lagrangian. */
  lagrangian(multipliers: Float64Array, objectiveWeight = 1): Float64Array {
    const weights = new Float64Array(this.program.values.length);
    scatter(weights, multipliers, this.rows);
    weights[this.objective] = objectiveWeight;
    return weights;
  }
}

function addPoints(
  unroller: Unroller,
  { conditions, at }: Points,
  outputs: Integers,
  checkpoint: () => void,
): void {
  for (let k = 0; k < at.length; k++) {
    outputs.push(unroller.add(conditions[k].tape, conditions[k].output, at[k]));
    if (unroller.work < INSTRUCTIONS_PER_CHECKPOINT) continue;
    unroller.work = 0;
    checkpoint();
  }
}

function addBounds(unroller: Unroller, { size, lower, upper }: Problem, outputs: Integers): void {
  for (let i = 0; i < size; i++) {
    if (lower[i] === upper[i]) continue;
    if (lower[i] > -Infinity) outputs.push(unroller.addLinear(-1, i, lower[i]));
    if (upper[i] < Infinity) outputs.push(unroller.addLinear(1, i, -upper[i]));
  }
}
