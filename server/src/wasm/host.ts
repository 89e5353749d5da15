// What server/kernel/host.ts declares.

import { NUMBERED_BUILTINS } from "../expression/builtins";
import { interpolate, slopeOf, type Table } from "../expression/node";

/** Where a vector lies in the kernel's memory. */
export type Address = number;

/** Hears of a solve's operations. It throws when the solve has to stop. */
export interface Listener {
  readonly wantsWorkingSets: boolean;
  checkpoint(): void;
  isStopping(): boolean;
  countEvaluations(objectives: number, constraints: number): void;
  onIteration(
    x: Float64Array,
    objective: number,
    violation: number,
    stepLength: number,
    z: number,
    workingSet: number,
  ): void;
  onWorkingSet(x: Float64Array, points: Float64Array): void;
  isPole(condition: number, x: Float64Array, at: Float64Array): boolean;
  lowestEigenpair(matrix: Float64Array, vector: Float64Array): number;
}

/** On whose behalf an operation runs. */
export interface Caller {
  /** Those of the graph that its tapes come from. */
  readonly tables: readonly Table[];
  readonly listener?: Listener;
}

export interface Host {
  readonly caller: Caller;
  /** The vector itself, until the kernel next allocates. */
  view(vector: Address): Float64Array;
  copy(vector: Address): Float64Array;
}

export function importsFor(host: Host): WebAssembly.ModuleImports {
  return {
    // V8 calls these without leaving WebAssembly's calling convention.
    cos: Math.cos,
    sin: Math.sin,
    exp: Math.exp,
    log: Math.log,
    pow: Math.pow,
    builtinValue: (builtin: number, a: number) => NUMBERED_BUILTINS[builtin].value(a),
    builtinSlope: (builtin: number, a: number, value: number) => NUMBERED_BUILTINS[builtin].slope(a, value),
    builtinCurvature: (builtin: number, a: number, value: number, slope: number) =>
      NUMBERED_BUILTINS[builtin].curvature(a, value, slope),
    tableValue: (table: number, at: number) => interpolate(host.caller.tables[table], at),
    tableSlope: (table: number, at: number) => slopeOf(host.caller.tables[table], at),
    lowestEigenpair: (matrix: Address, vector: Address) =>
      host.caller.listener?.lowestEigenpair(host.view(matrix), host.view(vector)),

    checkpoint: () => host.caller.listener?.checkpoint(),
    isStopping: () => host.caller.listener?.isStopping(),
    countEvaluations: (objectives: number, constraints: number) =>
      host.caller.listener?.countEvaluations(objectives, constraints),
    reportIteration: (
      x: Address,
      objective: number,
      violation: number,
      stepLength: number,
      z: number,
      workingSet: number,
    ) => host.caller.listener?.onIteration(host.copy(x), objective, violation, stepLength, z, workingSet),
    wantsWorkingSets: () => host.caller.listener?.wantsWorkingSets,
    reportWorkingSet: (x: Address, points: Address) =>
      host.caller.listener?.onWorkingSet(host.copy(x), host.copy(points)),
    isPole: (condition: number, x: Address, at: Address) =>
      host.caller.listener?.isPole(condition, host.copy(x), host.copy(at)),
  };
}
