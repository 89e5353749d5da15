import { readPointRecordList } from "../../wasm/generated/calls";
import type { PointRecord } from "../../wasm/records";
import { singularNode } from "../singularity";
import type { Listener } from "../../wasm/host";
import { Reader } from "../../wasm/message";
import type { Problem } from "../problem";
import type { Run } from "../run";
import type { Support } from "../separation";
import { lowestEigenpair } from "./eigen";

/** Passes on to the run what the kernel reports of one of its problems. */
export class ProblemListener implements Listener {
  readonly wantsWorkingSets: boolean;
  readonly lowestEigenpair = lowestEigenpair;

  constructor(
    private readonly problem: Problem,
    private readonly run: Run,
  ) {
    this.wantsWorkingSets = run.hooks.onFrame !== undefined;
  }

  checkpoint(): void {
    this.run.checkpoint();
  }

  isStopping(): boolean {
    return this.run.interruption !== undefined;
  }

  countEvaluations(objectives: number, constraints: number): void {
    this.run.countEvaluations(objectives, constraints);
  }

  onIteration(
    x: Float64Array,
    objective: number,
    violation: number,
    stepLength: number,
    z: number,
    workingSet: number,
  ): void {
    this.run.recordIteration(this.problem, x, { objective, violation, stepLength, z, workingSet });
    this.run.checkpoint();
  }

  onWorkingSet(x: Float64Array, points: Float64Array): void {
    this.run.recordFrame(this.problem, x, supportOf(this.problem, readPointRecordList(new Reader(points))));
  }

  isPole(id: number, x: Float64Array, at: Float64Array): boolean {
    const { node, set } = this.problem.conditions[id];
    return singularNode(this.problem.graph, node, set.axes, x, at) !== undefined;
  }
}

export function supportOf({ conditions }: Problem, points: PointRecord[]): Support {
  return points.map(({ condition, at, peak, multiplier }) => ({
    condition: conditions[condition],
    at,
    peak,
    multiplier,
  }));
}
